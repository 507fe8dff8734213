/* Sparse and stepped curves, through a real reader. */
#include "support/imported.h"
#include "support/keyed_file.h"
#include "support/suite.h"

#include <stdio.h>

enum {
    KEYS = 31
};

static const rtk_import_options raw = {.profile = RTK_PROFILE_RAW, .channels = RTK_CHANNELS_TRS};
static const double ends[] = {0, 1};

static void import_curves(const test_curve *curves, size_t count, rtk_import_options options,
                          imported *done) {
    keyed_file file = write_keyed_file(curves, count, 1);
    import_path(file.path, options, done);
    ck_assert_int_eq(remove(file.path), 0);
    ck_assert_msg(done->status == RTK_OK, "%s", done->error.message);
}

static void fill_line(double values[KEYS], double last) {
    for (int key = 0; key < KEYS; key++) {
        values[key] = last * key / (KEYS - 1);
    }
}

START_TEST(a_spike_within_a_frame_is_followed_or_told) {
    double times[KEYS];
    fill_line(times, 1);
    const test_curve curves[] = {
        {"body/z.ANGLE", NULL, 5, (double[]){0, 0.3431, 0.3451, 0.3471, 1}, (double[]){0, 0, 40, 0, 0}},
        {"prop/z.ANGLE", "STEP", KEYS, times, times}};
    for (size_t count = 1; count <= 2; count++) { /* with the steps, each interval looks held from its ends */
        imported done = {0};
        import_curves(curves, count, (rtk_import_options){.profile = RTK_PROFILE_RAW, .tween_angle = 0.5},
                      &done);
        assert_contains(done.host.warnings, "node 'body' at 0.3451 s");
        ck_assert_double_lt(
            degrees_apart(local_pose_at(&done, 0.3451).rotations[0], degrees_about(0, 0, 1, 40)), 10);
        imported_release(&done);
    }
}
END_TEST

START_TEST(a_bend_between_frames_stays_within_the_angle) {
    imported done = {0};
    import_curves(&(test_curve){"body/z.ANGLE", NULL, 3, (double[]){0, 0.345, 1}, (double[]){0, 0, 50}}, 1,
                  raw, &done);
    ck_assert_double_le(degrees_apart(local_pose_at(&done, 0.345).rotations[0], RTK_DQUAT_IDENTITY),
                        RTK_DEFAULT_TWEEN_ANGLE);
    imported_release(&done);
}
END_TEST

/* The body never turns, but halfway its Euler angles change to the other set for the same rotation. */
static void import_capture_with_prop(double prop_degrees, imported *done) {
    double times[KEYS];
    double flip[KEYS];
    fill_line(times, 1);
    for (int key = 0; key < KEYS; key++) {
        flip[key] = key > KEYS / 2 ? 180 : 0;
    }
    const test_curve curves[] = {{"body/x.ANGLE", NULL, KEYS, times, flip},
                                 {"body/y.ANGLE", NULL, KEYS, times, flip},
                                 {"body/z.ANGLE", NULL, KEYS, times, flip},
                                 {"prop/z.ANGLE", NULL, 2, ends, (double[]){0, prop_degrees}}};
    import_curves(curves, RTK_COUNT_OF(curves), raw, done);
}

START_TEST(a_capture_is_taken_at_its_keys_beside_a_sparse_prop) {
    imported slow = {0};
    import_capture_with_prop(40, &slow);
    ck_assert_double_eq(slow.clip.info.rate, 30);
    ck_assert_double_lt(degrees_apart(local_pose_at(&slow, 15.5 / 30).rotations[0], RTK_DQUAT_IDENTITY),
                        1e-3);
    ck_assert_str_eq(slow.host.warnings, "");
    imported_release(&slow);

    imported fast = {0};
    import_capture_with_prop(6000, &fast);
    ck_assert_double_gt(fast.clip.info.rate, 30);
    for (int part = 1; part < 8; part++) {
        test_pose pose = local_pose_at(&fast, (15 + part / 8.0) / 30);
        ck_assert_double_lt(degrees_apart(pose.rotations[0], RTK_DQUAT_IDENTITY), 1e-3);
        ck_assert_double_lt(degrees_apart(pose.rotations[1], degrees_about(0, 0, 1, 200 * (15 + part / 8.0))),
                            RTK_DEFAULT_TWEEN_ANGLE);
    }
    ck_assert_str_eq(fast.host.warnings, "");
    imported_release(&fast);
}
END_TEST

