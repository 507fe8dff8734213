#include "import/rig_set.h"
#include "import/skeleton/name_match.h"

#include <stdlib.h>

static rig_set set;

static void begin(const rig *skeleton, const rig *source) {
    imported_release(&set.done);
    set = (rig_set){.options.channels = RTK_CHANNELS_TRS};
    set_skeleton(&set, skeleton);
    set_add(&set, "walk.fbx", source);
}

START_TEST(nodes_and_their_order_are_the_skeletons) {
    begin(&mesh_rig, &walk_rig);
    set.options.strict = true;
    set_expect(&set, "mixamo.com Take 001 ");
    for (uint32_t node = 0; node < 5; node++) {
        ck_assert_str_eq(rtk_node_name(&set.done.file, node), mesh_rig.nodes[node].name);
    }
    assert_world(set_world(&set, "mixamo.com", "arm", 1), about_z(90), (rtk_dvec3){0, 130, 0});
    assert_world(set_world(&set, "mixamo.com", "sword", 1), about_z(90), (rtk_dvec3){0, 150, 0});
    assert_world(set_world(&set, "mixamo.com", "leg", 1), about_z(0), (rtk_dvec3){10, 90, 0});
}
END_TEST

START_TEST(a_node_takes_its_world_pose_from_another_tree) {
    const rig other = {.nodes = {{.name = "rig:pivot", .offset = {5, 0, 0}},
                                 {.name = "rig:arm", .parent = 1, .offset = {7, 0, 0}},
                                 {.name = "rig:tail", .parent = 2}},
                       .takes = {{.name = "a", .node = 1, .to = 90}, {.name = "b", .node = 3, .to = 90}}};
    begin(&mesh_rig, &other);
    set_expect(&set, "a b ");
    assert_world(set_world(&set, "a", "arm", 1), about_z(90), (rtk_dvec3){5, 7, 0});
    assert_world(set_world(&set, "a", "hips", 1), about_z(0), (rtk_dvec3){0, 90, 0});
    assert_contains(set.done.host.notes, "clip 'a', node 'rig:pivot': moves, but the skeleton has no node");
    assert_contains(set.done.host.warnings, "clip 'b', node 'rig:tail': moves, but the skeleton has no node");
    set.options.excluded_nodes = (const char *const[]){"*tail", "sword"};
    set.options.excluded_node_count = 2;
    set.options.unmatched = RTK_UNMATCHED_NOTE;
    set.options.strict = true;
    set_expect(&set, "a b ");
}
END_TEST

START_TEST(the_source_is_converted_to_the_skeletons_axes_and_unit) {
    const rig z_up = {
        .nodes = {{.name = "hips", .offset = {0, -0.1, 0.9}}, {.name = "leg", .parent = 1, .offset = {0.1}}},
        .takes = {{.name = "turn", .node = 1, .to = 90}},
        .is_z_up_in_metres = true};
    begin(&mesh_rig, &z_up);
    set_expect(&set, "turn ");
    ck_assert_double_eq(set.done.file.coordinates.metres_per_unit, 0.01);
    assert_world(set_world(&set, "turn", "leg", 1), degrees_about(0, 1, 0, 90), (rtk_dvec3){0, 90, 0});
    set.options.up = RTK_AXIS_Z;
    set_expect(&set, "turn ");
    assert_world(set_world(&set, "turn", "leg", 1), about_z(90), (rtk_dvec3){0, 0, 90});
}
END_TEST

static const rig spider = {.nodes = {{.name = "root"},
                                     {.name = "a", .parent = 1, .offset = {0, 10, 0}},
                                     {.name = "b", .parent = 2, .offset = {0, 10, 3}},
                                     {.name = "c", .parent = 2, .offset = {5, 10, 0}},
                                     {.name = "d", .parent = 2, .offset = {0, 0, 10}}},
                           .takes = {{.name = "turn", .node = 2, .to = 90}}};

/* The same rig from an exporter that converts at the root must give the very same pose. */
START_TEST(a_turn_and_a_scale_on_the_root_do_not_reach_the_bones) {
    rig converted = spider;
    converted.is_z_up_in_metres = true;
    converted.nodes[0].degrees[0] = 90;
    converted.nodes[0].scale = 0.01;
    begin(&spider, &converted);
    set.options.strict = true;
    set_expect(&set, "turn ");
    rtk_transform world = set_world(&set, "turn", "c", 1);
    assert_world(world, about_z(90), (rtk_dvec3){-10, 15, 0});
    ck_assert_double_eq_tol(world.scale[0], 1, 1e-3);
    assert_contains(set.done.host.notes, "turned back");
    assert_contains(set.done.host.notes, "0.01 times the skeleton's scale");
}
END_TEST

