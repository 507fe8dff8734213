/* Imports and verifies sets of the rigs of rig_file.h, from memory. */
#ifndef RTK_TESTS_IMPORT_RIG_SET_H
#define RTK_TESTS_IMPORT_RIG_SET_H

#include "import/rig_file.h"
#include "support/imported.h"

typedef struct rig_set {
    rig_file files[4], skeleton;
    rtk_merge_source sources[4];
    size_t count;
    rtk_import_options options;
    imported done;
} rig_set;

static inline void set_add(rig_set *set, const char *path, const rig *source) {
    rig_file *file = &set->files[set->count];
    *file = rig_file_of(source);
    set->sources[set->count++] =
        (rtk_merge_source){.path = path, .data = file->text, .size = strlen(file->text)};
}

static inline void set_skeleton(rig_set *set, const rig *skeleton) {
    set->skeleton = rig_file_of(skeleton);
    set->options.skeleton_data = set->skeleton.text;
    set->options.skeleton_size = strlen(set->skeleton.text);
}

static inline rtk_status set_import(rig_set *set) {
    imported *done = &set->done;
    rtk_result_free(done->result);
    ck_assert_int_eq(done->host.live_blocks, 0);
    *done = (imported){0};
    set->options.struct_size = sizeof set->options;
    set->options.host = test_host_callbacks(&done->host);
    const rtk_merge_source *first = set->sources;
    done->status = set->count > 1
                       ? rtk_import_merged(first, set->count, &set->options, &done->result, &done->error)
                       : rtk_import_memory(first->data, first->size, first->path, &set->options,
                                           &done->result, &done->error);
    if (done->status == RTK_OK) {
        ck_assert_int_eq(rtk_file_open(&done->file, done->result->data, done->result->size, NULL), RTK_OK);
    }
    return done->status;
}

static inline rtk_status set_verify(rig_set *set) {
    rtk_import_options options = set->options;
    options.host = (rtk_host){0};
    return rtk_verify_merged(set->sources, set->count, &set->done.file, &options, NULL, &set->done.error);
}

/* Asserts that the set imports, verifies, and gives these clips, each followed by a space. */
static inline void set_expect(rig_set *set, const char *clips) {
    ck_assert_msg(set_import(set) == RTK_OK, "%s", set->done.error.message);
    rig_file names = {""};
    for (uint32_t i = 0; i < set->done.result->clip_count; i++) {
        rig_print(&names, "%s ", set->done.result->clips[i]->name);
    }
    ck_assert_str_eq(names.text, clips);
    ck_assert_msg(set_verify(set) == RTK_OK, "%s", set->done.error.message);
}

static inline void set_expect_refusal(rig_set *set, rtk_status status, const char *part) {
    ck_assert_int_eq(set_import(set), status);
    assert_contains(set->done.error.message, part);
}

static inline rtk_transform set_world(rig_set *set, const char *clip, const char *name, double time) {
    imported *done = &set->done;
    ck_assert_int_eq(
        rtk_clip_open(&done->clip, &done->file, (uint32_t)rtk_clip_find(&done->file, clip), NULL, 0, NULL),
        RTK_OK);
    int32_t node = rtk_node_find(&done->file, name);
    ck_assert_int_ge(node, 0);
    test_pose pose = world_pose_at(done, time);
    rtk_transform world;
    memcpy(world.rotation, pose.rotations[node], sizeof world.rotation);
    memcpy(world.translation, pose.translations[node], sizeof world.translation);
    memcpy(world.scale, pose.scales[node], sizeof world.scale);
    return world;
}

/* The default bound is 0.1 mm at 3 cm: a fifth of a degree. */
static inline void assert_world(rtk_transform world, rtk_dquat rotation, rtk_dvec3 centimetres) {
    ck_assert_double_lt(degrees_apart(world.rotation, rotation), 0.2);
    ck_assert_double_lt(distance_apart(world.translation, centimetres), 0.0101);
}

static inline rtk_dquat about_z(double degrees) {
    return degrees_about(0, 0, 1, degrees);
}

#endif
