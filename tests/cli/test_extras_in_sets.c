/* Floats, root motion and additive clips, where clips come from several files or from ranges. */
#include "cli/json_answer.h"

#include <math.h>

#define HERO SOURCE_DIR "/samples/assets/hero/"
#define SOURCES "'" HERO "walk.fbx' '" HERO "turn.fbx' '" HERO "greet.fbx'"

/* In greet.fbx the smile is whole from 0.72 s to 1.68 s, and the eyes are shut at 1.2 s. */
START_TEST(floats_of_a_later_source_rest_in_earlier_clips) {
    program_enter_scratch();
    program_expect(0, "rotrack import " SOURCES " --merge --floats '*' -o a.rtk");
    program_expect(0, "rotrack verify " SOURCES " a.rtk");
    const cJSON *answer = ask(0, "rotrack sample a.rtk --clip walk --times 1.2");
    ck_assert_str_eq(text_at(answer, "floats.1"), "face.blink");
    ck_assert(number_at(answer, "poses.0.floats.0") == 0 && number_at(answer, "poses.0.floats.1") == 0);
    answer = ask(0, "rotrack sample a.rtk --clip greet --times 1.2");
    ck_assert(number_at(answer, "poses.0.floats.0") == 1 && number_at(answer, "poses.0.floats.1") == 1);
}
END_TEST

START_TEST(a_skeleton_lends_its_floats) {
    program_enter_scratch();
    program_expect(0,
                   "rotrack import '" HERO "walk.fbx' --skeleton '" HERO "hero.fbx' --floats '*' -o a.rtk");
    program_expect(0, "rotrack verify '" HERO "walk.fbx' a.rtk");
    ck_assert_str_eq(text_at(ask(0, "rotrack info a.rtk"), "floats.0"), "face.smile");
}
END_TEST

START_TEST(a_reference_may_come_from_a_later_source) {
    program_enter_scratch();
    program_expect(0, "rotrack import " SOURCES
                      " --merge --additive greet --root-motion hips --tracks trs -o a.rtk");
    program_expect(0, "rotrack verify " SOURCES " a.rtk");
    const cJSON *info = ask(0, "rotrack info a.rtk");
    ck_assert_str_eq(text_at(info, "clips.0.additive"), "greet");
    ck_assert(cJSON_IsNull(item_at(info, "clips.2.additive")));
    /* Standing, the elbow is bent by 12 degrees, and at the walk's start by 24 - 13 cos(36 degrees). */
    const cJSON *answer = ask(0, "rotrack sample a.rtk --clip walk --times 0 --nodes forearm_L");
    double sine = 0;
    for (int i = 0; i < 3; i++) {
        sine = hypot(sine, cJSON_GetArrayItem(item_at(answer, "poses.0.rotations.0"), i)->valuedouble);
    }
    double degree = atan(1) / 45;
    ck_assert_double_eq_tol(2 * asin(sine) / degree, 12 - 13 * cos(36 * degree), 0.1);
}
END_TEST

START_TEST(a_range_has_its_own_start) {
    program_enter_scratch();
    program_expect(0, "rotrack import '" HERO "walk.fbx' --range half=16:32 --root-motion hips -o a.rtk");
    program_expect(0, "rotrack verify '" HERO "walk.fbx' a.rtk");
    const cJSON *answer = ask(0, "rotrack sample a.rtk --times 0,9");
    ck_assert(number_at(answer, "poses.0.root_motion.translation.2") == 0);
    ck_assert_double_eq_tol(number_at(answer, "poses.1.root_motion.translation.2"), 0.55, 0.005);

    program_expect(0, "rotrack import '" HERO
                      "greet.fbx' --range shut=36:72 --range all=0:72 --additive shut --floats '*' -o a.rtk");
    program_expect(0, "rotrack verify '" HERO "greet.fbx' a.rtk");
    ck_assert(number_at(ask(0, "rotrack sample a.rtk --clip shut --times 0"), "poses.0.floats.1") == 1);
    ck_assert(number_at(ask(0, "rotrack sample a.rtk --clip all --times 0"), "poses.0.floats.1") == -1);
}
END_TEST

TEST_SUITE("extras in sets", floats_of_a_later_source_rest_in_earlier_clips, a_skeleton_lends_its_floats,
           a_reference_may_come_from_a_later_source, a_range_has_its_own_start)
