#include "import/rig_keys.h"

#include <stdlib.h>

/* The prop never moves, and every clip starts far from the rest pose and from the others. */
static rtk_placement swaying(size_t clip, size_t node, double time) {
    double own = (double)node;
    if (time < 0) {
        return (rtk_placement){degrees_about(1, own, 2, 20 * own), {own, 40, 0}, {1, 1, 1}};
    }
    double wave = node == PROP ? 0.5 : sin(3 * time + own + 2 * (double)clip);
    double size = node == SPINE ? 1.5 + 0.3 * wave : 1;
    return (rtk_placement){degrees_about(own, 1, wave, 150 * (double)clip + 90 + 50 * wave),
                           {own + (node == HIPS ? 20 * wave : 0), 40, 2},
                           {size, size, size}};
}

typedef struct opened_clip {
    rtk_clip clip;
    void *unpacked;
} opened_clip;

static opened_clip open_clip(const imported *done, uint32_t index) {
    ck_assert_msg(done->status == RTK_OK, "%s", done->error.message);
    rtk_clip_info info;
    ck_assert(rtk_clip_describe(&done->file, index, &info));
    opened_clip opened = {.unpacked = malloc(info.unpack_size + 1)};
    ck_assert_int_eq(rtk_clip_open(&opened.clip, &done->file, index, opened.unpacked, info.unpack_size, NULL),
                     RTK_OK);
    return opened;
}

/* Applies the clip as the contract defines it. Without translations, the source's stand in, as in the metric.
 */
static void assert_applies(const rtk_clip *clip, size_t source_clip, size_t reference_clip,
                           double reference_time) {
    for (int frame = 0; frame < RIG_FRAMES; frame++) {
        double time = (double)frame / RIG_RATE;
        test_pose pose;
        rtk_pose view = pose_view(&pose);
        rtk_clip_sample(clip, time, RTK_WRAP_CLAMP, &view);
        rtk_placement applied[RIG_NODES];
        rtk_placement source[RIG_NODES];
        for (uint32_t node = 0; node < RIG_NODES; node++) {
            rtk_placement reference = swaying(reference_clip, node, reference_time);
            rtk_placement base =
                clip->info.channels == RTK_CHANNELS_TRS ? reference : swaying(source_clip, node, time);
            rtk_placement difference =
                placement_of(pose.rotations[node], pose.translations[node], pose.scales[node]);
            applied[node] = (rtk_placement){rtk_dquat_mul(reference.rotation, difference.rotation),
                                            rtk_dvec3_add(base.position, difference.position),
                                            rtk_dvec3_mul(base.scale, difference.scale)};
            rtk_transform alone;
            ck_assert(rtk_clip_sample_node(clip, node, time, RTK_WRAP_CLAMP, &alone));
            ck_assert_mem_eq(alone.rotation, pose.rotations[node], sizeof alone.rotation);
            ck_assert_mem_eq(alone.translation, pose.translations[node], sizeof alone.translation);
            ck_assert_mem_eq(alone.scale, pose.scales[node], sizeof alone.scale);
            ck_assert(frame > 0 || pose.rotations[node][3] >= 0);
        }
        chain_rig(applied);
        source_world(swaying, source_clip, time, source);
        for (size_t node = 0; node < RIG_NODES; node++) {
            ck_assert_double_lt(shell_error(applied[node], source[node]), RIG_BOUND);
        }
    }
}

START_TEST(the_reference_with_the_clip_applied_is_the_source) {
    const char *const references[] = {"first", "rest", "c"};
    rtk_additive kind = (rtk_additive)(1 + _i % 3);
    imported done = {0};
    import_rig(swaying, 3, RTK_AXIS_Y,
               (rtk_import_options){.additive = references[_i % 3],
                                    .profile = (rtk_profile)(1 + _i / 3 % 3),
                                    .channels = (rtk_channels)(1 + _i / 9)},
               &done);
    for (uint32_t index = 0; index < 2; index++) {
        opened_clip opened = open_clip(&done, index);
        ck_assert_int_eq(opened.clip.info.additive, kind);
        assert_applies(&opened.clip, index, kind == RTK_ADDITIVE_CLIP ? 2 : index,
                       kind == RTK_ADDITIVE_REST ? -1 : 0);
        free(opened.unpacked);
    }
    ck_assert_uint_eq(done.file.format_minor, 1);
    imported_release(&done);
}
END_TEST

