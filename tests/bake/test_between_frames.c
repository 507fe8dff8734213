#include "scene/key_search.h"
#include "support/imported.h"
#include "support/random.h"
#include "support/suite.h"

static rtk_affine turned(double degrees) {
    return rtk_affine_from_trs((rtk_dvec3){1, 0, 0}, degrees_about(0, 0, 1, degrees), (rtk_dvec3){1, 1, 1});
}

/* On a frame, between frames, twice within a frame, just after a frame, and at the very end. */
static const double step_times[] = {6.0 / 24, 0.4, 0.51, 0.53, 0.75 + RTK_STEP_AFTER_KEY, 1.01};

static double stepped_degrees(double time) {
    double degrees = 0;
    for (size_t i = 0; i < RTK_COUNT_OF(step_times); i++) {
        degrees += time + RTK_TIME_SLACK >= step_times[i] ? 170 : 0;
    }
    return degrees;
}

static rtk_affine only_stepping(size_t node, double time) {
    return turned(node == 0 ? stepped_degrees(time) : 0);
}

static rtk_affine stepping_while_turning(size_t node, double time) {
    return turned((node == 0 ? stepped_degrees(time) : 0) + 360 * time);
}

static void assert_holds_then_jumps(rtk_affine (*local)(size_t, double), double speed, rtk_profile profile) {
    const formula_scene formula = {2, 1.01, local, false, step_times, RTK_COUNT_OF(step_times)};
    imported done = {0};
    import_formula(&formula, (rtk_import_options){.profile = profile, .max_angle = 0.05}, &done);
    uint64_t seed = 7;
    for (size_t i = 0; i < 500; i++) {
        double time = i < 12 ? step_times[i / 2] - (double)(i % 2) * 5e-5 : random_between(&seed, 0, 1.01);
        test_pose pose = local_pose_at(&done, time);
        ck_assert_double_lt(
            degrees_apart(pose.rotations[0], degrees_about(0, 0, 1, stepped_degrees(time) + speed * time)),
            0.15);
        ck_assert_double_lt(degrees_apart(pose.rotations[1], degrees_about(0, 0, 1, speed * time)), 0.15);
    }
    ck_assert_double_eq(done.clip.info.rate, 24);
    ck_assert_uint_eq(done.clip.info.frame_count, 26);
    ck_assert_uint_eq(done.clip.info.step_count, RTK_COUNT_OF(step_times));
    ck_assert_double_eq_tol(rtk_clip_step_time(&done.clip, 1), 0.4, 1e-12);
    for (uint32_t frame = 1; frame < 26; frame++) {
        test_pose before = local_pose_at(&done, (float)rtk_clip_frame_time(&done.clip, frame - 1));
        test_pose after = local_pose_at(&done, (float)rtk_clip_frame_time(&done.clip, frame));
        ck_assert_double_ge(
            rtk_dquat_dot(rtk_dquat_load(before.rotations[0]), rtk_dquat_load(after.rotations[0])), 0);
    }
    imported_release(&done);
}

START_TEST(steps_hold_and_then_jump_in_every_profile) {
    for (rtk_profile profile = RTK_PROFILE_RUNTIME; profile <= RTK_PROFILE_RAW; profile++) {
        assert_holds_then_jumps(only_stepping, 0, profile);
        assert_holds_then_jumps(stepping_while_turning, 360, profile);
    }
}
END_TEST

static rtk_affine sliding_in_steps(size_t node, double time) {
    rtk_affine local = turned(30 * time);
    local.origin.y = stepped_degrees(time) + (double)node;
    return local;
}

START_TEST(only_stored_channels_make_steps) {
    const formula_scene formula = {1, 1.01, sliding_in_steps, false, step_times, RTK_COUNT_OF(step_times)};
    for (rtk_channels channels = RTK_CHANNELS_R; channels <= RTK_CHANNELS_TRS; channels++) {
        imported done = {0};
        import_formula(&formula, (rtk_import_options){.channels = channels}, &done);
        ck_assert_double_eq_tol(local_pose_at(&done, 0.399).translations[0][1],
                                channels == RTK_CHANNELS_R ? 0 : 170, 0.02);
        ck_assert_uint_eq(done.clip.info.step_count,
                          channels == RTK_CHANNELS_R ? 0 : RTK_COUNT_OF(step_times));
        imported_release(&done);
    }
}
END_TEST