/* An A-pose against a T-pose, and quarter turns that a change of bone axes would look like. */
START_TEST(another_rest_pose_alone_changes_no_frame) {
    const double turns[][3] = {{0, 0, 45}, {90, 0, 0}, {0, -90, 0}, {90, 0, 180}};
    for (size_t i = 0; i < RTK_COUNT_OF(turns); i++) {
        rig posed = spider;
        for (int node = 0; node < 5; node++) {
            memcpy(posed.nodes[node].degrees, turns[i], sizeof *turns);
        }
        posed.nodes[0].scale = 3;
        begin(&posed, &spider);
        set.options.strict = true;
        set_expect(&set, "turn ");
        rtk_transform world = set_world(&set, "turn", "c", 1);
        assert_world(world, about_z(90), (rtk_dvec3){-10, 15, 0});
        ck_assert_double_eq_tol(world.scale[0], 1, 1e-3);
    }
}
END_TEST

START_TEST(another_bodys_translations_get_a_warning) {
    rig taller = spider;
    for (int node = 1; node < 5; node++) {
        for (int axis = 0; axis < 3; axis++) {
            taller.nodes[node].offset[axis] *= node == 3 ? 2 : 1.5;
        }
    }
    begin(&spider, &taller);
    set_expect(&set, "turn ");
    assert_contains(set.done.host.warnings,
                    "node 'c': its bone is 2 times as long as the skeleton's, and 3 more");
    assert_world(set_world(&set, "turn", "c", 1), about_z(90), (rtk_dvec3){-20, 25, 0});
    set.options.channels = RTK_CHANNELS_R;
    set.options.strict = true;
    set_expect(&set, "turn ");

    rig crouching = spider;
    crouching.nodes[1].offset[1] = 4;
    begin(&spider, &crouching);
    set.options.strict = true;
    set_expect(&set, "turn ");
}
END_TEST

START_TEST(bones_along_other_axes_get_a_warning) {
    rig other = spider;
    for (int node = 1; node < 5; node++) {
        memcpy(other.nodes[node].offset, (double[]){-10, 0, 0}, sizeof other.nodes->offset);
    }
    other.nodes[2].offset[0] = other.nodes[3].offset[0] = 10;
    begin(&spider, &other);
    set_expect(&set, "turn ");
    assert_contains(set.done.host.warnings, "node 'a' and 3 more lie along other axes");
    assert_world(set_world(&set, "turn", "c", 1), about_z(90), (rtk_dvec3){-10, 10, 0});
}
END_TEST

START_TEST(first_keys_lie_in_the_skeletons_hemisphere) {
    const rig skeleton = {.nodes = {{.name = "hips", .degrees = {0, 0, 170}}}};
    begin(&skeleton, &(rig){.nodes = {{.name = "hips", .degrees = {0, 0, -170}}},
                            .takes = {{.name = "a", .node = 1, .from = -170, .to = -160}}});
    set_expect(&set, "a ");
    rtk_transform first = set_world(&set, "a", "hips", 0);
    ck_assert_double_gt(rtk_dquat_dot(rtk_dquat_load(first.rotation), about_z(170)), 0.98);
}
END_TEST

START_TEST(a_rtk_gives_the_bytes_that_its_source_does) {
    rig skeleton = mesh_rig;
    skeleton.nodes[3].degrees[0] = 180;
    skeleton.nodes[1].degrees[1] = 33;
    begin(&skeleton, &walk_rig);
    set.options.up = RTK_AXIS_Z;
    set.options.metres_per_unit = 1;
    set_expect(&set, "mixamo.com Take 001 ");
    size_t size = set.done.result->size;
    void *stored = memcpy(malloc(size), set.done.result->data, size);
    set.options =
        (rtk_import_options){.channels = RTK_CHANNELS_TRS, .skeleton_data = stored, .skeleton_size = size};
    set_expect(&set, "mixamo.com Take 001 ");
    ck_assert(set.done.result->size == size && memcmp(set.done.result->data, stored, size) == 0);
    set.options.skeleton_size--;
    set_expect_refusal(&set, RTK_ERROR_MALFORMED, "the skeleton: truncated");
    free(stored);
}
END_TEST

START_TEST(a_stranger_is_refused) {
    begin(&spider, &walk_rig);
    set_expect_refusal(&set, RTK_ERROR_MISMATCH, "walk.fbx: it shares no node with the skeleton");
}
END_TEST