/* Frames 0 to 5 and 30. Between 2 and 3, x and z flip while y, which has lost its keys there, creeps on. */
START_TEST(a_baked_clip_may_have_lost_redundant_keys) {
    const double times[] = {0, 1 / 30.0, 2 / 30.0, 3 / 30.0, 4 / 30.0, 5 / 30.0, 1};
    const double flip[] = {0, 2, 11, 165, 174, 176, 176};
    const test_curve curves[] = {{"body/x.ANGLE", NULL, 7, times, flip},
                                 {"body/y.ANGLE", NULL, 2, ends, (double[]){75, 80}},
                                 {"body/z.ANGLE", NULL, 7, times, flip}};
    imported done = {0};
    import_curves(curves, RTK_COUNT_OF(curves), (rtk_import_options){.tween_angle = 0.5}, &done);
    ck_assert_double_eq(done.clip.info.rate, 30);
    ck_assert_str_eq(done.host.notes, "");
    imported_release(&done);
}
END_TEST

START_TEST(a_baked_wobble_does_not_hide_a_spin_about_another_axis) {
    double times[KEYS];
    fill_line(times, 1);
    const test_curve curves[] = {{"body/x.ANGLE", NULL, KEYS, times, times},
                                 {"body/z.ANGLE", NULL, 2, ends, (double[]){0, 6000}}};
    imported done = {0};
    import_curves(curves, RTK_COUNT_OF(curves), raw, &done);
    ck_assert_double_lt(
        degrees_apart(local_pose_at(&done, 0.5 / 30).rotations[0], degrees_about(0, 0, 1, 100)), 1);
    imported_release(&done);
}
END_TEST

/* A turn of `speed` degrees a frame, baked, with one more key at frame 10.5 that is `extra` degrees ahead. */
static void import_subframe_key(const char *target, double speed, double extra, imported *done) {
    double times[KEYS + 1];
    double values[KEYS + 1];
    for (int key = 0; key <= KEYS; key++) {
        double frame = key <= 10 ? key : key == 11 ? 10.5 : key - 1;
        times[key] = frame / 30;
        values[key] = speed * frame + (key == 11 ? extra : 0);
    }
    import_curves(&(test_curve){target, NULL, KEYS + 1, times, values}, 1, raw, done);
    ck_assert_str_eq(done->host.warnings, "");
}

START_TEST(a_key_between_frames_raises_the_rate_only_for_motion_of_its_own) {
    imported slow = {0};
    import_subframe_key("body/z.ANGLE", 1, 1, &slow);
    ck_assert_double_eq(slow.clip.info.rate, 30);
    imported_release(&slow);

    imported fast = {0};
    import_subframe_key("body/z.ANGLE", 60, 10, &fast);
    ck_assert_double_eq(fast.clip.info.rate, 30);
    imported_release(&fast);

    imported twitch = {0};
    import_subframe_key("body/z.ANGLE", 1, 30, &twitch);
    ck_assert_double_eq(twitch.clip.info.rate, 60);
    assert_contains(twitch.host.notes, "from 30 to 60 fps");
    ck_assert_double_lt(
        degrees_apart(local_pose_at(&twitch, 10.5 / 30).rotations[0], degrees_about(0, 0, 1, 40.5)), 1e-3);
    imported_release(&twitch);
}
END_TEST

