#include "scene/frame_rate.h"
#include "support/suite.h"
#include "support/test_host.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    KEYS = 3000
};

static rtk_scene_clip settle(double *times, size_t count, double stated_rate) {
    rtk_key_times curve = {.count = count, .moves = true};
    curve.times = times;
    rtk_scene_clip clip = {.start = times[0], .end = times[count - 1], .curves = {&curve, 1, 1}};
    rtk_scene scene = {.clips = {&clip, 1, 1}, .stated_rate = stated_rate};
    rtk_scene_settle_times(&scene);
    clip.curves.items = NULL;
    return clip;
}

static double printed(int digits, double time) {
    char text[40];
    (void)snprintf(text, sizeof text, "%.*g", digits, time);
    return strtod(text, NULL);
}

START_TEST(rounded_times_give_the_rate_and_land_on_its_frames) {
    const double rates[] = {12, 24000.0 / 1001, 24, 25, 30000.0 / 1001, 30, 60, 90, 120};
    for (size_t i = 0; i < RTK_COUNT_OF(rates); i++) {
        for (int digits = 6; digits <= 8; digits++) {
            double times[KEYS];
            size_t count = (size_t)(rates[i] * 20);
            for (size_t key = 0; key < count; key++) {
                double time = (double)(key + 1) / rates[i];
                times[key] = digits == 8 ? (float)time : printed(digits, time);
            }
            rtk_scene_clip clip = settle(times, count, 0);
            ck_assert_double_eq(clip.rate, rates[i]);
            ck_assert(clip.is_keyed_on_every_frame == (rates[i] > 20));
            ck_assert_double_eq_tol(clip.end, (double)count / rates[i], 1e-12);
            for (size_t key = 0; key < count; key++) {
                ck_assert_double_eq_tol(times[key], (double)(key + 1) / rates[i], 1e-12);
            }
        }
    }
}
END_TEST

START_TEST(milliseconds_still_show_the_rate) {
    double times[100];
    for (size_t key = 0; key < RTK_COUNT_OF(times); key++) {
        times[key] = rint((double)key * 1000 / 30) / 1000;
    }
    rtk_scene_clip clip = settle(times, RTK_COUNT_OF(times), 0);
    ck_assert_double_eq(clip.rate, 30);
    ck_assert(clip.is_keyed_on_every_frame);
}
END_TEST

START_TEST(capture_finer_than_the_stated_rate_keeps_its_own) {
    double times[50];
    for (size_t key = 0; key < RTK_COUNT_OF(times); key++) {
        times[key] = (double)key / 120;
    }
    ck_assert_double_eq(settle(times, RTK_COUNT_OF(times), 30).rate, 120);
}
END_TEST

START_TEST(sparse_keys_take_the_stated_or_a_fitting_usual_rate) {
    double times[] = {0, 5.0 / 24, 17.0 / 24, 2};
    rtk_scene_clip clip = settle(times, RTK_COUNT_OF(times), 0);
    ck_assert_double_eq(clip.rate, 24);
    ck_assert(!clip.is_keyed_on_every_frame);
    ck_assert_double_eq(settle(times, RTK_COUNT_OF(times), 48).rate, 48);
}
END_TEST

START_TEST(keys_meant_to_be_between_frames_stay_there) {
    double times[] = {0, 0.3001, 0.499999, 0.5, 1};
    settle(times, RTK_COUNT_OF(times), 30);
    ck_assert_double_eq(times[1], 0.3001);
    ck_assert_double_eq(times[2], 0.499999);
}
END_TEST

START_TEST(a_few_close_keys_are_no_capture) {
    double times[] = {0.5, 0.501, 0.502, 0.503};
    rtk_key_times curve = {times, RTK_COUNT_OF(times), true};
    rtk_scene_clip clip = {.end = 5, .curves = {&curve, 1, 1}};
    rtk_scene scene = {.clips = {&clip, 1, 1}};
    rtk_scene_settle_times(&scene);
    ck_assert_double_eq(clip.rate, 30);

    times[1] = 16.0 / 30;
    curve.count = 2;
    rtk_scene_settle_times(&scene);
    ck_assert(!clip.is_keyed_on_every_frame);
}
END_TEST

START_TEST(a_second_key_beside_a_frame_is_between_frames) {
    double times[] = {0, 1.0 / 25, 0.079, 2.0 / 25, 3.0 / 25};
    ck_assert(!settle(times, RTK_COUNT_OF(times), 25).is_keyed_on_every_frame);
}
END_TEST

START_TEST(fine_capture_keeps_its_rate_beside_a_sparse_curve) {
    double times[121];
    for (size_t key = 0; key < RTK_COUNT_OF(times); key++) {
        times[key] = (double)key / 120;
    }
    rtk_key_times curves[] = {{times, RTK_COUNT_OF(times), true}, {(double[]){0, 1}, 2, true}};
    rtk_scene_clip clip = {.end = 1, .curves = {curves, 2, 2}};
    rtk_scene scene = {.clips = {&clip, 1, 1}, .stated_rate = 30};
    rtk_scene_settle_times(&scene);
    ck_assert_double_eq(clip.rate, 120);
    ck_assert(clip.rate_origin == RTK_RATE_OF_ALL_KEYS && !clip.is_keyed_on_every_frame);
}
END_TEST

START_TEST(a_few_keys_between_frames_leave_a_baked_clip_its_rate) {
    const double rates[] = {24, 25, 30, 60};
    for (size_t i = 0; i < RTK_COUNT_OF(rates); i++) {
        double times[42];
        for (size_t key = 0; key < RTK_COUNT_OF(times); key++) { /* frames 0 to 40, and 20.5 */
            times[key] = (key <= 20 ? (double)key : key == 21 ? 20.5 : (double)key - 1) / rates[i];
        }
        rtk_scene_clip clip = settle(times, RTK_COUNT_OF(times), 0);
        ck_assert_double_eq(clip.rate, rates[i]);
        ck_assert_int_eq(clip.rate_origin, RTK_RATE_OF_MOST_KEYS);
    }
}
END_TEST

TEST_SUITE("frame rate", a_few_keys_between_frames_leave_a_baked_clip_its_rate,
           rounded_times_give_the_rate_and_land_on_its_frames, milliseconds_still_show_the_rate,
           capture_finer_than_the_stated_rate_keeps_its_own,
           sparse_keys_take_the_stated_or_a_fitting_usual_rate, keys_meant_to_be_between_frames_stay_there,
           a_few_close_keys_are_no_capture, a_second_key_beside_a_frame_is_between_frames,
           fine_capture_keeps_its_rate_beside_a_sparse_curve)
