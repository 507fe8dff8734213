/* World rotations and positions under shear, mirrors and zero scales. */
#include "support/imported.h"
#include "support/suite.h"

static const rtk_import_options exact = {
    .profile = RTK_PROFILE_RAW, .channels = RTK_CHANNELS_TRS, .rate = 24};
static const rtk_dvec3 unit = {1, 1, 1};

static rtk_affine turning_under(rtk_dvec3 root_scale, size_t node, double time) {
    if (node == 0) {
        return rtk_affine_from_trs((rtk_dvec3){time, 2, 3}, RTK_DQUAT_IDENTITY, root_scale);
    }
    return rtk_affine_from_trs((rtk_dvec3){10, 4, 1}, degrees_about(0, 0, 1, node == 1 ? 360 * time : 0),
                               unit);
}

static void assert_positions(const formula_scene *formula, const imported *done) {
    for (uint32_t frame = 0; frame < done->clip.info.frame_count; frame++) {
        test_pose pose = world_pose_at(done, frame / 24.0);
        rtk_affine world = RTK_AFFINE_IDENTITY;
        for (size_t node = 0; node < formula->node_count; node++) {
            rtk_affine local = formula->local(node, frame / 24.0);
            world = rtk_affine_mul(&world, &local);
            ck_assert_double_lt(distance_apart(pose.translations[node], world.origin), 1e-4);
        }
    }
}

static rtk_affine stretched(size_t node, double time) {
    return turning_under((rtk_dvec3){3, 1, 1}, node, time);
}

START_TEST(chained_rotations_are_the_polar_factor) {
    const formula_scene formula = {.node_count = 4, .duration = 3, .local = stretched};
    imported done = {0};
    import_formula(&formula, exact, &done);
    assert_positions(&formula, &done);
    /* In the plane, a diagonal stretch times a turn has that very turn as its polar factor. */
    for (int frame = 0; frame <= 72; frame++) {
        test_pose pose = world_pose_at(&done, frame / 24.0);
        ck_assert_double_lt(degrees_apart(pose.rotations[3], degrees_about(0, 0, 1, frame * 15)), 1e-4);
        ck_assert_double_eq_tol(pose.rotations[1][3], cos(frame * 7.5 * RTK_RADIANS_PER_DEGREE), 1e-6);
    }
    /* At 45 degrees the axes are (3, 1) and (-3, 1); w changes sign at each half turn of an odd number. */
    ck_assert_double_eq_tol(done.result->clips[0]->worst_shear, 0.8, 1e-9);
    ck_assert_uint_eq(done.result->clips[0]->sign_flips, 3);
    ck_assert_str_eq(done.host.warnings, "");
    imported_release(&done);
}
END_TEST

/* At 170 degrees w is positive, and at 190 negative: a first key with w >= 0 would blend the long way round.
 */
START_TEST(the_first_key_lies_in_the_rest_poses_hemisphere) {
    for (int turn = 0; turn <= 10; turn += 10) {
        float rest[1][4];
        float rotations[2][4];
        rtk_dquat_store(degrees_about(0, 0, 1, 170), rest[0]);
        rtk_dquat_store(degrees_about(0, 0, 1, -170), rotations[0]);
        rtk_dquat_store(degrees_about(0, 0, 1, -170 + turn), rotations[1]);
        const rtk_key_clip clip = {
            .name = "turn", .rate = 1, .frame_count = 2, .keys.rotations = rotations[0]};
        const rtk_keys keys = {.node_count = 1, .rest.rotations = rest[0], .clip_count = 1, .clips = &clip};
        imported done = {0};
        import_keys(&keys, (rtk_import_options){.profile = RTK_PROFILE_RAW}, &done);
        for (int frame = 0; frame < 2; frame++) {
            rtk_dquat played = rtk_dquat_load(local_pose_at(&done, frame).rotations[0]);
            ck_assert_double_eq_tol(rtk_dquat_dot(played, degrees_about(0, 0, 1, 190 + turn * frame)), 1,
                                    1e-4);
        }
        imported_release(&done);
    }
}
END_TEST

/* Under a scale of 100, node 1 bobs by 0.009 units, which is 9 mm, and carries node 2. */
static rtk_affine bobbing_in_a_scaled_rig(size_t node, double time) {
    rtk_dvec3 translation = {0, node == 1 ? 1 + 0.009 * time : 1, 0};
    return rtk_affine_from_trs(translation, degrees_about(1, 0, 0, 50 * time),
                               rtk_dvec3_scale(unit, node ? 1 : 100));
}

START_TEST(dropped_translation_is_measured_in_world_space) {
    const formula_scene formula = {.node_count = 3, .duration = 1, .local = bobbing_in_a_scaled_rig};
    imported done = {0};
    import_formula(&formula, (rtk_import_options){0}, &done);
    assert_contains(done.host.notes, "node 'n1': moving translation is dropped");
    ck_assert_double_eq_tol(done.result->clips[0]->dropped_motion, 0.009, 1e-6);
    imported_release(&done);
}
END_TEST

static rtk_affine shaking_at_half_a_turn(size_t node, double time) {
    double shake = node ? 10 : 1e-4;
    return rtk_affine_from_trs(unit, degrees_about(0, 0, 1, 180 + shake * cos(24 * RTK_PI * time)), unit);
}

START_TEST(only_tracks_that_move_count_their_sign_flips) {
    const formula_scene formula = {.node_count = 2, .duration = 1, .local = shaking_at_half_a_turn};
    imported done = {0};
    import_formula(&formula, exact, &done);
    ck_assert_uint_eq(done.result->clips[0]->sign_flips, 24);
    imported_release(&done);
}
END_TEST

static rtk_affine mirrored(size_t node, double time) {
    return turning_under((rtk_dvec3){-1, 1, 1}, node, time);
}

