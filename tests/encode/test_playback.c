/* What decoded tracks do besides keeping the bound: signs, blends, holds and loops. */
#include "support/packed_clip.h"
#include "support/random.h"
#include "support/suite.h"

#include <string.h>

static rtk_dquat decoded(packed_clip *clip, uint32_t node, uint32_t key, float blend) {
    return rtk_dquat_normalize(rtk_dquat_load(packed_sample(clip, key, blend)->rotations[node]));
}

static bool is_same(rtk_dquat a, rtk_dquat b) {
    return a.x == b.x && a.y == b.y && a.z == b.z && a.w == b.w;
}

START_TEST(exact_half_turns_keep_their_sign) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint64_t state = seed;
        packed_clip clip;
        packed_start(&clip, 3, 60);
        packed_swing(&clip, &state, 0.6);
        rtk_dquat pose = seed % 2 ? random_rotation(&state) : RTK_DQUAT_IDENTITY;
        rtk_dvec3 axis = seed % 2 ? random_direction(&state) : (rtk_dvec3){0, 1, 0};
        rtk_dquat turned = rtk_dquat_mul(pose, (rtk_dquat){axis.x, axis.y, axis.z, 0});
        for (uint32_t key = 0; key < 60; key++) {
            set_rotation(rotation_key(&clip, 1, key), key / (1 + seed / 2) % 2 ? turned : pose);
        }
        assert_promises_hold(&clip);
        for (uint32_t key = 1; key < 60; key++) {
            ck_assert_double_gt(rtk_dquat_dot(decoded(&clip, 1, key - 1, 0), decoded(&clip, 1, key, 0)), 0);
        }
        packed_release(&clip);
    }
}
END_TEST

