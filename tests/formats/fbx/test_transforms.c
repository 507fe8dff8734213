#include "formats/fbx/euler.h"
#include "support/fbx_fixture.h"
#include "support/random.h"
#include "support/suite.h"

static const char *const order_names[] = {"XYZ", "XZY", "YZX", "YXZ", "ZXY", "ZYX"};

static rtk_affine euler_matrix(const char *order, double x, double y, double z) {
    const double angles[] = {x, y, z};
    return MATRIX_PRODUCT(matrix_turn(order[2], angles[order[2] - 'X']),
                          matrix_turn(order[1], angles[order[1] - 'X']),
                          matrix_turn(order[0], angles[order[0] - 'X']));
}

START_TEST(every_rotation_order) {
    fbx_fixture file;
    fbx_open(&file, "rotation_orders");
    for (size_t i = 0; i < RTK_COUNT_OF(order_names); i++) {
        assert_same_matrix(fbx_world(&file, NULL, order_names[i], 0),
                           euler_matrix(order_names[i], 10, 20, 30));
    }
    assert_same_matrix(fbx_world(&file, NULL, "inactive", 0), euler_matrix("XYZ", 10, 20, 30));
    assert_same_matrix(fbx_world(&file, NULL, "for_limits", 0), euler_matrix("XYZ", 10, 20, 30));
    ck_assert_uint_eq(file.scene.clips.count, 0);
    fbx_close(&file);
}
END_TEST

START_TEST(euler_angles_come_back_even_at_gimbal_lock) {
    uint64_t seed = 7;
    for (int i = 0; i < 1200; i++) {
        rtk_fbx_rotation_order order = (rtk_fbx_rotation_order)(i % 6);
        double angles[3];
        for (size_t axis = 0; axis < 3; axis++) {
            angles[axis] = random_between(&seed, -179, 179);
        }
        bool is_locked = i >= 1000;
        double *middle = &angles[order_names[order][1] - 'X'];
        *middle = is_locked ? copysign(90, *middle) : *middle / 2;
        rtk_dvec3 given = {angles[0], angles[1], angles[2]};
        rtk_dvec3 back = rtk_fbx_to_euler(rtk_fbx_from_euler(given, order), order);
        assert_same_matrix(euler_matrix(order_names[order], back.x, back.y, back.z),
                           euler_matrix(order_names[order], given.x, given.y, given.z));
        ck_assert(is_locked || rtk_dvec3_length(rtk_dvec3_sub(back, given)) < 1e-9);
    }
}
END_TEST

/* The product as the FBX SDK's documentation writes it. */
static rtk_affine whole_stack(double pre_x, double pivot_y) {
    rtk_affine inverse_post =
        MATRIX_PRODUCT(matrix_turn('X', 20), matrix_turn('Y', -10), matrix_turn('Z', -70));
    return MATRIX_PRODUCT(matrix_move(1, 2, 3), matrix_move(0.5, 0, -1), matrix_move(2, -1, 4),
                          euler_matrix("XYZ", pre_x, 25, 35), euler_matrix("ZYX", 40, 50, 60), inverse_post,
                          matrix_move(-2, 1, -4), matrix_move(3, 1, 0), matrix_move(-1, pivot_y, 5),
                          matrix_stretch(2, 3, 0.5), matrix_move(1, -pivot_y, -5));
}

START_TEST(pivots_offsets_and_pre_and_post_rotation) {
    fbx_fixture file;
    fbx_open(&file, "pivots");
    assert_same_matrix(fbx_world(&file, NULL, "stack", 0), whole_stack(15, 2));
    assert_same_matrix(fbx_world(&file, "take", "stack", 1), whole_stack(25, 3));
    ck_assert_str_eq(file.host.warnings, "");
    fbx_close(&file);
}
END_TEST

START_TEST(inherit_types) {
    fbx_fixture file;
    fbx_open(&file, "inherit_types");
    rtk_affine placed = MATRIX_PRODUCT(matrix_turn('Z', 30), matrix_move(2, 3, 4));
    rtk_affine parent_scale = matrix_stretch(2, 3, 4);
    rtk_affine turn = matrix_turn('X', 45);
    rtk_affine scale = matrix_stretch(1, 5, 1);
    assert_same_matrix(fbx_world(&file, NULL, "RrSs", 0), MATRIX_PRODUCT(placed, turn, parent_scale, scale));
    assert_same_matrix(fbx_world(&file, NULL, "RSrs", 0), MATRIX_PRODUCT(placed, parent_scale, turn, scale));
    assert_same_matrix(fbx_world(&file, NULL, "Rrs", 0), MATRIX_PRODUCT(placed, turn, scale));
    /* Only the parent's own scale is compensated, and it still moves the child. */
    assert_same_matrix(fbx_world(&file, NULL, "Rrs_under_RrSs", 0),
                       MATRIX_PRODUCT(placed, turn, parent_scale, matrix_move(0, 5, 0)));
    fbx_close(&file);
}
END_TEST

START_TEST(templates_and_defaults) {
    fbx_fixture file;
    fbx_open(&file, "templates");
    rtk_affine doubled = matrix_stretch(2, 2, 2);
    assert_same_matrix(fbx_world(&file, "take", "plain", 1), MATRIX_PRODUCT(matrix_move(7, 8, 9), doubled));
    /* X: its curve and half the upper layer. Y: the curve node's default. Z: the node's own. */
    assert_same_matrix(fbx_world(&file, "take", "own", 1), MATRIX_PRODUCT(matrix_move(12, 20, 3), doubled));
    ck_assert_double_eq(file.scene.clips.items[0].start, 1);
    ck_assert_double_eq(file.scene.clips.items[0].end, 3);
    fbx_close(&file);
}
END_TEST

TEST_SUITE("fbx transforms", every_rotation_order, euler_angles_come_back_even_at_gimbal_lock,
           pivots_offsets_and_pre_and_post_rotation, inherit_types, templates_and_defaults)
