/* FBX 6.1, in both encodings. */
#include "support/loading.h"

#define ASCII SOURCE_DIR "/tests/data/fbx/version_6100.fbx"
#define BINARY SOURCE_DIR "/tests/data/fbx/version_6100_binary.fbx"

static loading *load_encoding(int is_binary) {
    return expect_clean(load_path(begin_loading(), is_binary ? BINARY : ASCII));
}

static void expect_x(const loading *it, const char *node, double time, double x) {
    ck_assert_double_eq_tol(world_at(it, 0, time, node_named(it, node)).origin.x, x, 1e-6);
}

START_TEST(objects_are_connected_by_name) {
    for (int i = 0; i < 2; i++) {
        loading *it = load_encoding(i);
        ck_assert_uint_eq(it->scene.nodes.count, 6);
        expect_vector(world_at(it, RTK_REST_POSE, 0, node_named(it, "child")).origin, 6, 2, 3);
        ck_assert_double_eq(it->scene.coordinates.metres_per_unit, 1);
        ck_assert_double_eq(it->scene.stated_rate, 30000.0 / 1001);
        ck_assert_uint_eq(it->scene.clips.count, 1);
        ck_assert_str_eq(it->scene.clips.items[0].name, "take");
        ck_assert_double_eq(it->scene.clips.items[0].end, 4);
        /* X has keys, Y a default, and Z the node's own value. The child is turned onto Y. */
        expect_vector(world_at(it, 0, 1, node_named(it, "child")).origin, 5, 7.5 + 5, 3);
        end_loading(it);
    }
}
END_TEST

START_TEST(each_kind_of_key_has_its_curve) {
    for (int i = 0; i < 2; i++) {
        loading *it = load_encoding(i);
        expect_x(it, "linear", 3, 15);
        expect_x(it, "stepped", 0.9, 1);
        expect_x(it, "stepped", 1, 2);
        expect_x(it, "stepped", 1.1, 4);
        /* Halfway along a Hermite span: the keys' mean, plus an eighth of the span times the slopes'
         * difference. */
        expect_x(it, "cubic", 1, 2 + 2 * (6 + 2) / 8.0);
        expect_x(it, "automatic", 0.5, 2 + (0 - 4) / 8.0);
        /* The middle of the Bezier curve through (0, 0), (0.5, 4), (0.75, 4) and (1, 4). */
        expect_x(it, "weighted", (3 * 0.5 + 3 * 0.75 + 1) / 8, (3 * 4 + 3 * 4 + 4) / 8.0);
        end_loading(it);
    }
}
END_TEST

START_TEST(shapes_and_custom_properties_are_floats) {
    for (int i = 0; i < 2; i++) {
        loading *it = load_encoding(i);
        double values[2];
        ck_assert_uint_eq(it->scene.floats.count, 2);
        ck_assert_str_eq(it->scene.floats.items[0].name, "automatic.smile");
        ck_assert_double_eq(it->scene.floats.items[0].rest, 0.1);
        ck_assert_str_eq(it->scene.floats.items[1].name, "automatic.mood");
        it->scene.evaluate_floats(&it->scene, 0, 0.25, NULL, values);
        ck_assert_double_eq(values[0], 0.25);
        ck_assert_double_eq(values[1], 3);
        end_loading(it);
    }
}
END_TEST

START_TEST(what_may_be_wrong_gets_a_warning) {
    static const char *const rows[][3] = {
        {"\"\",0", "\"\",1", "node 'cubic' is moved by the constraint 'aim'"},
        {"4,U,a,n", "4,U,p,1,2,n,n", "X of 'automatic' has FBX 6 tangents of kind 'p'"},
        {"Model: \"Model::stepped\", ", "Model: \"Model::renamed\", ", "drive no node of this file"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        end_loading(expect_warning(load_edited(begin_loading(), ASCII, rows[i][0], rows[i][1]), rows[i][2]));
    }
}
END_TEST

START_TEST(interpolation_does_not_matter_in_a_baked_curve) {
    static const char *const keys[] = {"0,0,U,p,1,2,n,1539538600,5,L", "0,0,L,46186158000,5,L"};
    for (size_t is_sparse = 0; is_sparse < 2; is_sparse++) {
        char text[640];
        snprintf(text, sizeof text,
                 "; FBX 6.1.0\nObjects: { Model: \"Model::a\" { Properties60: { Property: "
                 "\"QuaternionInterpolate\", \"enum\", \"\",1 } } } Connections: { } Version5: { Settings: { "
                 "FrameRate: 30 } } Takes: { Take: \"t\" { LocalTime: 0,46186158000 Model: \"Model::a\" { "
                 "Channel: \"Lcl Rotation\" { Channel: \"X\" { Key: %s } } } } }",
                 keys[is_sparse]);
        loading *it = load_text(begin_loading(), text);
        end_loading(is_sparse ? expect_warning(it, "asks for quaternion interpolation") : expect_clean(it));
    }
}
END_TEST

START_TEST(damaged_keys_name_their_place) {
    static const char *const rows[][3] = {
        {"10,L", "10,5,L", "line 55: key 2 of Lcl Translation X of 'linear' has no known interpolation"},
        {"10,L", "10,L,1,1,L", "key 3 of Lcl Translation X of 'linear' is out of order"},
        {"10,L", "10,L,L", "has no usable time"},
        {"KeyCount: 2", "KeyCount: 3", "it has 2 keys and a KeyCount of 3"},
        {"s,6,-2,n", "s,6,n", "lacks a number"},
        {"s,6,-2,n", "z,6,-2,n", "unknown kind of tangent"},
        {"s,6,-2,n", "s,6,-2,z", "unknown kind of weight"},
        {"7.5", "7,5", "Default of 'linear' must be one number"},
        {"\"OO\", \"Model::child\"", "\"OO\", 12", "this connection lacks"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        expect_failure(load_edited(begin_loading(), ASCII, rows[i][0], rows[i][1]), RTK_ERROR_MALFORMED,
                       rows[i][2]);
    }
    expect_failure(load_edited(begin_loading(), ASCII, "10,L", "1.#QNAN,L"), RTK_ERROR_NOT_FINITE, "key 2");
}
END_TEST

TEST_SUITE("fbx 6", objects_are_connected_by_name, each_kind_of_key_has_its_curve,
           shapes_and_custom_properties_are_floats, what_may_be_wrong_gets_a_warning,
           interpolation_does_not_matter_in_a_baked_curve, damaged_keys_name_their_place)
