/* Key times in seconds. In captured motion nearly all curves have the same ones, and they are decoded once.
 */
#include "formats/fbx/reader.h"
#include "portable/bytes.h"

enum {
    MOST_PROBES = 8 /* past these an array is not shared, so that no file can make the search slow */
};

static uint64_t hash_of(rtk_fbx_text bytes) {
    uint64_t hash = bytes.length;
    for (size_t at = 0; at + 8 <= bytes.length; at += 8) {
        hash = (hash ^ rtk_read_u64((const uint8_t *)bytes.start + at)) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32;
    }
    return hash;
}

static bool is_written_alike(const rtk_fbx_array *a, const rtk_fbx_array *b) {
    return a->count == b->count && a->type == b->type && a->is_compressed == b->is_compressed &&
           rtk_fbx_same_text(a->bytes, b->bytes);
}

/* The slot that holds these times, else a free one, else NULL. */
static rtk_fbx_shared_times *find_slot(const rtk_fbx_reader *reader, const rtk_fbx_array *array) {
    size_t slots = 2 * reader->graph.objects[RTK_FBX_CURVE].count;
    uint64_t hash = hash_of(array->bytes);
    for (size_t probe = 0; probe < MOST_PROBES; probe++) {
        rtk_fbx_shared_times *slot = &reader->shared_times[(hash + probe) % slots];
        if (!slot->times || is_written_alike(&slot->source, array)) {
            return slot;
        }
    }
    return NULL;
}

static double *decode_times(rtk_fbx_reader *reader, const rtk_fbx_array *array,
                            const rtk_fbx_curve_label *label) {
    double *times = rtk_fbx_decode_array(&reader->document, array, RTK_FBX_INT64, &reader->scene->arena);
    for (size_t key = 0; times && key < array->count; key++) {
        int64_t ticks;
        memcpy(&ticks, &times[key], sizeof ticks);
        times[key] = (double)ticks / reader->ticks_per_second;
        if (key > 0 && times[key] < times[key - 1]) {
            rtk_record_failure(reader->context, RTK_ERROR_MALFORMED,
                               "%s: the key times of " RTK_FBX_LABEL_FORMAT
                               " are out of order: key %zu is at "
                               "%.9g s, after one at %.9g s; " RTK_FBX_EXPORT_AGAIN,
                               rtk_fbx_place_of(&reader->document, array->record->name.start).text,
                               RTK_FBX_SHOW_LABEL(label), key + 1, times[key], times[key - 1]);
            return NULL;
        }
    }
    return times;
}

double *rtk_fbx_read_key_times(rtk_fbx_reader *reader, const rtk_fbx_array *array,
                               const rtk_fbx_curve_label *label) {
    rtk_fbx_shared_times *slot = find_slot(reader, array);
    if (!slot) {
        return decode_times(reader, array, label);
    }
    if (!slot->times) {
        *slot = (rtk_fbx_shared_times){*array, decode_times(reader, array, label)};
    }
    return slot->times;
}

void rtk_fbx_forget_key_times(rtk_fbx_reader *reader) {
    reader->last_legacy_times = (rtk_key_times){0};
    memset(reader->shared_times, 0,
           2 * reader->graph.objects[RTK_FBX_CURVE].count * sizeof *reader->shared_times);
}
