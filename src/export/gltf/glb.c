#include "export/gltf/glb.h"

#include "text/json.h"

#include <cglm/vec4.h>
#include <string.h>

enum {
    GLB_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8
};

typedef struct rtk_glb_stored {
    rtk_glb_array array; /* a count of 0 marks an empty slot; `data` is not kept */
    uint64_t hash;
    size_t offset, index;
} stored;

void rtk_glb_begin(rtk_context *context, rtk_glb *glb) {
    const rtk_buffer empty = {.context = context};
    *glb = (rtk_glb){
        .context = context, .binary = empty, .keys = empty, .views.json = empty, .accessors.json = empty};
}

void rtk_glb_release(rtk_glb *glb) {
    rtk_buffer_release(&glb->binary);
    rtk_buffer_release(&glb->keys);
    rtk_buffer_release(&glb->views.json);
    rtk_buffer_release(&glb->accessors.json);
    rtk_arena_release(glb->context, &glb->arena);
}

size_t rtk_glb_index(const rtk_glb_table *table, size_t place) {
    return place < table->spare.count ? table->spare.items[place]
                                      : table->first_new + place - table->spare.count;
}

static size_t open_object(rtk_glb_table *table) {
    rtk_json_open(&table->json, NULL, '{');
    return rtk_glb_index(table, table->count++);
}

static bool fail_too_large(rtk_context *context) {
    return rtk_fail(context, RTK_ERROR_LIMIT, "a .glb holds at most 4 GiB; choose fewer clips with --clip");
}

static size_t append(rtk_buffer *buffer, const void *data, size_t size) {
    size_t offset = buffer->size;
    if ((uint64_t)offset + size > UINT32_MAX) {
        buffer->failed = !fail_too_large(buffer->context);
    }
    rtk_buffer_write(buffer, data, size);
    rtk_buffer_write(buffer, "\0\0\0", -size % 4);
    return offset;
}

size_t rtk_glb_append(rtk_glb *glb, const void *data, size_t size) {
    return append(&glb->binary, data, size);
}

size_t rtk_glb_add_view(rtk_glb *glb, const void *data, size_t size, rtk_glb_use use) {
    rtk_buffer *json = &glb->views.json;
    size_t index = open_object(&glb->views);
    rtk_json_integer(json, "buffer", 0);
    rtk_json_integer(json, "byteOffset", (int64_t)rtk_glb_append(glb, data, size));
    rtk_json_integer(json, "byteLength", (int64_t)size);
    if (use == RTK_GLB_VERTICES || use == RTK_GLB_INDICES) {
        rtk_json_integer(json, "target", use);
    }
    rtk_json_close(json, '}');
    return index;
}

void rtk_glb_close_keys(rtk_glb *glb) {
    if (glb->keys.size) {
        (void)rtk_glb_add_view(glb, glb->keys.data, glb->keys.size, RTK_GLB_KEYS);
    }
    rtk_buffer_release(&glb->keys);
}

static size_t size_of(const rtk_glb_array *array) {
    size_t component = array->component == RTK_GLB_U8 ? 1 : array->component < RTK_GLB_U32 ? 2 : 4;
    return array->count * array->width * component;
}

static uint64_t hash_of(const uint8_t *data, size_t size) {
    uint64_t hash = size;
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, data + at, size - at < sizeof word ? size - at : sizeof word);
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return hash;
}

/* With NULL `array`, the first free slot for that hash. */
static stored *find_slot(const rtk_glb *glb, uint64_t hash, const rtk_glb_array *array) {
    for (size_t at = (size_t)hash;; at++) {
        stored *slot = &glb->stored[at & (glb->stored_capacity - 1)];
        const rtk_glb_array *known = &slot->array;
        const rtk_buffer *bytes = known->use == RTK_GLB_KEYS ? &glb->keys : &glb->binary;
        if (!known->count ||
            (array && slot->hash == hash && known->count == array->count && known->width == array->width &&
             known->component == array->component && known->use == array->use &&
             known->has_bounds == array->has_bounds && !bytes->failed &&
             memcmp(bytes->data + slot->offset, array->data, size_of(array)) == 0)) {
            return slot;
        }
    }
}

static bool make_room(rtk_glb *glb) {
    if (2 * glb->stored_count < glb->stored_capacity) {
        return true;
    }
    const stored *old = glb->stored;
    size_t old_capacity = glb->stored_capacity;
    size_t capacity = old_capacity ? 4 * old_capacity : 256;
    stored *grown = rtk_arena_allocate(glb->context, &glb->arena, capacity, sizeof *grown);
    if (!grown) {
        return false;
    }
    glb->stored = grown;
    glb->stored_capacity = capacity;
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i].array.count) {
            *find_slot(glb, old[i].hash, NULL) = old[i];
        }
    }
    return true;
}

static void put_bounds(rtk_buffer *json, const float *values, size_t count, size_t width,
                       bool includes_zero) {
    vec4 least;
    vec4 most;
    glm_vec4_broadcast(includes_zero ? 0 : INFINITY, least);
    glm_vec4_negate_to(least, most);
    for (size_t i = 0; i < count; i++) {
        for (size_t part = 0; part < width; part++) {
            least[part] = glm_min(least[part], values[i * width + part]);
            most[part] = glm_max(most[part], values[i * width + part]);
        }
    }
    rtk_json_floats(json, "min", least, width);
    rtk_json_floats(json, "max", most, width);
}

