#include "support/fbx_fixture.h"
#include "support/suite.h"

#include <stdio.h>
#include <string.h>

static void open_edited_slide(fbx_fixture *file, const char *old, const char *replacement) {
    fbx_text text = fbx_load("slide");
    fbx_replace(&text, old, replacement);
    ck_assert_int_eq(fbx_read_text(file, &text), RTK_OK);
}

START_TEST(parents_come_first_and_no_root_is_added) {
    fbx_fixture file;
    fbx_open(&file, "slide");
    ck_assert_uint_eq(file.scene.nodes.count, 2);
    ck_assert_str_eq(file.scene.nodes.items[0].name, "slider");
    ck_assert_int_eq(file.scene.nodes.items[0].parent, -1);
    ck_assert_int_eq(file.scene.nodes.items[1].parent, 0);
    assert_same_matrix(fbx_world(&file, "take", "rider", 1), matrix_move(2.5, 0.5, 0));
    fbx_close(&file);
}
END_TEST

START_TEST(a_missing_parent_is_reported) {
    fbx_fixture file;
    open_edited_slide(&file, "103, 104", "103, 999");
    ck_assert_uint_eq(file.context.warning_count, 1);
    assert_contains(file.host.warnings, "the parent of node 'rider' is not in the file");
    assert_same_matrix(fbx_world(&file, "take", "rider", 1), matrix_move(0, 0.5, 0));
    fbx_close(&file);
}
END_TEST

START_TEST(names_are_the_artists) {
    fbx_fixture file;
    open_edited_slide(&file, "Model::rider", "Model::rig::&quot;\xC3\xA4&quot; & b");
    ck_assert_str_eq(file.scene.nodes.items[1].name, "rig::\"\xC3\xA4\" & b");
    fbx_close(&file);
    open_edited_slide(&file, "Model::rider", "Model::slider");
    ck_assert_uint_eq(file.scene.nodes.count, 2);
    fbx_close(&file);
}
END_TEST

START_TEST(takes_and_their_spans) {
    const struct {
        const char *name;
        double start, end, x_at_2;
    } rows[] = {{"local", 1, 3, 2},          {"summary", 2, 5, 4}, {"reference", 1, 2, 2},
                {"keys", 0.5, 6, 12.0 / 11}, {"pose", 2, 2, 5},    {"empty", 0, 1, 0}};
    fbx_fixture file;
    fbx_open(&file, "takes");
    ck_assert_uint_eq(file.scene.clips.count, RTK_COUNT_OF(rows));
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        const rtk_scene_clip *clip = &file.scene.clips.items[i];
        ck_assert_str_eq(clip->name, rows[i].name);
        ck_assert_double_eq(clip->start, rows[i].start);
        ck_assert_double_eq(clip->end, rows[i].end);
        ck_assert_double_eq_tol(fbx_world(&file, clip->name, "node", 2).origin.x, rows[i].x_at_2, 1e-12);
    }
    ck_assert_uint_eq(file.context.warning_count, 1);
    assert_contains(file.host.warnings, "take 'reference' has a missing or empty local time span");
    assert_contains(file.host.warnings, "(and 1 more like it)");
    fbx_close(&file);
}
END_TEST

START_TEST(every_time_mode) {
    const double ntsc = 1000.0 / 1001;
    const double rates[] = {30, 120, 100,  60,        50,   48, 30, 30,        30 * ntsc,  30 * ntsc,
                            25, 24,  1000, 24 * ntsc, 12.5, 96, 72, 60 * ntsc, 120 * ntsc, 0};
    for (size_t mode = 0; mode < RTK_COUNT_OF(rates); mode++) {
        char edited[64];
        (void)snprintf(edited, sizeof edited, "\"\", %zu\n", mode);
        fbx_text text = fbx_load("slide");
        fbx_replace(&text, "\"\", 11\n", edited);
        fbx_replace(&text, "\"\", -1\n", "\"\", 12.5\n");
        fbx_fixture file;
        ck_assert_int_eq(fbx_read_text(&file, &text), RTK_OK);
        ck_assert_double_eq_tol(file.scene.stated_rate, rates[mode], 1e-12);
        fbx_close(&file);
    }
}
END_TEST

