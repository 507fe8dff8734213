#include "scene/key_search.h"
#include "support/fbx_fixture.h"
#include "support/suite.h"

#define assert_x(file, node, time, expected) ck_assert_double_eq_tol(fbx_x(file, node, time), expected, 1e-6)

/* As long before a step as the bake looks. */
#define JUST 1e-8

/* The middle of a cubic Hermite segment. */
static double hermite_middle(double from, double to, double slope_out, double slope_in, double duration) {
    return (from + to) / 2 + duration * (slope_out - slope_in) / 8;
}

START_TEST(constant_and_linear_keys) {
    fbx_fixture file;
    fbx_open(&file, "interpolation");
    assert_x(&file, "constant", 1 - JUST, 0);
    assert_x(&file, "constant", 1, 10);
    assert_x(&file, "constant_next", 1, 10);
    assert_x(&file, "constant_next", 1 + RTK_STEP_AFTER_KEY - JUST, 10);
    assert_x(&file, "constant_next", 1 + RTK_STEP_AFTER_KEY, 4);
    assert_x(&file, "linear", 0.25, 2.5);
    assert_x(&file, "linear", 2, 7);
    assert_x(&file, "doubled_key", 2 - JUST, 1);
    assert_x(&file, "doubled_key", 2, 7);
    const double steps[] = {RTK_STEP_AFTER_KEY, 1, 1 + RTK_STEP_AFTER_KEY, 2, 3};
    fbx_assert_steps(&file, "take", steps, RTK_COUNT_OF(steps));
    ck_assert_str_eq(file.host.warnings, "");
    fbx_close(&file);
}
END_TEST

START_TEST(user_tangents) {
    fbx_fixture file;
    fbx_open(&file, "interpolation");
    assert_x(&file, "user", 0.5, hermite_middle(0, 10, 8, -16, 1));
    assert_x(&file, "user", 2, hermite_middle(10, 4, 3, 1, 2));
    assert_x(&file, "bulge", 0.5, hermite_middle(1, 1, 4, -4, 1));
    fbx_close(&file);
}
END_TEST

START_TEST(weighted_tangents) {
    const char *const names[] = {"interpolation", "version_7100"};
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        fbx_fixture file;
        fbx_open(&file, names[i]);
        /* The control points are (0, 0), (0.8, 4), (0.9, 11) and (1, 10). */
        for (int step = 1; step < 10; step++) {
            double t = step / 10.0;
            double second = 3 * (1 - t) * (1 - t) * t;
            double third = 3 * (1 - t) * t * t;
            assert_x(&file, "weighted", 0.8 * second + 0.9 * third + t * t * t,
                     4 * second + 11 * third + 10 * t * t * t);
        }
        fbx_close(&file);
    }
}
END_TEST

/* The keys are (0, 0), (1, 6) and (3, 8), so the chords have slopes of 6 and 1. */
static void assert_slopes(const fbx_fixture *file, const char *node, double first, double middle_in,
                          double middle_out, double last) {
    assert_x(file, node, 0.5, hermite_middle(0, 6, first, middle_in, 1));
    assert_x(file, node, 2, hermite_middle(6, 8, middle_out, last, 2));
}

START_TEST(automatic_tangents) {
    fbx_fixture file;
    fbx_open(&file, "tangents");
    double across = 8.0 / 3;
    double parabola = 13.0 / 3; /* of (23 t - 5 t^2) / 3, at 1 */
    double mean = (across + parabola) / 2;
    assert_slopes(&file, "time_independent", 6, across, across, 1);
    assert_slopes(&file, "auto", 6, mean, mean, 1);
    assert_slopes(&file, "biased", 6, (mean + 1) / 2, (mean + 1) / 2, 1);
    assert_slopes(&file, "progressive", 0, 3, 3, 0);
    assert_x(&file, "clamped", 0.5, hermite_middle(0, 6, 6, 0, 1));
    assert_x(&file, "clamped", 2, 6);
    fbx_close(&file);
}
END_TEST

