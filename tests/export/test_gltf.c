#include "encode/placement.h"
#include "export/glb_player.h"
#include "export/gltf/gltf.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/test_host.h"

enum {
    NODES = 5,
    FRAMES = 6,
    RATE = 30
};

static const int32_t parents[NODES] = {-1, 0, 1, 1, -1};

/* Frame FRAMES is the rest pose. */
typedef struct rig {
    float rotations[FRAMES + 1][NODES][4], translations[FRAMES + 1][NODES][3], scales[FRAMES + 1][NODES][3];
} rig;

typedef struct exported {
    test_host host;
    rtk_context context;
    rtk_buffer bytes;
    glb_player glb;
} exported;

/* Leaves may be stretched, since they pass it on to nothing. */
static void make_rig(rig *made, bool only_turns) {
    uint64_t seed = 7;
    for (int frame = FRAMES; frame >= 0; frame--) {
        for (int node = 0; node < NODES; node++) {
            rtk_dquat q = random_rotation(&seed);
            memcpy(made->rotations[frame][node], (float[]){(float)q.x, (float)q.y, (float)q.z, (float)q.w},
                   16);
            double size = random_between(&seed, 0.5, 2) * (node == 1 ? -1 : 1);
            for (int i = 0; i < 3; i++) {
                bool rests = only_turns && frame < FRAMES;
                made->translations[frame][node][i] =
                    rests ? made->translations[FRAMES][node][i] : (float)random_between(&seed, -1, 1);
                made->scales[frame][node][i] =
                    rests ? made->scales[FRAMES][node][i] : (float)(size + (node > 1 ? 0.25 * i : 0));
            }
        }
    }
}

/* As an engine composes it. */
static rtk_affine rig_world(const rig *from, int frame, int node) {
    const rtk_placement origin = RTK_PLACEMENT_IDENTITY;
    rtk_placement world[NODES];
    for (int i = 0; i < NODES; i++) {
        world[i] =
            rtk_placement_child(parents[i] < 0 ? &origin : &world[parents[i]], from->rotations[frame][i],
                                from->translations[frame][i], from->scales[frame][i]);
    }
    return rtk_affine_from_trs(world[node].position, world[node].rotation, world[node].scale);
}

static rtk_key_arrays keys_from(const rig *from, int frame) {
    return (rtk_key_arrays){NULL, from->rotations[frame][0], from->translations[frame][0],
                            from->scales[frame][0]};
}

/* The second clip is one frame of the rest pose. */
static rtk_result *import_rig(const rig *from, rtk_coordinates coordinates, rtk_import_options options) {
    rtk_key_clip clips[] = {
        {.name = "motion", .rate = RATE, .frame_count = FRAMES, .keys = keys_from(from, 0)},
        {.name = "still", .rate = RATE, .frame_count = 1, .keys = keys_from(from, FRAMES)}};
    rtk_keys keys = {.node_count = NODES,
                     .parents = parents,
                     .rest = keys_from(from, FRAMES),
                     .clip_count = 2,
                     .clips = clips,
                     .coordinates = coordinates};
    rtk_result *result;
    rtk_error error;
    ck_assert_msg(rtk_import_keys(&keys, &options, &result, &error) == RTK_OK, "%s", error.message);
    return result;
}

static void export_with(exported *out, rtk_result *result, rtk_export_options options) {
    rtk_file file;
    ck_assert_int_eq(rtk_file_open(&file, result->data, result->size, NULL), RTK_OK);
    *out = (exported){.bytes.context = &out->context};
    out->context = test_host_context(&out->host);
    ck_assert_msg(rtk_export_gltf(&out->context, &file, &options, &out->bytes, NULL), "%s",
                  out->context.error.message);
    out->glb = glb_open(out->bytes.data, out->bytes.size);
    rtk_result_free(result);
}

/* With a precision that leaves only rounding. */
static void export_and_free(exported *out, rtk_result *result, bool has_skin) {
    export_with(out, result, (rtk_export_options){.has_skin = has_skin, .precision = 1e-7});
}

static void release(exported *out) {
    cJSON_Delete(out->glb.json);
    rtk_buffer_release(&out->bytes);
}

