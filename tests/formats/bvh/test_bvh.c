#include "formats/bvh/bvh.h"
#include "support/loading.h"

#define ARM DATA "arm.bvh"

static void expect_arm(loading *it) {
    static const char *const names[] = {"Bip01 Pelvis", "twin", "EndSite_twin", "twin", "slider"};
    expect_clean(it);
    ck_assert_uint_eq(it->scene.nodes.count, RTK_COUNT_OF(names));
    for (size_t i = 0; i < RTK_COUNT_OF(names); i++) {
        ck_assert_str_eq(it->scene.nodes.items[i].name, names[i]);
    }
    /* Z then X, in the order listed, takes X to Y and Y to Z. */
    expect_vector(world_at(it, 0, 1.0 / 120, 1).axes[0], 0, 1, 0);
    expect_vector(world_at(it, 0, 1.0 / 120, 2).origin, 10, 0, 5);
    expect_turn_about_z(world_at(it, 0, 1.0 / 120, 3), 40);
    expect_turn_about_z(world_at(it, 0, 0.25 / 120, 3), 10);
    expect_vector(world_at(it, 0, 1.0 / 120, 4).origin, 8, 2, 7);
    expect_vector(world_at(it, 0, 2.0 / 120, 1).origin, 1, 12, 3);
    expect_vector(world_at(it, RTK_REST_POSE, 0, 4).origin, 1, 2, 3);
    end_loading(it);
}

START_TEST(each_joint_has_its_own_motion) {
    expect_arm(load_path(begin_loading(), ARM));
}
END_TEST

START_TEST(a_byte_order_mark_and_crlf_change_nothing) {
    program_enter_scratch();
    program_expect(0, "{ printf '\\357\\273\\277'; sed 's/$/\\r/' '" ARM "'; } >saved");
    expect_arm(load_path(begin_loading(), "saved"));
}
END_TEST

START_TEST(times_are_exact_and_units_centimetres) {
    loading *it = expect_clean(load_path(begin_loading(), ARM));
    ck_assert_double_eq(it->scene.stated_rate, 120);
    ck_assert_double_eq(it->scene.clips.items[0].end, 2.0 / 120);
    ck_assert_double_eq(it->scene.coordinates.metres_per_unit, 0.01);
    end_loading(it);
}
END_TEST

START_TEST(a_frame_time_gives_the_rate_that_it_was_printed_from) {
    static const double rows[][2] = {{0.0083333, 120},
                                     {0.00833, 120},
                                     {0.033333, 30},
                                     {0.033, 30},
                                     {0.0333333351, 30},
                                     {0.016666, 60},
                                     {0.0167, 60},
                                     {0.041667, 24},
                                     {0.033367, 30 / 1.001},
                                     {0.0417083, 24 / 1.001},
                                     {0.04, 25},
                                     {0.01, 100},
                                     {0.008, 125},
                                     {0.005556, 180},
                                     {0.03, 1 / 0.03},
                                     {0.0345678, 1 / 0.0345678},
                                     {4, 0.25}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        ck_assert_double_eq_tol(rtk_bvh_rate(rows[i][0]), rows[i][1], 1e-9);
    }
}
END_TEST

START_TEST(frames_past_the_count_get_a_warning) {
    end_loading(expect_warning(load_edited(begin_loading(), ARM, "Frames: 3", "Frames: 2"),
                               "holds 3 frames but states 2"));
}
END_TEST

START_TEST(no_frames_is_no_clip_and_one_is_a_pose) {
#define POSE "HIERARCHY ROOT a { OFFSET 0 0 0 CHANNELS 1 Zrotation } MOTION Frames: "
    loading *it = expect_clean(load_text(begin_loading(), POSE "0 Frame Time: 0.04"));
    ck_assert_uint_eq(it->scene.clips.count, 0);
    end_loading(it);
    it = expect_clean(load_text(begin_loading(), POSE "1 Frame Time: 0\n25"));
    ck_assert_double_eq(it->scene.clips.items[0].end, 0);
    expect_turn_about_z(world_at(it, 0, 0, 0), 25);
    end_loading(it);
}
END_TEST

START_TEST(faults_name_their_place) {
    static const struct {
        const char *from, *to;
        rtk_status status;
        const char *part;
    } rows[] = {
        {"Frames: 3", "Frames: 4", RTK_ERROR_MALFORMED,
         "need 56 values, but there are 42; the file may be truncated"},
        {"Frames: 3", "Frames: 3784320000", RTK_ERROR_LIMIT, "--max-frames"},
        {".0083333", "0", RTK_ERROR_MALFORMED, "line 28: found '0' in place of a frame time above zero"},
        {"40 0 0", "40,5 0 0", RTK_ERROR_MALFORMED, "decimal points, not commas"},
        {"40 0 0", "1.#QNAN 0 0", RTK_ERROR_MALFORMED, "line 30: found '1.#QNAN'"},
        {"2 Zposition", "2 Zscale", RTK_ERROR_MALFORMED, "line 23: found 'Zscale'"},
        {"OFFSET 10 0 0", "OFFSET nan 0 0", RTK_ERROR_NOT_FINITE, "node 'twin'"},
        {"MOTION", "ROOT b\n{\n}\nMOTION", RTK_ERROR_UNSUPPORTED, "only one ROOT"},
        {"OFFSET 1 2 3", "OFFEST 1 2 3", RTK_ERROR_MALFORMED, "Assimp refuses the file: line 22"},
        {"MOTION", "", RTK_ERROR_MALFORMED, "truncated before MOTION"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        expect_failure(load_edited(begin_loading(), ARM, rows[i].from, rows[i].to), rows[i].status,
                       rows[i].part);
    }
}
END_TEST

TEST_SUITE("bvh", each_joint_has_its_own_motion, a_byte_order_mark_and_crlf_change_nothing,
           times_are_exact_and_units_centimetres, a_frame_time_gives_the_rate_that_it_was_printed_from,
           frames_past_the_count_get_a_warning, no_frames_is_no_clip_and_one_is_a_pose,
           faults_name_their_place)