static rtk_affine propeller(size_t node, double time) {
    return turned((node ? 0 : 200 * 24) * time);
}

static rtk_affine twice_round_a_frame(size_t node, double time) {
    return turned((node ? 0 : 720 * 24) * time);
}

START_TEST(a_propeller_does_not_run_backwards) {
    const formula_scene formulas[] = {{.node_count = 1, .duration = 1, .local = propeller},
                                      {.node_count = 1, .duration = 1, .local = twice_round_a_frame}};
    const double degrees_a_frame[] = {200, 720};
    for (int i = 0; i < 2; i++) {
        imported done = {0};
        import_formula(&formulas[i], (rtk_import_options){.profile = RTK_PROFILE_RAW}, &done);
        for (int step = 0; step < 997; step++) {
            double time = step / 997.0;
            ck_assert_double_lt(degrees_apart(local_pose_at(&done, time).rotations[0],
                                              degrees_about(0, 0, 1, degrees_a_frame[i] * 24 * time)),
                                RTK_DEFAULT_TWEEN_ANGLE);
        }
        assert_contains(done.host.notes, "raised the rate from 24");
        ck_assert_str_eq(done.host.warnings, "");
        imported_release(&done);
    }
}
END_TEST

START_TEST(a_raise_stops_at_its_limits_and_says_so) {
    const rtk_import_options limited[] = {{.tween_angle = 0.5, .max_rate = 50},
                                          {.tween_angle = 0.5, .limits.frames = 50},
                                          {.tween_angle = 0.5, .limits.node_frames = 50}};
    for (size_t i = 0; i < RTK_COUNT_OF(limited); i++) {
        imported done = {0};
        import_formula(&(formula_scene){.node_count = 1, .duration = 1, .local = propeller}, limited[i],
                       &done);
        ck_assert_double_eq(done.clip.info.rate, 48);
        assert_contains(done.host.warnings, "node 'n0'");
        assert_contains(done.host.warnings, "even at 48 fps");
        imported_release(&done);
    }
}
END_TEST

START_TEST(a_clip_keyed_on_every_frame_is_taken_at_its_keys) {
    const formula_scene formula = {
        .node_count = 1, .duration = 1, .local = propeller, .is_keyed_on_every_frame = true};
    imported done = {0};
    import_formula(&formula, (rtk_import_options){0}, &done);
    ck_assert_double_eq(done.clip.info.rate, 24);
    assert_contains(done.host.warnings, "may be backwards");
    imported_release(&done);

    imported strict = {0};
    import_formula(&formula, (rtk_import_options){.strict = true}, &strict);
    ck_assert_int_eq(strict.status, RTK_ERROR_STRICT);
    assert_contains(strict.error.message, "node 'n0'");
    imported_release(&strict);
}
END_TEST

static rtk_affine everything_at_once(size_t node, double time) {
    rtk_affine local = node == 0 ? stepping_while_turning(node, time) : propeller(0, time);
    return node == 1 && time > 0.9 ? (rtk_affine){0} : local;
}

static rtk_status import_everything(test_host *host, const void *options) {
    const formula_scene formula = {2, 1.01, everything_at_once, false, step_times, RTK_COUNT_OF(step_times)};
    imported done = {.host.failing_allocation = host->failing_allocation};
    import_formula(&formula, *(const rtk_import_options *)options, &done);
    imported_release(&done);
    host->allocations = done.host.allocations;
    return done.status;
}

START_TEST(any_allocation_may_fail) {
    for (rtk_profile profile = RTK_PROFILE_RUNTIME; profile <= RTK_PROFILE_RAW; profile++) {
        fail_each_allocation(
            import_everything,
            &(rtk_import_options){.profile = profile, .channels = RTK_CHANNELS_TRS, .threads = 1});
    }
}
END_TEST

TEST_SUITE("between frames", steps_hold_and_then_jump_in_every_profile, only_stored_channels_make_steps,
           a_propeller_does_not_run_backwards, a_raise_stops_at_its_limits_and_says_so,
           a_clip_keyed_on_every_frame_is_taken_at_its_keys, any_allocation_may_fail)
