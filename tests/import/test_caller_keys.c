#include "support/imported.h"
#include "support/random.h"
#include "support/suite.h"

enum {
    NODES = 3,
    FRAMES = 20
};

static const int32_t chain[NODES] = {-1, 0, 1};

static rtk_dquat rotation_of(size_t frame, size_t node) {
    return degrees_about(1, (double)node, 1, 30.0 * (double)frame + 10);
}

static rtk_keys keys_with(const rtk_key_clip *clips, uint32_t count) {
    return (rtk_keys){.node_count = NODES, .parents = chain, .clip_count = count, .clips = clips};
}

START_TEST(quaternions_of_any_sign_and_length_come_back_continuous) {
    float rotations[FRAMES][NODES][4];
    uint64_t seed = 5;
    for (size_t i = 0; i < (size_t)FRAMES * NODES; i++) {
        rtk_dquat q = rtk_dquat_scale(rotation_of(i / NODES, i % NODES), random_between(&seed, -3, 3));
        memcpy(rotations[i / NODES][i % NODES], (float[]){(float)q.x, (float)q.y, (float)q.z, (float)q.w},
               sizeof **rotations);
    }
    const float scales[NODES][3] = {{1, 2, 3}, {1, 1, 1}, {2, 1, 1}};
    rtk_key_clip clip = {
        .name = "spin", .start = 2, .rate = 30, .frame_count = FRAMES, .keys.rotations = **rotations};
    rtk_keys keys = keys_with(&clip, 1);
    keys.rest.scales = *scales;
    imported done = {0};
    import_keys(&keys, (rtk_import_options){.profile = RTK_PROFILE_RAW}, &done);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        test_pose pose = local_pose_at(&done, (double)frame / 30);
        for (size_t node = 0; node < NODES; node++) {
            ck_assert_double_gt(rtk_dquat_dot(rtk_dquat_load(pose.rotations[node]), rotation_of(frame, node)),
                                1 - 1e-6);
            ck_assert_double_lt(distance_apart(pose.scales[node], rtk_dvec3_load(scales[node])), 1e-6);
        }
    }
    ck_assert_str_eq(rtk_node_name(&done.file, 2), "node2");
    ck_assert_double_eq(done.clip.info.start, 2);
    ck_assert_double_eq(done.file.coordinates.metres_per_unit, 0.01);
    assert_contains(done.host.notes, "taken as centimetres");
    imported_release(&done);
}
END_TEST

START_TEST(sheared_matrices_are_resampled_without_collapsing) {
    /* A symmetric stretch, then no turn and a turn of 90 degrees about Z. */
    const float matrices[2][16] = {{2, 0.5F, 0, 0, 0.5F, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
                                   {-0.5F, 2, 0, 0, -1, 0.5F, 0, 0, 0, 0, 1, 0, 8, 0, 0, 1}};
    rtk_key_clip clip = {.rate = 1, .frame_count = 2, .keys.matrices = *matrices};
    imported done = {0};
    import_keys(&(rtk_keys){.node_count = 1, .clip_count = 1, .clips = &clip},
                (rtk_import_options){.profile = RTK_PROFILE_RAW, .channels = RTK_CHANNELS_TRS, .rate = 4},
                &done);
    test_pose pose = local_pose_at(&done, 0.25);
    ck_assert_double_lt(degrees_apart(pose.rotations[0], degrees_about(0, 0, 1, 22.5)), 1e-4);
    ck_assert_double_lt(distance_apart(pose.scales[0], (rtk_dvec3){2, 1, 1}), 1e-6);
    ck_assert_double_lt(distance_apart(pose.translations[0], (rtk_dvec3){2, 0, 0}), 1e-6);
    imported_release(&done);
}
END_TEST

static void assert_refused(const rtk_keys *keys, rtk_status status, const char *part) {
    imported done = {0};
    import_keys(keys, (rtk_import_options){0}, &done);
    ck_assert_int_eq(done.status, status);
    assert_contains(done.error.message, part);
    imported_release(&done);
}

START_TEST(bad_keys_are_named) {
    const float rotations[NODES][4] = {{0, 0, 0, 1}, {0, 0, 0, 1}, {0, NAN, 0, 1}};
    rtk_key_clip clip = {.name = "a", .rate = 30, .frame_count = 1, .keys.rotations = *rotations};
    rtk_keys keys = keys_with(&clip, 1);
    assert_refused(&keys, RTK_ERROR_NOT_FINITE, "'a', node 'node2', frame 0");
    clip.rate = 0;
    assert_refused(&keys, RTK_ERROR_ARGUMENT, "rate above 0");
    keys.parents = (const int32_t[]){1, 0, 0};
    assert_refused(&keys, RTK_ERROR_ARGUMENT, "parents first");
    keys.coordinates.front = RTK_AXIS_Y;
    assert_refused(&keys, RTK_ERROR_ARGUMENT, "two different axes");
    keys.clip_count = 0;
    assert_refused(&keys, RTK_ERROR_NO_ANIMATION, "no clips");
    assert_refused(NULL, RTK_ERROR_ARGUMENT, "NULL");
}
END_TEST

START_TEST(clips_of_one_name_are_told_apart) {
    const rtk_key_clip clips[] = {{.name = "a", .rate = 1, .frame_count = 1},
                                  {.name = "a", .rate = 1, .frame_count = 2},
                                  {.name = "a (2)", .rate = 1, .frame_count = 3}};
    rtk_keys keys = keys_with(clips, 3);
    imported done = {0};
    import_keys(&keys, (rtk_import_options){0}, &done);
    ck_assert_int_eq(rtk_clip_find(&done.file, "a"), 0);
    ck_assert_int_eq(rtk_clip_find(&done.file, "a (3)"), 1);
    ck_assert_int_eq(rtk_clip_find(&done.file, "a (2)"), 2);
    assert_contains(done.host.warnings, "'a (3)'");
    imported_release(&done);
}
END_TEST

TEST_SUITE("caller's keys", quaternions_of_any_sign_and_length_come_back_continuous,
           sheared_matrices_are_resampled_without_collapsing, bad_keys_are_named,
           clips_of_one_name_are_told_apart)
