/* The packed tracks' tables, their samplers, and what they make of forged bytes. */
#include "runtime/packed/packed.h"
#include "runtime/packed/record.h"
#include "support/packed_clip.h"
#include "support/random.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>

START_TEST(the_basis_holds_sines) {
    for (uint32_t span = 1; span <= RTK_MAX_SPAN; span++) {
        for (uint32_t i = 0; i < (span + 1) * RTK_MAX_SPAN; i++) {
            uint32_t key = i / RTK_MAX_SPAN;
            uint32_t k = i % RTK_MAX_SPAN + 1;
            double wanted = k < span ? 32767 * sin(RTK_PI * key * k / span) : 0;
            ck_assert_int_eq(rtk_dst_basis_at(span, key)[k - 1], lround(wanted + copysign(1e-6, wanted)));
        }
    }
}
END_TEST

START_TEST(every_code_holds_its_extremes) {
    rtk_allocation_index index;
    rtk_allocation_index_build(&index);
    for (uint32_t i = 0; i < 2 * RTK_CODES; i++) {
        uint8_t code = (uint8_t)(i / 2);
        rtk_piece piece = {.is_plain = code >= RTK_BIT_ALLOCATIONS};
        for (uint32_t k = 0; k < RTK_FIELDS; k++) {
            int64_t half = (INT64_C(1) << (piece.is_plain ? code - RTK_BIT_ALLOCATIONS
                                                          : rtk_bit_allocations[code].widths[k])) /
                           2;
            piece.fields[i % 2][k] = (int32_t)-half;
            piece.fields[2][k] = (int32_t)(half ? half - 1 : 0);
        }
        ck_assert_uint_le(rtk_piece_code(&index, &piece), code);
        ck_assert(code == 0 || code == RTK_BIT_ALLOCATIONS ||
                  rtk_record_bytes[code] >= rtk_record_bytes[code - 1]);
        uint8_t bytes[256];
        memset(bytes, 0xA5, sizeof bytes);
        rtk_piece_write(bytes, code, 3, &piece);
        rtk_piece read;
        rtk_piece_read(bytes, code, 3, &read);
        ck_assert_mem_eq(read.fields, piece.fields, sizeof read.fields);
    }
}
END_TEST

