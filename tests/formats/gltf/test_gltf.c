/* samplers.gltf has keys at 1 s and 3 s on four nodes:
 *   twin   LINEAR rotation about Z from 0 to 120 degrees, the second key negated
 *   twin   STEP rotation about Z from 0 to 90 degrees, in normalised shorts
 *   (none) CUBICSPLINE translation from 0 to (2, 0, 0), leaving at (4, 0, 0) and arriving at (0, 8, 0) a
 * second sparse LINEAR translation from 0 to (0, 0, 6), in a sparse accessor Its skin binds (0, 3, 0) to
 * "base" at the origin, and (0, 5, 0) and (4, 5, 0) to "tip" at (0, 2, 0). */
#include "support/loading.h"

#include "base/buffer.h"

#define SAMPLERS DATA "samplers.gltf"

static loading *load_samplers(void) {
    return expect_clean(load_path(begin_loading(), SAMPLERS));
}

START_TEST(the_tree_is_the_files_own_in_metres) {
    static const char *const names[] = {"twin", "twin", "node2", "base", "tip", "body", "sparse"};
    loading *it = load_samplers();
    ck_assert_uint_eq(it->scene.nodes.count, RTK_COUNT_OF(names));
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        ck_assert_str_eq(it->scene.nodes.items[i].name, names[i]);
        ck_assert_int_eq(it->scene.nodes.items[i].parent, i == 4 ? 3 : -1);
    }
    ck_assert_double_eq(it->scene.coordinates.metres_per_unit, 1);
    ck_assert_int_eq(it->scene.coordinates.up, RTK_AXIS_Y);
    expect_vector(world_at(it, RTK_REST_POSE, 0, 4).origin, 0, 2, 0);
    ck_assert_double_eq(it->scene.clips.items[0].start, 1);
    ck_assert_double_eq(it->scene.clips.items[0].end, 3);
    ck_assert_uint_eq(it->scene.clips.items[0].curves.count, 1);
    ck_assert(it->scene.clips.items[0].curves.items[0].moves);
    end_loading(it);
}
END_TEST

START_TEST(linear_rotations_turn_evenly_the_short_way_and_hold_outside) {
    loading *it = load_samplers();
    expect_turn_about_z(world_at(it, 0, 0, 0), 0);
    expect_turn_about_z(world_at(it, 0, 1.5, 0), 30);
    expect_turn_about_z(world_at(it, 0, 9, 0), 120);
    expect_vector(world_at(it, 0, 1.5, 0).origin, 7, 0, 0);
    expect_vector(world_at(it, 0, 2, node_named(it, "sparse")).origin, 0, 0, 3);
    end_loading(it);
}
END_TEST

START_TEST(a_step_holds_then_jumps_and_is_listed) {
    loading *it = load_samplers();
    expect_turn_about_z(world_at(it, 0, 2.999, 1), 0);
    expect_turn_about_z(world_at(it, 0, 3, 1), 90);
    rtk_time_list steps = {0};
    ck_assert(it->scene.list_steps(&it->context, &it->scene, 0, &steps));
    ck_assert_uint_eq(steps.count, 1);
    ck_assert_double_eq(steps.items[0], 3);
    rtk_release(&it->context, steps.items);
    end_loading(it);
}
END_TEST

/* The same curve in Bezier form: each inner point lies a third of the 2 s span along its tangent. */
START_TEST(a_cubic_spline_follows_its_tangents) {
    loading *it = load_samplers();
    for (int i = 0; i <= 8; i++) {
        double t = i / 8.0;
        double second = 3 * (1 - t) * (1 - t) * t;
        double third = 3 * (1 - t) * t * t;
        expect_vector(world_at(it, 0, 1 + 2 * t, 2).origin, second * 8 / 3 + (third + t * t * t) * 2,
                      third * -16 / 3, 0);
    }
    end_loading(it);
}
END_TEST

START_TEST(skins_reach_the_farthest_weighted_vertex) {
    loading *it = begin_loading();
    it->options.wants_skins = true;
    expect_clean(load_path(it, SAMPLERS));
    ck_assert_double_eq_tol(it->scene.nodes.items[node_named(it, "base")].skin_reach, 3, 1e-6);
    ck_assert_double_eq_tol(it->scene.nodes.items[node_named(it, "tip")].skin_reach, 5, 1e-6);
    ck_assert_double_eq(it->scene.nodes.items[node_named(it, "body")].skin_reach, 0);
    end_loading(it);
}
END_TEST

