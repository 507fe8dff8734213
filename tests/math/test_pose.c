#include <rotrack/pose.h>

#include "support/imported.h"
#include "support/random.h"
#include "support/suite.h"

enum {
    NODES = 5
};

static const int32_t parents[NODES] = {-1, 0, 0, 1, 2};
static const char *const names[NODES] = {"rig:hip", "rig:spine", "leg", "a:tip", "b:tip"};
static const float rest_offsets[NODES][3] = {{0, 9, 0}, {0, 2, 0}, {1, 0, 0}, {0, 3, 0}, {0, 0, 4}};

static void import_skeleton(rtk_space space, imported *done) {
    const rtk_key_clip clip = {.name = "rest", .rate = 30, .frame_count = 1};
    const rtk_keys keys = {.node_count = NODES,
                           .parents = parents,
                           .names = names,
                           .rest.translations = *rest_offsets,
                           .clip_count = 1,
                           .clips = &clip,
                           .coordinates.metres_per_unit = 1};
    import_keys(&keys, (rtk_import_options){.space = space}, done);
    ck_assert_int_eq(done->status, RTK_OK);
}

/* Every node is turned about Z, moved along X and scaled alike. */
static test_pose even_pose(double degrees, double sign, float travel, float scale) {
    test_pose pose = {0};
    for (int node = 0; node < NODES; node++) {
        rtk_dquat_store(rtk_dquat_scale(degrees_about(0, 0, 1, degrees), sign), pose.rotations[node]);
        pose.translations[node][0] = travel;
        pose.scales[node][0] = pose.scales[node][1] = pose.scales[node][2] = scale;
    }
    return pose;
}

static test_pose random_pose(uint64_t *seed) {
    test_pose pose = {0};
    for (int node = 0; node < NODES; node++) {
        rtk_dquat_store(random_rotation(seed), pose.rotations[node]);
        for (int axis = 0; axis < 3; axis++) {
            pose.translations[node][axis] = (float)random_between(seed, -2, 2);
            pose.scales[node][axis] =
                (float)random_between(seed, 0.5, 1.5) * (random_bits(seed) & 3 ? 1.F : -1.F);
        }
    }
    return pose;
}

static void assert_node(const test_pose *pose, int node, double degrees, rtk_dvec3 translation,
                        double scale) {
    ck_assert_double_lt(degrees_apart(pose->rotations[node], degrees_about(0, 0, 1, degrees)), 1e-4);
    ck_assert_double_lt(distance_apart(pose->translations[node], translation), 1e-5);
    ck_assert_double_lt(distance_apart(pose->scales[node], (rtk_dvec3){scale, scale, scale}), 1e-5);
}

START_TEST(a_blend_goes_the_shorter_way_whatever_the_signs) {
    imported done = {0};
    import_skeleton(RTK_SPACE_LOCAL, &done);
    for (int signs = 0; signs < 4; signs++) {
        test_pose from = even_pose(170, signs & 1 ? -1 : 1, 2, 1);
        test_pose to = even_pose(-150, signs & 2 ? -1 : 1, 4, 3);
        const rtk_pose views[] = {pose_view(&from), pose_view(&to)};
        const rtk_layer layers[] = {{&views[0], 3e38F, NULL}, {&views[1], 3e38F, NULL}};
        rtk_pose_blend(&done.file, layers, 2, &views[signs & 1]);
        assert_node(signs & 1 ? &to : &from, 3, 190, (rtk_dvec3){3, 0, 0}, 2);
    }
    imported_release(&done);
}
END_TEST

START_TEST(node_weights_mask_a_layer_and_the_rest_pose_fills_gaps) {
    imported done = {0};
    import_skeleton(RTK_SPACE_LOCAL, &done);
    float upper[NODES] = {0};
    rtk_weigh_subtree(&done.file, 1, 1, upper);
    rtk_weigh_subtree(&done.file, -1, 7, upper);
    rtk_weigh_subtree(&done.file, NODES, 7, upper);
    ck_assert_mem_eq(upper, ((float[NODES]){0, 1, 0, 1, 0}), sizeof upper);

    test_pose walk = even_pose(10, 1, 2, 1);
    test_pose wave = even_pose(50, -1, 99, 99);
    test_pose mixed;
    const rtk_pose views[] = {pose_view(&walk), {.rotations = wave.rotations}, pose_view(&mixed)};
    const float legs[NODES] = {1, 0, NAN, 1, -1};
    const rtk_layer layers[] = {{&views[0], 1, legs}, {&views[1], 1, upper}};
    rtk_pose_blend(&done.file, layers, 2, &views[2]);
    assert_node(&mixed, 0, 10, (rtk_dvec3){2, 0, 0}, 1);
    assert_node(&mixed, 1, 50, (rtk_dvec3){0, 2, 0}, 1);
    assert_node(&mixed, 2, 0, (rtk_dvec3){1, 0, 0}, 1);
    assert_node(&mixed, 3, 30, (rtk_dvec3){1, 1.5, 0}, 1);
    assert_node(&mixed, 4, 0, (rtk_dvec3){0, 0, 4}, 1);
    imported_release(&done);
}
END_TEST

