#include "import/rig_keys.h"

#define DEGREES_A_LOOP 100.0
#define RADIUS 150.0

typedef enum gait {
    ARC,
    STRAIGHT,
    SOMERSAULT,
    TWO_SPINS
} gait;

/* What `walker` does. */
static struct {
    gait gait;
    bool is_z_up, has_odd_frame;
} walk;

static rtk_dvec3 on_ground(double side, double forward, double height) {
    return walk.is_z_up ? (rtk_dvec3){side, -forward, height} : (rtk_dvec3){side, height, forward};
}

static rtk_dquat about(rtk_dvec3 axis, double degrees) {
    return degrees_about(axis.x, axis.y, axis.z, degrees);
}

static double heading_at(double time) {
    return time / RIG_DURATION * (walk.gait == ARC ? DEGREES_A_LOOP : walk.gait == TWO_SPINS ? 720 : 0);
}

/* For any time, so also for later and earlier loops. It starts far from the origin, and leans. */
static rtk_placement hips_in_world(double time) {
    double phase = time / RIG_DURATION;
    rtk_dquat heading = about(on_ground(0, 0, 1), heading_at(time));
    rtk_dvec3 ground =
        walk.gait == ARC ? rtk_dquat_rotate(heading, on_ground(-RADIUS, 0, 0)) : on_ground(0, 330 * phase, 0);
    double pitch = walk.gait == SOMERSAULT ? 360 * phase : 10 * sin(4 * RTK_PI * phase);
    rtk_dquat lean = rtk_dquat_mul(about(on_ground(1, 0, 0), pitch), degrees_about(1, 2, 3, 70));
    return (rtk_placement){rtk_dquat_mul(heading, lean),
                           rtk_dvec3_add(ground, on_ground(400, -250, 95 + 3 * sin(4 * RTK_PI * phase))),
                           {1, 1, 1}};
}

static rtk_placement walker(size_t clip, size_t node, double time) {
    (void)clip;
    double size = walk.has_odd_frame ? 0.01 : 1;
    rtk_placement frame = {RTK_DQUAT_IDENTITY, {0, 0, 0}, {size, size, size}};
    if (walk.has_odd_frame) {
        frame.rotation = degrees_about(3, 1, -2, 115);
        frame.position = (rtk_dvec3){20, 30, 40};
    }
    if (node == FRAME) {
        return frame;
    }
    if (node != HIPS) {
        double swing = node == PROP ? 0 : 40 * sin(2 * RTK_PI * fmax(time, 0) / RIG_DURATION + (double)node);
        return (rtk_placement){degrees_about(1, (double)node, 0, swing), {5 / size, 30 / size, 0}, {1, 1, 1}};
    }
    rtk_placement hips = hips_in_world(fmax(time, 0));
    rtk_dquat back = rtk_dquat_conjugate(frame.rotation);
    hips.position =
        rtk_dvec3_scale(rtk_dquat_rotate(back, rtk_dvec3_sub(hips.position, frame.position)), 1 / size);
    hips.rotation = rtk_dquat_mul(back, hips.rotation);
    return hips;
}

static void import_walk(rtk_import_options options, imported *done) {
    options.root_motion = options.root_motion ? options.root_motion : "hips";
    options.channels = options.channels ? options.channels : RTK_CHANNELS_TRS;
    import_rig(walker, 1, walk.is_z_up ? RTK_AXIS_Z : RTK_AXIS_Y, options, done);
}

static rtk_placement travel_between(const imported *done, double from, double to, rtk_wrap wrap) {
    rtk_transform travel;
    rtk_clip_root_motion(&done->clip, from, to, wrap, &travel);
    return placement_of(travel.rotation, travel.translation, travel.scale);
}

static rtk_placement in_place(const imported *done, size_t node, double time) {
    test_pose pose = world_pose_at(done, time);
    return placement_of(pose.rotations[node], pose.translations[node], pose.scales[node]);
}

static void assert_restores_source(const imported *done, double bound) {
    for (int frame = 0; frame < RIG_FRAMES; frame++) {
        double time = (double)frame / RIG_RATE;
        rtk_placement source[RIG_NODES];
        source_world(walker, 0, time, source);
        const rtk_placement travel = travel_between(done, 0, time, RTK_WRAP_CLAMP);
        for (size_t node = HIPS; node < RIG_NODES; node++) {
            ck_assert_double_lt(shell_error(placed_under(&travel, in_place(done, node, time)), source[node]),
                                bound);
        }
    }
}

/* A printed duration, or a sum of frame times, falls just inside the clip. */
START_TEST(the_path_does_not_jump_at_its_ends) {
    walk.gait = ARC;
    walk.is_z_up = walk.has_odd_frame = false;
    imported done = {0};
    import_walk((rtk_import_options){.precision = 0.01}, &done);
    const double ends[][2] = {{0, 1e-8}, {RIG_DURATION - 1e-8, RIG_DURATION}};
    for (size_t i = 0; i < RTK_COUNT_OF(ends); i++) {
        rtk_placement travel = travel_between(&done, ends[i][0], ends[i][1], RTK_WRAP_CLAMP);
        ck_assert_double_lt(rtk_dvec3_length(travel.position), 1e-4);
    }
    imported_release(&done);
}
END_TEST