START_TEST(a_pointer_moves_a_node_even_outside_the_scene) {
    loading *it =
        expect_clean(load_edited(begin_loading(), SAMPLERS, "\"node\": 7, \"path\": \"translation\"",
                                 "\"path\": \"pointer\", \"extensions\": {\"KHR_animation_pointer\": "
                                 "{\"pointer\": \"/nodes/6/translation\"}}"));
    expect_vector(world_at(it, 0, 3, node_named(it, "offstage")).origin, 0, 0, 6);
    end_loading(it);
}
END_TEST

START_TEST(what_is_dropped_or_guessed_is_named) {
    static const char *const rows[][3] = {
        {"STEP", "WOBBLY", "node 'twin': the unknown interpolation 'WOBBLY'"},
        {"\"node\": 1,", "\"node\": 0,", "node 'twin': it was dropped, since an earlier channel"},
        {"\"node\": 1,", "\"node\": 99,", "its node does not exist"},
        {"\"rotation\"}", "\"spin\"}", "its path is unknown"},
        {"\"SCALAR\", \"count\": 2", "\"SCALAR\", \"count\": 0", "it has no keys"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        end_loading(
            expect_warning(load_edited(begin_loading(), SAMPLERS, rows[i][0], rows[i][1]), rows[i][2]));
    }
}
END_TEST

START_TEST(faults_name_their_place) {
    static const struct {
        const char *from, *to;
        rtk_status status;
        const char *part;
    } rows[] = {
        {"\"2.0\"", "\"1.0\"", RTK_ERROR_UNSUPPORTED, "glTF 1.0"},
        {"\"scene\": 0,", "\"scene\": 0", RTK_ERROR_MALFORMED, "line 4, byte"},
        {"\"tip\",", "\"tip\", \"children\": [4],", RTK_ERROR_MALFORMED, "its own ancestor"},
        {"\"tip\",", "\"tip\", \"children\": [3],", RTK_ERROR_MALFORMED, "nodes[3]: it has two parents"},
        {"[7, 0, 0]", "[7, 0, 1e999]", RTK_ERROR_MALFORMED, "nodes[0]: its translation"},
        {"CUBICSPLINE", "LINEAR", RTK_ERROR_MALFORMED,
         "node 'node2': 2 key times need 2 values, but there are 6"},
        {"\"VEC4\", \"count\": 2", "\"VEC4\", \"count\": 3", RTK_ERROR_MALFORMED,
         "accessors[1]: its count runs past"},
        {"\"SCALAR\", \"count\": 2", "\"SCALAR\", \"count\": 4000000000", RTK_ERROR_LIMIT, "--max-frames"},
        {"\"bufferView\": 1, ", "", RTK_ERROR_MALFORMED, "rotation key 0: its quaternion is zero"},
        /* The buffer starts with the times: 1 becomes 4, then NaN. */
        {"base64,AACAPw", "base64,AACAQA", RTK_ERROR_MALFORMED,
         "node 'twin', rotation key 1: its time is out of order"},
        {"base64,AACAPw", "base64,AADAfw", RTK_ERROR_NOT_FINITE, "key 0: its time is NaN"},
        {"data:application", "file://application", RTK_ERROR_UNSUPPORTED, "is not fetched"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        expect_failure(load_edited(begin_loading(), SAMPLERS, rows[i].from, rows[i].to), rows[i].status,
                       rows[i].part);
    }
}
END_TEST

static const float SLIDE_KEYS[] = {0, 1, 0, 0, 0, 4, 0, 0};
#define SLIDE(buffer)                                                                                        \
    "{\"nodes\":[{}],\"buffers\":[{" buffer "}],\"bufferViews\":[{\"buffer\":0,\"byteLength\":32}],"         \
    "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"type\":\"SCALAR\",\"count\":2},"              \
    "{\"bufferView\":0,\"byteOffset\":8,\"componentType\":5126,\"type\":\"VEC3\",\"count\":2}],"             \
    "\"animations\":[{\"samplers\":[{\"input\":0,\"output\":1}],"                                            \
    "\"channels\":[{\"sampler\":0,\"target\":{\"node\":0,\"path\":\"translation\"}}]}],"                     \
    "\"asset\":{\"version\":\"2.0\"}}"

START_TEST(a_side_file_is_a_dependency_and_never_read_from_memory) {
    static const char json[] = SLIDE("\"uri\":\"cl%C3%A9s%20a.bin\"");
    program_enter_scratch();
    program_expect(0, "mkdir scènes");
    program_write_file("scènes/slide.gltf", json, strlen(json));
    expect_failure(load_path(begin_loading(), "scènes/slide.gltf"), RTK_ERROR_IO,
                   "scènes/clés a.bin: there is no such file");
    program_write_file("scènes/clés a.bin", SLIDE_KEYS, sizeof SLIDE_KEYS);
    loading *it = expect_clean(load_path(begin_loading(), "scènes/slide.gltf"));
    ck_assert_str_eq(it->scene.clips.items[0].name, "animation0");
    expect_vector(world_at(it, 0, 0.25, 0).origin, 1, 0, 0);
    ck_assert_uint_eq(it->scene.dependencies.count, 1);
    ck_assert_str_eq(it->scene.dependencies.items[0], "scènes/clés a.bin");
    end_loading(it);
    rtk_source memory = {.data = (const uint8_t *)json, .size = strlen(json), .name = "scènes/slide.gltf"};
    expect_failure(load_source(begin_loading(), memory), RTK_ERROR_IO, "from memory reads no files");
}
END_TEST

START_TEST(a_glb_loads_whole_and_not_truncated) {
    static const char json[] = SLIDE("\"byteLength\":32");
    loading *it = begin_loading();
    rtk_buffer glb = {.context = &it->context};
    rtk_buffer_write(&glb, "glTF\2\0\0\0....", 12);
    rtk_buffer_write_u32(&glb, (uint32_t)strlen(json));
    rtk_buffer_write(&glb, "JSON", 4);
    rtk_buffer_write(&glb, json, strlen(json));
    rtk_buffer_write(&glb, "\40\0\0\0BIN", 8);
    rtk_buffer_write(&glb, SLIDE_KEYS, sizeof SLIDE_KEYS);
    rtk_buffer_patch_u32(&glb, 8, (uint32_t)glb.size);
    expect_clean(load_source(it, (rtk_source){.data = glb.data, .size = glb.size}));
    expect_vector(world_at(it, 0, 1, 0).origin, 4, 0, 0);
    const size_t cuts[] = {6, 30, glb.size - 1};
    for (size_t i = 0; i < RTK_COUNT_OF(cuts); i++) {
        expect_failure(load_source(begin_loading(), (rtk_source){.data = glb.data, .size = cuts[i]}),
                       RTK_ERROR_MALFORMED, "truncated");
    }
    rtk_buffer_release(&glb);
    end_loading(it);
}
END_TEST

START_TEST(assimps_own_keys_come_with_a_warning_and_without_its_root) {
    loading *it = begin_loading();
    it->options.curves = RTK_CURVES_ASSIMP;
    load_edited(it, SAMPLERS, "\"output\": 2", "\"output\": 1"); /* Assimp cannot read the shorts */
    expect_warning(it, "STEP and CUBICSPLINE become linear");
    ck_assert_uint_eq(it->scene.nodes.count, 7);
    ck_assert_int_eq(it->scene.nodes.items[node_named(it, "base")].parent, -1);
    ck_assert_double_eq(it->scene.coordinates.metres_per_unit, 1);
    ck_assert_double_eq(it->scene.clips.items[0].end, 3);
    end_loading(it);
}
END_TEST

TEST_SUITE("gltf", the_tree_is_the_files_own_in_metres,
           linear_rotations_turn_evenly_the_short_way_and_hold_outside, a_step_holds_then_jumps_and_is_listed,
           a_cubic_spline_follows_its_tangents, skins_reach_the_farthest_weighted_vertex,
           a_pointer_moves_a_node_even_outside_the_scene, what_is_dropped_or_guessed_is_named,
           faults_name_their_place, a_side_file_is_a_dependency_and_never_read_from_memory,
           a_glb_loads_whole_and_not_truncated, assimps_own_keys_come_with_a_warning_and_without_its_root)
