#include "formats/collada/fixture.h"

START_TEST(transforms_apply_from_the_last_to_the_first) {
    reading r;
    read_named(&r, "transforms.dae");
    ck_assert_uint_eq(r.scene.clips.count, 0);
    assert_vector(pose(&r, "stack", 0).axes[0], 0, 2, 0);
    assert_vector(pose(&r, "stack", 0).axes[1], -3, 0, 0);
    assert_vector(pose(&r, "child", 0).origin, 1, 4, 3);
    assert_vector(pose(&r, "matrix", 0).axes[1], 0.5, 2, 0);
    assert_vector(pose(&r, "matrix", 0).origin, 7, 8, 9);
    assert_vector(pose(&r, "no_axis", 0).axes[0], 1, 0, 0);
    finish(&r);
}
END_TEST

START_TEST(lookat_points_negative_z_at_the_interest) {
    reading r;
    read_named(&r, "transforms.dae");
    rtk_affine camera = pose(&r, "lookat", 0);
    assert_vector(rtk_affine_point(&camera, (rtk_dvec3){0, 0, -5}), 0, 0, 0);
    assert_vector(camera.axes[0], 0, 0, -1);
    assert_vector(camera.axes[1], 0, 1, 0);
    finish(&r);
}
END_TEST

START_TEST(skew_turns_its_first_axis_towards_its_second) {
    reading r;
    read_named(&r, "transforms.dae");
    assert_vector(pose(&r, "skew", 0).axes[0], 1, 0, 0);
    assert_vector(pose(&r, "skew", 0).axes[1], 1, 1, 0);
    assert_vector(pose(&r, "maya_skew", 0).axes[1], 1, 1, 0);
    /* From 45 degrees above X to 30. */
    rtk_affine oblique = pose(&r, "oblique_skew", 0);
    assert_vector(rtk_affine_direction(&oblique, (rtk_dvec3){1, 1, 0}), sqrt(3), 1, 0);
    finish(&r);
}
END_TEST

START_TEST(instances_and_namesakes_are_nodes_of_their_own) {
    static const char *const names[] = {"left", "wheel", "hub",  "right", "wheel",
                                        "hub",  "twin",  "twin", "node8"};
    static const int32_t parents[] = {-1, 0, 1, -1, 3, 4, -1, -1, -1};
    reading r;
    read_named(&r, "instances.dae");
    ck_assert_uint_eq(r.scene.nodes.count, RTK_COUNT_OF(names));
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        ck_assert_str_eq(r.scene.nodes.items[i].name, names[i]);
        ck_assert_int_eq(r.scene.nodes.items[i].parent, parents[i]);
    }
    assert_vector(world_at(&r, 0, 2, 0.5).origin, -1, 0, 1);
    assert_vector(world_at(&r, 0, 5, 0.5).origin, 1, 0, 1);
    assert_vector(world_at(&r, 0, 6, 0.5).origin, 1, 0, 0);
    assert_vector(world_at(&r, 0, 7, 0.5).origin, 3, 0, 0);
    finish(&r);
}
END_TEST

START_TEST(units_axes_and_rate_are_recorded_but_not_applied) {
    reading r;
    read_named(&r, "plain.dae");
    assert_plain(&r);
    ck_assert_str_eq(r.scene.nodes.items[0].name, "Arm");
    ck_assert(r.scene.coordinates.metres_per_unit == 0.01 && r.scene.coordinates.up == RTK_AXIS_Z);
    ck_assert(r.scene.stated_rate == 25);
    finish(&r);
    read_named(&r, "transforms.dae");
    ck_assert(r.scene.coordinates.metres_per_unit == 1 && r.scene.coordinates.up == RTK_AXIS_Y);
    ck_assert(r.scene.stated_rate == 0);
    finish(&r);
}
END_TEST

START_TEST(the_order_that_blender_reverses_is_restored) {
    file input;
    load(&input, "blender_decomposed.dae");
    reading r;
    read_cleanly(&r, &input);
    assert_vector(pose(&r, "child", 0.5).origin, 3, 0, 0);
    assert_vector(pose(&r, "child", 0.5).axes[0], 0, 2, 0);
    finish(&r);
    edit(&input, "NODE", "JOINT");
    read_with_warnings(&r, &input);
    assert_contains(r.host.warnings, "node 'cube': Blender's decomposed export");
    finish(&r);
    edit(&input, "as Blender", "another tool");
    read_cleanly(&r, &input);
    assert_vector(pose(&r, "child", 0.5).origin, 0, 3, 0);
    finish(&r);
}
END_TEST

TEST_SUITE("collada nodes", the_order_that_blender_reverses_is_restored,
           transforms_apply_from_the_last_to_the_first, lookat_points_negative_z_at_the_interest,
           skew_turns_its_first_axis_towards_its_second, instances_and_namesakes_are_nodes_of_their_own,
           units_axes_and_rate_are_recorded_but_not_applied)