START_TEST(a_difference_added_to_its_reference_gives_the_pose) {
    imported done = {0};
    import_skeleton(RTK_SPACE_LOCAL, &done);
    uint64_t seed = 1;
    test_pose pose = random_pose(&seed);
    test_pose difference = random_pose(&seed);
    const test_pose reference = pose;
    const rtk_pose views[] = {pose_view(&difference), pose_view(&pose)};
    rtk_pose_add(&done.file, &(rtk_layer){&views[0], 1, NULL}, &views[1]);
    for (int node = 0; node < NODES; node++) {
        rtk_dquat rotation = rtk_dquat_mul(rtk_dquat_load(reference.rotations[node]),
                                           rtk_dquat_load(difference.rotations[node]));
        ck_assert_double_lt(degrees_apart(pose.rotations[node], rotation), 1e-4);
    }

    pose = even_pose(10, 1, 2, 2);
    difference = even_pose(40, -1, 6, 3);
    rtk_pose_add(&done.file, &(rtk_layer){&views[0], 0.5F, (float[NODES]){1, 2, 0, NAN}}, &views[1]);
    assert_node(&pose, 0, 30, (rtk_dvec3){5, 0, 0}, 4);
    assert_node(&pose, 1, 50, (rtk_dvec3){8, 0, 0}, 6);
    assert_node(&pose, 2, 10, (rtk_dvec3){2, 0, 0}, 2);
    assert_node(&pose, 3, 10, (rtk_dvec3){2, 0, 0}, 2);
    imported_release(&done);
}
END_TEST

START_TEST(world_matrices_follow_the_formats_composition) {
    imported done = {0};
    import_skeleton((rtk_space)_i, &done);
    uint64_t seed = 2;
    test_pose pose = random_pose(&seed);
    const rtk_pose view = pose_view(&pose);
    mat4 world[NODES];
    rtk_pose_world_matrices(&done.file, &view, world);
    rtk_pose_to_world(&done.file, &view);
    for (int node = 0; node < NODES; node++) {
        for (int axis = 0; axis < 3; axis++) {
            rtk_dvec3 unit = {axis == 0, axis == 1, axis == 2};
            rtk_dvec3 image = rtk_dquat_rotate(rtk_dquat_load(pose.rotations[node]),
                                               rtk_dvec3_scale(unit, pose.scales[node][axis]));
            ck_assert_double_lt(distance_apart(world[node][axis], image), 1e-5);
            ck_assert(world[node][axis][3] == 0);
        }
        ck_assert_double_lt(distance_apart(world[node][3], rtk_dvec3_load(pose.translations[node])), 1e-5);
        ck_assert(world[node][3][3] == 1);
    }
    imported_release(&done);
}
END_TEST

START_TEST(a_bound_vertex_turns_about_its_joint) {
    imported done = {0};
    import_skeleton(RTK_SPACE_LOCAL, &done);
    const char *const joints[] = {"other:spine", "tip", "b:tip", "x:leg", "tail", NULL};
    int32_t nodes[6];
    ck_assert_uint_eq(rtk_map_joints(&done.file, joints, 6, nodes), 3);
    ck_assert_mem_eq(nodes, ((int32_t[]){1, -1, 4, 2, -1, -1}), sizeof nodes);

    test_pose pose = even_pose(0, 1, 0, 1);
    rtk_dquat_store(degrees_about(0, 0, 1, 90), pose.rotations[1]);
    mat4 world[NODES];
    rtk_pose_world_matrices(&done.file, &(rtk_pose){.rotations = pose.rotations}, world);
    mat4 matrices[2] = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, -11, 0, 1}}};
    rtk_skinning_matrices(world, nodes, matrices, 2, matrices);
    /* The origin is 11 below the spine, and swings out along X. */
    ck_assert_double_lt(distance_apart(matrices[0][3], (rtk_dvec3){11, 11, 0}), 1e-5);
    ck_assert_mem_eq(matrices[1], ((mat4){{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}),
                     sizeof(mat4));
    imported_release(&done);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {a_blend_goes_the_shorter_way_whatever_the_signs,
                                  node_weights_mask_a_layer_and_the_rest_pose_fills_gaps,
                                  a_difference_added_to_its_reference_gives_the_pose,
                                  a_bound_vertex_turns_about_its_joint};
    Suite *suite = suite_of("pose", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, world_matrices_follow_the_formats_composition, RTK_SPACE_LOCAL, RTK_SPACE_WORLD);
    return suite;
}
