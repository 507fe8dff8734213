#include "runtime/scalars.h"

#include "runtime/floats.h"
#include "runtime/packed/layout.h"
#include "runtime/packed/packed.h"

/* The rest pose of one bundle: a track that no list names is 0. */
static const uint8_t scalars_at_rest[RTK_BUNDLE_NODES * sizeof(float[4])] = {0};

struct rtk_tracks rtk_scalars_as_tracks(const rtk_scalars *scalars) {
    const struct rtk_tracks tracks = {.data = scalars->keys,
                                      .size = scalars->size,
                                      .rest_rotations = scalars_at_rest,
                                      .rest_translations = scalars_at_rest,
                                      .rest_scales = scalars_at_rest,
                                      .node_count = scalars->count / 3 + (scalars->count % 3 != 0),
                                      .key_count = scalars->key_count,
                                      .has_trs = true};
    return tracks;
}

static bool scalar_range_is_sound(const uint8_t *range) {
    return rtk_are_finite(range, 3) && range[RTK_SCALAR_IS_WHOLE] <= 1 &&
           rtk_read_f32(range + RTK_SCALAR_LOW) <= rtk_read_f32(range + RTK_SCALAR_HIGH);
}

const char *rtk_scalars_check(const rtk_scalars *scalars) {
    for (size_t i = 0; i < scalars->count; i++) {
        if (!scalar_range_is_sound(scalars->ranges + i * RTK_SCALAR_RANGE_BYTES)) {
            return "a bad range of a float or of root motion";
        }
    }
    if (scalars->profile == RTK_PROFILE_RAW) {
        bool fills = (uint64_t)scalars->count * scalars->key_count * sizeof(float) == scalars->size;
        return fills && rtk_are_finite(scalars->keys, scalars->size / sizeof(float))
                   ? NULL
                   : "raw numbers that do not fill their section, or are not finite";
    }
    struct rtk_tracks tracks = rtk_scalars_as_tracks(scalars);
    return scalars->profile == RTK_PROFILE_RUNTIME ? rtk_packed_open(&tracks) : NULL;
}

static void put_scalar(const rtk_scalars *scalars, size_t index, double units, const uint8_t *slots,
                       float *values) {
    const uint8_t *range = scalars->ranges + index * RTK_SCALAR_RANGE_BYTES;
    float low = rtk_read_f32(range + RTK_SCALAR_LOW);
    float high = rtk_read_f32(range + RTK_SCALAR_HIGH);
    double value = units * rtk_read_f32(range + RTK_SCALAR_UNIT);
    value = range[RTK_SCALAR_IS_WHOLE] ? floor(value + 0.5) : value;
    values[slots ? rtk_read_u32(slots + index * sizeof(uint32_t)) : index] = value <= low    ? low
                                                                             : value >= high ? high
                                                                                             : (float)value;
}

static void sample_raw_scalars(const rtk_scalars *scalars, rtk_key_blend at, const uint8_t *slots,
                               float *values) {
    size_t stride = scalars->count * sizeof(float);
    const uint8_t *key = scalars->keys + at.key * stride;
    const uint8_t *next = at.blend > 0 ? key + stride : key;
    for (size_t i = 0; i < scalars->count; i++) {
        double from = rtk_read_f32(key + i * sizeof(float));
        put_scalar(scalars, i, from + (rtk_read_f32(next + i * sizeof(float)) - from) * at.blend, slots,
                   values);
    }
}

/* One bundle at a time, so that the stack holds the decoded tracks however many there are. */
void rtk_scalars_sample(const rtk_clip *clip, const rtk_scalars *scalars, rtk_key_blend at,
                        const uint8_t *slots, float *values) {
    if (scalars->profile == RTK_PROFILE_RAW) {
        sample_raw_scalars(scalars, at, slots, values);
        return;
    }
    float unused_rotations[RTK_BUNDLE_NODES][4];
    float triples[RTK_BUNDLE_NODES][3];
    const rtk_pose pose = {unused_rotations, triples, NULL};
    const uint32_t most = 3 * RTK_BUNDLE_NODES;
    rtk_scalars bundle = *scalars;
    for (uint32_t first = 0; first < scalars->count; first += bundle.count) {
        uint32_t bundle_bytes = rtk_read_u32(bundle.keys);
        bundle.count = scalars->count - first < most ? scalars->count - first : most;
        bundle.size = (size_t)bundle_bytes + RTK_TAIL_BYTES;
        struct rtk_tracks tracks = rtk_scalars_as_tracks(&bundle);
        tracks.kernel = clip->internal.tracks.kernel;
        rtk_packed_ready(&tracks);
        rtk_packed_sample(&tracks, at.key, at.blend, &pose);
        for (uint32_t i = 0; i < bundle.count; i++) {
            put_scalar(scalars, (size_t)first + i, triples[i / 3][i % 3], slots, values);
        }
        bundle.keys += bundle_bytes;
    }
}
