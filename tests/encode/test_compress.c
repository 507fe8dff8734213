/* The encoder as a service: its measurement, messages, threads, efforts and failures. */
#include "encode/packed/encode.h"
#include "runtime/packed/layout.h"
#include "support/packed_clip.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static void start_swinging(packed_clip *clip, uint32_t node_count, uint32_t key_count) {
    uint64_t seed = 1;
    packed_start(clip, node_count, key_count);
    packed_swing(clip, &seed, 0.7);
}

START_TEST(the_metric_finds_a_known_error) {
    packed_clip clip;
    packed_start(&clip, 3, 4);
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    set_rotation(rotation_key(&clip, 1, 2), rtk_dquat_from_axis_angle((rtk_dvec3){0, 0, 1}, 0.25));
    clip.bounds[1].max_angle = 1e-4;
    rtk_measurement found;
    float distances[4][3];
    ck_assert(rtk_measure(&clip.context, &clip.motion, clip.bounds, RTK_PROFILE_RUNTIME, &clip.tracks, &found,
                          distances[0]));
    double chord = 2 * sin(0.125);
    ck_assert_double_eq_tol(found.distance.value, chord * (0.1 + TEST_SHELL), 1e-7);
    ck_assert(found.distance.node == 2 && found.distance.key == 2);
    ck_assert_double_eq_tol(found.angle.value, 0.25, 1e-6);
    ck_assert_double_eq_tol(found.bound_used.value, 2500, 0.01);
    ck_assert_uint_eq(found.bound_used.node, 1);
    ck_assert_double_eq_tol(distances[2][1], chord * TEST_SHELL, 1e-7);
    ck_assert(distances[2][0] == 0 && distances[1][2] == 0);
    packed_release(&clip);
}
END_TEST

static double number_after(const packed_clip *clip, const char *flag) {
    assert_contains(clip->context.error.message, "clip 'take', node 'bone'");
    assert_contains(clip->context.error.message, flag);
    return strtod(strstr(clip->context.error.message, flag) + strlen(flag), NULL);
}

START_TEST(a_precision_beyond_floats_names_one_that_would_do) {
    for (uint32_t round = 0; round < 12; round++) {
        uint32_t node_count = 1 + round * round;
        uint64_t seed = round;
        packed_clip clip;
        start_swinging(&clip, node_count, 40);
        if (round % 2) {
            packed_slide(&clip, &seed);
        }
        for (uint32_t node = 0; node < node_count; node++) {
            clip.bounds[node].precision = round % 3 ? 1e-10 : 1e-30;
        }
        ck_assert_int_eq(packed_compress(&clip), RTK_ERROR_PRECISION);
        double metres = number_after(&clip, "--precision ") / 1000;
        ck_assert_double_lt(metres, 1e-6 * node_count);
        for (uint32_t node = 0; node < node_count; node++) {
            clip.bounds[node].precision = metres;
        }
        assert_promises_hold(&clip);
        packed_release(&clip);
    }
}
END_TEST

/* The bound shrinks through the floats' own rounding, in steps too small to pass over a near miss. */
START_TEST(a_bound_that_is_barely_missed_fails) {
    packed_clip clip;
    start_swinging(&clip, 1, 20);
    double least_missed = INFINITY;
    for (int round = 0; round < 100; round++) {
        clip.bounds[0].precision = 2e-8 * pow(0.97, round);
        if (packed_compress(&clip) == RTK_OK) {
            ck_assert_double_le(clip.measurement.distance.value, clip.bounds[0].precision);
        } else {
            ck_assert_int_eq(clip.context.error.status, RTK_ERROR_PRECISION);
            least_missed = fmin(least_missed, clip.measurement.bound_used.value);
        }
    }
    ck_assert_msg(least_missed > 1 && least_missed < 1.5, "the nearest miss was %g", least_missed);
    packed_release(&clip);
}
END_TEST

START_TEST(an_angle_beyond_floats_names_one_that_would_do) {
    packed_clip clip;
    start_swinging(&clip, 5, 40);
    clip.bounds[4].max_angle = 1e-12;
    ck_assert_int_eq(packed_compress(&clip), RTK_ERROR_PRECISION);
    clip.bounds[4].max_angle = number_after(&clip, "--max-angle ") * RTK_RADIANS_PER_DEGREE;
    ck_assert_double_lt(clip.bounds[4].max_angle, 1e-5);
    assert_promises_hold(&clip);
    packed_release(&clip);
}
END_TEST

START_TEST(threads_do_not_change_the_bytes) {
    uint64_t seed = 2;
    packed_clip clip;
    start_swinging(&clip, 30, 1500);
    packed_slide(&clip, &seed);
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    rtk_buffer alone = clip.bytes;
    rtk_worst worst = clip.measurement.distance;
    clip.bytes = (rtk_buffer){.context = &clip.context};
    clip.context.threads = 5;
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    ck_assert(clip.bytes.size == alone.size && memcmp(clip.bytes.data, alone.data, alone.size) == 0);
    ck_assert(worst.value == clip.measurement.distance.value && worst.key == clip.measurement.distance.key);
    rtk_buffer_release(&alone);
    packed_release(&clip);
}
END_TEST

START_TEST(an_archive_unpacks_to_the_bytes_it_was_made_from) {
    uint64_t seed = 3;
    packed_clip clip;
    start_swinging(&clip, 300, 130); /* too long for a second attempt */
    packed_slide(&clip, &seed);
    clip.job.profile = RTK_PROFILE_ARCHIVE;
    rtk_buffer runtime = {.context = &clip.context};
    ck_assert(rtk_encode_packed(&clip.context, &clip.job, 0, &runtime));
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    ck_assert(clip.tracks.size == runtime.size && memcmp(clip.tracks.data, runtime.data, runtime.size) == 0);
    ck_assert_uint_lt(clip.bytes.size, runtime.size);
    rtk_buffer_release(&runtime);
    packed_release(&clip);
}
END_TEST

