#include "formats/detect.h"
#include "support/loading.h"

#define SKINNED DATA "skinned.dae"

static loading *load_with_skins(const char *path, rtk_curves curves) {
    loading *it = begin_loading();
    it->options = (rtk_load_options){.curves = curves, .wants_skins = true};
    return load_path(it, path);
}

static void expect_skinned_scene(loading *it) {
    static const char *const names[] = {"rig", "twin", "twin", "nameless", "hand", "prop", "body"};
    const double reaches[] = {0, 2 * 3, 2 * 4, 2 * 5, 2 * hypot(20 - 8, 5), 2 * hypot(20, 5), 0};
    ck_assert_uint_eq(it->scene.nodes.count, RTK_COUNT_OF(names));
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        ck_assert_str_eq(it->scene.nodes.items[i].name, names[i]);
        ck_assert_double_eq_tol(it->scene.nodes.items[i].skin_reach, reaches[i], 1e-4);
    }
    ck_assert_double_eq_tol(it->scene.coordinates.metres_per_unit, 0.0254, 1e-15);
    ck_assert_int_eq(it->scene.coordinates.up, RTK_AXIS_Z);
    double angle = 80 * RTK_RADIANS_PER_DEGREE;
    expect_vector(world_at(it, 0, 1, 1).axes[0], 2, 0, 0);
    expect_vector(world_at(it, 0, 1, 2).axes[0], 2 * cos(angle), 2 * sin(angle), 0);
    expect_vector(world_at(it, 0, 1, 2).origin, 20, 0, 0);
    end_loading(it);
}

START_TEST(skins_find_nodes_with_shared_or_missing_names) {
    expect_skinned_scene(expect_clean(load_with_skins(SKINNED, RTK_CURVES_NATIVE)));
}
END_TEST

/* Its default is the identity. With Assimp's own curves the bind pose is lost, and the rest pose stands in.
 */
START_TEST(a_skin_may_lack_its_bind_shape) {
    static const char shape[] = "<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>";
    loading *it = begin_loading();
    it->options.wants_skins = true;
    expect_skinned_scene(expect_clean(load_edited(it, SKINNED, shape, "")));
    it = begin_loading();
    it->options.wants_skins = true;
    it->options.curves = RTK_CURVES_ASSIMP;
    expect_warning(load_edited(it, SKINNED, shape, ""), "Assimp's keys for COLLADA");
    ck_assert_double_eq_tol(it->scene.nodes.items[2].skin_reach, hypot(2 * 10 - 10, 4), 1e-4);
    end_loading(it);
}
END_TEST

START_TEST(assimps_collada_keys_keep_the_files_names_axes_and_units) {
    expect_skinned_scene(
        expect_warning(load_with_skins(SKINNED, RTK_CURVES_ASSIMP), "Assimp's keys for COLLADA"));
}
END_TEST

START_TEST(assimps_fbx_scene_is_the_readers) {
    loading *own = expect_clean(load_with_skins(SAMPLES "character.fbx", RTK_CURVES_NATIVE));
    loading *assimps =
        expect_warning(load_with_skins(SAMPLES "character.fbx", RTK_CURVES_ASSIMP), "Assimp's keys for FBX");
    ck_assert_uint_eq(assimps->scene.nodes.count, own->scene.nodes.count);
    ck_assert_double_eq(assimps->scene.stated_rate, 30);
    ck_assert_double_eq(assimps->scene.coordinates.metres_per_unit, own->scene.coordinates.metres_per_unit);
    ck_assert_int_eq(assimps->scene.coordinates.front, own->scene.coordinates.front);
    ck_assert_int_eq(assimps->scene.coordinates.handedness, own->scene.coordinates.handedness);
    for (size_t i = 0; i < own->scene.nodes.count; i++) {
        rtk_dvec3 origin = world_at(own, RTK_REST_POSE, 0, i).origin;
        size_t twin = node_named(assimps, own->scene.nodes.items[i].name);
        expect_vector(world_at(assimps, RTK_REST_POSE, 0, twin).origin, origin.x, origin.y, origin.z);
    }
    end_loading(assimps);
    end_loading(own);
}
END_TEST

START_TEST(one_character_has_one_skin_in_both_formats) {
    loading *fbx = expect_clean(load_with_skins(SAMPLES "character.fbx", RTK_CURVES_NATIVE));
    loading *dae = expect_clean(load_with_skins(SAMPLES "character.dae", RTK_CURVES_NATIVE));
    int skinned = 0;
    for (size_t i = 0; i < dae->scene.nodes.count; i++) {
        const rtk_scene_node *node = &dae->scene.nodes.items[i];
        if (node->skin_reach > 0) {
            ck_assert_double_eq_tol(fbx->scene.nodes.items[node_named(fbx, node->name)].skin_reach,
                                    node->skin_reach, 1e-4);
            skinned++;
        }
    }
    ck_assert_int_gt(skinned, 10);
    end_loading(dae);
    end_loading(fbx);
}
END_TEST

START_TEST(a_scene_that_assimp_refuses_still_moves) {
    end_loading(
        expect_clean(load_edited(begin_loading(), SKINNED, "source=\"#points\"", "source=\"#lost\"")));
    loading *it = begin_loading();
    it->options.wants_skins = true;
    expect_warning(load_edited(it, SKINNED, "source=\"#points\"", "source=\"#lost\""), "no skin is known");
    ck_assert_uint_eq(it->scene.nodes.count, 7);
    ck_assert_double_eq(it->scene.clips.items[0].end, 1);
    end_loading(it);
}
END_TEST

START_TEST(the_readers_refusal_stands) {
    expect_failure(load_edited(begin_loading(), SKINNED, ">0 80<", ">0 80,5<"), RTK_ERROR_MALFORMED, "80,5");
}
END_TEST

