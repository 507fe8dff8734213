#include "support/fbx_fixture.h"
#include "support/suite.h"

static void assert_blend(const char *take, double time, double x, rtk_affine turn, double scale) {
    fbx_fixture file;
    fbx_open(&file, "layers");
    assert_same_matrix(fbx_world(&file, take, "node", time),
                       MATRIX_PRODUCT(matrix_move(x, 0, 0), turn, matrix_stretch(scale, scale, scale)));
    ck_assert_str_eq(file.host.warnings, "");
    fbx_close(&file);
}

START_TEST(additive_layers) {
    assert_blend("additive", 0, 7, MATRIX_PRODUCT(matrix_turn('X', 90), matrix_turn('Z', 40)), 4 * sqrt(9));
    assert_blend("additive_by_axis", 0, 7, MATRIX_PRODUCT(matrix_turn('Z', 40), matrix_turn('X', 90)), 8.5);
}
END_TEST

START_TEST(override_layers) {
    assert_blend("override", 0, 10, matrix_turn('Z', 80), 9);
    assert_blend("passthrough_by_axis", 0, 4, MATRIX_PRODUCT(matrix_turn('Z', 20), matrix_turn('X', 67.5)),
                 5.25);
    /* Halfway between two rotations lies the normalised sum of their quaternions. */
    rtk_dquat sum =
        rtk_dquat_add(rtk_dquat_from_axis_angle((rtk_dvec3){1, 0, 0}, 90 * RTK_RADIANS_PER_DEGREE),
                      rtk_dquat_from_axis_angle((rtk_dvec3){0, 0, 1}, 80 * RTK_RADIANS_PER_DEGREE));
    rtk_affine halfway =
        rtk_affine_from_trs((rtk_dvec3){0, 0, 0}, rtk_dquat_normalize(sum), (rtk_dvec3){1, 1, 1});
    assert_blend("passthrough", 0, 6, halfway, sqrt(4 * 9));
}
END_TEST

START_TEST(mute_and_solo) {
    assert_blend("muted", 0, 2, matrix_turn('X', 90), 4);
    assert_blend("solo", 0, 110, matrix_turn('Z', 80), 9);
}
END_TEST

START_TEST(animated_weight) {
    assert_blend("stepped_weight", 1, 2, matrix_turn('X', 90), 4);
    assert_blend("stepped_weight", 1.5, 12, MATRIX_PRODUCT(matrix_turn('X', 90), matrix_turn('Z', 80)), 36);
    fbx_fixture file;
    fbx_open(&file, "layers");
    fbx_assert_steps(&file, "stepped_weight", (double[]){1.5}, 1);
    fbx_close(&file);
}
END_TEST

TEST_SUITE("fbx layers", additive_layers, override_layers, mute_and_solo, animated_weight)
