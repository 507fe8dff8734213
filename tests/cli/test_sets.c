/* A character in many files, as the program takes it. */
#include "cli/json_answer.h"
#include "import/rig_file.h"

#define CHARACTER SOURCE_DIR "/samples/assets/character"

static void write_text(const char *path, const char *text) {
    program_write_file(path, text, strlen(text));
}

static void write_rig(const char *path, const rig *source) {
    rig_file file = rig_file_of(source);
    write_text(path, file.text);
}

static void enter_with_set(void) {
    program_enter_scratch();
    program_expect(0, "mkdir art");
    write_rig("art/mesh.fbx", &mesh_rig);
    write_rig("art/run.fbx", &run_rig);
    write_rig("art/walk.fbx", &walk_rig);
}

static int count_lines(const char *text) {
    int count = 0;
    for (; (text = strchr(text, '\n')); text++) {
        count++;
    }
    return count;
}

START_TEST(a_folder_merges_verifies_and_lists_its_inputs) {
    enter_with_set();
    const cJSON *report =
        ask(0, "rotrack import art/mesh.fbx art --merge -o hero.rtk --strict --depfile hero.d");
    ck_assert(count_at(report, "files") == 1 && count_at(report, "files.0.sources") == 3);
    ck_assert_str_eq(text_at(report, "files.0.clips.1.name"), "walk");
    assert_contains(program_expect(0, "cat hero.d").out, "hero.rtk: art/mesh.fbx art/run.fbx art/walk.fbx\n");
    program_expect(0, "rotrack verify art/mesh.fbx art hero.rtk --strict");
    program_expect_refusal(1, "rotrack verify art/walk.fbx hero.rtk", "made from 3 sources");
    program_expect(0, "rotrack import art/run.fbx --skeleton hero.rtk -o run.rtk --depfile run.d");
    ck_assert_str_eq(program_expect(0, "cat run.d").out, "run.rtk: art/run.fbx hero.rtk\nhero.rtk:\n");
    program_expect(0, "rotrack verify art/run.fbx run.rtk --skeleton hero.rtk");
    program_expect_refusal(1, "rotrack verify art/run.fbx run.rtk --skeleton art/run.fbx", "it has 2 nodes");
}
END_TEST

START_TEST(a_rtk_lends_its_floats_as_its_source_does) {
    program_enter_scratch();
    program_expect(0,
                   "cp '" SOURCE_DIR
                   "/tests/export/data/model.fbx' . && rotrack import model.fbx --floats '*' -o model.rtk");
    write_rig("clip.fbx", &(rig){.nodes = {{.name = "arm"}}, .takes = {{.name = "a", .node = 1, .to = 90}}});
    const char *import = "rotrack import clip.fbx --floats '*' --skeleton";
    program_expect(0, "%s model.fbx -o a.rtk && %s model.rtk -o b.rtk", import, import);
    const cJSON *info = ask(0, "rotrack info a.rtk");
    int count = count_at(info, "floats");
    ck_assert_int_gt(count, 0);
    ck_assert_int_eq(count_at(ask(0, "rotrack info b.rtk"), "floats"), count);
    program_expect(
        0, "rotrack sample a.rtk --rows floats >a.txt && rotrack sample b.rtk --rows floats | cmp a.txt");
    program_expect(0, "rotrack verify clip.fbx b.rtk --skeleton model.rtk");
}
END_TEST

START_TEST(one_source_may_ask_for_the_skins_shell) {
    program_enter_scratch();
    write_text("skin.ini", "[source walk]\nshell = skin\n");
    program_expect(0, "cp '" CHARACTER ".fbx' walk.fbx && cp walk.fbx run.fbx");
    const char *import =
        "rotrack import run.fbx walk.fbx --merge --clip-name '{file}_{clip}' --clip 'walk_*'";
    program_expect(0, "%s --shell skin -o all.rtk && %s --settings skin.ini -o one.rtk", import, import);
    program_expect(0, "cmp all.rtk one.rtk && rotrack verify run.fbx walk.fbx one.rtk");
}
END_TEST