START_TEST(another_format_has_assimps_keys_and_rests_where_it_has_none) {
    loading *it =
        expect_warning(load_path(begin_loading(), DATA "no_tick_rate.x"), "25 ticks a second were assumed");
    ck_assert_double_eq(it->scene.clips.items[0].end, 2);
    ck_assert_double_eq(it->scene.coordinates.metres_per_unit, 0.01);
    rtk_affine halfway = world_at(it, 0, 1, node_named(it, "wheel"));
    expect_vector(halfway.axes[0], 2, 0, 0);
    expect_vector(halfway.origin, 4, 0, 0);
    end_loading(it);
}
END_TEST

static const char *const EVERY_FORMAT[] = {SAMPLES "character.fbx", SKINNED, DATA "samplers.gltf",
                                           DATA "arm.bvh", DATA "no_tick_rate.x"};

START_TEST(content_decides_whatever_the_name) {
    static const char *const names[] = {"été 走る", "UPPER.DAE", "wrong.fbx", "wrong.obj"};
    program_enter_scratch();
    for (size_t i = 0; i < RTK_COUNT_OF(EVERY_FORMAT); i++) {
        loading *proper = load_path(begin_loading(), EVERY_FORMAT[i]);
        for (size_t k = 0; k < RTK_COUNT_OF(names); k++) {
            program_expect(0, "cp '%s' '%s'", EVERY_FORMAT[i], names[k]);
            loading *it = load_path(begin_loading(), names[k]);
            ck_assert_str_eq(it->context.error.message, "");
            ck_assert_str_eq(it->host.warnings, proper->host.warnings);
            ck_assert_uint_eq(it->scene.nodes.count, proper->scene.nodes.count);
            ck_assert_uint_gt(it->scene.clips.count, 0);
            end_loading(it);
        }
        end_loading(proper);
    }
}
END_TEST

START_TEST(the_probe_needs_only_a_files_start) {
    for (size_t i = 0; i < 4; i++) {
        char *text = program_read_text(EVERY_FORMAT[i]);
        ck_assert(rtk_probe_format((const uint8_t *)text, 256));
        free(text);
    }
    ck_assert(!rtk_probe_format(NULL, 0));
    ck_assert(!rtk_probe_format((const uint8_t *)"{\"name\": 1}", 11));
}
END_TEST

START_TEST(what_is_no_source_gets_a_clear_line) {
    static const struct {
        const char *command;
        rtk_status status;
        const char *part;
    } rows[] = {
        {"true", RTK_ERROR_IO, "no such file"},
        {"mkdir in.fbx", RTK_ERROR_IO, "it is a directory"},
        {": >in.fbx", RTK_ERROR_MALFORMED, "the file is empty"},
        {"printf Kay >in.fbx", RTK_ERROR_UNSUPPORTED, "the name says FBX but the content does not"},
        {"echo 'version https://git-lfs.github.com/spec/v1' >in.fbx", RTK_ERROR_UNSUPPORTED, "git lfs pull"},
        {"printf '\\211RTK\\r\\n\\032\\n' >in.fbx", RTK_ERROR_UNSUPPORTED, "this is an .rtk"},
        {"iconv -t UTF-16 '" DATA "arm.bvh' >in.fbx", RTK_ERROR_UNSUPPORTED, "save it as UTF-8"},
        {"head -c 9000 '" SAMPLES "character.fbx' >in.fbx", RTK_ERROR_MALFORMED, "in.fbx"}};
    program_enter_scratch();
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        program_expect(0, "rm -rf in.fbx; %s", rows[i].command);
        loading *it = begin_loading();
        it->context.source_name = "in.fbx";
        expect_failure(load_path(it, "in.fbx"), rows[i].status, rows[i].part);
    }
    expect_failure(load_text(begin_loading(), "Dear reader,\n"), RTK_ERROR_UNSUPPORTED, "unknown format");
}
END_TEST

START_TEST(limits_hold_for_every_format) {
    for (size_t i = 0; i < 4; i++) {
        loading *it = begin_loading();
        it->context.limits.nodes = 3;
        expect_failure(load_path(it, EVERY_FORMAT[i]), RTK_ERROR_LIMIT, "--max-nodes");
        it = begin_loading();
        it->context.limits.file_bytes = 100;
        expect_failure(load_path(it, EVERY_FORMAT[i]), RTK_ERROR_LIMIT, "--max-file-size");
    }
}
END_TEST

static rtk_status try_loading(test_host *host, const void *path) {
    rtk_context context = test_host_context(host);
    rtk_scene scene = {0};
    rtk_load_scene(&context, &(rtk_source){.path = path}, &(rtk_load_options){.wants_skins = true}, &scene);
    rtk_scene_release(&context, &scene);
    return context.error.status;
}

START_TEST(every_allocation_may_fail) {
    fail_each_allocation(try_loading, SKINNED);
    fail_each_allocation(try_loading, DATA "samplers.gltf");
}
END_TEST

TEST_SUITE("scene", skins_find_nodes_with_shared_or_missing_names, a_skin_may_lack_its_bind_shape,
           assimps_collada_keys_keep_the_files_names_axes_and_units, assimps_fbx_scene_is_the_readers,
           one_character_has_one_skin_in_both_formats, a_scene_that_assimp_refuses_still_moves,
           the_readers_refusal_stands, another_format_has_assimps_keys_and_rests_where_it_has_none,
           content_decides_whatever_the_name, the_probe_needs_only_a_files_start,
           what_is_no_source_gets_a_clear_line, limits_hold_for_every_format, every_allocation_may_fail)