START_TEST(put_back_on_the_pose_it_gives_the_source) {
    walk.gait = (gait)(_i % 4);
    walk.is_z_up = _i / 4 % 2;
    walk.has_odd_frame = _i / 8 % 2;
    imported done = {0};
    import_walk((rtk_import_options){.profile = (rtk_profile)(1 + _i % 3), .space = (rtk_space)(_i % 5 == 4)},
                &done);
    assert_restores_source(&done, RIG_BOUND);
    ck_assert(done.clip.info.has_root_motion);
    assert_contains(done.host.notes, "node 'frame': stands still above 'rig:hips'");
    ck_assert_uint_eq(done.file.format_minor, 1);
    ck_assert_uint_eq(done.clip.info.bytes, done.result->clips[0]->bytes);
    ck_assert_double_le(done.result->clips[0]->bound_used, 1);

    /* The hips keep their height and lean, the frame stands still, and the travel is the heading alone. */
    const rtk_dvec3 up = on_ground(0, 0, 1);
    for (int frame = 0; frame < RIG_FRAMES; frame++) {
        double time = (double)frame / RIG_RATE;
        rtk_dvec3 rise = rtk_dvec3_sub(hips_in_world(time).position, hips_in_world(0).position);
        rtk_dvec3 expected =
            rtk_dvec3_add(hips_in_world(0).position, rtk_dvec3_scale(up, rtk_dvec3_dot(rise, up)));
        ck_assert_double_lt(rtk_dvec3_length(rtk_dvec3_sub(in_place(&done, HIPS, time).position, expected)),
                            0.011);
        ck_assert_double_lt(shell_error(in_place(&done, FRAME, time), walker(0, FRAME, 0)), RIG_BOUND);
        rtk_placement travel = travel_between(&done, 0, time, RTK_WRAP_CLAMP);
        ck_assert_double_lt(rtk_dquat_angle(travel.rotation, about(up, heading_at(time))), 1e-5);
        ck_assert_double_eq(rtk_dvec3_dot(travel.position, up), 0);
    }
    imported_release(&done);
}
END_TEST

START_TEST(it_walks_on_over_any_loops_and_backwards) {
    walk.gait = _i % 2 ? ARC : STRAIGHT;
    walk.is_z_up = _i / 2;
    walk.has_odd_frame = false;
    imported done = {0};
    import_walk((rtk_import_options){0}, &done);
    const double times[] = {0, 0.5, 1.9, 2, 2.1, 4, 7.3, -0.1, -2, -5.5, 200.4};
    for (size_t i = 0; i < RTK_COUNT_OF(times) * RTK_COUNT_OF(times); i++) {
        double from = times[i / RTK_COUNT_OF(times)];
        double to = times[i % RTK_COUNT_OF(times)];
        const rtk_placement first = travel_between(&done, 0, from, RTK_WRAP_LOOP);
        const rtk_placement place = placed_under(&first, travel_between(&done, from, to, RTK_WRAP_LOOP));
        double within = to - RIG_DURATION * floor(to / RIG_DURATION);
        /* Each loop adds the float rounding of the source's last key. */
        double bound = RIG_BOUND + 1e-4 * (fabs(from) + fabs(to));
        ck_assert_double_lt(
            shell_error(placed_under(&place, in_place(&done, HIPS, within)), hips_in_world(to)), bound);
    }
    imported_release(&done);
}
END_TEST

START_TEST(many_small_steps_add_up_to_one_long_one) {
    walk.gait = ARC;
    imported done = {0};
    import_walk((rtk_import_options){0}, &done);
    rtk_placement place = RTK_PLACEMENT_IDENTITY;
    for (int tick = 0; tick < 500; tick++) {
        place = placed_under(&place, travel_between(&done, tick * 0.013, (tick + 1) * 0.013, RTK_WRAP_LOOP));
    }
    ck_assert_double_lt(shell_error(place, travel_between(&done, 0, 6.5, RTK_WRAP_LOOP)), 0.002);
    imported_release(&done);
}
END_TEST

START_TEST(any_time_is_safe_and_a_clamped_clip_stops) {
    walk.gait = _i ? ARC : STRAIGHT;
    imported done = {0};
    import_walk((rtk_import_options){0}, &done);
    const rtk_placement whole = travel_between(&done, 0, RIG_DURATION, RTK_WRAP_CLAMP);
    ck_assert_double_eq(shell_error(travel_between(&done, -3, INFINITY, RTK_WRAP_CLAMP), whole), 0);
    ck_assert_double_eq(shell_error(travel_between(&done, 3, 4, RTK_WRAP_CLAMP), RTK_PLACEMENT_IDENTITY), 0);
    const double times[] = {NAN, INFINITY, -INFINITY, 1e308, -1e308, 1e30, -1e-320};
    for (size_t i = 0; i < RTK_COUNT_OF(times) * RTK_COUNT_OF(times); i++) {
        rtk_placement travel = travel_between(&done, times[i / RTK_COUNT_OF(times)],
                                              times[i % RTK_COUNT_OF(times)], RTK_WRAP_LOOP);
        ck_assert(isfinite(shell_error(travel, whole)));
    }
    imported_release(&done);
}
END_TEST