START_TEST(tcb_tangents) {
    fbx_fixture file;
    fbx_open(&file, "tangents");
    /* Tension 0.5, continuity 0.25, bias -0.5. */
    double in = 0.5 * (0.5 * 0.75 * 6 + 1.5 * 1.25 * 1) / 2;
    double out = 0.5 * (0.5 * 1.25 * 6 + 1.5 * 0.75 * 1) / 2;
    assert_slopes(&file, "tcb", 0.5 * 1.5 * 0.75 * 6, in, out, 0.5 * 0.5 * 0.75 * 1);
    fbx_close(&file);
}
END_TEST

START_TEST(extrapolation_modes) {
    const double times[] = {-0.75, 0.25, 2.25, 3.25};
    const struct {
        const char *node;
        double values[4];
    } rows[] = {{"hold", {2, 2, 6, 6}},   {"slope", {-5, -1, 7, 11}},
                {"repeat", {3, 3, 3, 3}}, {"relative", {-5, -1, 7, 11}},
                {"mirror", {3, 5, 5, 3}}, {"relative_once", {-2, -1, 7, 10}}};
    fbx_fixture file;
    fbx_open(&file, "extrapolation");
    for (size_t row = 0; row < RTK_COUNT_OF(rows); row++) {
        for (size_t i = 0; i < RTK_COUNT_OF(times); i++) {
            assert_x(&file, rows[row].node, times[i], rows[row].values[i]);
        }
    }
    fbx_close(&file);
}
END_TEST

START_TEST(extrapolation_jumps) {
    fbx_fixture file;
    fbx_open(&file, "extrapolation");
    const double steps[] = {-1, 0, 1, 2 + RTK_STEP_AFTER_KEY, 3, 4, 5, 0.75, 1.25, 2.75, 3.25};
    const size_t seam_count = 7;
    fbx_assert_steps(&file, "take", steps, RTK_COUNT_OF(steps));
    for (size_t i = 0; i < seam_count; i++) {
        assert_x(&file, "repeat", steps[i] - JUST, 6);
        ck_assert_double_eq_tol(fbx_x(&file, "repeat", steps[i]), 2, 1e-3);
    }
    for (size_t i = seam_count; i < RTK_COUNT_OF(steps); i++) {
        double after = (double)((i - seam_count) % 2);
        assert_x(&file, "mirrored_step", steps[i] - JUST, 1 - after);
        assert_x(&file, "mirrored_step", steps[i], after);
    }
    fbx_close(&file);
}
END_TEST

START_TEST(endless_jumps_meet_the_frame_limit) {
    fbx_fixture file;
    fbx_open(&file, "extrapolation");
    file.scene.clips.items[0].end = 365 * 86400.0;
    rtk_time_list steps = {0};
    ck_assert(!file.scene.list_steps(&file.context, &file.scene, 0, &steps));
    ck_assert_int_eq(file.context.error.status, RTK_ERROR_LIMIT);
    ck_assert_uint_lt(steps.count, 100);
    rtk_release(&file.context, steps.items);
    fbx_close(&file);
}
END_TEST

START_TEST(key_times_are_registered_shared_and_live) {
    fbx_fixture file;
    fbx_open(&file, "interpolation");
    const rtk_scene_clip *clip = &file.scene.clips.items[0];
    ck_assert_uint_eq(clip->curves.count, 8);
    for (size_t i = 0; i < clip->curves.count; i++) {
        ck_assert(clip->curves.items[i].moves == (i < 7));
    }
    ck_assert_ptr_eq(clip->curves.items[0].times, clip->curves.items[2].times);
    clip->curves.items[0].times[1] = 2;
    assert_x(&file, "linear", 1, 5);
    fbx_close(&file);
}
END_TEST

TEST_SUITE("fbx curves", constant_and_linear_keys, user_tangents, weighted_tangents, automatic_tangents,
           tcb_tangents, extrapolation_modes, extrapolation_jumps, endless_jumps_meet_the_frame_limit,
           key_times_are_registered_shared_and_live)
