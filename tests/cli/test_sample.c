#include "cli/json_answer.h"
#include "math/linear.h"

#define RADIANS(degrees) ((degrees)*RTK_PI / 180)

static void enter_with_arm(void) {
    program_enter_scratch();
    program_expect(0, "rotrack import arm.dae -o a.rtk --profile raw");
}

static void assert_turn(const cJSON *rotation, double degrees_about_z) {
    ck_assert_double_eq_tol(number_at(rotation, "2"), sin(RADIANS(degrees_about_z) / 2), 1e-5);
    ck_assert_double_eq_tol(number_at(rotation, "3"), cos(RADIANS(degrees_about_z) / 2), 1e-5);
}

/* A parent and its child that each turn by 100 degrees a frame. */
static void write_spinners(const char *const names[2], const char *clip_name) {
    float rotations[3][2][4] = {0};
    for (int frame = 0; frame < 3; frame++) {
        for (int node = 0; node < 2; node++) {
            rotations[frame][node][2] = (float)sin(RADIANS(50 * frame));
            rotations[frame][node][3] = (float)cos(RADIANS(50 * frame));
        }
    }
    const rtk_key_clip clip = {.name = clip_name, .rate = 1, .frame_count = 3, .keys.rotations = **rotations};
    const int32_t parents[] = {-1, 0};
    const rtk_keys keys = {
        .node_count = 2, .parents = parents, .names = names, .clip_count = 1, .clips = &clip};
    rtk_result *result;
    ck_assert_int_eq(rtk_import_keys(&keys, &(rtk_import_options){.profile = RTK_PROFILE_RAW}, &result, NULL),
                     RTK_OK);
    program_write_file("a.rtk", result->data, result->size);
    rtk_result_free(result);
}

/* In `walk`, the hips turn by a radian a second, and `mood` jumps to -6 at 0.5 s. */
static void enter_with_extras(void) {
    program_enter_scratch();
    char *source = program_read_text(SOURCE_DIR "/tests/golden/1.1/source.dae");
    program_write_file("source.dae", source, strlen(source));
    free(source);
    program_expect(
        0, "rotrack import source.dae -o a.rtk --tracks trs --floats *.mood,*.frown --root-motion hips");
}

START_TEST(info_lists_floats_root_motion_and_references) {
    enter_with_extras();
    const cJSON *info = ask(0, "rotrack info a.rtk");
    ck_assert(number_at(info, "format_minor") == 1 && count_at(info, "floats") == 2);
    ck_assert_str_eq(text_at(info, "floats.1"), "face.mood");
    ck_assert_str_eq(text_at(info, "clips.0.root_motion"), "hips");
    ck_assert(cJSON_IsNull(item_at(info, "clips.0.additive")));
    ck_assert(number_at(info, "clips.0.float_precision") == 0.0005);
    assert_contains(program_expect(0, "rotrack info a.rtk").out, "face.frown");

    program_expect(0, "rotrack import source.dae -o a.rtk --additive lean");
    info = ask(0, "rotrack info a.rtk");
    ck_assert_str_eq(text_at(info, "clips.0.additive"), "lean");
    ck_assert_int_eq(count_at(info, "floats"), 0);
    assert_contains(program_expect(0, "rotrack info a.rtk --csv").out, "shell,root_motion,additive");
    assert_contains(program_expect(0, "rotrack sample a.rtk --world").err, "is additive");
}
END_TEST

START_TEST(sample_prints_floats_and_root_motion) {
    enter_with_extras();
    const cJSON *answer = ask(0, "rotrack sample a.rtk --times 0.5,2.1666667 --loop");
    ck_assert_str_eq(text_at(answer, "floats.0"), "face.frown");
    ck_assert(number_at(answer, "poses.0.floats.0") == 0.25 && number_at(answer, "poses.1.floats.1") == -6);
    ck_assert_double_eq_tol(number_at(answer, "poses.0.root_motion.rotation.1"), sin(0.5 / 2), 1e-5);
    ck_assert_double_eq_tol(number_at(answer, "poses.1.root_motion.rotation.1"), sin(2.1666667 / 2), 1e-5);
    ck_assert(number_at(answer, "poses.1.root_motion.translation.1") == 0);
    ck_assert_str_eq(program_expect(0, "rotrack sample a.rtk --times 0.5 --rows floats --csv").out,
                     "time,float,value\n0.5,face.frown,0.25\n0.5,face.mood,-6\n");
    assert_contains(program_expect(0, "rotrack sample a.rtk --times 0 --rows root-motion --csv").out,
                    "\n0,hips,0,0,0,1,0,0,0,1,1,1\n");
    assert_contains(program_expect(2, "rotrack sample a.rtk --rows bones").err,
                    "give nodes, floats or root-motion");

    program_expect(0, "rotrack import source.dae -o a.rtk");
    assert_contains(program_expect(1, "rotrack sample a.rtk --rows floats").err, "it has no floats");
    assert_contains(program_expect(1, "rotrack sample a.rtk --rows root-motion").err, "has no root motion");
}
END_TEST