START_TEST(bad_input_leaves_the_old_output) {
    const struct {
        int status;
        const char *options, *part;
    } cases[] = {{2, "--range a=9:3", "runs backwards"},
                 {2, "--range a=", "such as walk=10:40"},
                 {2, "--range =1:2", "has no name"},
                 {2, "--range a=1:2x", "cannot take"},
                 {2, "--range a=1:2 --range a=3:4", "two ranges are named 'a'"},
                 {2, "--clip-name '{file'", "braces"},
                 {2, "--skeleton old.rtk", "would replace the input"},
                 {1, "--skeleton none.fbx", "none.fbx"},
                 {1, "--skeleton arm.dae", "shares no node"},
                 {1, "--subtree wing", "no node matches --subtree 'wing'"},
                 {1, "art/walk.fbx --merge --clip-name same", "two clips would be named 'same'"},
                 {1, "none.fbx --merge", "none.fbx"}};
    enter_with_set();
    for (size_t i = 0; i < RTK_COUNT_OF(cases); i++) {
        char command[200];
        snprintf(command, sizeof command, "rotrack import -q art/run.fbx %s -o old.rtk", cases[i].options);
        write_text("old.rtk", "old");
        program_expect_refusal(cases[i].status, command, cases[i].part);
        ck_assert_str_eq(program_expect(0, "cat old.rtk").out, "old");
    }
    program_expect_refusal(2, "rotrack import art --merge -o art", "not a folder");
}
END_TEST

START_TEST(settings_differ_by_source) {
    enter_with_set();
    write_text("art/hero.ini", "skeleton = mesh.fbx\nrate = 15\n"
                               "[source walk]\nrange = left=0:14, right=16:30\nrate = 30\n"
                               "[source art/r*.fbx]\nclip-name = sprint\n"
                               "[source swim*]\nrate = 1\n");
    program_run run =
        program_expect(0, "rotrack import art --merge --settings art/hero.ini -o hero.rtk --strict");
    assert_contains(run.err, "source 'swim*' match no source");
    const cJSON *info = ask(0, "rotrack info hero.rtk");
    ck_assert_str_eq(text_at(info, "clips.0.name"), "sprint");
    ck_assert(number_at(info, "clips.0.rate") == 15 && number_at(info, "clips.2.frames") == 15);
    program_expect(0, "rotrack verify art hero.rtk --settings art/hero.ini --strict");
    assert_contains(program_expect(0, "rotrack import art --settings art/hero.ini -o out").out,
                    "2 files imported, 0 failed");
    ck_assert_str_eq(text_at(ask(0, "rotrack info out/walk.rtk"), "clips.1.name"), "right");

    write_text("axes.ini", "[source run.fbx]\nup = z\n");
    program_expect(0, "rotrack import art/run.fbx art/walk.fbx --settings axes.ini -o out");
    ck_assert_str_eq(text_at(ask(0, "rotrack info out/run.rtk"), "up"), "z");
    ck_assert_str_eq(text_at(ask(0, "rotrack info out/walk.rtk"), "up"), "y");
    program_expect_refusal(2, "rotrack import art --merge --settings axes.ini -o a.rtk",
                           "axes.ini: line 2: up: cannot differ");
    program_expect_refusal(2, "rotrack convert art --settings axes.ini -o a.glb", "up: cannot differ");
}
END_TEST

START_TEST(a_batch_warns_only_of_patterns_that_no_file_matches) {
    enter_with_set();
    write_text("some.ini", "exclude-nodes = arm\n[node arm]\nprecision = 1mm\n");
    write_text("none.ini", "[node amr]\nprecision = 1mm\n");
    const char *batch = "rotrack import art/run.fbx art/walk.fbx -o out -q --strict";
    ck_assert_str_eq(program_expect(0, "%s --settings some.ini", batch).err, "");
    assert_contains(program_expect(1, "%s --settings none.ini", batch).err, "no node of any file matches");
    program_expect(1, "rotrack import art/run.fbx -o out --strict --settings some.ini");
    program_expect(0, "rotrack import art/run.fbx -o out --strict --settings some.ini --unmatched note");
}
END_TEST

START_TEST(a_batch_says_each_kind_once_and_json_lists_all) {
    enter_with_set();
    const char *batch =
        "cp art/run.fbx art/z.fbx; rotrack import art/[rwz]*.fbx -o out -j 3 --clip 'mix*,jump'";
    program_run run = program_expect(0, "%s", batch);
    ck_assert_int_eq(count_lines(run.err), 1);
    assert_contains(run.err, "art/run.fbx: no clip matches --clip 'jump' (and 2 more like it, over 3 files)");
    assert_contains(text_at(ask(0, batch), "files.2.warnings.0"), "art/z.fbx");
}
END_TEST