START_TEST(a_baked_propeller_turns_the_right_way) {
    double times[KEYS];
    double degrees[KEYS];
    fill_line(times, 1);
    fill_line(degrees, 30 * 260);
    imported done = {0};
    import_curves(&(test_curve){"body/z.ANGLE", NULL, KEYS, times, degrees}, 1, raw, &done);
    ck_assert_double_lt(
        degrees_apart(local_pose_at(&done, 0.25 / 30).rotations[0], degrees_about(0, 0, 1, 65)),
        RTK_DEFAULT_TWEEN_ANGLE);
    ck_assert_str_eq(done.host.warnings, "");
    imported_release(&done);
}
END_TEST

START_TEST(a_raised_clip_verifies_and_counts_only_its_own_frames) {
    double times[KEYS];
    double wrapped[KEYS];
    fill_line(times, 1);
    for (int key = 0; key < KEYS; key++) {
        wrapped[key] = remainder(20.0 * key + 5, 360);
    }
    const test_curve curves[] = {{"body/z.ANGLE", NULL, KEYS, times, wrapped},
                                 {"prop/z.ANGLE", NULL, 2, ends, (double[]){0, 6000}}};
    keyed_file file = write_keyed_file(curves, RTK_COUNT_OF(curves), 1);
    for (rtk_space space = RTK_SPACE_LOCAL; space <= RTK_SPACE_WORLD; space++) {
        imported done = {0};
        import_path(file.path, (rtk_import_options){.space = space}, &done);
        ck_assert_double_lt(
            degrees_apart(local_pose_at(&done, 8.5 / 30).rotations[0], degrees_about(0, 0, 1, 175)), 0.5);
        ck_assert_double_eq(done.clip.info.rate, 60);
        ck_assert_uint_eq(done.result->clips[0]->float_bytes, sizeof(float[KEYS][2][4]));
        ck_assert_int_eq(rtk_verify_file(file.path, &done.file, NULL, NULL, NULL), RTK_OK);
        imported_release(&done);
    }
    ck_assert_int_eq(remove(file.path), 0);
}
END_TEST

START_TEST(a_step_on_each_frame_stays_one_in_a_raised_clip) {
    double times[KEYS];
    double degrees[KEYS];
    fill_line(times, 1);
    fill_line(degrees, 300);
    const test_curve curves[] = {{"body/z.ANGLE", "STEP", KEYS, times, degrees},
                                 {"prop/z.ANGLE", NULL, 2, ends, (double[]){0, 6000}}};
    imported done = {0};
    import_curves(curves, RTK_COUNT_OF(curves), raw, &done);
    ck_assert_double_eq(done.clip.info.rate, 60);
    ck_assert_double_lt(
        degrees_apart(local_pose_at(&done, 8.9 / 30).rotations[0], degrees_about(0, 0, 1, 80)), 1e-3);
    imported_release(&done);
}
END_TEST

START_TEST(a_bounce_between_frames_survives) {
    imported done = {0};
    import_subframe_key("body/t.Y", 0, 50, &done);
    ck_assert_double_eq(done.clip.info.rate, 60);
    ck_assert_float_eq_tol(local_pose_at(&done, 10.5 / 30).translations[0][1], 50, 1e-3F);
    imported_release(&done);
}
END_TEST

START_TEST(a_rate_that_only_one_key_explains_is_told) {
    imported done = {0};
    import_curves(&(test_curve){"body/z.ANGLE", NULL, 3, (double[]){0, 61.0 / 120, 1}, (double[]){0, 5, 0}},
                  1, raw, &done);
    ck_assert_double_eq(done.clip.info.rate, 120);
    assert_contains(done.host.notes, "no usual one below 120 fps");
    imported_release(&done);
}
END_TEST

