/* gltfpack.gltf is what gltfpack 1.3 made, with -cc -kn -ar 16, of a node that in one second turns 120
 * degrees about Z and moves to (4, 2, 0). */
#include "support/loading.h"

#define PACKED DATA "gltfpack.gltf"
#define MORPHS DATA "morphs.gltf"
#define REQUIRED "\"extensionsRequired\": [\"ACME_thing\"], "
#define USED "\"extensions\": {\"ACME_thing\": {}}"

START_TEST(meshopt_compression_is_decoded) {
    loading *it = expect_clean(load_path(begin_loading(), PACKED));
    for (int frame = 0; frame <= 30; frame += 5) {
        rtk_affine world = world_at(it, 0, frame / 30.0, 0);
        expect_turn_about_z(world, 4 * frame);
        ck_assert_double_eq_tol(world.origin.x, 4 * frame / 30.0, 2e-4);
        ck_assert_double_eq_tol(world.origin.y, 2 * frame / 30.0, 2e-4);
    }
    end_loading(it);
}
END_TEST

START_TEST(damaged_compression_is_refused) {
    static const char *const rows[][3] = {{"\"byteStride\":8", "\"byteStride\":12", "is not valid"},
                                          {"\"byteStride\":4", "\"byteStride\":0", "is not valid"},
                                          {"QUATERNION", "COLOUR", "is not valid"},
                                          {"ATTRIBUTES", "TRIANGLES", "is not valid"},
                                          {"\"byteLength\":111", "\"byteLength\":110", "bytes are damaged"},
                                          {"\"byteLength\":186", "\"byteLength\":190", "past the end"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        expect_failure(load_edited(begin_loading(), PACKED, rows[i][0], rows[i][1]), RTK_ERROR_MALFORMED,
                       rows[i][2]);
    }
    expect_failure(load_edited(begin_loading(), PACKED, "\"count\":31}", "\"count\":9e9}"), RTK_ERROR_LIMIT,
                   "--max-unpacked-size");
}
END_TEST

START_TEST(an_unknown_required_extension_is_refused_where_it_could_matter) {
    static const char *const rows[][2] = {
        {"\"nodes\"", REQUIRED "\"nodes\""},
        {"\"nodes\"", REQUIRED USED ", \"nodes\""},
        {"\"nodes\": [{", REQUIRED "\"nodes\": [{" USED ", "},
        {"\"bufferViews\": [{", REQUIRED "\"bufferViews\": [{" USED ", "},
        {"\"buffers\": [{", REQUIRED "\"buffers\": [{" USED ", "},
        {"\"accessors\": [\n    {", REQUIRED "\"accessors\": [{" USED ", "}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        expect_failure(load_edited(begin_loading(), MORPHS, rows[i][0], rows[i][1]), RTK_ERROR_UNSUPPORTED,
                       "requires the extension ACME_thing");
    }
}
END_TEST

START_TEST(an_extension_that_cannot_matter_is_let_through) {
    static const char *const rows[][2] = {
        {"\"nodes\"", REQUIRED "\"materials\": [{" USED "}], \"nodes\""},
        {"\"nodes\"", "\"extensionsRequired\": [\"KHR_materials_future\"], \"nodes\""},
        {"\"nodes\": [{", "\"nodes\": [{" USED ", "},
        {"\"meshes\": [{", REQUIRED "\"meshes\": [{" USED ", "}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        end_loading(expect_clean(load_edited(begin_loading(), MORPHS, rows[i][0], rows[i][1])));
    }
    loading *it = begin_loading();
    it->options.wants_skins = true;
    expect_failure(load_edited(it, MORPHS, rows[3][0], rows[3][1]), RTK_ERROR_UNSUPPORTED, "ACME_thing");
}
END_TEST

START_TEST(the_least_version_is_honoured) {
    end_loading(
        expect_clean(load_edited(begin_loading(), MORPHS, "\"2.0\"", "\"2.1\", \"minVersion\": \"2.0\"")));
    expect_failure(load_edited(begin_loading(), MORPHS, "\"2.0\"", "\"2.1\", \"minVersion\": \"2.1\""),
                   RTK_ERROR_UNSUPPORTED, "needs a reader of glTF 2.1");
}
END_TEST

START_TEST(a_legacy_code_page_is_named) {
    /* In Shift-JIS, the second byte of this character is a backslash. */
    expect_failure(load_edited(begin_loading(), MORPHS, "face", "\x95\\"), RTK_ERROR_MALFORMED,
                   "legacy code page");
    expect_failure(load_edited(begin_loading(), MORPHS, "data:application/octet-stream;base64,",
                               "b\xE9ton.bin\", \"name\": \""),
                   RTK_ERROR_IO, "legacy code page");
}
END_TEST

START_TEST(a_channel_without_a_node_is_passed_over) {
    loading *it = expect_clean(
        load_edited(begin_loading(), MORPHS, "\"node\": 0, \"path\": \"weights\"", "\"path\": \"scale\""));
    expect_vector(world_at(it, 0, 1, 1).origin, 2, 0, 0);
    end_loading(it);
}
END_TEST

TEST_SUITE("gltf extensions", meshopt_compression_is_decoded, damaged_compression_is_refused,
           an_unknown_required_extension_is_refused_where_it_could_matter,
           an_extension_that_cannot_matter_is_let_through, the_least_version_is_honoured,
           a_legacy_code_page_is_named, a_channel_without_a_node_is_passed_over)
