#include "support/imported.h"

#include "import/arguments.h"
#include "import/pipeline.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>

static void evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world) {
    (void)scratch;
    const formula_scene *formula = scene->motion;
    for (size_t node = 0; node < formula->node_count; node++) {
        world[node] = formula->local(node, clip == RTK_REST_POSE ? 0 : time);
    }
    rtk_scene_accumulate(scene, world);
}

static bool list_steps(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps) {
    (void)clip;
    const formula_scene *formula = scene->motion;
    for (size_t i = 0; i < formula->step_count; i++) {
        if (!RTK_PUSH(context, NULL, steps, formula->steps[i])) {
            return false;
        }
    }
    return true;
}

static bool make_scene(rtk_context *context, const formula_scene *formula, rtk_scene *scene) {
    *scene = (rtk_scene){.coordinates = rtk_coordinates_usual(RTK_AXIS_Y, 0.01),
                         .motion = formula,
                         .evaluate = evaluate,
                         .list_steps = list_steps};
    for (size_t node = 0; node < formula->node_count; node++) {
        char name[24];
        int length = snprintf(name, sizeof name, "n%zu", node);
        if (!rtk_scene_add_node(context, scene, name, (size_t)length, (int32_t)node - 1)) {
            return false;
        }
    }
    if (!rtk_scene_add_clip(context, scene, "take", 4, 0, formula->duration)) {
        return false;
    }
    scene->clips.items[0].rate = 24;
    scene->clips.items[0].is_keyed_on_every_frame = formula->is_keyed_on_every_frame;
    return true;
}

static void open_result(imported *out) {
    if (out->status != RTK_OK) {
        ck_assert_ptr_null(out->result);
        return;
    }
    rtk_error error;
    ck_assert_msg(rtk_file_open(&out->file, out->result->data, out->result->size, &error) == RTK_OK, "%s",
                  error.message);
    ck_assert_uint_le(out->file.node_count, MOST_TEST_NODES);
    rtk_clip_info info;
    ck_assert(rtk_clip_describe(&out->file, 0, &info));
    out->unpacked = malloc(info.unpack_size + 1);
    ck_assert_int_eq(rtk_clip_open(&out->clip, &out->file, 0, out->unpacked, info.unpack_size, NULL), RTK_OK);
}

void import_formula(const formula_scene *formula, rtk_import_options options, imported *out) {
    options.struct_size = options.struct_size ? options.struct_size : sizeof options;
    options.host = test_host_callbacks(&out->host);
    rtk_context context;
    rtk_import_options accepted;
    rtk_scene scene = {0};
    rtk_owned_result *owned = NULL;
    bool done = rtk_accept_options(&context, "formula", &options, &accepted) &&
                make_scene(&context, formula, &scene) &&
                rtk_import_scene(&context, &scene, &accepted, NULL, &owned);
    rtk_scene_release(&context, &scene);
    out->status = rtk_result_finish(&context, owned, done, &out->result, &out->error);
    open_result(out);
}

void import_keys(const rtk_keys *keys, rtk_import_options options, imported *out) {
    options.struct_size = options.struct_size ? options.struct_size : sizeof options;
    options.host = test_host_callbacks(&out->host);
    out->status = rtk_import_keys(keys, &options, &out->result, &out->error);
    open_result(out);
}

void import_path(const char *path, rtk_import_options options, imported *out) {
    options.struct_size = options.struct_size ? options.struct_size : sizeof options;
    options.host = test_host_callbacks(&out->host);
    out->status = rtk_import_file(path, &options, &out->result, &out->error);
    open_result(out);
}

void imported_release(imported *done) {
    rtk_result_free(done->result);
    free(done->unpacked);
    ck_assert_int_eq(done->host.live_blocks, 0);
}

rtk_pose pose_view(test_pose *pose) {
    return (rtk_pose){pose->rotations, pose->translations, pose->scales};
}

test_pose local_pose_at(const imported *done, double time) {
    ck_assert_msg(done->status == RTK_OK, "%s", done->error.message);
    test_pose pose = {0};
    rtk_pose view = pose_view(&pose);
    rtk_clip_sample(&done->clip, time, RTK_WRAP_CLAMP, &view);
    return pose;
}

test_pose world_pose_at(const imported *done, double time) {
    test_pose pose = local_pose_at(done, time);
    rtk_pose view = pose_view(&pose);
    rtk_pose_to_world(&done->file, &view);
    return pose;
}

double degrees_apart(const float rotation[4], rtk_dquat expected) {
    return rtk_dquat_angle(rtk_dquat_load(rotation), expected) / RTK_RADIANS_PER_DEGREE;
}

double distance_apart(const float point[3], rtk_dvec3 expected) {
    return rtk_dvec3_length(rtk_dvec3_sub(rtk_dvec3_load(point), expected));
}

rtk_dquat degrees_about(double x, double y, double z, double degrees) {
    rtk_dvec3 axis = {x, y, z};
    return rtk_dquat_from_axis_angle(rtk_dvec3_scale(axis, 1 / rtk_dvec3_length(axis)),
                                     degrees * RTK_RADIANS_PER_DEGREE);
}