/* The rest pose has the hips where they start, and only their bobbing is lost. */
START_TEST(rotations_alone_still_travel) {
    walk.gait = ARC;
    imported done = {0};
    import_walk((rtk_import_options){.channels = RTK_CHANNELS_R}, &done);
    for (int frame = 0; frame < RIG_FRAMES; frame++) {
        double time = (double)frame / RIG_RATE;
        rtk_placement source[RIG_NODES];
        source_world(walker, 0, time, source);
        const rtk_placement travel = travel_between(&done, 0, time, RTK_WRAP_CLAMP);
        rtk_placement hand = placed_under(&travel, in_place(&done, HAND, time));
        hand.position.y += source[HIPS].position.y - hips_in_world(0).position.y;
        ck_assert_double_lt(shell_error(hand, source[HAND]), RIG_BOUND);
    }
    imported_release(&done);
}
END_TEST

/* Here it is the node above that carries the character. */
static rtk_placement carried(size_t clip, size_t node, double time) {
    return node == FRAME  ? hips_in_world(fmax(time, 0))
           : node == HIPS ? (rtk_placement){RTK_DQUAT_IDENTITY, {0, 10, 0}, {1, 1, 1}}
                          : walker(clip, node, time);
}

START_TEST(a_node_above_that_moves_is_put_in_place_too) {
    walk.gait = ARC;
    imported done = {0};
    import_rig(carried, 1, RTK_AXIS_Y,
               (rtk_import_options){.channels = RTK_CHANNELS_TRS, .root_motion = "rig:hips"}, &done);
    const rtk_placement travel = travel_between(&done, 0, 1.5, RTK_WRAP_CLAMP);
    const rtk_placement frame = in_place(&done, FRAME, 1.5);
    ck_assert_double_lt(shell_error(placed_under(&travel, frame), hips_in_world(1.5)), RIG_BOUND);
    ck_assert_double_lt(shell_error(frame, hips_in_world(0)), 5);
    imported_release(&done);
}
END_TEST

START_TEST(an_unknown_node_is_an_error_and_no_node_is_no_travel) {
    imported done = {0};
    import_walk((rtk_import_options){.root_motion = "hipps"}, &done);
    ck_assert_int_eq(done.status, RTK_ERROR_ARGUMENT);
    assert_contains(done.error.message, "no kept node is named 'hipps'; did you mean 'hips'?");
    imported_release(&done);

    done = (imported){0};
    import_rig(walker, 1, RTK_AXIS_Y, (rtk_import_options){0}, &done);
    ck_assert(!done.clip.info.has_root_motion);
    ck_assert_uint_eq(done.file.format_minor, 0);
    ck_assert_double_eq(shell_error(travel_between(&done, 0, 5, RTK_WRAP_LOOP), RTK_PLACEMENT_IDENTITY), 0);
    imported_release(&done);
}
END_TEST

static const double teleport_time = 0.27;

static rtk_affine teleporting(size_t node, double time) {
    (void)node;
    return rtk_affine_from_trs((rtk_dvec3){10 * time + (time > teleport_time - 1e-10 ? 500 : 0), 0, 0},
                               RTK_DQUAT_IDENTITY, (rtk_dvec3){1, 1, 1});
}

START_TEST(a_teleport_stays_a_jump) {
    imported done = {0};
    import_formula(&(formula_scene){1, 1, teleporting, true, &teleport_time, 1},
                   (rtk_import_options){.root_motion = "n0", .channels = (rtk_channels)_i}, &done);
    ck_assert_double_eq_tol(travel_between(&done, 0, 0.269, RTK_WRAP_CLAMP).position.x, 2.69, 0.001);
    ck_assert_double_eq_tol(travel_between(&done, 0, 0.271, RTK_WRAP_CLAMP).position.x, 502.71, 0.001);
    imported_release(&done);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {many_small_steps_add_up_to_one_long_one, rotations_alone_still_travel,
                                  the_path_does_not_jump_at_its_ends,
                                  a_node_above_that_moves_is_put_in_place_too,
                                  an_unknown_node_is_an_error_and_no_node_is_no_travel};
    Suite *suite = suite_of("root motion", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, put_back_on_the_pose_it_gives_the_source, 0, 15);
    suite_add_loop(suite, it_walks_on_over_any_loops_and_backwards, 0, 3);
    suite_add_loop(suite, any_time_is_safe_and_a_clamped_clip_stops, 0, 1);
    suite_add_loop(suite, a_teleport_stays_a_jump, RTK_CHANNELS_R, RTK_CHANNELS_TRS);
    return suite;
}