/* The body turns by 90 degrees within 0.1 ms. */
START_TEST(a_cut_that_no_rate_follows_raises_nothing) {
    const test_curve curves[] = {
        {"body/z.ANGLE", NULL, 4, (double[]){0, 0.3451, 0.3452, 1}, (double[]){0, 0, 90, 90}},
        {"prop/z.ANGLE", NULL, 2, ends, (double[]){0, 6000}}};
    for (size_t count = 1; count <= 2; count++) { /* the propeller needs two keys a frame */
        imported done = {0};
        import_curves(curves, count, raw, &done);
        ck_assert_double_eq(done.clip.info.rate, 30.0 * (double)count);
        assert_contains(done.host.warnings, "node 'body' at 0.345");
        imported_release(&done);
    }
}
END_TEST

START_TEST(large_steps_on_every_frame_are_no_spin) {
    double times[KEYS];
    double degrees[KEYS];
    fill_line(times, 1);
    fill_line(degrees, 30 * 170);
    imported done = {0};
    import_curves(&(test_curve){"body/z.ANGLE", "STEP", KEYS, times, degrees}, 1, raw, &done);
    ck_assert_str_eq(done.host.warnings, "");
    imported_release(&done);
}
END_TEST

START_TEST(a_step_to_a_mirror_holds_until_it_jumps) {
    const double signs[] = {1, -1};
    const test_curve curves[] = {{"body/s.X", "STEP", 2, ends, signs},
                                 {"body/s.Y", "STEP", 2, ends, signs},
                                 {"body/s.Z", "STEP", 2, ends, signs}};
    imported done = {0};
    import_curves(curves, RTK_COUNT_OF(curves), raw, &done);
    ck_assert_float_eq(local_pose_at(&done, 0.99).scales[0][0], 1);
    ck_assert_float_eq(local_pose_at(&done, 1).scales[0][0], -1);
    imported_release(&done);
}
END_TEST

START_TEST(a_mirrored_node_that_grows_from_flat_does_not_pop) {
    const test_curve curves[] = {{"body/s.X", NULL, 2, ends, (double[]){-1, -1}},
                                 {"body/s.Y", NULL, 2, ends, ends}};
    imported done = {0};
    import_curves(curves, RTK_COUNT_OF(curves), raw, &done);
    ck_assert_double_lt(degrees_apart(local_pose_at(&done, 0).rotations[0], degrees_about(1, 0, 0, 180)),
                        1e-3);
    imported_release(&done);
}
END_TEST

START_TEST(the_steps_of_all_clips_count_against_the_limit) {
    double times[KEYS];
    fill_line(times, 1);
    keyed_file file = write_keyed_file(&(test_curve){"body/z.ANGLE", "STEP", KEYS, times, times}, 1, 4);
    imported done = {0};
    import_path(file.path, (rtk_import_options){.rate = 1, .limits.node_frames = 100}, &done);
    ck_assert_int_eq(remove(file.path), 0);
    ck_assert_int_eq(done.status, RTK_ERROR_LIMIT);
    imported_release(&done);
}
END_TEST

TEST_SUITE("sparse", a_raised_clip_verifies_and_counts_only_its_own_frames,
           a_step_on_each_frame_stays_one_in_a_raised_clip, a_bounce_between_frames_survives,
           a_rate_that_only_one_key_explains_is_told, a_baked_propeller_turns_the_right_way,
           a_baked_clip_may_have_lost_redundant_keys, a_baked_wobble_does_not_hide_a_spin_about_another_axis,
           a_key_between_frames_raises_the_rate_only_for_motion_of_its_own,
           a_cut_that_no_rate_follows_raises_nothing, a_spike_within_a_frame_is_followed_or_told,
           a_bend_between_frames_stays_within_the_angle, a_capture_is_taken_at_its_keys_beside_a_sparse_prop,
           large_steps_on_every_frame_are_no_spin, a_step_to_a_mirror_holds_until_it_jumps,
           a_mirrored_node_that_grows_from_flat_does_not_pop, the_steps_of_all_clips_count_against_the_limit)