START_TEST(info_lists_nodes_and_clips) {
    enter_with_arm();
    const cJSON *info = ask(0, "rotrack info a.rtk");
    ck_assert_str_eq(text_at(info, "nodes.2.name"), "hand");
    ck_assert(number_at(info, "nodes.0.parent") == -1 && number_at(info, "nodes.2.parent") == 1);
    ck_assert_str_eq(text_at(info, "clips.1.name"), "reach");
    ck_assert(number_at(info, "clips.1.start") == 1 && number_at(info, "clips.1.duration") == 1);
    ck_assert(number_at(info, "clips.1.rate") == 10 && number_at(info, "metres_per_unit") == 0.01);
    ck_assert_double_eq(number_at(info, "clips.1.precision"), 0.0001);
    ck_assert_double_ge(number_at(info, "clips.1.bytes"), 16 * 2 * 11);
    assert_contains(program_expect(0, "rotrack info a.rtk").out, "1      hand\n");
    assert_contains(program_expect(0, "rotrack info a.rtk --csv").out, "\nreach,1,1,10,11,");
    ck_assert_str_eq(program_expect(0, "rotrack info a.rtk --csv --skeleton").out,
                     "node,parent,name\n0,-1,shoulder\n1,0,elbow\n2,1,hand\n");
    program_expect_refusal(1, "rotrack info arm.dae", "arm.dae");
    program_expect_refusal(1, "head -c 100 a.rtk > cut.rtk; rotrack sample cut.rtk --json", "cut.rtk");
}
END_TEST

START_TEST(every_frame_is_printed) {
    enter_with_arm();
    const cJSON *poses = item_at(ask(0, "rotrack sample a.rtk"), "poses");
    ck_assert_int_eq(cJSON_GetArraySize(poses), 11);
    for (int frame = 0; frame < 11; frame++) {
        const cJSON *pose = cJSON_GetArrayItem(poses, frame);
        ck_assert_double_eq_tol(number_at(pose, "time"), frame / 10.0, 1e-9);
        assert_turn(item_at(pose, "rotations.0"), 9 * frame);
        assert_turn(item_at(pose, "rotations.1"), 3 * frame);
        ck_assert(number_at(pose, "translations.1.0") == 10 && number_at(pose, "scales.1.0") == 1);
    }
    ck_assert_str_eq(
        program_expect(0, "rotrack sample a.rtk --clip raise --nodes hand --times 0.5 --csv").out,
        "time,node,qx,qy,qz,qw,tx,ty,tz,sx,sy,sz\n0.5,hand,0,0,0,1,5,0,0,1,1,1\n");
    ck_assert_str_eq(program_expect(0, "rotrack sample a.rtk | awk 'NF == 12 { n++ } END { print n }'").out,
                     "34\n");
}
END_TEST

START_TEST(times_clamp_or_loop_and_world_chains) {
    enter_with_arm();
    const cJSON *got = ask(0, "rotrack sample a.rtk --times -1,1.2 --times 0.5");
    assert_turn(item_at(got, "poses.0.rotations.0"), 0);
    assert_turn(item_at(got, "poses.1.rotations.0"), 90);
    assert_turn(item_at(got, "poses.2.rotations.0"), 45);
    assert_turn(item_at(ask(0, "rotrack sample a.rtk --times 1.2 --loop"), "poses.0.rotations.0"), 18);
    program_expect(0, "rotrack import arm.dae -o a.rtk --profile archive --precision 0.001mm");
    got = ask(0, "rotrack sample a.rtk --clip reach --times 0 --world --nodes 'h*'");
    ck_assert_int_eq(count_at(got, "nodes"), 1);
    assert_turn(item_at(got, "poses.0.rotations.0"), 120);
    ck_assert_double_eq_tol(number_at(got, "poses.0.translations.0.0"), 5 * cos(RADIANS(120)), 1e-3);
    ck_assert_double_eq_tol(number_at(got, "poses.0.translations.0.1"), 10 + 5 * sin(RADIANS(120)), 1e-3);
    program_expect_refusal(1, "rotrack sample a.rtk --clip raize", "did you mean 'raise'?");
    program_expect_refusal(1, "rotrack sample a.rtk --clip jump", "it has 'raise', 'reach'");
    program_expect_refusal(1, "rotrack sample a.rtk --clip raise --nodes hand,foot",
                           "no node matches 'foot'");
}
END_TEST

START_TEST(world_rotations_keep_their_sign_from_frame_to_frame) {
    program_enter_scratch();
    write_spinners((const char *[]){"a", "b"}, "spin");
    const cJSON *got = ask(0, "rotrack sample a.rtk --world");
    assert_turn(item_at(got, "poses.2.rotations.0"), 200);
    assert_turn(item_at(got, "poses.1.rotations.1"), -160);
    assert_turn(item_at(got, "poses.2.rotations.1"), -320);
}
END_TEST

START_TEST(names_stay_text) {
    const char *names[] = {"=cmd|\"x\",\\", "\x1B]0;title\a\n"};
    program_enter_scratch();
    write_spinners(names, "@\x1B[2J");
    ck_assert_str_eq(text_at(ask(0, "rotrack info a.rtk"), "nodes.0.name"), names[0]);
    ck_assert_str_eq(text_at(ask(0, "rotrack sample a.rtk"), "nodes.1"), names[1]);
    const char *commands[] = {"info a.rtk",         "info a.rtk --csv",    "sample a.rtk",
                              "sample a.rtk --csv", "sample a.rtk --json", "sample a.rtk --clip x"};
    for (size_t i = 0; i < RTK_COUNT_OF(commands); i++) {
        const char *text = program_expect(0, "rotrack %s 2>&1 | cat", commands[i]).out;
        ck_assert_msg(*text && !strpbrk(text, "\x1B\a"), "%s printed a control character", commands[i]);
    }
    assert_contains(program_expect(0, "rotrack sample a.rtk --csv").out, "\n0,\"'=cmd|\"\"x\"\",\\\",");
    assert_contains(program_expect(0, "rotrack info a.rtk --csv").out, "\n'@\\x1B[2J,");
}
END_TEST

TEST_SUITE("info and sample", info_lists_nodes_and_clips, every_frame_is_printed,
           times_clamp_or_loop_and_world_chains, world_rotations_keep_their_sign_from_frame_to_frame,
           names_stay_text, info_lists_floats_root_motion_and_references,
           sample_prints_floats_and_root_motion)
