/* Blend shape weights and custom properties, in each format that has them. */
#include "support/loading.h"

#define FBX SOURCE_DIR "/tests/data/fbx/floats.fbx"
#define GLTF DATA "morphs.gltf"
#define COLLADA SOURCE_DIR "/tests/data/collada/floats.dae"

enum {
    MOST_FLOATS = 16
};

static const rtk_scene_float *float_named(const loading *it, const char *name) {
    for (size_t i = 0; i < it->scene.floats.count; i++) {
        if (strcmp(it->scene.floats.items[i].name, name) == 0) {
            return &it->scene.floats.items[i];
        }
    }
    ck_abort_msg("no float is named %s", name);
    return NULL;
}

static void expect_float(const loading *it, size_t clip, const char *name, double time, double expected) {
    double values[MOST_FLOATS];
    ck_assert_uint_le(it->scene.floats.count, MOST_FLOATS);
    void *scratch = malloc(it->scene.scratch_size + 1);
    it->scene.evaluate_floats(&it->scene, clip, time, scratch, values);
    free(scratch);
    double value = values[float_named(it, name) - it->scene.floats.items];
    ck_assert_msg(fabs(value - expected) < 1e-6, "%s at %g s is %g, not %g", name, time, value, expected);
}

/* `names` has a space after each, and a star before a blend weight's. */
static void expect_names(const loading *it, const char *names) {
    char found[512] = "";
    for (size_t i = 0; i < it->scene.floats.count; i++) {
        const rtk_scene_float *listed = &it->scene.floats.items[i];
        size_t used = strlen(found);
        snprintf(found + used, sizeof found - used, "%s%s ", listed->is_blend_weight ? "*" : "",
                 listed->name);
    }
    ck_assert_str_eq(found, names);
}

static void expect_steps_only_at(loading *it, size_t clip, double time) {
    rtk_time_list steps = {0};
    ck_assert(it->scene.list_steps(&it->context, &it->scene, clip, &steps));
    ck_assert_uint_eq(steps.count, 0);
    ck_assert(it->scene.list_float_steps(&it->context, &it->scene, clip, &steps));
    rtk_time_list_sort(&steps);
    ck_assert_uint_eq(steps.count, 1);
    ck_assert_double_eq(steps.items[0], time);
    rtk_release(&it->context, steps.items);
}

/* The file imports without a word, and only using that float fails. Ends the loading. */
static void expect_fault_only_in(loading *it, const char *name, rtk_status status, const char *part) {
    expect_clean(it);
    for (size_t i = 0; i < it->scene.floats.count; i++) {
        const rtk_scene_float *other = &it->scene.floats.items[i];
        ck_assert(other == float_named(it, name) || rtk_scene_float_is_usable(&it->context, other));
    }
    ck_assert(!rtk_scene_float_is_usable(&it->context, float_named(it, name)));
    expect_failure(it, status, part);
}

START_TEST(fbx_lists_every_shape_and_the_keyed_custom_properties) {
    loading *it = expect_clean(load_path(begin_loading(), FBX));
    expect_names(it, "*face.smile *face.frown face.mood face.tint.X face.tint.Y face.tint.Z *twin.smile "
                     "*twin.frown *old.wink ");
    expect_float(it, RTK_REST_POSE, "face.smile", 0, 0.1);
    expect_float(it, RTK_REST_POSE, "face.mood", 0, 3);
    expect_float(it, RTK_REST_POSE, "old.wink", 0, 0.3);
    ck_assert_double_eq(float_named(it, "twin.frown")->rest, 0.25);
    ck_assert(float_named(it, "twin.smile")->is_animated && !float_named(it, "twin.frown")->is_animated);
    ck_assert_uint_eq(it->scene.clips.items[0].curves.count, 1);
    ck_assert(!it->scene.clips.items[0].needs_floats);
    end_loading(it);
}
END_TEST

START_TEST(fbx_floats_have_layers_steps_and_extrapolation) {
    loading *it = load_path(begin_loading(), FBX);
    expect_float(it, 0, "face.smile", 1, (40 + 0.5 * 20) / 100);
    expect_float(it, 0, "twin.smile", 1, (40 + 0.5 * 20) / 100);
    expect_float(it, 0, "face.frown", 1, 0.25);
    expect_float(it, 0, "old.wink", 1, 0.75);
    expect_float(it, 0, "face.mood", 1.49, 1);
    expect_float(it, 0, "face.mood", 1.5, 6);
    expect_float(it, 0, "face.tint.X", 2.25, 2.25);
    expect_float(it, 0, "face.tint.Y", 2.25, 0.5);
    expect_float(it, 0, "face.tint.Z", 2.25, 1);
    expect_steps_only_at(it, 0, 1.5);
    end_loading(it);
}
END_TEST

