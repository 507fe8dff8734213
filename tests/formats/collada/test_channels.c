#include "formats/collada/fixture.h"

START_TEST(channels_drive_whole_values_members_and_indices) {
    reading r;
    read_named(&r, "targets.dae");
    assert_vector(pose(&r, "whole", 0.5).origin, 1, 2, 3);
    assert_vector(pose(&r, "member", 0.5).origin, 1, 2, 3);
    assert_vector(pose(&r, "angle", 0.5).axes[0], 0, 1, 0);
    assert_vector(pose(&r, "index", 0.5).axes[0], 0, 1, 0);
    assert_vector(pose(&r, "bare_angle", 0.5).axes[0], 0, 1, 0);
    assert_vector(pose(&r, "entry", 0.5).origin, 0, 2, 0);
    assert_vector(pose(&r, "path", 0.5).origin, 0, 0, 0);
    assert_vector(pose(&r, "inner", 0.5).origin, 0, 0, 2);
    assert_vector(pose(&r, "some", 0.5).origin, 1, 5, 3);
    assert_vector(pose(&r, "Bone.001", 0.5).origin, 2, 0, 0);
    finish(&r);
}
END_TEST

START_TEST(indices_written_row_first_are_recognised) {
    file input;
    load(&input, "targets.dae");
    edit(&input, "m(3)(1)", "m(1)(3)");
    reading r;
    read_cleanly(&r, &input);
    assert_vector(pose(&r, "entry", 0.5).origin, 0, 2, 0);
    finish(&r);
}
END_TEST

START_TEST(accessors_pick_their_columns) {
    reading r;
    read_named(&r, "accessors.dae");
    assert_vector(pose(&r, "skipping", 0.5).origin, 1, 2, 3);
    assert_vector(pose(&r, "unnamed", 0.5).origin, 1, 2, 3);
    assert_vector(pose(&r, "flat", 0.5).origin, 1, 2, 3);
    finish(&r);
}
END_TEST

START_TEST(animations_that_repeat_ids_keep_their_own_sources) {
    file input;
    load(&input, "instances.dae");
    edit(&input, "a3", "a2");
    reading r;
    read_cleanly(&r, &input);
    assert_vector(world_at(&r, 0, 6, 1).origin, 2, 0, 0);
    assert_vector(world_at(&r, 0, 7, 1).origin, 6, 0, 0);
    finish(&r);
}
END_TEST

START_TEST(each_clip_plays_its_own_animations) {
    reading r;
    read_named(&r, "clips.dae");
    const rtk_scene_clip *clips = r.scene.clips.items;
    ck_assert_uint_eq(r.scene.clips.count, 2);
    ck_assert_str_eq(clips[0].name, "Out");
    ck_assert_str_eq(clips[1].name, "second");
    ck_assert(clips[0].start == 1 && clips[0].end == 2 && clips[0].curves.count == 2);
    ck_assert(clips[1].start == 0 && clips[1].end == 3 && clips[1].curves.count == 1);
    assert_vector(world_at(&r, 0, 0, 2).origin, 2, 0, 0);
    assert_vector(world_at(&r, 0, 1, 2).origin, 4, 0, 0);
    assert_vector(world_at(&r, 1, 0, 2).origin, -1, 0, 0);
    assert_vector(world_at(&r, 1, 1, 2).origin, 7, 0, 0);
    assert_vector(world_at(&r, RTK_REST_POSE, 0, 2).origin, 0, 0, 0);
    finish(&r);
}
END_TEST

START_TEST(an_animation_in_no_clip_is_reported) {
    file input;
    load(&input, "clips.dae");
    edit(&input, "url=\"#both\"", "url=\"#gone\"");
    reading r;
    read_with_warnings(&r, &input);
    assert_contains(r.host.warnings, "the clip 'Out' plays '#gone'");
    assert_contains(r.host.warnings, "node 'b': an animation of it is in no <animation_clip>");
    finish(&r);
}
END_TEST

START_TEST(channels_that_move_no_node_get_one_note) {
    reading r;
    read_named(&r, "other_channels.dae");
    ck_assert_str_eq(r.host.notes,
                     "test: channels that move no node are left out: 4, such as 'paint/tint.R'\n");
    ck_assert(r.scene.clips.items[0].start == 0 && r.scene.clips.items[0].end == 3);
    ck_assert_uint_eq(r.scene.clips.items[0].curves.count, 1);
    finish(&r);
}
END_TEST

START_TEST(what_is_not_evaluated_is_reported_with_its_node) {
    static const char *const expected[] = {
        "node 'spline': the interpolation 'BSPLINE'",
        "node 'bare': a cubic curve has no tangents",
        "'lost/nothing.X' resolves to nothing, so its motion is left out (and 2 more like it)",
        ("node 'inches': the unit or up axis of this <animation> differs from the document's, and is not "
         "applied (and 1 more like it)"),
        "node 'rivals': several channels",
        "node 'hidden': it is animated but not in the scene",
        "node 'twin': other nodes share its id",
        "node 'cut': the exporter left out the tangent",
        "node 'odd': the post_behavior 'BOUNCE'",
        "node 'falling': a rigid body",
        "node 'robot': a kinematics joint",
        "node 'linked': its <instance_node> 'other.dae#prop'",
        "node 'projected': the last row",
        "node 'knee': Maya's segment scale compensation"};
    file input;
    load(&input, "unevaluated.dae");
    reading r;
    read_with_warnings(&r, &input);
    for (size_t i = 0; i < RTK_COUNT_OF(expected); i++) {
        ck_assert_msg(strstr(r.host.warnings, expected[i]), "no warning \"%s\"", expected[i]);
    }
    ck_assert_uint_eq(r.context.warning_count, RTK_COUNT_OF(expected));
    assert_x(&r, "spline", 0.5, 1);
    assert_x(&r, "rivals", 0.5, 2);
    finish(&r);
}
END_TEST

TEST_SUITE("collada channels", channels_drive_whole_values_members_and_indices,
           indices_written_row_first_are_recognised, accessors_pick_their_columns,
           animations_that_repeat_ids_keep_their_own_sources, each_clip_plays_its_own_animations,
           an_animation_in_no_clip_is_reported, channels_that_move_no_node_get_one_note,
           what_is_not_evaluated_is_reported_with_its_node)