START_TEST(a_mirror_is_a_negative_uniform_scale) {
    const formula_scene formula = {.node_count = 3, .duration = 1, .local = mirrored};
    imported done = {0};
    import_formula(&formula, exact, &done);
    assert_positions(&formula, &done);
    test_pose pose = local_pose_at(&done, 0.25);
    ck_assert_double_lt(degrees_apart(pose.rotations[0], degrees_about(1, 0, 0, 180)), 1e-4);
    ck_assert_double_lt(distance_apart(pose.scales[0], (rtk_dvec3){-1, -1, -1}), 1e-6);
    ck_assert_double_lt(degrees_apart(pose.rotations[1], degrees_about(0, 0, 1, 90)), 1e-4);
    imported_release(&done);
}
END_TEST

static rtk_affine hidden_for_a_while(size_t node, double time) {
    return turning_under(rtk_dvec3_scale(unit, time > 0.3 && time < 0.6 ? 0 : 1), node, time);
}

START_TEST(motion_is_carried_through_a_collapse) {
    const formula_scene formula = {.node_count = 3, .duration = 1, .local = hidden_for_a_while};
    imported done = {0};
    import_formula(&formula, exact, &done);
    assert_positions(&formula, &done);
    for (int frame = 0; frame <= 24; frame++) {
        test_pose pose = local_pose_at(&done, frame / 24.0);
        ck_assert_double_lt(degrees_apart(pose.rotations[1], degrees_about(0, 0, 1, frame * 15)), 1e-3);
        ck_assert_double_lt(distance_apart(pose.translations[2], (rtk_dvec3){10, 4, 1}), 1e-5);
    }
    ck_assert_float_eq(local_pose_at(&done, 0.5).scales[0][0], 0);
    ck_assert_str_eq(done.host.warnings, "");
    imported_release(&done);
}
END_TEST

static rtk_affine flattened(size_t node, double time) {
    rtk_affine local = turning_under((rtk_dvec3){1, 1, 0}, node, time);
    return node == 2 ? rtk_affine_from_trs(local.origin, degrees_about(1, 2, 0, 50), unit) : local;
}

START_TEST(descendants_of_a_flat_node_stay_in_place) {
    const formula_scene formula = {.node_count = 5, .duration = 1, .local = flattened};
    imported done = {0};
    import_formula(&formula, exact, &done);
    assert_positions(&formula, &done);
    ck_assert_double_lt(degrees_apart(world_pose_at(&done, 0.25).rotations[1], degrees_about(0, 0, 1, 90)),
                        1e-4);
    assert_contains(done.host.warnings, "zero scale");
    imported_release(&done);
}
END_TEST

static rtk_affine turning_inside_out(size_t node, double time) {
    return turning_under((rtk_dvec3){1 - 2 * time, 1, 1}, node, time);
}

START_TEST(a_change_of_mirror_is_told) {
    imported done = {0};
    import_formula(&(formula_scene){.node_count = 2, .duration = 1, .local = turning_inside_out},
                   (rtk_import_options){0}, &done);
    assert_contains(done.host.warnings, "node 'n0' and 1 more: changes between mirrored and not");
    assert_contains(done.host.notes, "node 'n0': moving translation is dropped");
    assert_contains(done.host.notes, "changing scale is dropped");
    imported_release(&done);
}
END_TEST

static rtk_affine overflowing(size_t node, double time) {
    return turning_under(rtk_dvec3_scale(unit, time < 0.5 ? 1 : INFINITY), node, time);
}

START_TEST(a_matrix_that_is_not_finite_is_an_error) {
    imported done = {0};
    import_formula(&(formula_scene){.node_count = 2, .duration = 1, .local = overflowing}, exact, &done);
    ck_assert_int_eq(done.status, RTK_ERROR_NOT_FINITE);
    assert_contains(done.error.message, "clip 'take', node 'n0' at 0.5 s");
    imported_release(&done);
}
END_TEST

START_TEST(filtered_and_world_space_tracks_keep_world_poses) {
    const formula_scene formula = {.node_count = 4, .duration = 1, .local = stretched};
    imported whole = {0};
    import_formula(&formula, exact, &whole);
    test_pose expected = world_pose_at(&whole, 0.125);
    rtk_import_options options = exact;
    options.nodes = (const char *[]){"n0", "?3"};
    options.node_count = 2;
    options.space = (rtk_space)_i;
    imported part = {0};
    import_formula(&formula, options, &part);
    test_pose pose =
        options.space == RTK_SPACE_WORLD ? local_pose_at(&part, 0.125) : world_pose_at(&part, 0.125);
    ck_assert_uint_eq(part.file.node_count, 2);
    ck_assert_int_eq(rtk_node_parent(&part.file, 1), 0);
    ck_assert_double_lt(degrees_apart(pose.rotations[1], degrees_about(0, 0, 1, 45)), 1e-4);
    ck_assert_double_lt(distance_apart(pose.translations[1], rtk_dvec3_load(expected.translations[3])), 1e-4);
    imported_release(&whole);
    imported_release(&part);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {
        chained_rotations_are_the_polar_factor,       dropped_translation_is_measured_in_world_space,
        only_tracks_that_move_count_their_sign_flips, the_first_key_lies_in_the_rest_poses_hemisphere,
        a_mirror_is_a_negative_uniform_scale,         motion_is_carried_through_a_collapse,
        descendants_of_a_flat_node_stay_in_place,     a_change_of_mirror_is_told,
        a_matrix_that_is_not_finite_is_an_error};
    Suite *suite = suite_of("tracks", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, filtered_and_world_space_tracks_keep_world_poses, RTK_SPACE_LOCAL, RTK_SPACE_WORLD);
    return suite;
}