START_TEST(the_specification_lists_the_bit_allocations) {
    static char page[1 << 16];
    FILE *file = fopen(SOURCE_DIR "/docs/format-packed.md", "rb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_gt(fread(page, 1, sizeof page - 1, file), 0);
    fclose(file);
    const char *at = page;
    for (int code = 0; code < RTK_BIT_ALLOCATIONS; code++) {
        char digits[RTK_FIELDS + 1] = {0};
        for (int k = 0; k < RTK_FIELDS; k++) {
            digits[k] = "0123456789ABCDEF"[rtk_bit_allocations[code].widths[k]];
        }
        at = strstr(at, digits);
        ck_assert_msg(at, "bit allocation %d is missing or out of order", code);
    }
}
END_TEST

/* The example of docs/format-packed.md. */
START_TEST(the_documented_bytes_give_the_documented_pose) {
    // clang-format off
    static const uint8_t bundle[] = {
        46, 0, 0, 0,   3, 0,   1, 0, 0, 0, 0, 0, 1, 0, 0,
        0, 1,
        0, 3, 0, 4,
        0, 0, 0, 1,
        160, 160, 160,   8, 8, 8,
        41, 0, 0, 0,
        0, 0, 0,   64, 0, 0,
        200,   2,   0, 1, 0};
    // clang-format on
    packed_clip clip;
    packed_start(&clip, 2, 3);
    rtk_buffer_write(&clip.bytes, bundle, sizeof bundle);
    rtk_buffer_extend(&clip.bytes, 32);
    ck_assert_pstr_eq(packed_open(&clip), NULL);
    const rtk_pose *pose = packed_sample(&clip, 1, 0);
    double x = 32 / 256.0;
    double y = 4 * 32767 / 32768.0 / 256;
    rtk_dquat moving = rtk_dquat_normalize((rtk_dquat){x, y, 0, 1 - 5 * (x * x + y * y) / 16});
    ck_assert_double_lt(rtk_dquat_angle(rtk_dquat_load(pose->rotations[0]), (rtk_dquat){0, 0.6, 0, 0.8}),
                        3e-7);
    ck_assert_double_lt(rtk_dquat_angle(rtk_dquat_load(pose->rotations[1]), moving), 3e-7);
    packed_release(&clip);
}
END_TEST

/* Has every form of track, and both kinds of record. */
static void start_varied(packed_clip *clip, uint32_t node_count, uint32_t key_count, uint64_t seed) {
    packed_start(clip, node_count, key_count);
    packed_swing(clip, &seed, 0.8);
    packed_slide(clip, &seed);
    for (uint32_t node = 0; node < node_count; node++) {
        uint32_t kind = node % 7;
        clip->parents[node] = -1;
        clip->bounds[node].precision = kind == 1 ? 1e-5 : kind == 2 ? 4e-9 : 1e-3;
        for (uint32_t key = 1; key < key_count; key++) {
            if (kind <= 2 || (kind == 3 && key > key_count / 2)) {
                memcpy(rotation_key(clip, node, key), rotation_key(clip, node, key - 1), sizeof(float[4]));
                memcpy(translation_key(clip, node, key), translation_key(clip, node, key - 1),
                       sizeof(float[3]));
                memcpy(scale_key(clip, node, key), scale_key(clip, node, key - 1), sizeof(float[3]));
            } else if (kind == 4) {
                set_rotation(rotation_key(clip, node, key),
                             rtk_dquat_from_axis_angle((rtk_dvec3){0, 0.6, 0.8}, key * 0.4));
            }
        }
        clip->rest[node].scale[1] = 2;
    }
}

static bool is_sound(const rtk_transform *transform) {
    rtk_dquat q = rtk_dquat_load(transform->rotation);
    return fabs(rtk_dquat_dot(q, q) - 1) < 2e-4 &&
           isfinite(rtk_dvec3_length(rtk_dvec3_load(transform->translation))) &&
           isfinite(rtk_dvec3_length(rtk_dvec3_load(transform->scale)));
}

static bool are_equal(const float *a, const float *b, size_t count) {
    bool all = true;
    for (size_t i = 0; i < count; i++) {
        all &= a[i] == b[i];
    }
    return all;
}

static void assert_samplers_agree(packed_clip *clip, uint32_t key, float blend) {
    struct rtk_tracks tracks = clip->tracks;
    for (int path = 0; path <= clip->tracks.kernel; path++) {
        tracks.kernel = (uint8_t)path;
        rtk_packed_sample(&tracks, key, blend, &clip->pose);
        for (uint32_t node = 0; node < tracks.node_count; node++) {
            rtk_transform one;
            rtk_packed_sample_node(&clip->tracks, node, key, blend, &one);
            if (!is_sound(&one) || !are_equal(one.rotation, clip->pose.rotations[node], 4) ||
                !are_equal(one.translation, clip->pose.translations[node], 3) ||
                !are_equal(one.scale, clip->pose.scales[node], 3)) {
                ck_abort_msg("path %d differs or is unsound at node %u, key %u", path, node, key);
            }
        }
    }
}

START_TEST(all_samplers_agree_to_the_bit) {
    uint64_t seed = 1;
    for (uint32_t node_count = 1; node_count < 600; node_count += 1 + node_count / 3) {
        uint32_t key_count = 1 + (node_count * 7 + 16) % 40;
        packed_clip clip;
        start_varied(&clip, node_count, key_count, node_count);
        ck_assert_msg(packed_compress(&clip) == RTK_OK, "%s", clip.context.error.message);
        for (uint32_t key = 0; key < key_count; key++) {
            assert_samplers_agree(
                &clip, key, key + 1 < key_count && key % 3 ? (float)random_between(&seed, 0, 0.999) : 0);
        }
        rtk_packed_sample(&clip.tracks, 0, 0, &(rtk_pose){clip.pose.rotations, NULL, NULL});
        packed_release(&clip);
    }
}
END_TEST

/* In a block of exactly their size, so that a sanitizer sees any read outside it. Returns whether they open.
 */
static bool try_bytes(packed_clip *clip, const uint8_t *bytes, size_t size) {
    rtk_buffer kept = clip->bytes;
    clip->bytes.data = memcpy(malloc(size ? size : 1), bytes, size);
    clip->bytes.size = size;
    bool opens = !packed_open(clip);
    for (uint32_t key = 0; opens && key < clip->motion.key_count; key += 5) {
        assert_samplers_agree(clip, key, key + 1 < clip->motion.key_count ? 0.5F : 0);
    }
    free(clip->bytes.data);
    clip->bytes = kept;
    return opens;
}

START_TEST(forged_bytes_are_refused_or_harmless) {
    uint64_t seed = 2;
    for (rtk_profile profile = RTK_PROFILE_RUNTIME; profile <= RTK_PROFILE_ARCHIVE; profile++) {
        packed_clip clip;
        start_varied(&clip, 7, 21, 3);
        clip.job.profile = profile;
        ck_assert_int_eq(packed_compress(&clip), RTK_OK);
        size_t refused = 0;
        for (size_t i = 0; i < 3 * clip.bytes.size; i++) {
            uint8_t *byte = &clip.bytes.data[i / 3];
            uint8_t kept = *byte;
            *byte = i % 3 == 0 ? 0 : i % 3 == 1 ? UINT8_MAX : (uint8_t)random_bits(&seed);
            refused += !try_bytes(&clip, clip.bytes.data, clip.bytes.size);
            *byte = kept;
        }
        ck_assert(refused > 0 && refused < 3 * clip.bytes.size);
        for (size_t size = 0; size < clip.bytes.size; size++) {
            ck_assert(!try_bytes(&clip, clip.bytes.data, size) || profile == RTK_PROFILE_ARCHIVE);
        }
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_tiny_archive_cannot_claim_a_large_size) {
    static const uint8_t gigabyte[] = {0x80, 0x80, 0x80, 0x80, 0x04, 3, 0, 0};
    static const uint8_t many_channels[] = {100, 0xFF, 0x7F, 0, 0};
    size_t size = 0;
    struct rtk_tracks archive = {
        .data = gigabyte, .size = sizeof gigabyte, .node_count = 1, .key_count = UINT32_MAX};
    assert_contains(rtk_archive_inspect(&archive, &size), "impossible size");
    archive.data = many_channels;
    archive.size = sizeof many_channels;
    assert_contains(rtk_archive_inspect(&archive, &size), "impossible size");
}
END_TEST

START_TEST(a_forged_key_count_is_refused) {
    for (rtk_profile profile = RTK_PROFILE_RUNTIME; profile <= RTK_PROFILE_ARCHIVE; profile++) {
        packed_clip clip;
        start_varied(&clip, 7, 21, 3);
        clip.job.profile = profile;
        ck_assert_int_eq(packed_compress(&clip), RTK_OK);
        clip.motion.key_count = UINT32_MAX;
        ck_assert_ptr_nonnull(packed_open(&clip));
        clip.motion.key_count = 1;
        ck_assert_ptr_nonnull(packed_open(&clip));
        packed_release(&clip);
    }
}
END_TEST

TEST_SUITE("packed", the_basis_holds_sines, the_specification_lists_the_bit_allocations,
           every_code_holds_its_extremes, the_documented_bytes_give_the_documented_pose,
           all_samplers_agree_to_the_bit, forged_bytes_are_refused_or_harmless,
           a_tiny_archive_cannot_claim_a_large_size, a_forged_key_count_is_refused)