START_TEST(gltf_weights_are_split_by_target) {
    loading *it = expect_clean(load_path(begin_loading(), GLTF));
    expect_names(it, "*face.smile *face.target1 *twin.smile *twin.target1 face.mood ");
    expect_float(it, RTK_REST_POSE, "face.smile", 0, 0.25);
    expect_float(it, 0, "twin.smile", 0.5, 0.75);
    expect_float(it, 0, "face.smile", 0.5, 0.25);
    expect_float(it, 0, "face.target1", 0.5, 0.75);
    /* Halfway along a Hermite span: the mean of the keys, plus an eighth of the span times the slope out. */
    expect_float(it, 1, "twin.smile", 1, 0.5 + 2 * 3 / 8.0);
    expect_float(it, 1, "twin.target1", 1, 0.5);
    ck_assert(!it->scene.clips.items[0].needs_floats && it->scene.clips.items[1].needs_floats);
    ck_assert_ptr_ne(it->scene.clips.items[0].curves.items[0].times,
                     it->scene.clips.items[0].float_curves.items[0].times);
    end_loading(it);
}
END_TEST

START_TEST(gltf_pointers_reach_one_weight_or_an_extra) {
    loading *it = load_path(begin_loading(), GLTF);
    expect_float(it, 0, "face.mood", 0, 5);
    expect_float(it, 2, "face.mood", 1.9, 3);
    expect_float(it, 2, "twin.target1", 2, 9);
    expect_float(it, 2, "twin.smile", 2, 0.75);
    expect_steps_only_at(it, 2, 2);
    end_loading(it);
}
END_TEST

START_TEST(collada_has_morph_weights_and_custom_properties) {
    loading *it = expect_clean(load_path(begin_loading(), COLLADA));
    expect_names(it, "*face.frown *face.smile *twin.frown *twin.smile face.mood twin.glow ");
    expect_float(it, RTK_REST_POSE, "face.mood", 0, 3);
    expect_float(it, 0, "twin.frown", 0.5, 0.25);
    expect_float(it, 0, "face.smile", 1.5, 0.75);
    expect_float(it, 0, "twin.smile", 1.5, 0.75);
    expect_float(it, 0, "twin.glow", 1.5, 3);
    ck_assert(float_named(it, "twin.smile")->is_animated);
    ck_assert_double_eq(it->scene.clips.items[0].end, 2);
    expect_steps_only_at(it, 0, 1.5);
    end_loading(it);
}
END_TEST

START_TEST(a_file_with_only_floats_has_its_clip) {
    loading *its[] = {load_edited(begin_loading(), FBX, "C: \"OP\",31,30, \"d|X\"", ""),
                      load_edited(begin_loading(), COLLADA, "face/t.X", "face/visibility")};
    for (size_t i = 0; i < 2; i++) {
        const rtk_scene *scene = &expect_clean(its[i])->scene;
        ck_assert_uint_eq(scene->clips.count, 1);
        ck_assert(scene->clips.items[0].needs_floats);
        ck_assert_double_eq(scene->clips.items[0].end, 4);
        end_loading(its[i]);
    }
}
END_TEST

START_TEST(a_damaged_curve_harms_only_its_float) {
    expect_fault_only_in(load_edited(begin_loading(), FBX, "a: 1,6", "a: 1,NaN"), "face.mood",
                         RTK_ERROR_NOT_FINITE, "float 'face.mood': line");
    expect_fault_only_in(load_edited(begin_loading(), COLLADA, ">1 6<", ">1 6,5<"), "face.mood",
                         RTK_ERROR_MALFORMED, "has a comma");
    loading *it = expect_clean(load_edited(begin_loading(), GLTF, "\"count\": 12", "\"count\": 11"));
    ck_assert(!rtk_scene_float_is_usable(&it->context, float_named(it, "twin.smile")));
    expect_failure(it, RTK_ERROR_MALFORMED, "need 12 values");
}
END_TEST

START_TEST(a_doubt_is_told_only_of_a_float_that_is_used) {
    loading *it = expect_clean(load_edited(begin_loading(), COLLADA, ">STEP<", ">BSPLINE<"));
    ck_assert(rtk_scene_float_is_usable(&it->context, float_named(it, "face.mood")));
    end_loading(expect_warning(it, "'BSPLINE' is not evaluated"));
}
END_TEST

TEST_SUITE("floats", fbx_lists_every_shape_and_the_keyed_custom_properties,
           fbx_floats_have_layers_steps_and_extrapolation, gltf_weights_are_split_by_target,
           gltf_pointers_reach_one_weight_or_an_extra, collada_has_morph_weights_and_custom_properties,
           a_file_with_only_floats_has_its_clip, a_damaged_curve_harms_only_its_float,
           a_doubt_is_told_only_of_a_float_that_is_used)
