/* The fixtures say what they hold. Expected vertices follow from that by geometry. */
#include "export/glb_player.h"
#include "support/program.h"

#include <stdlib.h>

#define FIXTURES "'" SOURCE_DIR "/tests/export/data'/model."
#define CHARACTER "'" SOURCE_DIR "/samples/assets/character.fbx'"

static const double PRECISION = 0.0001;

/* A PNG of one grey pixel, and a TGA of a red one that is opaque and a blue one that is clear. */
#define GREY_PNG                                                                                             \
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg=="
static const uint8_t TGA[] = {0, 0, 2, 0,  0, 0, 0, 0,   0,   0,   0, 0, 2,
                              0, 1, 0, 32, 8, 0, 0, 255, 255, 255, 0, 0, 0};

static struct {
    uint8_t bytes[1 << 20];
    glb_player glb;
} last;

static const glb_player *const glb = &last.glb;

static void begin(void) {
    program_enter_scratch();
    program_expect(0, "cp " FIXTURES "* . && mkdir maps && echo " GREY_PNG " | base64 -d >'sail cloth.png'");
    program_write_file("maps/cloth.tga", TGA, sizeof TGA);
    program_write_file("paint.tga", TGA, sizeof TGA);
}

/* Opens the result as `glb`, and returns the messages. */
static const char *convert(const char *arguments) {
    const char *messages = program_expect(0, "rotrack convert %s -o out.glb", arguments).err;
    FILE *stream = fopen("out.glb", "rb");
    ck_assert_ptr_nonnull(stream);
    size_t size = fread(last.bytes, 1, sizeof last.bytes, stream);
    fclose(stream);
    cJSON_Delete(last.glb.json);
    last.glb = glb_open(last.bytes, size);
    return messages;
}

static void edit(const char *from, const char *script, const char *to) {
    program_expect(0, "sed '%s' %s >%s && ! cmp -s %s %s", script, from, to, from, to);
}

static void assert_has_vertex(const char *name, double time, rtk_dvec3 wanted) {
    int node = glb_node_named(glb, name);
    double nearest = INFINITY;
    for (const cJSON *part = glb_primitive(glb, node, 0); part; part = part->next) {
        for (int vertex = 0; vertex < glb_int(glb_attribute(glb, part, "POSITION", -1), "count"); vertex++) {
            nearest = fmin(
                nearest, rtk_dvec3_length(rtk_dvec3_sub(glb_vertex(glb, node, part, vertex, time), wanted)));
        }
    }
    ck_assert_msg(nearest <= PRECISION, "'%s' at %g s is %g m from (%g, %g, %g)", name, time, nearest,
                  wanted.x, wanted.y, wanted.z);
}

static const cJSON *surface_of(int material) {
    return cJSON_GetObjectItem(glb_item(glb->json, "materials", material), "pbrMetallicRoughness");
}

static int count_of(const char *list) {
    return cJSON_GetArraySize(cJSON_GetObjectItem(glb->json, list));
}

START_TEST(an_fbx_skin_keeps_its_bind_pose_its_offset_and_unweighted_vertices) {
    begin();
    ck_assert_str_eq(convert("model.fbx --strict"), "");
    for (int frame = 0; frame <= 30; frame += 5) {
        double time = frame / 30.0;
        double c = cos(time * RTK_PI / 2);
        double s = sin(time * RTK_PI / 2);
        assert_has_vertex("sleeve", time, (rtk_dvec3){0, 0, 0.3});
        assert_has_vertex("sleeve", time, (rtk_dvec3){1 + 2 * c, 2 * s, 0.3});
        assert_has_vertex("sleeve", time, (rtk_dvec3){(2 + 1 + c - s) / 2, (1 + s + c) / 2, 0.3});
        assert_has_vertex("sleeve", time, (rtk_dvec3){0, 1, 0.6});
        assert_has_vertex("claw stretched", time, (rtk_dvec3){0.1 * c, 0.1 * s, 0});
        assert_has_vertex("claw stretched", time, (rtk_dvec3){-0.1 * s, 0.1 * c, 0});
    }
    ck_assert_int_eq(glb_key_count(glb, 0, glb_node_named(glb, "arm"), "rotation"), 2);
    ck_assert_str_eq(
        glb_text(glb_item(glb->json, "nodes", glb_parent(glb, glb_node_named(glb, "root"))), "name"),
        "Skeleton");
}
END_TEST

