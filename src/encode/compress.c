#include "encode/compress.h"

#include "encode/archive/archive.h"
#include "encode/packed/encode.h"
#include "encode/packed/node_bytes.h"
#include "math/linear.h"
#include "runtime/packed/packed.h"

#include <string.h>

/* Gives `tracks` all but their bytes. */
static bool describe_tracks(rtk_context *context, const rtk_compress_job *job, rtk_arena *arena,
                            struct rtk_tracks *tracks) {
    size_t node_count = job->motion->node_count;
    float(*rotations)[4] = rtk_arena_allocate(context, arena, node_count, sizeof *rotations);
    float(*translations)[3] = rtk_arena_allocate(context, arena, node_count, sizeof *translations);
    float(*scales)[3] = rtk_arena_allocate(context, arena, node_count, sizeof *scales);
    if (!rotations || !translations || !scales) {
        return false;
    }
    for (size_t node = 0; node < node_count; node++) {
        memcpy(rotations[node], job->motion->rest[node].rotation, sizeof *rotations);
        memcpy(translations[node], job->motion->rest[node].translation, sizeof *translations);
        memcpy(scales[node], job->motion->rest[node].scale, sizeof *scales);
    }
    *tracks = (struct rtk_tracks){.rest_rotations = (const uint8_t *)rotations,
                                  .rest_translations = (const uint8_t *)translations,
                                  .rest_scales = (const uint8_t *)scales,
                                  .node_count = job->motion->node_count,
                                  .key_count = job->motion->key_count,
                                  .has_trs = job->has_trs};
    return true;
}

static bool is_readable(rtk_context *context, const rtk_compress_job *job, const char *fault) {
    return !fault || rtk_fail(context, RTK_ERROR_PRECISION,
                              "clip '%s': the encoder wrote %s; use --profile raw, and please report this",
                              job->clip_name, fault);
}

/* `tracks` lacks only its bytes. */
static bool encode(rtk_context *context, const rtk_compress_job *job, uint32_t attempt,
                   struct rtk_tracks tracks, rtk_buffer *out) {
    if (job->profile != RTK_PROFILE_ARCHIVE) {
        return rtk_encode_packed(context, job, attempt, out);
    }
    rtk_buffer packed = {.context = context};
    bool done = rtk_encode_packed(context, job, attempt, &packed);
    tracks.data = packed.data;
    tracks.size = packed.size;
    done = done && rtk_archive_write(context, &tracks, packed.data, out);
    rtk_buffer_release(&packed);
    return done;
}

static bool encode_smallest(rtk_context *context, const rtk_compress_job *job,
                            const struct rtk_tracks *tracks, rtk_buffer *out) {
    size_t start = out->size;
    bool done = encode(context, job, 0, *tracks, out);
    for (uint32_t attempt = 1; done && attempt < rtk_attempt_count(job); attempt++) {
        rtk_buffer other = {.context = context};
        done = encode(context, job, attempt, *tracks, &other);
        if (done && other.size < out->size - start) {
            out->size = start + other.size;
            memcpy(out->data + start, other.data, other.size);
        }
        rtk_buffer_release(&other);
    }
    return done;
}

/* Opens the bytes as any reader would. */
static bool open_tracks(rtk_context *context, const rtk_compress_job *job, rtk_arena *arena,
                        struct rtk_tracks *tracks) {
    if (job->profile != RTK_PROFILE_ARCHIVE) {
        return is_readable(context, job, rtk_packed_open(tracks));
    }
    const struct rtk_tracks archive = *tracks;
    size_t unpack_size = 0;
    if (!is_readable(context, job, rtk_archive_inspect(&archive, &unpack_size))) {
        return false;
    }
    uint8_t *buffer = rtk_arena_allocate(context, arena, unpack_size, 1);
    return buffer && is_readable(context, job, rtk_archive_unpack(&archive, buffer, tracks));
}

/* 1, 2 or 5 times a power of ten. */
static double round_up_nicely(double value) {
    double decade = pow(10, floor(log10(value)));
    return decade * (value <= decade ? 1 : value <= 2 * decade ? 2 : value <= 5 * decade ? 5 : 10);
}

/* Where the encoder fails, it has stored floats as exactly as it can, so the errors are the least there are.
 */
static bool fail_on_precision(rtk_context *context, const rtk_compress_job *job,
                              const rtk_measurement *found) {
    const double headroom = 4;
    const double rounding_angle = 1e-6; /* radians */
    uint32_t node = found->bound_used.node;
    const rtk_bound *bound = &job->bounds[node];
    if (!isfinite(found->distance.value)) {
        return rtk_fail(
            context, RTK_ERROR_PRECISION,
            "clip '%s', node '%s': its position is too large for floats; check the scales above it",
            job->clip_name, job->node_names[node]);
    }
    double angle = found->bound_used.value * bound->max_angle;
    double distance = found->bound_used.value * bound->precision;
    if (angle > 0 && (angle < rounding_angle || distance > 1.001 * found->distance.value)) {
        return rtk_fail(context, RTK_ERROR_PRECISION,
                        "clip '%s', node '%s': 32-bit floats cannot hold the max angle here; "
                        "--max-angle %g would do",
                        job->clip_name, job->node_names[node],
                        round_up_nicely(headroom * angle / RTK_RADIANS_PER_DEGREE));
    }
    double millimetres = job->metres_per_unit * 1000;
    return rtk_fail(context, RTK_ERROR_PRECISION,
                    "clip '%s', node '%s': 32-bit floats cannot hold the precision here; "
                    "--precision %gmm would do",
                    job->clip_name, job->node_names[node],
                    round_up_nicely(headroom * distance * millimetres));
}

bool rtk_compress(rtk_context *context, const rtk_compress_job *job, rtk_buffer *out,
                  rtk_measurement *measurement, double *track_bytes) {
    size_t start = out->size;
    rtk_arena arena = {0};
    struct rtk_tracks tracks;
    bool done = describe_tracks(context, job, &arena, &tracks) && encode_smallest(context, job, &tracks, out);
    if (done) {
        tracks.data = out->data + start;
        tracks.size = out->size - start;
        done =
            open_tracks(context, job, &arena, &tracks) &&
            rtk_measure(context, job->motion, job->bounds, RTK_PROFILE_RUNTIME, &tracks, measurement, NULL);
    }
    if (done && track_bytes) {
        rtk_count_node_bytes(&tracks, out->size - start, track_bytes);
    }
    rtk_arena_release(context, &arena);
    return done && (measurement->bound_used.value <= 1 || fail_on_precision(context, job, measurement));
}