START_TEST(the_summary_says_how_far_dropped_motion_goes) {
    rig taller = run_rig;
    taller.nodes[0].offset[1] += 3.6;
    enter_with_set();
    write_rig("tall.fbx", &taller);
    const char *import = "rotrack import tall.fbx --skeleton art/mesh.fbx -o a.rtk";
    assert_contains(program_expect(0, "%s", import).out, " 36 mm ");
    ck_assert_double_eq_tol(number_at(ask(0, import), "files.0.clips.0.dropped_motion"), 0.036, 1e-6);
    ck_assert(!strstr(program_expect(0, "%s --tracks trs", import).out, " 36 mm "));
}
END_TEST

START_TEST(the_skin_comes_from_the_skeleton) {
    program_enter_scratch();
    const char *import = "rotrack import " CHARACTER ".fbx --clip walk --shell skin --strict";
    program_expect(0, "%s --skeleton " CHARACTER ".fbx -o a.rtk", import);
    program_expect(0, "%s --skeleton a.rtk -o b.rtk && cmp a.rtk b.rtk", import);
    program_expect(0, "rotrack verify " CHARACTER ".fbx b.rtk --skeleton " CHARACTER ".fbx");
    program_expect(0, "rotrack import " CHARACTER ".fbx --clip walk -o bare.rtk");
    assert_contains(program_expect(1, "%s --skeleton bare.rtk -o b.rtk", import).err,
                    "no node moves a vertex");
}
END_TEST

START_TEST(only_deforming_nodes_and_their_ancestors_stay) {
    program_enter_scratch();
    program_expect(0, "sed 's|</visual_scene>|<node id=\"target\" name=\"target\"/>&|' %s > a.dae",
                   CHARACTER ".dae");
    assert_contains(program_expect(0, "rotrack import -q a.dae -o a.rtk && rotrack info a.rtk").out,
                    "target");
    const char *nodes =
        program_expect(0, "rotrack import -q a.dae -o a.rtk --deforming-only && rotrack info a.rtk").out;
    ck_assert(!strstr(nodes, "target") && strstr(nodes, "hand"));
    program_expect(0, "rotrack verify a.dae a.rtk");
    write_rig("run.fbx", &run_rig);
    assert_contains(program_expect(1, "rotrack import run.fbx -o a.rtk --deforming-only").err, "--skeleton");
}
END_TEST

START_TEST(the_motion_of_a_skeleton_gets_no_warning) {
    program_enter_scratch();
    program_expect(0, "cp %s rig.fbx", SOURCE_DIR "/tests/data/fbx/unevaluated.fbx");
    assert_contains(program_expect(0, "rotrack import rig.fbx -o a.rtk").err, "constraint");
    const char *said = program_expect(1, "rotrack import none.fbx --skeleton rig.fbx -o a.rtk").err;
    ck_assert_msg(strstr(said, "none.fbx") && !strstr(said, "constraint"), "%s", said);
}
END_TEST

START_TEST(a_lost_lead_in_is_noted) {
    program_enter_scratch();
    const float keys[] = {1, 2, 0, 0, 0, 1, 0.6F, 0, 0, 0.8F};
    program_write_file("lid.bin", keys, sizeof keys);
    assert_contains(program_expect(0, "rotrack import lid.gltf -o a.rtk").err, "at 1 s; --span zero");
    ck_assert_double_eq(
        number_at(ask(0, "rotrack import lid.gltf -o a.rtk --span zero"), "files.0.clips.0.duration"), 2);
}
END_TEST

START_TEST(a_file_of_floats_alone_gets_the_right_advice) {
    program_enter_scratch();
    program_expect_refusal(1, "rotrack import smile.gltf -o a.rtk -q",
                           "only blend shapes or custom properties; --floats");
    ck_assert_str_eq(
        text_at(ask(0, "rotrack import smile.gltf --merge --floats '*' -o a.rtk"), "files.0.clips.0.name"),
        "smile");
}
END_TEST

TEST_SUITE("sets", a_folder_merges_verifies_and_lists_its_inputs, a_rtk_lends_its_floats_as_its_source_does,
           one_source_may_ask_for_the_skins_shell, bad_input_leaves_the_old_output, settings_differ_by_source,
           a_batch_warns_only_of_patterns_that_no_file_matches,
           a_batch_says_each_kind_once_and_json_lists_all, the_summary_says_how_far_dropped_motion_goes,
           the_skin_comes_from_the_skeleton, only_deforming_nodes_and_their_ancestors_stay,
           the_motion_of_a_skeleton_gets_no_warning, a_lost_lead_in_is_noted,
           a_file_of_floats_alone_gets_the_right_advice)