START_TEST(vertices_keep_their_attributes_and_materials) {
    begin();
    convert("model.fbx");
    const cJSON *quad = glb_primitive(glb, glb_node_named(glb, "sleeve"), 0);
    ck_assert_int_eq(glb_int(glb_attribute(glb, quad, "POSITION", -1), "count"), 4);
    ck_assert_int_eq(glb_int(glb_accessor(glb, quad, "indices"), "count"), 6);
    for (int vertex = 0; vertex < 4; vertex++) {
        rtk_dvec3 position = glb_vector(glb, glb_attribute(glb, quad, "POSITION", -1), 3 * vertex);
        ck_assert_double_eq_tol(glb_float(glb, glb_attribute(glb, quad, "TEXCOORD", 0), 2 * vertex + 1),
                                1 - position.y / 4, 1e-6);
        ck_assert_double_eq(glb_float(glb, glb_attribute(glb, quad, "COLOR", 0), 4 * vertex),
                            position.x == 0);
    }
    ck_assert_str_eq(glb_text(glb_item(glb->json, "materials", glb_int(quad, "material")), "name"), "cloth");
    ck_assert_double_eq(
        glb_item(surface_of(glb_int(quad->next, "material")), "baseColorFactor", 2)->valuedouble, 1);
    ck_assert_double_eq(
        glb_item(surface_of(glb_int(quad->next, "material")), "baseColorFactor", 0)->valuedouble, 0);

    /* The mirrored instance still faces the way of its normals, which are all of unit length. */
    const cJSON *mirrored = glb_primitive(glb, glb_node_named(glb, "mirror"), 0);
    rtk_dvec3 corners[3];
    for (int i = 0; i < 3; i++) {
        int vertex = (int)glb_float(glb, glb_accessor(glb, mirrored, "indices"), i);
        corners[i] = glb_vector(glb, glb_attribute(glb, mirrored, "POSITION", -1), 3 * vertex);
        ck_assert_double_eq_tol(glb_vector(glb, glb_attribute(glb, mirrored, "NORMAL", -1), 3 * vertex).z, 1,
                                1e-6);
    }
    ck_assert_double_gt(
        rtk_dvec3_cross(rtk_dvec3_sub(corners[1], corners[0]), rtk_dvec3_sub(corners[2], corners[0])).z, 0);
    assert_has_vertex("mirror", 0, (rtk_dvec3){-0.1, 0, 0});
}
END_TEST

START_TEST(a_weight_passes_through_an_in_between_that_lies_between_frames) {
    begin();
    convert("model.fbx");
    assert_has_vertex("face", 0.125, (rtk_dvec3){0, 2.15, 0});
    assert_has_vertex("face", 0.25, (rtk_dvec3){0, 2.2, 0});
    assert_has_vertex("face", 0.625, (rtk_dvec3){0, 2.15, 0.2});
    assert_has_vertex("mirror", 1, (rtk_dvec3){0, 0.1, 0.4});
    ck_assert_int_eq(glb_key_count(glb, 0, glb_node_named(glb, "face"), "weights"), 3);
}
END_TEST

START_TEST(collada_skins_follow_their_own_skeletons_over_a_morph_and_beside_a_skew) {
    begin();
    ck_assert_str_eq(convert("model.dae --strict"), "");
    assert_has_vertex("left-skin", 0.5, (rtk_dvec3){0, 2, 0});
    assert_has_vertex("right-skin", 0.5, (rtk_dvec3){11, 2, 0});
    assert_has_vertex("right-skin", 1, (rtk_dvec3){13, 0, -(0 + 1 + 2 + 3 + 4 + 5) / 6.0});
    assert_has_vertex("leaning stretched", 0, (rtk_dvec3){3, 3, 0});
    ck_assert_int_eq(count_of("meshes"), 2);
    ck_assert_int_eq(count_of("images"), 1);
    ck_assert_str_eq(
        program_expect(
            0, "rotrack import model.dae -o out.rtk --shell skin --tracks trs 2>&1 | grep -c Assimp || :")
            .out,
        "0\n");
}
END_TEST

static void assert_one_png(void) {
    ck_assert_int_eq(count_of("images"), 1);
    ck_assert_mem_eq(glb_bytes(glb, glb_item(glb->json, "images", 0)), "\x89PNG", 4);
    ck_assert_ptr_nonnull(cJSON_GetObjectItem(surface_of(0), "baseColorTexture"));
}

START_TEST(textures_are_found_converted_or_embedded) {
    begin();
    convert("model.fbx --depfile out.d");
    assert_one_png();
    ck_assert_uint_eq(glb_bytes(glb, glb_item(glb->json, "images", 0))[19], 2); /* the width */
    ck_assert_str_eq(glb_text(glb_item(glb->json, "materials", 0), "alphaMode"), "OPAQUE");
    assert_contains(program_expect(0, "cat out.d").out, "maps/cloth.tga");

    edit("model.fbx", "s/.*33,30.*/&\\n C: \"OP\",33,30, \"TransparentColor\"/", "masked.fbx");
    convert("masked.fbx");
    ck_assert_str_eq(glb_text(glb_item(glb->json, "materials", 0), "alphaMode"), "MASK");

    program_expect(0, "rm -r maps && mkdir textures && cp 'sail cloth.png' textures/CLOTH.png");
    ck_assert_str_eq(convert("model.fbx"), "");
    assert_one_png();

    program_expect(0, "rm -r textures");
    assert_contains(convert("model.fbx"), "texture 'maps\\cloth.tga' (1 in all) was not found");
    ck_assert_int_eq(count_of("images"), 0);
    program_expect(1, "rotrack convert model.fbx -o strict.glb --strict");
    program_expect(0, "test ! -e strict.glb");

    edit("model.fbx", "s|Type: \"Clip\"|&\\n Content: , \"" GREY_PNG "\"|", "embedded.fbx");
    ck_assert_str_eq(convert("embedded.fbx"), "");
    assert_one_png();
}
END_TEST

