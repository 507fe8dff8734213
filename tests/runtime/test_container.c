#include "runtime/container.h"
#include "support/imported.h"
#include "support/suite.h"

#include <stdlib.h>
#include <zlib.h>

static const double step_times[] = {0.1, 0.25};

static rtk_affine swaying(size_t node, double time) {
    double degrees =
        50 * sin(9 * time + (double)node) + (time > 0.0999999999 ? 40 : 0) + (time > 0.2499999999 ? 40 : 0);
    return rtk_affine_from_trs((rtk_dvec3){5, time, 0}, degrees_about(1, (double)node, time, degrees),
                               (rtk_dvec3){1 + time, 1, 1});
}

static void make_sample(rtk_profile profile, imported *done) {
    const formula_scene formula = {3, 0.5, swaying, true, step_times, 2};
    import_formula(&formula, (rtk_import_options){.profile = profile, .channels = RTK_CHANNELS_TRS}, done);
    ck_assert_int_eq(done->status, RTK_OK);
}

/* Exactly sized, so that a sanitizer sees any read past the end. */
static uint8_t *copy_of(const imported *done, size_t size) {
    uint8_t *copy = calloc(size ? size : 1, 1);
    return memcpy(copy, done->result->data, size < done->result->size ? size : done->result->size);
}

/* With zlib's CRC-32, which also holds ours to the standard. */
static void reseal(uint8_t *bytes, uint64_t size) {
    memcpy(bytes + RTK_HEADER_FILE_SIZE, &size, sizeof size);
    uint32_t sum = (uint32_t)crc32(crc32(0, bytes, 12), bytes + 16, (uInt)(size - 16));
    memcpy(bytes + RTK_HEADER_CHECKSUM, &sum, sizeof sum);
}

START_TEST(every_truncation_and_flipped_byte_is_refused) {
    imported done = {0};
    make_sample((rtk_profile)_i, &done);
    size_t size = done.result->size;
    for (size_t at = 0; at < size; at++) {
        rtk_file file;
        rtk_error error;
        uint8_t *cut = copy_of(&done, at);
        ck_assert_int_eq(rtk_file_open(&file, cut, at, &error), RTK_ERROR_MALFORMED);
        assert_contains(error.message, at ? "truncated" : "empty");
        if (at >= RTK_HEADER_BYTES) {
            reseal(cut, at);
            ck_assert_int_eq(rtk_file_open(&file, cut, at, NULL), RTK_ERROR_MALFORMED);
        }
        free(cut);
        uint8_t *flipped = copy_of(&done, size);
        for (int bit = 0; bit <= 8; bit++) {
            flipped[at] = (uint8_t)(((const uint8_t *)done.result->data)[at] ^ (bit < 8 ? 1 << bit : 0xFF));
            ck_assert_int_ne(rtk_file_open(&file, flipped, size, NULL), RTK_OK);
            ck_assert_uint_eq(file.node_count, 0);
        }
        free(flipped);
    }
    imported_release(&done);
}
END_TEST

static bool samples_if_it_opens(const uint8_t *bytes, size_t size) {
    rtk_file file;
    rtk_clip_info info;
    if (rtk_file_open(&file, bytes, size, NULL) != RTK_OK || !rtk_clip_describe(&file, 0, &info)) {
        return false;
    }
    void *buffer = malloc(info.unpack_size + !info.unpack_size);
    rtk_clip clip;
    bool is_open = rtk_clip_open(&clip, &file, 0, buffer, info.unpack_size, NULL) == RTK_OK;
    for (int i = -1; i <= 30; i++) {
        test_pose pose = {0};
        rtk_pose view = pose_view(&pose);
        rtk_clip_sample(&clip, info.duration * i / 29, RTK_WRAP_CLAMP, &view);
        for (uint32_t node = 0; node < clip.node_count; node++) {
            rtk_dquat q = rtk_dquat_load(pose.rotations[node]);
            if (!isfinite(rtk_dquat_dot(q, q) +
                          distance_apart(pose.translations[node], rtk_dvec3_load(pose.scales[node])))) {
                ck_abort_msg("a forged file gave a value that is not finite");
            }
        }
    }
    free(buffer);
    return is_open;
}