static void put_layout(rtk_buffer *json, const rtk_glb_array *array) {
    static const char *const types[] = {"MAT4", "SCALAR", "VEC2", "VEC3", "VEC4"};
    rtk_json_integer(json, "componentType", array->component);
    if (array->component == RTK_GLB_I16) {
        rtk_json_bool(json, "normalized", true);
    }
    rtk_json_integer(json, "count", (int64_t)array->count);
    rtk_json_string(json, "type", types[array->width % 16]);
}

size_t rtk_glb_add_accessor(rtk_glb *glb, const rtk_glb_array *array) {
    if (glb->context->error.status != RTK_OK || !make_room(glb)) {
        return 0;
    }
    size_t size = size_of(array);
    uint64_t hash = hash_of(array->data, size);
    stored *slot = find_slot(glb, hash, array);
    if (slot->array.count) {
        return slot->index;
    }
    rtk_buffer *json = &glb->accessors.json;
    bool is_keys = array->use == RTK_GLB_KEYS;
    *slot = (stored){*array, hash, is_keys ? glb->keys.size : glb->binary.size, open_object(&glb->accessors)};
    glb->stored_count++;
    rtk_json_integer(json, "bufferView",
                     (int64_t)(is_keys ? rtk_glb_index(&glb->views, glb->views.count)
                                       : rtk_glb_add_view(glb, array->data, size, array->use)));
    if (is_keys) {
        rtk_json_integer(json, "byteOffset", (int64_t)append(&glb->keys, array->data, size));
    }
    put_layout(json, array);
    if (array->has_bounds) {
        put_bounds(json, array->data, array->count, array->width, false);
    }
    rtk_json_close(json, '}');
    return slot->index;
}

size_t rtk_glb_add_sparse_vectors(rtk_glb *glb, size_t count, const uint32_t *places, const float *vectors,
                                  size_t listed) {
    const rtk_glb_array whole = {vectors, count, 3, RTK_GLB_FLOAT, RTK_GLB_VERTICES, true};
    if (listed == count) {
        return rtk_glb_add_accessor(glb, &whole);
    }
    rtk_buffer *json = &glb->accessors.json;
    size_t index = open_object(&glb->accessors);
    put_layout(json, &whole);
    put_bounds(json, vectors, listed, 3, true);
    if (listed) {
        rtk_json_open(json, "sparse", '{');
        rtk_json_integer(json, "count", (int64_t)listed);
        rtk_json_open(json, "indices", '{');
        rtk_json_integer(json, "bufferView",
                         (int64_t)rtk_glb_add_view(glb, places, listed * sizeof *places, RTK_GLB_OTHER));
        rtk_json_integer(json, "componentType", RTK_GLB_U32);
        rtk_json_close(json, '}');
        rtk_json_open(json, "values", '{');
        rtk_json_integer(json, "bufferView",
                         (int64_t)rtk_glb_add_view(glb, vectors, listed * sizeof(vec3), RTK_GLB_OTHER));
        rtk_json_close(json, '}');
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, '}');
    return index;
}

void rtk_glb_open_document(rtk_buffer *json) {
    rtk_json_open(json, NULL, '{');
    rtk_json_open(json, "asset", '{');
    rtk_json_string(json, "version", "2.0");
    rtk_json_string(json, "generator", "rotrack " RTK_VERSION_STRING);
    rtk_json_close(json, '}');
}

void rtk_glb_put_array(rtk_buffer *json, const char *key, const rtk_buffer *items) {
    if (items->size) {
        rtk_json_open(json, key, '[');
        rtk_buffer_write(json, items->data, items->size);
        rtk_json_close(json, ']');
    }
}

void rtk_glb_close_document(rtk_glb *glb, rtk_buffer *json) {
    rtk_glb_close_keys(glb);
    rtk_glb_put_array(json, "accessors", &glb->accessors.json);
    rtk_glb_put_array(json, "bufferViews", &glb->views.json);
    if (glb->binary.size) {
        rtk_json_open(json, "buffers", '[');
        rtk_json_open(json, NULL, '{');
        rtk_json_integer(json, "byteLength", (int64_t)glb->binary.size);
        rtk_json_close(json, '}');
        rtk_json_close(json, ']');
    }
    rtk_json_close(json, '}');
}

static void write_chunk(rtk_buffer *file, const char type[4], const rtk_buffer *chunk) {
    if (chunk->size) {
        rtk_buffer_write_u32(file, (uint32_t)chunk->size);
        rtk_buffer_write(file, type, 4);
        rtk_buffer_write(file, chunk->data, chunk->size);
    }
}

bool rtk_glb_pack(rtk_glb *glb, rtk_buffer *json, rtk_buffer *file) {
    rtk_buffer_write(json, "   ", -json->size % 4);
    uint64_t size = (uint64_t)GLB_HEADER_SIZE + CHUNK_HEADER_SIZE + json->size +
                    (glb->binary.size ? CHUNK_HEADER_SIZE + glb->binary.size : 0);
    if (glb->context->error.status != RTK_OK || size > UINT32_MAX) {
        return fail_too_large(glb->context); /* an earlier failure stays */
    }
    rtk_buffer_write(file, "glTF", 4);
    rtk_buffer_write_u32(file, 2);
    rtk_buffer_write_u32(file, (uint32_t)size);
    write_chunk(file, "JSON", json);
    write_chunk(file, "BIN", &glb->binary);
    return !file->failed;
}