START_TEST(a_file_that_is_no_image_stays_out) {
    begin();
    program_expect(0, "echo 'private words' >notes.txt && cp 'sail cloth.png' image.txt");
    edit("model.dae", "s/paint.tga/image.txt/", "named.dae");
    assert_contains(convert("named.dae --depfile out.d"), "is not named as an image, so it was not opened");
    program_expect(0, "! grep -q image.txt out.d && rm paint.tga && ln -s image.txt paint.tga");
    assert_contains(convert("model.dae"), "was not found");
    program_expect(0, "rm paint.tga && cp notes.txt paint.tga");
    assert_contains(convert("model.dae"), "is no sound PNG");
    ck_assert_int_eq(count_of("images"), 0);
    edit("model.gltf", "s/sail%20cloth.png/notes.txt/", "named.gltf");
    assert_contains(convert("named.gltf --depfile out.d"), "is not embedded");
    program_expect(0, "! grep -q notes.txt out.d && ! grep -q private out.glb");
}
END_TEST

START_TEST(a_gltf_source_changes_only_in_its_animation) {
    static const char *const kept[] = {"asset", "extensionsUsed", "scenes", "nodes", "meshes", "materials"};
    begin();
    ck_assert_str_eq(convert("model.gltf"), "");
    char *text = program_read_text("model.gltf");
    cJSON *source = cJSON_Parse(text);
    for (size_t i = 0; i < RTK_COUNT_OF(kept); i++) {
        ck_assert_msg(cJSON_Compare(cJSON_GetObjectItem(source, kept[i]),
                                    cJSON_GetObjectItem(glb->json, kept[i]), true),
                      "%s changed", kept[i]);
    }
    cJSON_Delete(source);
    free(text);
    assert_has_vertex("sail", 0.5, (rtk_dvec3){-0.5, 0, 0});
    assert_has_vertex("sail", 0.5, (rtk_dvec3){0.5, 2, 0});
    ck_assert_int_eq(glb_key_count(glb, 0, 0, "translation"), 2);
    ck_assert_ptr_null(glb_sampler(glb, 0, 0, "scale"));
    ck_assert_mem_eq(glb_bytes(glb, glb_item(glb->json, "images", 0)), "\x89PNG", 4);
    ck_assert_double_eq(glb_float(glb, glb_accessor(glb, glb_sampler(glb, 0, 0, "pointer"), "output"), 1), 1);
    ck_assert_int_eq(glb_int(glb_item(glb->json, "bufferViews", 0), "byteLength"), 2 * sizeof(float));
    ck_assert_str_eq(glb_text(cJSON_GetObjectItem(glb_item(glb->json, "animations", 0), "extras"), "author"),
                     "tests");

    assert_contains(convert("model.gltf --clip-name renamed"), "its channels that move no node are left out");
    convert("model.gltf --no-animation");
    ck_assert_ptr_null(cJSON_GetObjectItem(glb->json, "animations"));
    assert_has_vertex("sail", 0.5, (rtk_dvec3){-1, 0, 0});
    program_expect_refusal(1, "rotrack convert model.gltf -o out.glb --nodes sail", "keeps all of its nodes");
}
END_TEST

