/* Buffer views, plain or compressed as gltfpack writes them (EXT_meshopt_compression). A compressed view
 * names a second range of bytes, which Arseny Kapoulkine's meshoptimizer decodes and then runs through a
 * filter. */
#include "formats/gltf/document.h"

#include <meshoptimizer.h>
#include <stdio.h>

enum {
    ATTRIBUTES,
    TRIANGLES,
    INDICES,
    LONGEST_ATTRIBUTE = 256,
    SECOND_VERTEX_CODEC = 0xA1 /* its first byte */
};

enum {
    NO_FILTER,
    OCTAHEDRAL,
    QUATERNION,
    EXPONENTIAL
};

typedef struct packing {
    size_t mode, filter, count, stride;
} packing;

/* meshoptimizer asserts these. */
static bool is_valid(const packing *how) {
    if (how->mode != ATTRIBUTES) {
        return how->mode <= INDICES && how->filter == NO_FILTER && (how->stride == 2 || how->stride == 4) &&
               (how->mode == INDICES || how->count % 3 == 0);
    }
    bool suits_filter = how->filter == OCTAHEDRAL   ? how->stride <= 8
                        : how->filter == QUATERNION ? how->stride == 8
                                                    : how->filter <= EXPONENTIAL;
    return suits_filter && how->stride && how->stride % 4 == 0 && how->stride <= LONGEST_ATTRIBUTE;
}

static bool decode(const packing *how, rtk_gltf_bytes packed, void *out) {
    static int (*const decoders[])(void *, size_t, size_t, const unsigned char *, size_t) = {
        meshopt_decodeVertexBuffer, meshopt_decodeIndexBuffer, meshopt_decodeIndexSequence};
    static void (*const filters[])(void *, size_t, size_t) = {
        NULL, meshopt_decodeFilterOct, meshopt_decodeFilterQuat, meshopt_decodeFilterExp};
    if (decoders[how->mode](out, how->count, how->stride, packed.data, packed.size) != 0) {
        return false;
    }
    if (filters[how->filter]) {
        filters[how->filter](out, how->count, how->stride);
    }
    return true;
}

static bool unpack(rtk_gltf *gltf, size_t index, const cJSON *extension, const char *place) {
    static const char *const modes[] = {"ATTRIBUTES", "TRIANGLES", "INDICES"};
    static const char *const filters[] = {"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL"};
    const char *filter = rtk_gltf_text(extension, "filter");
    const packing how = {rtk_gltf_find_name(rtk_gltf_text(extension, "mode"), modes, RTK_COUNT_OF(modes)),
                         filter ? rtk_gltf_find_name(filter, filters, RTK_COUNT_OF(filters)) : NO_FILTER,
                         rtk_gltf_whole_member(extension, "count", RTK_GLTF_NONE),
                         rtk_gltf_whole_member(extension, "byteStride", 0)};
    if (how.count == RTK_GLTF_NONE || !is_valid(&how)) {
        return rtk_gltf_fail(gltf, &gltf->views, index,
                             "the mode, filter, count or byteStride of its meshopt compression is not valid");
    }
    rtk_gltf_bytes packed;
    gltf->unpacked_bytes += (double)how.count * (double)how.stride;
    if (!rtk_gltf_find_range(gltf, index, extension, &packed) ||
        !rtk_within_limit(gltf->context, RTK_LIMIT_UNPACKED_BYTES, gltf->unpacked_bytes, place)) {
        return false;
    }
    uint8_t *out = rtk_arena_allocate(gltf->context, &gltf->scratch, how.count, how.stride);
    if (!out) {
        return false;
    }
    if (decode(&how, packed, out)) {
        gltf->unpacked_views[index] = (rtk_gltf_bytes){out, how.count * how.stride};
        return true;
    }
    if (packed.size && packed.data[0] == SECOND_VERTEX_CODEC) {
        return rtk_fail(gltf->context, RTK_ERROR_UNSUPPORTED,
                        "%s: its meshopt compression is of version 1, which needs a newer meshoptimizer than "
                        "the one installed; pack it with gltfpack's -c or -cc alone",
                        place);
    }
    return rtk_gltf_fail(gltf, &gltf->views, index, "its meshopt-compressed bytes are damaged");
}

bool rtk_gltf_load_view(rtk_gltf *gltf, size_t index, rtk_gltf_bytes *bytes) {
    const cJSON *view = gltf->views.items[index].json;
    const cJSON *extensions = rtk_gltf_member(view, "extensions");
    const cJSON *compression = rtk_gltf_member(extensions, "EXT_meshopt_compression");
    compression = compression ? compression : rtk_gltf_member(extensions, "KHR_meshopt_compression");
    size_t buffer = rtk_gltf_whole_member(view, "buffer", RTK_GLTF_NONE);
    bool has_plain_copy =
        buffer < gltf->buffers.count && rtk_gltf_text(gltf->buffers.items[buffer].json, "uri");
    if (!rtk_gltf_check_extensions_of(gltf, &gltf->views, index)) {
        return false;
    }
    if (!compression || has_plain_copy) {
        return rtk_gltf_find_range(gltf, index, view, bytes);
    }
    char place[48];
    snprintf(place, sizeof place, "bufferViews[%zu]", index);
    bool is_unpacked = gltf->unpacked_views[index].data || unpack(gltf, index, compression, place);
    *bytes = gltf->unpacked_views[index];
    return is_unpacked;
}
