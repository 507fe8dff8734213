/* What the sharing of the error bound decides: which tracks are constants, and what the others may use. */
#include "runtime/packed/layout.h"
#include "support/packed_clip.h"
#include "support/random.h"
#include "support/suite.h"

static rtk_bundle bundle_of(const packed_clip *clip) {
    rtk_segmentation segmentation = rtk_segmentation_of(clip->motion.key_count);
    return rtk_bundle_at(clip->tracks.data, &segmentation);
}

/* Holds the node at its rest pose, but for noise of this share of each value. */
static void jitter(packed_clip *clip, uint64_t *seed, uint32_t node, double share, bool rotation_too) {
    const rtk_transform *rest = &clip->rest[node];
    for (uint32_t key = 0; key < clip->motion.key_count; key++) {
        set_vector(translation_key(clip, node, key),
                   rtk_dvec3_add(rtk_dvec3_load(rest->translation),
                                 rtk_dvec3_scale(random_direction(seed), 0.1 * share)));
        set_vector(scale_key(clip, node, key), rtk_dvec3_add(rtk_dvec3_load(rest->scale),
                                                             rtk_dvec3_scale(random_direction(seed), share)));
        if (rotation_too) {
            set_rotation(rotation_key(clip, node, key),
                         rtk_dquat_mul(rtk_dquat_load(rest->rotation),
                                       rtk_dquat_from_axis_angle(random_direction(seed), share)));
        }
    }
}

/* From a float's rounding to six printed digits, under and over moving nodes. */
START_TEST(tracks_that_only_rounding_moves_cost_nothing_at_rest) {
    const double noises[] = {1e-7, 5e-7, 2e-6};
    uint64_t seed = 1;
    for (size_t i = 0; i < RTK_COUNT_OF(noises); i++) {
        packed_clip clip;
        packed_start(&clip, 16, 41);
        packed_swing(&clip, &seed, 0.6);
        clip.job.has_trs = true;
        for (uint32_t node = 0; node < 16; node++) {
            jitter(&clip, &seed, node, noises[i], node == 3 || node >= 12);
        }
        assert_promises_hold(&clip);
        const uint8_t expected[RTK_FORMS] = {[RTK_FORM_MOVING_ROTATION_3] = 11};
        ck_assert_mem_eq(bundle_of(&clip).counts, expected, sizeof expected);
        packed_release(&clip);
    }
}
END_TEST

START_TEST(a_still_pose_away_from_rest_is_a_constant) {
    uint64_t seed = 2;
    packed_clip clip;
    packed_start(&clip, 12, 60);
    packed_swing(&clip, &seed, 0.6);
    clip.job.has_trs = true;
    for (uint32_t node = 0; node < 12; node++) {
        jitter(&clip, &seed, node, 5e-7, node >= 8);
        clip.rest[node] = (rtk_transform){{0, 0, 0, 1}, {0.2F, 0, 0}, {1, 1, 1}};
    }
    assert_promises_hold(&clip);
    rtk_bundle bundle = bundle_of(&clip);
    ck_assert_uint_eq(bundle.moving_count, 8);
    ck_assert_uint_eq(bundle.counts[RTK_FORM_ROTATION_I8] + bundle.counts[RTK_FORM_ROTATION_I16], 4);
    ck_assert_uint_eq(bundle.counts[RTK_FORM_TRANSLATION_F32], 12);
    packed_release(&clip);
}
END_TEST

/* Taking over the sign would put the child on the far side of its centre, where anchors are wide. */
START_TEST(a_rest_rotation_of_the_other_sign_changes_no_child) {
    size_t sizes[2];
    for (int i = 0; i < 2; i++) {
        uint64_t seed = 4;
        packed_clip clip;
        packed_start(&clip, 3, 40);
        packed_swing(&clip, &seed, 0.6);
        jitter(&clip, &seed, 1, 0, true);
        set_rotation(clip.rest[1].rotation,
                     rtk_dquat_scale(rtk_dquat_load(clip.rest[1].rotation), i ? -1 : 1));
        ck_assert_int_eq(packed_compress(&clip), RTK_OK);
        sizes[i] = clip.bytes.size;
        packed_release(&clip);
    }
    ck_assert_uint_eq(sizes[0], sizes[1]);
}
END_TEST

/* Each slide alone is a twentieth of the bound, and all of them together are three times it. */
START_TEST(small_motions_that_add_up_are_not_all_dropped) {
    packed_clip clip;
    packed_start(&clip, 60, 30);
    clip.job.has_trs = true;
    for (uint32_t i = 0; i < 60 * 30; i++) {
        uint32_t key = i / 60;
        translation_key(&clip, i % 60, key)[0] += (float)(TEST_PRECISION / 20 * sin(0.4 * key));
    }
    assert_promises_hold(&clip);
    ck_assert_uint_ge(bundle_of(&clip).moving_count, 40);
    ck_assert_uint_lt(bundle_of(&clip).moving_count, 60);
    packed_release(&clip);
}
END_TEST

