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
    bool keeps_geometry;
    rtk_buffer *out;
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

static bool is_needless(const copier *job, const record *section, const record *child) {
    static const char to_property[] = "S\2\0\0\0OP";
    if (rtk_fbx_is(name_of(job, section), "Connections")) {
        return child->children - child->values >= sizeof to_property &&
               memcmp(job->data + child->values, to_property, sizeof to_property - 1) == 0;
    }
    return rtk_fbx_is(name_of(job, section), "Objects") &&
           rtk_fbx_strips_object(name_of(job, child), job->keeps_geometry);
}

static void set_end(const copier *job, size_t start, uint64_t end) {
    if (!job->out->failed) {
        memcpy(job->out->data + start, &end, job->field_size);
    }
}

/* A record's descendants follow it in order, and all move back by the same distance. */
static bool copy_tree(const copier *job, const record *root) {
    size_t distance = root->start - job->out->size;
    rtk_buffer_write(job->out, job->data + root->start, root->end - root->start);
    record inner;
    for (size_t at = root->start; at < root->end; at = inner.children) {
        if (!read_record(job, at, root->end, &inner)) {
            return false;
        }
        set_end(job, at - distance, inner.is_terminator ? 0 : inner.end - distance);
    }
    return true;
}

static bool copy_section(const copier *job, const record *section) {
    size_t start = job->out->size;
    rtk_buffer_write(job->out, job->data + section->start, section->children - section->start);
    record child;
    for (size_t at = section->children; at < section->end; at = child.end) {
        if (!read_record(job, at, section->end, &child) ||
            (!is_needless(job, section, &child) && !copy_tree(job, &child))) {
            return false;
        }
    }
    set_end(job, start, job->out->size);
    return true;
}

bool rtk_fbx_strip_binary(const uint8_t *data, size_t size, bool keeps_geometry, rtk_buffer *stripped) {
    static const char little_endian_start[VERSION_OFFSET] = "Kaydara FBX Binary  \0\x1A";
    if (size < FIRST_RECORD || memcmp(data, little_endian_start, VERSION_OFFSET) != 0) {
        return false;
    }
    const copier job = {data, rtk_read_u32(data + VERSION_OFFSET) < FIRST_WIDE_VERSION ? 4 : 8,
                        keeps_geometry, stripped};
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