START_TEST(the_runtime_profile_is_smaller_than_an_unpacked_archive) {
    packed_clip clip;
    start_swinging(&clip, 20, 200);
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    size_t runtime_size = clip.bytes.size;
    clip.job.profile = RTK_PROFILE_ARCHIVE;
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    ck_assert_uint_lt(runtime_size, clip.tracks.size);
    packed_release(&clip);
}
END_TEST

START_TEST(a_repeated_first_key_is_no_hold) {
    packed_clip clip;
    start_swinging(&clip, 20, 17);
    for (uint32_t node = 0; node < 20; node++) {
        memcpy(rotation_key(&clip, node, 0), rotation_key(&clip, node, 1), sizeof(float[4]));
    }
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    rtk_segmentation segmentation = rtk_segmentation_of(17);
    rtk_bundle bundle = rtk_bundle_at(clip.tracks.data, &segmentation);
    ck_assert_uint_eq(bundle.moving_count, 20);
    for (uint32_t track = 0; track < 20; track++) {
        ck_assert_uint_lt(rtk_cursor_at(&bundle, 0).codes[track], RTK_BIT_ALLOCATIONS);
    }
    packed_release(&clip);
}
END_TEST

START_TEST(a_nearly_empty_archive_is_padded_to_a_believable_size) {
    packed_clip clip;
    packed_start(&clip, 1, 60000);
    set_rotation(rotation_key(&clip, 0, 0), rtk_dquat_from_axis_angle((rtk_dvec3){0, 1, 0}, 0.3));
    assert_promises_hold(&clip);
    ck_assert_uint_eq(clip.bytes.size, (clip.tracks.size + 255) / 256);
    packed_release(&clip);
}
END_TEST

START_TEST(more_effort_gives_fewer_bytes) {
    packed_clip clip;
    start_swinging(&clip, 10, 100);
    size_t sizes[RTK_MAX_EFFORT];
    for (uint32_t i = 0; i < RTK_MAX_EFFORT; i++) {
        clip.job.effort = i + 1;
        assert_promises_hold(&clip);
        sizes[i] = clip.bytes.size;
        ck_assert(i == 0 || sizes[i] <= sizes[i - 1]);
    }
    ck_assert_uint_lt(sizes[RTK_MAX_EFFORT - 1], sizes[0]);
    packed_release(&clip);
}
END_TEST

START_TEST(the_nodes_share_all_the_bytes) {
    packed_clip clip;
    start_swinging(&clip, 3, 100);
    for (uint32_t key = 0; key < 100; key++) {
        memcpy(rotation_key(&clip, 1, key), clip.rest[1].rotation, sizeof(float[4]));
    }
    double shares[3];
    rtk_buffer_write(&clip.bytes, "head", 4);
    ck_assert(rtk_compress(&clip.context, &clip.job, &clip.bytes, &clip.measurement, shares));
    ck_assert_mem_eq(clip.bytes.data, "head", 4);
    ck_assert(shares[0] > 0 && shares[1] == 0 && shares[2] > 0);
    ck_assert_double_eq_tol(shares[0] + shares[2], (double)clip.bytes.size - 4, 1e-6);
    packed_release(&clip);
}
END_TEST

static rtk_status compress_for_host(test_host *host, const void *input) {
    rtk_context context = test_host_context(host);
    rtk_buffer out = {.context = &context};
    rtk_measurement measurement;
    bool done = rtk_compress(&context, input, &out, &measurement, NULL);
    rtk_buffer_release(&out);
    ck_assert(done == (context.error.status == RTK_OK));
    return context.error.status;
}

START_TEST(any_allocation_may_fail) {
    packed_clip clip;
    start_swinging(&clip, 3, 40);
    clip.job.effort = 2;
    fail_each_allocation(compress_for_host, &clip.job);
    clip.job.profile = RTK_PROFILE_ARCHIVE;
    fail_each_allocation(compress_for_host, &clip.job);
    packed_release(&clip);
}
END_TEST

static _Thread_local int polls_left;

static bool count_down(void *user, double fraction) {
    (void)user;
    (void)fraction;
    return polls_left-- > 0;
}

START_TEST(any_poll_may_cancel) {
    packed_clip clip;
    start_swinging(&clip, 3, 40);
    clip.job.profile = RTK_PROFILE_ARCHIVE;
    clip.context.host.progress = count_down;
    int polls = 0;
    for (polls_left = 0; packed_compress(&clip) != RTK_OK; polls_left = ++polls) {
        ck_assert_int_eq(clip.context.error.status, RTK_ERROR_CANCELLED);
    }
    ck_assert_int_gt(polls, 5);
    packed_release(&clip);
}
END_TEST

TEST_SUITE("compress", the_metric_finds_a_known_error, a_precision_beyond_floats_names_one_that_would_do,
           a_bound_that_is_barely_missed_fails, an_angle_beyond_floats_names_one_that_would_do,
           threads_do_not_change_the_bytes, an_archive_unpacks_to_the_bytes_it_was_made_from,
           the_runtime_profile_is_smaller_than_an_unpacked_archive, a_repeated_first_key_is_no_hold,
           a_nearly_empty_archive_is_padded_to_a_believable_size, more_effort_gives_fewer_bytes,
           the_nodes_share_all_the_bytes, any_allocation_may_fail, any_poll_may_cancel)