/* An even share of the bound among the twelve tracks would be under a tenth. */
START_TEST(a_travelling_root_uses_much_of_the_bound) {
    uint64_t seed = 3;
    packed_clip clip;
    packed_start(&clip, 11, 100);
    packed_swing(&clip, &seed, 0.6);
    clip.job.has_trs = true;
    for (uint32_t key = 0; key < 100; key++) {
        set_vector(translation_key(&clip, 0, key),
                   (rtk_dvec3){0.03 * key, 1 + 0.05 * sin(0.5 * key), 0.02 * cos(0.3 * key)});
    }
    assert_promises_hold(&clip);
    double worst = 0;
    for (uint32_t key = 0; key < 100; key++) {
        rtk_dvec3 decoded = rtk_dvec3_load(packed_sample(&clip, key, 0)->translations[0]);
        worst = fmax(
            worst, rtk_dvec3_length(rtk_dvec3_sub(decoded, rtk_dvec3_load(translation_key(&clip, 0, key)))));
    }
    ck_assert_double_gt(worst, 0.3 * TEST_PRECISION);
    packed_release(&clip);
}
END_TEST

START_TEST(a_held_translation_is_still_under_a_moving_parent) {
    for (uint64_t round = 0; round < 10; round++) {
        uint64_t seed = round;
        packed_clip clip;
        packed_start(&clip, 5, 80);
        packed_swing(&clip, &seed, 0.6);
        packed_slide(&clip, &seed);
        for (uint32_t i = 0; i < 5 * 40; i++) {
            memcpy(translation_key(&clip, i % 5, 21 + i / 5), translation_key(&clip, i % 5, 20),
                   sizeof(float[3]));
        }
        assert_promises_hold(&clip);
        float held[5][3];
        memcpy(held, packed_sample(&clip, 20, 0)->translations, sizeof held);
        for (uint32_t key = 21; key <= 60; key++) {
            ck_assert_mem_eq(packed_sample(&clip, key, 0)->translations, held, sizeof held);
        }
        packed_release(&clip);
    }
}
END_TEST

/* In node order, every group would hold a wide track, and all rows would be wide. */
START_TEST(tracks_with_narrow_anchors_share_a_group) {
    packed_clip clip;
    packed_start(&clip, 16, 100);
    memset(clip.parents, 0xFF, 16 * sizeof *clip.parents);
    for (uint32_t i = 0; i < 16 * 100; i++) {
        uint32_t key = i / 16;
        double angle = (i % 2 ? 1 : 0.02) * sin(0.1 * key + i % 16);
        set_rotation(rotation_key(&clip, i % 16, key),
                     rtk_dquat_from_axis_angle((rtk_dvec3){0.6, 0.48, 0.64}, angle));
    }
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    rtk_bundle bundle = bundle_of(&clip);
    ck_assert_uint_eq(bundle.moving_count, 16);
    for (size_t track = 0; track < 16; track++) {
        ck_assert_uint_eq(bundle.data[bundle.moving_nodes + track] % 2, track / RTK_GROUP_TRACKS);
    }
    packed_release(&clip);
}
END_TEST

/* The mean size of a channel's record, in a clip of `copies` of the same sixteen roots. */
static double mean_record_bytes(uint32_t copies) {
    const uint32_t roots = 16;
    const uint32_t keys = 15;
    uint64_t seed = 9;
    packed_clip clip;
    packed_start(&clip, roots * copies, keys);
    memset(clip.parents, 0xFF, (size_t)roots * copies * sizeof *clip.parents);
    packed_swing(&clip, &seed, 0.7);
    for (uint32_t node = roots; node < roots * copies; node++) {
        memcpy(rotation_key(&clip, node, 0), rotation_key(&clip, node % roots, 0), keys * sizeof(float[4]));
    }
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    rtk_bundle bundle = bundle_of(&clip);
    ck_assert_uint_eq(bundle.moving_count, (size_t)roots * copies);
    rtk_cursor cursor = rtk_cursor_at(&bundle, 0);
    double sum = 0;
    for (uint32_t track = 0; track < bundle.moving_count; track++) {
        sum += rtk_record_bytes[cursor.codes[track]];
    }
    packed_release(&clip);
    return sum / (roots * copies);
}

/* Fifteen copies leave no time for trials. */
START_TEST(trials_find_smaller_records_for_a_short_clip) {
    ck_assert_double_lt(mean_record_bytes(1), mean_record_bytes(15));
}
END_TEST

/* A slow turn about x, far from the mean at its end, where it swings quickly about y. */
START_TEST(a_centre_near_the_quick_motion_spares_plain_keys) {
    packed_clip clip;
    packed_start(&clip, 1, 17);
    for (uint32_t key = 0; key < 17; key++) {
        rtk_dquat turn = rtk_dquat_from_axis_angle((rtk_dvec3){1, 0, 0}, 0.1 * key);
        rtk_dquat swing = rtk_dquat_from_axis_angle((rtk_dvec3){0, 1, 0}, key == 16 ? 0.4 : 0);
        set_rotation(rotation_key(&clip, 0, key), rtk_dquat_mul(turn, swing));
    }
    ck_assert_int_eq(packed_compress(&clip), RTK_OK);
    rtk_bundle bundle = bundle_of(&clip);
    ck_assert_uint_eq(bundle.counts[RTK_FORM_MOVING_ROTATION_3], 1);
    ck_assert_uint_lt(rtk_cursor_at(&bundle, 0).codes[0], RTK_BIT_ALLOCATIONS);
    packed_release(&clip);
}
END_TEST

TEST_SUITE("budget", tracks_that_only_rounding_moves_cost_nothing_at_rest,
           a_still_pose_away_from_rest_is_a_constant, small_motions_that_add_up_are_not_all_dropped,
           a_travelling_root_uses_much_of_the_bound, a_held_translation_is_still_under_a_moving_parent,
           a_rest_rotation_of_the_other_sign_changes_no_child, tracks_with_narrow_anchors_share_a_group,
           trials_find_smaller_records_for_a_short_clip, a_centre_near_the_quick_motion_spares_plain_keys)
