#include "formats/fbx/stripped.h"

#include "portable/bytes.h"

enum {
    VERSION_OFFSET = 23,
    FIRST_RECORD = 27,
    FIRST_WIDE_VERSION = 7500
};

typedef struct copier {
    const uint8_t *data;
    size_t field_size; /* of a record's end offset, count of values and size of values */
    rtk_fbx_wanted wanted;
    rtk_buffer *out;
    rtk_fbx_document document; /* just enough to decode values */
} copier;

/* Offsets in the file. A list of records ends with a header of zeros, whose `end` here is `children`. */
typedef struct record {
    size_t start, name, values, children, end;
    bool is_terminator;
} record;

static uint64_t read_field(const copier *job, size_t at) {
    return job->field_size == 8 ? rtk_read_u64(job->data + at) : rtk_read_u32(job->data + at);
}

static bool read_record(const copier *job, size_t start, size_t limit, record *found) {
    size_t name = start + 3 * job->field_size + 1;
    if (name > limit) {
        return false;
    }
    uint64_t end = read_field(job, start);
    uint64_t values_size = read_field(job, start + 2 * job->field_size);
    size_t values = name + job->data[name - 1];
    if (!end) {
        *found = (record){start, name, name, name, name, true};
        return true;
    }
    *found = (record){start, name, values, values + values_size, end, false};
    return end <= limit && values <= end && values_size <= end - values;
}

static rtk_fbx_text name_of(const copier *job, const record *found) {
    return (rtk_fbx_text){(const char *)job->data + found->name, found->values - found->name};
}

static void set_field(const copier *job, size_t at, uint64_t value) {
    if (!job->out->failed) {
        memcpy(job->out->data + at, &value, job->field_size);
    }
}

static rtk_fbx_record seen_as_record(const copier *job, const record *found) {
    return (rtk_fbx_record){
        .name = name_of(job, found),
        .values = {(const char *)job->data + found->values, found->children - found->values}};
}

/* Assimp refuses a whole file for one property of a single byte, unless its type is C, a Boolean. */
static void retype_byte(const copier *job, const record *property, size_t distance) {
    size_t type = property->children - 2;
    if (property->children - property->values < 2 || (job->data[type] != 'Z' && job->data[type] != 'B') ||
        job->out->failed) {
        return;
    }
    const rtk_fbx_record seen = seen_as_record(job, property);
    rtk_fbx_value values[4]; /* name, type, label, flags */
    rtk_fbx_values(&job->document, &seen, values, RTK_COUNT_OF(values));
    if (values[3].kind == RTK_FBX_STRING &&
        values[3].text.start + values[3].text.length == (const char *)job->data + type) {
        job->out->data[type - distance] = 'C';
    }
}

/* A record's descendants follow it in order, and all move by the same distance. */
static bool copy_tree(const copier *job, const record *root) {
    size_t distance = root->start - job->out->size;
    rtk_buffer_write(job->out, job->data + root->start, root->end - root->start);
    record inner;
    for (size_t at = root->start; at < root->end; at = inner.children) {
        if (!read_record(job, at, root->end, &inner)) {
            return false;
        }
        set_field(job, at - distance, inner.is_terminator ? 0 : inner.end - distance);
        retype_byte(job, &inner, distance);
    }
    return true;
}

/* The name is a string among the record's values, with its length before it. */
static bool copy_renamed(const copier *job, const record *object, const rtk_fbx_edit *edit) {
    size_t start = job->out->size;
    size_t old_start = (size_t)((const uint8_t *)edit->old_name.start - job->data);
    size_t old_end = old_start + edit->old_name.length;
    rtk_buffer_write(job->out, job->data + object->start, old_start - sizeof(uint32_t) - object->start);
    rtk_buffer_write_u32(job->out, (uint32_t)edit->new_length);
    rtk_buffer_write(job->out, edit->new_name, edit->new_length);
    rtk_buffer_write(job->out, job->data + old_end, object->children - old_end);
    set_field(job, start + 2 * job->field_size, job->out->size - start - (object->values - object->start));
    record child;
    for (size_t at = object->children; at < object->end; at = child.end) {
        if (!read_record(job, at, object->end, &child) || !copy_tree(job, &child)) {
            return false;
        }
    }
    set_field(job, start, job->out->size);
    return true;
}

static bool copy_child(const copier *job, const record *section, const record *child) {
    const rtk_fbx_record seen = seen_as_record(job, child);
    rtk_fbx_edit edit = rtk_fbx_choose_edit(&job->document, name_of(job, section), &seen, job->wanted);
    return edit.drops || (edit.old_name.start ? copy_renamed(job, child, &edit) : copy_tree(job, child));
}

static bool copy_section(const copier *job, const record *section) {
    size_t start = job->out->size;
    rtk_buffer_write(job->out, job->data + section->start, section->children - section->start);
    record child;
    for (size_t at = section->children; at < section->end; at = child.end) {
        if (!read_record(job, at, section->end, &child) || !copy_child(job, section, &child)) {
            return false;
        }
    }
    set_field(job, start, job->out->size);
    return true;
}

bool rtk_fbx_strip_binary(const uint8_t *data, size_t size, rtk_fbx_wanted wanted, rtk_buffer *stripped) {
    static const char little_endian_start[VERSION_OFFSET] = "Kaydara FBX Binary  \0\x1A";
    if (size < FIRST_RECORD || memcmp(data, little_endian_start, VERSION_OFFSET) != 0) {
        return false;
    }
    const copier job = {data,
                        rtk_read_u32(data + VERSION_OFFSET) < FIRST_WIDE_VERSION ? 4 : 8,
                        wanted,
                        stripped,
                        {.file.start = (const char *)data, .is_binary = true}};
    rtk_buffer_write(stripped, data, FIRST_RECORD);
    record section;
    for (size_t at = FIRST_RECORD; read_record(&job, at, size, &section); at = section.end) {
        if (section.is_terminator) {
            rtk_buffer_write(stripped, data + at, size - at);
            return !stripped->failed;
        }
        if (!copy_section(&job, &section)) {
            break;
        }
    }
    return false;
}