START_TEST(verification_sees_a_changed_skeleton_or_motion) {
    begin(&mesh_rig, &run_rig);
    set_expect(&set, "mixamo.com ");
    rig changed = mesh_rig;
    changed.nodes[4].offset[0] = 21;
    set_skeleton(&set, &changed);
    ck_assert_int_eq(set_verify(&set), RTK_ERROR_MISMATCH);
    assert_contains(set.done.error.message, "node 'sword' has another rest pose");
    set.options.skeleton_data = NULL;
    set.options.skeleton_size = 0;
    ck_assert_int_eq(set_verify(&set), RTK_OK);
    changed = run_rig;
    changed.takes[0].to = 61;
    set.count = 0;
    set_add(&set, "walk.fbx", &changed);
    ck_assert_int_eq(set_verify(&set), RTK_ERROR_PRECISION);
}
END_TEST

START_TEST(names_match_only_where_that_is_clear) {
    const rtk_scene_node ours[] = {{"m:Hips", -1, 1, 0}, {"m:Head", 0, 2, 0}, {"Hand", 0, 2, 0},
                                   {"end", 1, 3, 0},     {"end", 2, 3, 0},    {"Toe", 0, 2, 0},
                                   {"twin", 5, 3, 0},    {"twin", 5, 3, 0}};
    rtk_scene_node theirs[] = {{"m1:Hips", -1, 1, 0}, {"x:Hand", 0, 2, 0}, {"end", 1, 3, 0},
                               {"m_Head", 0, 2, 0},   {"end", 3, 3, 0},    {"a:Toe", 0, 2, 0},
                               {"b:Toe", 0, 2, 0},    {"twin", 5, 3, 0},   {"twin", 6, 3, 0}};
    const int32_t expected[] = {0, 3, 1, 4, 2, -1, 7, 8};
    test_host host = {0};
    rtk_context context = test_host_context(&host);
    rtk_scene source = {.nodes = {theirs, RTK_COUNT_OF(theirs), 0}};
    rtk_name_match match;
    ck_assert(rtk_match_names(&context, &source.arena, ours, RTK_COUNT_OF(ours), &source, &match));
    ck_assert_mem_eq(match.in_source, expected, sizeof expected);
    rtk_scene_release(&context, &source);
}
END_TEST

static void assert_nodes(const char *expected) {
    set_expect(&set, "mixamo.com ");
    rig_file names = {""};
    for (uint32_t node = 0; node < set.done.file.node_count; node++) {
        rig_print(&names, "%s ", rtk_node_name(&set.done.file, node));
    }
    ck_assert_str_eq(names.text, expected);
}

START_TEST(nodes_are_chosen_by_subtree_and_exclusion) {
    begin(&mesh_rig, &run_rig);
    set.options.strict = true;
    set.options.subtrees = (const char *const[]){"arm"};
    set.options.subtree_count = 1;
    set.options.nodes = (const char *const[]){"hips"};
    set.options.node_count = 1;
    set.options.node_rules = &(rtk_node_rule){.pattern = "body", .precision = 1};
    set.options.node_rule_count = 1;
    assert_nodes("hips arm sword ");
    set.options.excluded_nodes = set.options.subtrees;
    set.options.excluded_node_count = 1;
    assert_nodes("hips sword ");
    set.options.node_count = 0;
    set.options.excluded_nodes = (const char *const[]){"*"};
    set_expect_refusal(&set, RTK_ERROR_NO_ANIMATION, "leaves no node");
    set.options.subtrees = (const char *const[]){"wing"};
    set_expect_refusal(&set, RTK_ERROR_NO_ANIMATION, "no node matches --subtree 'wing'; the file has 'body'");
}
END_TEST

TEST_SUITE("skeleton", nodes_and_their_order_are_the_skeletons, a_node_takes_its_world_pose_from_another_tree,
           the_source_is_converted_to_the_skeletons_axes_and_unit,
           a_turn_and_a_scale_on_the_root_do_not_reach_the_bones, another_rest_pose_alone_changes_no_frame,
           another_bodys_translations_get_a_warning, bones_along_other_axes_get_a_warning,
           first_keys_lie_in_the_skeletons_hemisphere, a_rtk_gives_the_bytes_that_its_source_does,
           a_stranger_is_refused, verification_sees_a_changed_skeleton_or_motion,
           names_match_only_where_that_is_clear, nodes_are_chosen_by_subtree_and_exclusion)