START_TEST(frames_around_a_step_keep_their_sign) {
    static const bool is_frame[] = {true, false, false, true, true};
    static const double degrees[] = {0, 60, 120, 180, 200};
    for (uint64_t seed = 0; seed < 30; seed++) {
        uint64_t state = seed;
        packed_clip clip;
        packed_start(&clip, 2, 5);
        packed_swing(&clip, &state, 0.6);
        clip.motion.is_frame = is_frame;
        rtk_dvec3 axis = random_direction(&state);
        for (uint32_t key = 0; key < 5; key++) {
            set_rotation(rotation_key(&clip, 1, key),
                         rtk_dquat_from_axis_angle(axis, degrees[key] * RTK_RADIANS_PER_DEGREE));
        }
        assert_promises_hold(&clip);
        ck_assert_double_gt(rtk_dquat_dot(decoded(&clip, 1, 0, 0), decoded(&clip, 1, 3, 0)), 0);
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_flip_of_sign_is_kept) {
    uint64_t seed = 1;
    for (int moves = 0; moves < 2; moves++) {
        packed_clip clip;
        packed_start(&clip, 3, 40);
        packed_swing(&clip, &seed, moves * 0.5);
        for (uint32_t key = 21; key < 40; key++) {
            float *own = rotation_key(&clip, 1, key);
            set_rotation(own, rtk_dquat_scale(rtk_dquat_load(own), -1));
        }
        assert_promises_hold(&clip);
        ck_assert_double_lt(rtk_dquat_dot(decoded(&clip, 1, 20, 0), decoded(&clip, 1, 21, 0)), -0.9);
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_start_half_a_turn_from_rest_stays_in_its_hemisphere) {
    uint64_t seed = 2;
    for (int moves = 0; moves < 2; moves++) {
        packed_clip clip;
        packed_start(&clip, 30, 20);
        packed_swing(&clip, &seed, moves * 0.5);
        for (uint32_t node = 0; node < 30; node++) {
            rtk_dquat half_turn = rtk_dquat_from_axis_angle(random_direction(&seed), RTK_PI);
            set_rotation(clip.rest[node].rotation,
                         rtk_dquat_mul(rtk_dquat_load(rotation_key(&clip, node, 0)), half_turn));
        }
        assert_promises_hold(&clip);
        packed_release(&clip);
    }
}
END_TEST

static void assert_blends_follow_keys(packed_clip *clip, uint32_t node) {
    const double slack = TEST_PRECISION / TEST_SHELL / 20;
    for (uint32_t key = 0; key + 1 < clip->motion.key_count; key++) {
        rtk_dquat from = decoded(clip, node, key, 0);
        rtk_dquat to = decoded(clip, node, key + 1, 0);
        double gone = 0;
        for (int eighths = 1; eighths < 8; eighths++) {
            rtk_dquat between = decoded(clip, node, key, (float)eighths / 8);
            double now = rtk_dquat_angle(from, between);
            double detour = now + rtk_dquat_angle(between, to) - rtk_dquat_angle(from, to);
            double off_pace = rtk_dquat_angle(between, rtk_dquat_nlerp(from, to, eighths / 8.0));
            if (now < gone - slack || detour > slack || off_pace > 0.11 * RTK_RADIANS_PER_DEGREE) {
                ck_abort_msg("node %u, key %u: detour %g, off pace by %g", node, key, detour, off_pace);
            }
            gone = now;
        }
        ck_assert_double_lt(rtk_dquat_angle(decoded(clip, node, key, 0.99999F), to), slack);
    }
}

START_TEST(playback_neither_rings_nor_overshoots) {
    uint64_t seed = 3;
    for (int round = 0; round < 4; round++) {
        packed_clip clip;
        packed_start(&clip, 5, 70);
        packed_swing(&clip, &seed, 0.1 + round);
        for (uint32_t key = 27; key < 70; key++) {
            float *own = rotation_key(&clip, 2, key);
            set_rotation(own, rtk_dquat_mul(rtk_dquat_load(own),
                                            rtk_dquat_from_axis_angle((rtk_dvec3){0, 0, 1}, 1.2)));
        }
        packed_mend_signs(&clip);
        assert_promises_hold(&clip);
        for (uint32_t node = 0; node < 5; node++) {
            assert_blends_follow_keys(&clip, node);
        }
        packed_release(&clip);
    }
}
END_TEST

/* Through the centre, channels are on time at the middle of an interval, but not before and after it. */
START_TEST(a_quick_swing_blends_like_unit_quaternions) {
    packed_clip clip;
    packed_start(&clip, 1, 100);
    for (uint32_t key = 0; key < 100; key++) {
        double angle = (key < 50 ? -0.9 : 0.9) + 0.01 * sin(key - 49.5);
        set_rotation(rotation_key(&clip, 0, key), rtk_dquat_from_axis_angle((rtk_dvec3){0, 0.6, 0.8}, angle));
    }
    assert_promises_hold(&clip);
    assert_blends_follow_keys(&clip, 0);
    packed_release(&clip);
}
END_TEST

static void copy_key(packed_clip *clip, uint32_t node, uint32_t from, uint32_t to) {
    memcpy(rotation_key(clip, node, to), rotation_key(clip, node, from), sizeof(float[4]));
    memcpy(translation_key(clip, node, to), translation_key(clip, node, from), sizeof(float[3]));
    memcpy(scale_key(clip, node, to), scale_key(clip, node, from), sizeof(float[3]));
}

static void assert_same_pose(packed_clip *clip, uint32_t key, uint32_t other_key, float blend) {
    for (uint32_t node = 0; node < clip->motion.node_count; node++) {
        rtk_dquat rotation = decoded(clip, node, key, 0);
        rtk_dvec3 translation = rtk_dvec3_load(clip->pose.translations[node]);
        ck_assert_msg(is_same(rotation, decoded(clip, node, other_key, blend)), "node %u, key %u", node,
                      other_key);
        ck_assert(
            rtk_dvec3_length(rtk_dvec3_sub(translation, rtk_dvec3_load(clip->pose.translations[node]))) == 0);
    }
}

START_TEST(a_held_pose_is_exactly_still) {
    uint64_t seed = 4;
    for (uint32_t start = 0; start < 34; start += 3) {
        packed_clip clip;
        packed_start(&clip, 6, 97);
        packed_swing(&clip, &seed, 0.7);
        if (start % 2) {
            packed_slide(&clip, &seed);
        }
        uint32_t end = start + 3 + 7 * start % 50;
        for (uint32_t i = 0; i < 6 * (end - start); i++) {
            copy_key(&clip, i % 6, start, start + 1 + i / 6);
        }
        assert_promises_hold(&clip);
        for (uint32_t key = start; key < end; key++) {
            assert_same_pose(&clip, end, key, 0.4F);
        }
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_hold_is_still_in_a_track_that_jumps_elsewhere) {
    for (uint64_t round = 0; round < 40; round++) {
        uint64_t seed = round;
        packed_clip clip;
        packed_start(&clip, 3, 65);
        packed_swing(&clip, &seed, 0.7);
        rtk_dquat landing = rtk_dquat_load(rotation_key(&clip, 1, 20));
        set_rotation(rotation_key(&clip, 1, 19), rtk_dquat_mul(landing, (rtk_dquat){0, 0.6, 0.8, 0}));
        packed_mend_signs(&clip);
        for (uint32_t i = 0; i < 3 * 30; i++) {
            copy_key(&clip, i % 3, 24, 25 + i / 3);
        }
        assert_promises_hold(&clip);
        for (uint32_t key = 24; key < 54; key++) {
            assert_same_pose(&clip, 54, key, 0);
        }
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_loop_closes_exactly) {
    uint64_t seed = 5;
    for (uint32_t keys = 3; keys < 600; keys = keys * 2 + 1) {
        packed_clip clip;
        packed_start(&clip, 12, keys);
        packed_swing(&clip, &seed, 0.7);
        packed_slide(&clip, &seed);
        for (uint32_t node = 0; node < 12; node++) {
            copy_key(&clip, node, 0, keys - 1);
            float *last = rotation_key(&clip, node, keys - 1);
            last[node % 4] = nextafterf(last[node % 4], 2);
        }
        assert_promises_hold(&clip);
        assert_same_pose(&clip, 0, keys - 1, 0);
        packed_release(&clip);
    }
}
END_TEST

/* A trial that broke a hold would often be the cheapest. */
START_TEST(the_trials_of_a_short_runtime_clip_keep_holds_and_loops) {
    for (uint32_t round = 0; round < 120; round++) {
        uint64_t seed = round;
        uint32_t keys = 14 + round % 30;
        uint32_t start = 1 + round % 7;
        uint32_t end = start + 2 + round * 5 % (keys - start - 3);
        packed_clip clip;
        packed_start(&clip, 6, keys);
        packed_swing(&clip, &seed, 0.7);
        if (round % 2) {
            packed_slide(&clip, &seed);
        }
        for (uint32_t node = 0; node < 6; node++) {
            copy_key(&clip, node, 0, keys - 1);
            for (uint32_t key = start + 1; key <= end; key++) {
                copy_key(&clip, node, start, key);
            }
        }
        ck_assert_int_eq(packed_compress(&clip), RTK_OK);
        assert_same_pose(&clip, 0, keys - 1, 0);
        for (uint32_t key = start; key < end; key++) {
            assert_same_pose(&clip, end, key, 0.4F);
        }
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_whole_turn_closes_with_the_opposite_sign) {
    packed_clip clip;
    packed_start(&clip, 1, 61);
    for (uint32_t key = 0; key <= 60; key++) {
        set_rotation(rotation_key(&clip, 0, key),
                     rtk_dquat_from_axis_angle((rtk_dvec3){0.6, 0, 0.8}, 0.3 + RTK_PI * key / 30));
    }
    assert_promises_hold(&clip);
    ck_assert(is_same(decoded(&clip, 0, 0, 0), rtk_dquat_scale(decoded(&clip, 0, 60, 0), -1)));
    packed_release(&clip);
}
END_TEST

/* The metric cannot see a leaf's scale, but its skin would. */
START_TEST(a_leaf_keeps_its_scale_and_can_vanish) {
    packed_clip clip;
    packed_start(&clip, 1, 50);
    clip.job.has_trs = true;
    for (uint32_t key = 0; key < 50; key++) {
        double size = key < 30 ? pow(1.4, 15.0 - key) : 0;
        set_vector(scale_key(&clip, 0, key), (rtk_dvec3){size, size, -size});
    }
    assert_promises_hold(&clip);
    for (uint32_t key = 0; key < 50; key++) {
        float wanted = scale_key(&clip, 0, key)[0];
        ck_assert_double_le(fabsf(packed_sample(&clip, key, 0)->scales[0][0] - wanted),
                            wanted * TEST_PRECISION / TEST_SHELL);
    }
    packed_release(&clip);
}
END_TEST

TEST_SUITE("playback", exact_half_turns_keep_their_sign, frames_around_a_step_keep_their_sign,
           a_flip_of_sign_is_kept, a_start_half_a_turn_from_rest_stays_in_its_hemisphere,
           playback_neither_rings_nor_overshoots, a_quick_swing_blends_like_unit_quaternions,
           a_held_pose_is_exactly_still, a_hold_is_still_in_a_track_that_jumps_elsewhere,
           a_loop_closes_exactly, the_trials_of_a_short_runtime_clip_keep_holds_and_loops,
           a_whole_turn_closes_with_the_opposite_sign, a_leaf_keeps_its_scale_and_can_vanish)