START_TEST(what_never_differs_is_exactly_no_difference) {
    imported done = {0};
    import_rig(
        swaying, 1, RTK_AXIS_Y,
        (rtk_import_options){.additive = "first", .profile = (rtk_profile)_i, .channels = RTK_CHANNELS_TRS},
        &done);
    test_pose pose = local_pose_at(&done, 0.71);
    ck_assert_mem_eq(pose.rotations[PROP], ((float[]){0, 0, 0, 1}), sizeof(float[4]));
    ck_assert_mem_eq(pose.translations[HAND], ((float[]){0, 0, 0}), sizeof(float[3]));
    ck_assert_mem_eq(pose.scales[HAND], ((float[]){1, 1, 1}), sizeof(float[3]));
    imported_release(&done);
}
END_TEST

START_TEST(the_reference_clip_keeps_whole_poses_and_need_not_be_kept) {
    imported done = {0};
    import_rig(swaying, 2, RTK_AXIS_Y, (rtk_import_options){.additive = "a"}, &done);
    ck_assert_int_eq(done.clip.info.additive, RTK_ADDITIVE_NONE);
    assert_contains(done.host.notes, "clip 'a' is the additive reference");
    imported_release(&done);

    done = (imported){0};
    import_rig(swaying, 2, RTK_AXIS_Y,
               (rtk_import_options){.additive = "a", .clips = (const char *[]){"b"}, .clip_count = 1}, &done);
    ck_assert_uint_eq(done.file.clip_count, 1);
    assert_applies(&done.clip, 1, 0, 0);
    imported_release(&done);
}
END_TEST

START_TEST(a_chain_of_references_imports_and_a_cycle_fails) {
    const rtk_clip_rule rules[] = {{.pattern = "a", .additive = "b"},
                                   {.pattern = "b", .additive = "c"},
                                   {.pattern = "c", .additive = "a"}};
    imported done = {0};
    import_rig(swaying, 3, RTK_AXIS_Y, (rtk_import_options){.clip_rules = rules, .clip_rule_count = 2},
               &done);
    ck_assert_int_eq(done.status, RTK_OK);
    assert_applies(&done.clip, 0, 1, 0);
    imported_release(&done);

    done = (imported){0};
    import_rig(swaying, 3, RTK_AXIS_Y, (rtk_import_options){.clip_rules = rules, .clip_rule_count = 3},
               &done);
    ck_assert_int_eq(done.status, RTK_ERROR_ARGUMENT);
    assert_contains(done.error.message, "clip 'c': its additive reference 'a' leads back to it, in a cycle");
    imported_release(&done);

    done = (imported){0};
    import_rig(swaying, 1, RTK_AXIS_Y, (rtk_import_options){.additive = "idle"}, &done);
    ck_assert_int_eq(done.status, RTK_ERROR_ARGUMENT);
    assert_contains(done.error.message, "no clip 'idle'");
    imported_release(&done);
}
END_TEST

static rtk_placement appearing(size_t clip, size_t node, double time) {
    rtk_placement local = swaying(clip, node, time);
    double size = node != PROP || time < 0 ? 1 : time;
    local.scale = (rtk_dvec3){size, size, size};
    return local;
}

START_TEST(no_ratio_leaves_a_zero_scale) {
    imported done = {0};
    import_rig(appearing, 1, RTK_AXIS_Y,
               (rtk_import_options){.additive = "first", .channels = RTK_CHANNELS_TRS}, &done);
    ck_assert_int_eq(done.status, RTK_ERROR_ARGUMENT);
    assert_contains(done.error.message, "node 'prop': its scale is zero in the reference pose");
    imported_release(&done);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {the_reference_clip_keeps_whole_poses_and_need_not_be_kept,
                                  a_chain_of_references_imports_and_a_cycle_fails,
                                  no_ratio_leaves_a_zero_scale};
    Suite *suite = suite_of("additive clips", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, the_reference_with_the_clip_applied_is_the_source, 0, 17);
    suite_add_loop(suite, what_never_differs_is_exactly_no_difference, RTK_PROFILE_RUNTIME, RTK_PROFILE_RAW);
    return suite;
}