START_TEST(sources_merge_and_a_rtk_fits_node_for_node) {
    begin();
    edit("model.fbx", "s/a: 0,90/a: 0,-90/", "back.fbx");
    convert("back.fbx model.fbx");
    ck_assert_str_eq(glb_text(glb_item(glb->json, "animations", 0), "name"), "back");
    ck_assert_str_eq(glb_text(glb_item(glb->json, "animations", 1), "name"), "model");
    convert("back.fbx --skeleton model.fbx");
    assert_has_vertex("sleeve", 1, (rtk_dvec3){1, -2, 0.3});
    assert_has_vertex("face", 1, (rtk_dvec3){0, 2.1, 0.4});

    convert(CHARACTER " --no-animation");
    ck_assert_int_eq(count_of("animations"), 0);
    rtk_result *result;
    rtk_file file;
    const rtk_import_options options = {.up = RTK_AXIS_Y, .metres_per_unit = 1};
    ck_assert_int_eq(rtk_import_file(SOURCE_DIR "/samples/assets/character.fbx", &options, &result, NULL),
                     RTK_OK);
    ck_assert_int_eq(rtk_file_open(&file, result->data, result->size, NULL), RTK_OK);
    ck_assert_int_eq(count_of("nodes"), (int)file.node_count);
    float translations[64][3];
    rtk_pose_rest(&file, &(rtk_pose){.rotations = (float[64][4]){{0}}, .translations = translations});
    for (uint32_t node = 0; node < file.node_count; node++) {
        ck_assert_str_eq(glb_text(glb_item(glb->json, "nodes", (int)node), "name"),
                         rtk_node_name(&file, node));
        ck_assert_int_eq(glb_parent(glb, (int)node), rtk_node_parent(&file, node));
        ck_assert_double_eq_tol(glb_value(glb, 0, (int)node, "translation", 0).y, translations[node][1],
                                1e-6);
    }
    rtk_result_free(result);
}
END_TEST

START_TEST(a_folder_converts_with_the_settings_of_each_source) {
    begin();
    edit("model.fbx", "s/a: 0,90/a: 0,-90/", "maps/back.fbx");
    program_expect(0, "cp model.fbx maps && printf '[source back]\\nclip-name = retreat\\n' >set.ini");
    convert("maps/model.fbx maps --settings set.ini");
    ck_assert_int_eq(count_of("animations"), 2);
    ck_assert_str_eq(glb_text(glb_item(glb->json, "animations", 1), "name"), "retreat");
    convert("maps/back.fbx --settings set.ini");
    ck_assert_str_eq(glb_text(glb_item(glb->json, "animations", 0), "name"), "retreat");
    program_expect(2, "cp out.glb maps && rotrack convert maps -o maps/out.glb");
}
END_TEST

START_TEST(a_node_that_is_left_out_leaves_its_vertices_at_rest) {
    begin();
    convert("model.fbx --exclude-nodes arm,face");
    assert_has_vertex("sleeve", 1, (rtk_dvec3){3, 0, 0.3});
    assert_has_vertex("World", 0, (rtk_dvec3){0.1, 2, 0});
}
END_TEST

START_TEST(what_cannot_be_done_is_said) {
    begin();
    edit("model.fbx", "s/\"Linear\"/\"DualQuaternion\"/", "dual.fbx");
    assert_contains(convert("dual.fbx"), "mesh 'sleeve' (1 in all) has a dual quaternion skin");
    edit("dual.fbx", "s/DualQuaternion/Blend/", "blend.fbx");
    ck_assert_str_eq(convert("blend.fbx"), "");
    edit("model.fbx", "s/TransformLink/Other/", "unbound.fbx");
    assert_contains(convert("unbound.fbx"), "has a joint without a bind pose");
    assert_contains(convert("model.fbx --unit cm"), "have no effect");
    assert_contains(convert("arm.dae"), "the file has no mesh");
    assert_contains(convert("'" SOURCE_DIR "/tests/data/fbx/pivots.fbx' --loader /bin/true"),
                    "the file has no mesh");
    edit("model.fbx", "s/a: 0,0,0,200,/a: 0,0,0,1e99,/", "huge.fbx");
    program_expect_refusal(1, "rotrack convert huge.fbx -o out.glb",
                           "mesh 'sleeve': a vertex is NaN or infinite");
    program_expect_refusal(1, "rotrack convert model.fbx -o out.glb --max-unpacked-size 1KiB",
                           "--max-unpacked-size");
    program_expect_refusal(1, "rotrack convert model.fbx -o out.glb --loader /bin/true", "without an answer");
    program_expect_refusal(1, "rotrack convert absent.fbx -o out.glb", "absent.fbx: ");
    assert_contains(program_expect(2, "rotrack convert model.fbx -o out.gltf").err, "name the output .glb");
    program_expect(2, "rotrack convert model.fbx -o out.glb --depfile model.fbx");
    program_expect(1, "rotrack convert model.dae -o out.glb --depfile paint.tga");
}
END_TEST

TEST_SUITE("convert", an_fbx_skin_keeps_its_bind_pose_its_offset_and_unweighted_vertices,
           vertices_keep_their_attributes_and_materials,
           a_weight_passes_through_an_in_between_that_lies_between_frames,
           collada_skins_follow_their_own_skeletons_over_a_morph_and_beside_a_skew,
           textures_are_found_converted_or_embedded, a_file_that_is_no_image_stays_out,
           a_gltf_source_changes_only_in_its_animation, sources_merge_and_a_rtk_fits_node_for_node,
           a_folder_converts_with_the_settings_of_each_source,
           a_node_that_is_left_out_leaves_its_vertices_at_rest, what_cannot_be_done_is_said)