START_TEST(forged_files_are_refused_or_safe_to_sample) {
    imported done = {0};
    make_sample((rtk_profile)_i, &done);
    size_t size = done.result->size;
    size_t opened = 0;
    const uint8_t masks[] = {0x01, 0x40, 0x80, 0xFF};
    for (size_t i = RTK_HEADER_BYTES * sizeof masks; i < size * sizeof masks; i++) {
        uint8_t *forged = copy_of(&done, size);
        forged[i / sizeof masks] ^= masks[i % sizeof masks];
        reseal(forged, size);
        opened += samples_if_it_opens(forged, size);
        free(forged);
    }
    ck_assert_uint_gt(opened, 0);
    ck_assert_uint_lt(opened, (size - RTK_HEADER_BYTES) * sizeof masks);
    imported_release(&done);
}
END_TEST

START_TEST(any_alignment_will_do) {
    imported done = {0};
    make_sample((rtk_profile)_i, &done);
    for (size_t shift = 1; shift < 8; shift++) {
        uint8_t *room = malloc(done.result->size + shift);
        ck_assert(samples_if_it_opens(memcpy(room + shift, done.result->data, done.result->size),
                                      done.result->size));
        free(room);
    }
    imported_release(&done);
}
END_TEST

START_TEST(later_versions_open_unless_they_need_more) {
    imported done = {0};
    make_sample(RTK_PROFILE_RUNTIME, &done);
    const uint8_t section[] = {'n', 'e', 'x', 't', 3, 0, 0, 0, 1, 2, 3};
    size_t size = done.result->size + sizeof section;
    uint8_t *bytes = copy_of(&done, size);
    memcpy(bytes + done.result->size, section, sizeof section);
    bytes[RTK_HEADER_MINOR] = 7;
    reseal(bytes, size);
    ck_assert(samples_if_it_opens(bytes, size));

    rtk_file file;
    rtk_error error;
    bytes[done.result->size] = 'N';
    reseal(bytes, size);
    ck_assert_int_eq(rtk_file_open(&file, bytes, size, &error), RTK_ERROR_UNSUPPORTED);
    assert_contains(error.message, "update rotrack");
    bytes[RTK_HEADER_MAJOR] = RTK_FORMAT_MAJOR + 1;
    ck_assert_int_eq(rtk_file_open(&file, bytes, size, &error), RTK_ERROR_UNSUPPORTED);
    assert_contains(error.message, "format version 2 is newer");
    free(bytes);
    imported_release(&done);
}
END_TEST

START_TEST(an_archive_needs_its_buffer) {
    imported done = {0};
    make_sample(RTK_PROFILE_ARCHIVE, &done);
    rtk_clip clip;
    rtk_error error;
    ck_assert_int_eq(
        rtk_clip_open(&clip, &done.file, 0, done.unpacked, done.clip.info.unpack_size - 1, &error),
        RTK_ERROR_ARGUMENT);
    assert_contains(error.message, "unpack_size");
    ck_assert_int_eq(rtk_clip_open(&clip, &done.file, 1, NULL, 0, &error), RTK_ERROR_ARGUMENT);
    assert_contains(error.message, "no clip 1");
    imported_release(&done);
}
END_TEST

START_TEST(a_null_name_finds_nothing) {
    imported done = {0};
    make_sample(RTK_PROFILE_RUNTIME, &done);
    ck_assert_int_eq(rtk_node_find(&done.file, "n2"), 2);
    ck_assert_int_eq(rtk_node_find(&done.file, NULL), -1);
    ck_assert_int_eq(rtk_clip_find(&done.file, "take"), 0);
    ck_assert_int_eq(rtk_clip_find(&done.file, NULL), -1);
    imported_release(&done);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {later_versions_open_unless_they_need_more, an_archive_needs_its_buffer,
                                  a_null_name_finds_nothing};
    Suite *suite = suite_of("container", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, every_truncation_and_flipped_byte_is_refused, RTK_PROFILE_RUNTIME, RTK_PROFILE_RAW);
    suite_add_loop(suite, forged_files_are_refused_or_safe_to_sample, RTK_PROFILE_RUNTIME, RTK_PROFILE_RAW);
    suite_add_loop(suite, any_alignment_will_do, RTK_PROFILE_RUNTIME, RTK_PROFILE_RAW);
    return suite;
}
