#include "formats/bvh/read.h"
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

START_TEST(keywords_may_have_any_case_and_spacing) {
    static const char *const edits[][2] = {
        {"HIERARCHY", "Hierarchy"},
        {"End Site", "End site"},
        {"End Site\n    {", "ENDSITE{"},
        {"6 Xposition Yposition Zposition Zrotation", "6 XPOSITION ypOSition ZPosition ZRotation"},
        {"JOINT slider\n  {", "joint\tslider {"},
        {"0 5 0\n    }", "0 5 0}"},
        {"Pelvis\n{", "Pelvis{"},
        {"Frames: 3", "Frames:3"},
        {"Frames: 3", "FRAMES : 3"},
        {"Frame Time: .", "FrameTime:."},
        {"MOTION", "motion"}};
    for (size_t i = 0; i < RTK_COUNT_OF(edits); i++) {
        expect_arm(load_edited(begin_loading(), ARM, edits[i][0], edits[i][1]));
    }
}
END_TEST

/* Three frames, in which the joint slides along X by 1, 2 and 3 and turns about Z by 10, 20 and 30 degrees.
 */
static loading *load_rows(const char *rows) {
    char text[512];
    snprintf(text, sizeof text,
             "HIERARCHY\nROOT a\n{\nCHANNELS 3 Xposition Yposition Zrotation\n}\nMOTION\nFrames: 3\nFrame "
             "Time: 1\n%s",
             rows);
    return load_text(begin_loading(), text);
}

static void expect_rows(loading *it) {
    ck_assert_double_eq(it->scene.clips.items[0].end, 2);
    for (int frame = 0; frame < 3; frame++) {
        expect_vector(world_at(it, 0, frame, 0).origin, frame + 1, 0, 0);
        expect_turn_about_z(world_at(it, 0, frame, 0), 10 * (frame + 1));
    }
    end_loading(it);
}

START_TEST(what_follows_the_last_frame_is_only_noted) {
    static const char *const texts[] = {"1 0 10\n2 0 20\n3 0 30\n2 0\n2 0 2 0\n",
                                        "1 0 10\n2 0 20\n3 0 30\n\nby a tool\n"};
    for (size_t i = 0; i < RTK_COUNT_OF(texts); i++) {
        loading *it = expect_clean(load_rows(texts[i]));
        assert_contains(it->host.notes, "what follows the last frame is left out");
        expect_rows(it);
    }
}
END_TEST

START_TEST(extra_columns_are_left_out_with_a_warning) {
    expect_rows(expect_warning(load_rows("1 0 10 7\n2 0 20 7\n3 0 30 7\n"),
                               "line 9: 3 of the 3 frames have more values"));
    expect_rows(expect_warning(load_rows("1 0 10 7 7 7\r2 0 20 7 7 7\r3 0 30 7 7 7"), "3 of the 3 frames"));
    expect_rows(expect_warning(load_rows("1 0 10\n2 0 20 7\n3 0 30\n"), "line 10: 1 of the 3 frames"));
    /* As one stream, these would be just the nine numbers that are needed. */
    expect_failure(load_rows("1 0 10 7 7\n2 0 20 7\n"), RTK_ERROR_MALFORMED, "truncated");
}
END_TEST

START_TEST(lines_may_break_anywhere) {
    expect_rows(expect_clean(load_rows("1 0 10 2 0 20 3 0 30\n")));
    expect_rows(expect_clean(load_rows("1 0\n10 2\n0 20\n3 0\n30\x1A")));
    expect_failure(load_rows("1 0\n10 2\n0 20\n3 0\n30 4\n"), RTK_ERROR_MALFORMED,
                   "need 9 values, but there are 10");
}
END_TEST

START_TEST(there_may_be_scales_and_several_roots) {
    loading *it = expect_clean(load_text(
        begin_loading(), "HIERARCHY ROOT a { CHANNELS 1 Yscale End Site { OFFSET 1 1 1 } } ROOT b { OFFSET 0 "
                         "0 7 CHANNELS 1 Xposition } MOTION Frames: 1 Frame Time: 1\n3 4"));
    expect_vector(world_at(it, 0, 0, node_named(it, "EndSite_a")).origin, 1, 3, 1);
    expect_vector(world_at(it, 0, 0, node_named(it, "b")).origin, 4, 0, 7);
    end_loading(it);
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
        {"40 0 0", "40 0", RTK_ERROR_MALFORMED, "line 30: this frame has 13 values, but the joints have 14"},
        {"2 Zposition", "2 Wposition", RTK_ERROR_MALFORMED, "line 23: found 'Wposition'"},
        {"OFFSET 10 0 0", "OFFSET nan 0 0", RTK_ERROR_MALFORMED, "line 8: found 'nan'"},
        {"OFFSET 10 0 0", "OFFSET 1e40 0 0", RTK_ERROR_NOT_FINITE, "node 'twin'"},
        {"  JOINT slider", "CHANNELS 1 Xrotation JOINT slider", RTK_ERROR_MALFORMED,
         "in place of a joint or '}'"},
        {"OFFSET 1 2 3", "OFFEST 1 2 3", RTK_ERROR_MALFORMED, "line 22: found 'OFFEST'"},
        {"MOTION", "", RTK_ERROR_MALFORMED, "found 'Frames:' in place of MOTION"}};
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        expect_failure(load_edited(begin_loading(), ARM, rows[i].from, rows[i].to), rows[i].status,
                       rows[i].part);
    }
}
END_TEST

TEST_SUITE("bvh", each_joint_has_its_own_motion, a_byte_order_mark_and_crlf_change_nothing,
           keywords_may_have_any_case_and_spacing, what_follows_the_last_frame_is_only_noted,
           extra_columns_are_left_out_with_a_warning, lines_may_break_anywhere,
           there_may_be_scales_and_several_roots, times_are_exact_and_units_centimetres,
           a_frame_time_gives_the_rate_that_it_was_printed_from, frames_past_the_count_get_a_warning,
           no_frames_is_no_clip_and_one_is_a_pose, faults_name_their_place)