static void assert_near(rtk_dvec3 a, rtk_dvec3 b, double tolerance) {
    ck_assert_double_le(rtk_dvec3_length(rtk_dvec3_sub(a, b)), tolerance);
}

/* `images` are where the file's axes point in glTF. */
static const struct {
    rtk_coordinates coordinates;
    rtk_affine images;
} systems[] = {
    {{1, RTK_AXIS_Y, RTK_AXIS_Z, RTK_HANDEDNESS_RIGHT}, {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
    {{0.01, RTK_AXIS_Z, RTK_AXIS_NEGATIVE_Y, RTK_HANDEDNESS_RIGHT},
     {.axes = {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}}},
    {{0.5, RTK_AXIS_Y, RTK_AXIS_NEGATIVE_Z, RTK_HANDEDNESS_LEFT},
     {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}}},
    {{1, RTK_AXIS_Z, RTK_AXIS_X, RTK_HANDEDNESS_LEFT}, {.axes = {{0, 0, 1}, {-1, 0, 0}, {0, 1, 0}}}},
};

static void assert_same_poses(const exported *out, const rig *source, size_t system, double tolerance) {
    const rtk_affine *images = &systems[system].images;
    for (int frame = 0; frame <= FRAMES; frame++) {
        for (int node = 0; node < NODES; node++) {
            rtk_affine got = glb_world(&out->glb, frame == FRAMES, node, (double)frame / RATE);
            rtk_affine wanted = rig_world(source, frame, node);
            wanted = rtk_affine_mul(images, &wanted);
            assert_near(got.origin,
                        rtk_dvec3_scale(wanted.origin, systems[system].coordinates.metres_per_unit),
                        tolerance);
            for (int i = 0; i < 3; i++) {
                assert_near(rtk_affine_direction(&got, images->axes[i]), wanted.axes[i], tolerance);
            }
        }
    }
}

START_TEST(world_poses_survive_in_any_axes_space_and_profile) {
    static const rtk_profile profiles[] = {RTK_PROFILE_RAW, RTK_PROFILE_RUNTIME, RTK_PROFILE_ARCHIVE};
    for (size_t i = 0; i < RTK_COUNT_OF(systems) * 2 * 2 * 3; i++) {
        bool only_turns = i / 4 % 2;
        rtk_import_options options = {.channels = only_turns ? RTK_CHANNELS_R : RTK_CHANNELS_TRS,
                                      .space = i / 8 % 2 ? RTK_SPACE_WORLD : RTK_SPACE_LOCAL,
                                      .profile = profiles[i / 16]};
        rig source;
        make_rig(&source, only_turns);
        exported out;
        export_and_free(&out, import_rig(&source, systems[i % 4].coordinates, options), i % 3 == 0);
        ck_assert_str_eq(out.host.warnings, "");
        ck_assert_int_eq(out.host.notes[0] != 0, only_turns && options.space == RTK_SPACE_WORLD);
        assert_same_poses(&out, &source, i % 4, options.profile == RTK_PROFILE_RAW ? 2e-5 : 0.05);
        ck_assert_int_eq(glb_sampler(&out.glb, 1, 2, "translation") == NULL, only_turns);
        ck_assert_int_eq(glb_item(out.glb.json, "skins", 0) != NULL, i % 3 == 0);
        release(&out);
    }
}
END_TEST

START_TEST(a_stretched_parent_is_reported_and_keeps_positions) {
    rig source;
    make_rig(&source, false);
    for (int frame = 0; frame < FRAMES; frame++) {
        source.scales[frame][0][1] *= 2;
    }
    rtk_import_options options = {.profile = RTK_PROFILE_RAW, .channels = RTK_CHANNELS_TRS};
    exported out;
    export_and_free(&out, import_rig(&source, systems[0].coordinates, options), false);
    assert_contains(out.host.warnings,
                    "clip 'motion': glTF cannot express the pose of node 'node1' (3 in all)");
    ck_assert_uint_eq(out.context.warning_count, 1);
    for (int frame = 0; frame < FRAMES; frame++) {
        for (int node = 0; node < NODES; node++) {
            assert_near(glb_world(&out.glb, 0, node, (double)frame / RATE).origin,
                        rig_world(&source, frame, node).origin, 1e-4);
        }
    }
    release(&out);
}
END_TEST

START_TEST(world_tracks_pass_through_a_zero_scale) {
    rig source;
    make_rig(&source, false);
    memset(source.scales[2][0], 0, sizeof source.scales[2][0]);
    rtk_import_options options = {
        .profile = RTK_PROFILE_RAW, .channels = RTK_CHANNELS_TRS, .space = RTK_SPACE_WORLD};
    exported out;
    export_and_free(&out, import_rig(&source, systems[0].coordinates, options), false);
    ck_assert_str_eq(out.host.warnings, "");
    assert_same_poses(&out, &source, 0, 2e-5);
    release(&out);
}
END_TEST

static double degrees_about_z(const exported *out, int node, double time) {
    rtk_dvec3 x = glb_world(&out->glb, 0, node, time).axes[0];
    return atan2(x.y, x.x) / RTK_RADIANS_PER_DEGREE;
}

START_TEST(steps_hold_and_jump_and_names_stay_whole) {
    rtk_result *result;
    rtk_import_options options = {.profile = RTK_PROFILE_RAW, .rate = 10};
    ck_assert_int_eq(rtk_import_file(SOURCE_DIR "/tests/export/data/steps.dae", &options, &result, NULL),
                     RTK_OK);
    exported out;
    export_and_free(&out, result, false);
    const double times[] = {0, 0.45, 0.499, 0.5, 0.55, 0.729, 0.730001, 0.75, 1};
    for (size_t i = 0; i < RTK_COUNT_OF(times); i++) {
        ck_assert_double_eq_tol(degrees_about_z(&out, 0, times[i]), times[i] < 0.5 ? 0 : 90, 1e-3);
        ck_assert_double_eq_tol(degrees_about_z(&out, 1, times[i]),
                                20 * times[i] + (times[i] < 0.73 ? 0 : 40), 1e-3);
    }
    ck_assert_str_eq(glb_text(glb_sampler(&out.glb, 0, 0, "rotation"), "interpolation"), "STEP");
    ck_assert_str_eq(glb_text(glb_item(out.glb.json, "nodes", 1), "name"),
                     "<!--<script \"é\"\\ <b id=injected>");
    release(&out);
}
END_TEST

enum {
    CHAIN = 12,
    LONG_FRAMES = 120
};

static const double BONE = 0.15;

/* A chain that waves. Its root walks at a steady speed, and its last node never turns. */
static rtk_dquat wave(int node, int frame) {
    double angle = node == CHAIN - 1 ? 0 : 0.3 * sin(0.02 * (1 + node % 3) * frame + node);
    return rtk_dquat_from_axis_angle(RTK_AFFINE_IDENTITY.axes[1 + node % 2], angle);
}

static rtk_result *import_chain(void) {
    static float rotations[LONG_FRAMES][CHAIN][4];
    static float translations[LONG_FRAMES][CHAIN][3];
    int32_t chain[CHAIN];
    for (int node = 0; node < CHAIN; node++) {
        chain[node] = node - 1;
        for (int frame = 0; frame < LONG_FRAMES; frame++) {
            rtk_dquat_store(wave(node, frame), rotations[frame][node]);
            translations[frame][node][0] = (float)(node ? BONE : 0.01 * frame);
        }
    }
    const rtk_key_arrays arrays = {.rotations = rotations[0][0], .translations = translations[0][0]};
    const rtk_key_clip clips[] = {{.name = "wave", .rate = RATE, .frame_count = LONG_FRAMES, .keys = arrays},
                                  {.name = "still", .rate = RATE, .frame_count = 31}};
    const rtk_keys keys = {.node_count = CHAIN,
                           .parents = chain,
                           .rest = arrays,
                           .clip_count = 2,
                           .clips = clips,
                           .coordinates.metres_per_unit = 1};
    rtk_result *result;
    const rtk_import_options options = {.profile = RTK_PROFILE_RAW, .channels = RTK_CHANNELS_TRS};
    ck_assert_int_eq(rtk_import_keys(&keys, &options, &result, NULL), RTK_OK);
    return result;
}

/* Of the points at the default shell's distance along each node's axes, in metres. */
static double worst_error_of_chain(const exported *out, double unit) {
    double worst = 0;
    for (int frame = 0; frame < LONG_FRAMES; frame++) {
        rtk_affine wanted = RTK_AFFINE_IDENTITY;
        for (int node = 0; node < CHAIN; node++) {
            rtk_affine local = rtk_affine_from_trs((rtk_dvec3){node ? BONE : 0.01 * frame, 0, 0},
                                                   wave(node, frame), (rtk_dvec3){1, 1, 1});
            wanted = rtk_affine_mul(&wanted, &local);
            rtk_affine got = glb_world(&out->glb, 0, node, (double)frame / RATE);
            got.origin = rtk_dvec3_scale(got.origin, unit);
            for (int axis = 0; axis < 3; axis++) {
                rtk_dvec3 point = rtk_dvec3_scale(RTK_AFFINE_IDENTITY.axes[axis], RTK_DEFAULT_SHELL);
                worst = fmax(worst, rtk_dvec3_length(rtk_dvec3_sub(rtk_affine_point(&got, point),
                                                                   rtk_affine_point(&wanted, point))));
            }
        }
    }
    return worst;
}

START_TEST(keys_go_within_the_precision_and_use_most_of_it) {
    static const double precisions[] = {0.0001, 0.001, 0.01};
    size_t size_before = SIZE_MAX;
    for (size_t i = 0; i < RTK_COUNT_OF(precisions); i++) {
        exported out;
        double unit = i == 1 ? 0.01 : 1;
        export_with(&out, import_chain(),
                    (rtk_export_options){.precision = precisions[i], .metres_per_unit = unit});
        double worst = worst_error_of_chain(&out, unit);
        ck_assert_double_le(worst, precisions[i]);
        ck_assert_double_gt(worst, precisions[i] / 2);
        ck_assert_uint_lt(out.bytes.size, size_before);
        size_before = out.bytes.size;
        ck_assert_int_eq(glb_key_count(&out.glb, 0, 0, "translation"), 2);
        ck_assert_ptr_null(glb_sampler(&out.glb, 0, 1, "translation"));
        ck_assert_ptr_null(glb_sampler(&out.glb, 0, CHAIN - 1, "rotation"));
        /* A clip without motion keeps its length, and resets what the other moves. */
        ck_assert_double_eq(
            glb_float(&out.glb, glb_accessor(&out.glb, glb_sampler(&out.glb, 1, 0, "translation"), "input"),
                      1),
            1);
        ck_assert_int_eq(glb_key_count(&out.glb, 1, 3, "rotation"), 1);
        release(&out);
    }
}
END_TEST

static rtk_status export_within(test_host *host, const rtk_result *result, uint64_t node_frames) {
    rtk_file file;
    ck_assert_int_eq(rtk_file_open(&file, result->data, result->size, NULL), RTK_OK);
    rtk_context context = test_host_context(host);
    context.limits.node_frames = node_frames;
    rtk_buffer bytes = {.context = &context};
    bool done = rtk_export_gltf(&context, &file, &(rtk_export_options){.has_skin = true}, &bytes, NULL);
    ck_assert_int_eq(done, context.error.status == RTK_OK);
    rtk_buffer_release(&bytes);
    return context.error.status;
}

static rtk_status attempt(test_host *host, const void *result) {
    return export_within(host, result, (uint64_t)NODES * (FRAMES + 1));
}

START_TEST(limits_and_failed_allocations_are_errors) {
    rig source;
    make_rig(&source, false);
    rtk_result *result =
        import_rig(&source, systems[0].coordinates, (rtk_import_options){.profile = RTK_PROFILE_ARCHIVE});
    fail_each_allocation(attempt, result);
    ck_assert_int_eq(export_within(&(test_host){0}, result, (uint64_t)NODES * FRAMES), RTK_ERROR_LIMIT);
    rtk_result_free(result);
}
END_TEST

TEST_SUITE("gltf", world_poses_survive_in_any_axes_space_and_profile,
           a_stretched_parent_is_reported_and_keeps_positions, world_tracks_pass_through_a_zero_scale,
           steps_hold_and_jump_and_names_stay_whole, keys_go_within_the_precision_and_use_most_of_it,
           limits_and_failed_allocations_are_errors)