START_TEST(the_newer_unit_of_time) {
    fbx_fixture file;
    open_edited_slide(&file, "FBXHeaderVersion: 1003",
                      "FBXHeaderVersion: 1004\nOtherFlags: {\nTCDefinition: 0\n}");
    ck_assert_double_eq_tol(file.scene.clips.items[0].end, 2 * 46186158000.0 / 141120000, 1e-9);
    fbx_close(&file);
}
END_TEST

START_TEST(axes_and_units) {
    fbx_text text = fbx_load("slide");
    fbx_replace(&text, "\"UpAxis\", \"int\", \"\", \"\", 1", "\"UpAxis\", \"int\", \"\", \"\", 2");
    fbx_replace(&text, "\"FrontAxis\", \"int\", \"\", \"\", 2", "\"FrontAxis\", \"int\", \"\", \"\", 1");
    fbx_replace(&text, "Factor\", \"double\", \"\", \"\", 1",
                "Factor\", \"double\", \"\", \"\", 2.53999996185303");
    fbx_fixture file;
    ck_assert_int_eq(fbx_read_text(&file, &text), RTK_OK);
    const rtk_coordinates *coordinates = &file.scene.coordinates;
    ck_assert_int_eq(coordinates->up, RTK_AXIS_Z);
    ck_assert_int_eq(coordinates->front, RTK_AXIS_Y);
    ck_assert_int_eq(coordinates->handedness, RTK_HANDEDNESS_LEFT);
    ck_assert_double_eq_tol(coordinates->metres_per_unit, 0.0254, 1e-15);
    ck_assert_double_eq(fbx_x(&file, "slider", 1), 2.5);
    fbx_close(&file);

    fbx_replace(&text, "\"FrontAxisSign\", \"int\", \"\", \"\", 1",
                "\"FrontAxisSign\", \"int\", \"\", \"\", -1");
    ck_assert_int_eq(fbx_read_text(&file, &text), RTK_OK);
    ck_assert_int_eq(coordinates->front, RTK_AXIS_NEGATIVE_Y);
    ck_assert_int_eq(coordinates->handedness, RTK_HANDEDNESS_RIGHT);
    fbx_close(&file);
}
END_TEST

START_TEST(a_curve_that_is_connected_but_not_written_is_a_constant) {
    fbx_text text = fbx_load("floats");
    fbx_replace(&text, "C: \"OP\",31,30, \"d|X\"", "C: \"OP\",31,30, \"d|X\" C: \"OP\",9001,30, \"d|Y\"");
    fbx_replace(&text, "AnimationCurveNode: 30, \"AnimCurveNode::\", \"\" {",
                "AnimationCurveNode: 30 { Properties70: { P: \"d|Y\", \"\", \"\", \"A\",6 }");
    fbx_fixture file;
    ck_assert_int_eq(fbx_read_text(&file, &text), RTK_OK);
    ck_assert_str_eq(file.host.warnings, "");
    assert_same_matrix(fbx_world(&file, "take", "twin", 0.5), matrix_move(7, 6, 0));
    fbx_close(&file);
}
END_TEST

START_TEST(nothing_unevaluated_is_silent) {
    const char *const expected[] = {"'constrained' is moved by the constraint 'aim'",
                                    "'looker' looks at 'quiet'",
                                    "'wired' is wired directly to 'quiet'",
                                    "'odd_keys' has an unknown interpolation",
                                    "'odd_extrapolation' has an unknown Post-Extrapolation",
                                    "'takeless' has curves that belong to no take",
                                    "'R' in layer 'Base' drive no node",
                                    "'limited' has keys beyond its limits",
                                    "'slerped' asks for quaternion interpolation",
                                    "'muted_axis' is muted",
                                    "'spheric' has the spheric",
                                    "RotationOrder of node 'reordered' is animated",
                                    "'overridden' is in the base or plain override layer 'Half'",
                                    "'instanced' is instanced under both"};
    fbx_fixture file;
    fbx_open(&file, "unevaluated");
    for (size_t i = 0; i < RTK_COUNT_OF(expected); i++) {
        assert_contains(file.host.warnings, expected[i]);
    }
    ck_assert_uint_eq(file.context.warning_count, RTK_COUNT_OF(expected));
    fbx_close(&file);
}
END_TEST

TEST_SUITE("fbx scene", parents_come_first_and_no_root_is_added, a_missing_parent_is_reported,
           names_are_the_artists, takes_and_their_spans, every_time_mode, the_newer_unit_of_time,
           axes_and_units, a_curve_that_is_connected_but_not_written_is_a_constant,
           nothing_unevaluated_is_silent)
