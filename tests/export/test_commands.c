#include "export/glb_player.h"
#include "support/files.h"
#include "support/program.h"

#include <stdlib.h>

#define CHARACTER "'" SOURCE_DIR "/samples/assets/character.fbx'"
#define CRANE "'" SOURCE_DIR "/samples/assets/sheared_rig.dae'"
#define TURN "'" SOURCE_DIR "/samples/assets/hero/turn.fbx'"

START_TEST(export_warns_and_is_strict_on_request) {
    program_enter_scratch();
    program_expect(0, "rotrack import " CRANE " -o crane.rtk --tracks trs");
    program_run run = program_expect(1, "rotrack export crane.rtk -o crane.glb --strict");
    assert_contains(run.err, "--strict");
    run = program_expect(0, "test ! -e crane.glb && rotrack export crane.rtk -o crane.glb");
    assert_contains(run.err, "glTF cannot express");
    assert_contains(run.out, "crane.rtk -> crane.glb: 1 clip, 9 nodes");
    program_expect(0, "rotrack export crane.rtk -o again.GLB && cmp crane.glb again.GLB");
    program_expect_refusal(1, "rotrack export crane.glb -o other.glb", "crane.glb: ");
    assert_contains(program_expect(2, "rotrack export crane.rtk -o crane.gltf").err, "name the output .glb");
    assert_contains(program_expect(2, "rotrack export crane.rtk").err, "-o");
}
END_TEST

START_TEST(export_chooses_clips) {
    program_enter_scratch();
    program_expect(0, "rotrack import " CHARACTER " -o both.rtk");
    assert_contains(program_expect(0, "rotrack export both.rtk -o a.glb --clip '*wave' --unit cm").out,
                    "1 clip,");
    assert_contains(program_expect(0, "rotrack export both.rtk -o a.glb --clip '*wave,jump'").err,
                    "no clip matches --clip 'jump'");
    program_expect_refusal(1, "rotrack export both.rtk -o a.glb --clip jump", "no clip matches");
    assert_contains(program_expect(2, "rotrack export both.rtk -o a.glb --unit furlong").err, "--unit");
}
END_TEST

static rtk_dvec3 hand_in(const char *path, double time) {
    size_t size;
    char *bytes = test_read_file(path, &size);
    glb_player glb = glb_open((const uint8_t *)bytes, size);
    rtk_affine world = glb_world(&glb, 0, glb_node_named(&glb, "hand_R"), time);
    cJSON_Delete(glb.json);
    free(bytes);
    return rtk_affine_point(&world, (rtk_dvec3){0, 0, 0});
}

START_TEST(export_puts_root_motion_back_and_refuses_differences) {
    program_enter_scratch();
    program_expect(0, "rotrack import " TURN " -o a.rtk --tracks trs && rotrack export a.rtk -o plain.glb");
    program_expect(0, "rotrack import " TURN " -o a.rtk --tracks trs --root-motion hips");
    program_expect(0, "rotrack export a.rtk -o moved.glb");
    ck_assert_double_gt(rtk_dvec3_length(rtk_dvec3_sub(hand_in("moved.glb", 1), hand_in("moved.glb", 0))),
                        0.5);
    for (int frame = 0; frame <= 30; frame += 5) {
        rtk_dvec3 gap = rtk_dvec3_sub(hand_in("moved.glb", frame / 30.0), hand_in("plain.glb", frame / 30.0));
        ck_assert_double_lt(rtk_dvec3_length(gap), 4e-4); /* each was compressed, and then lost keys */
    }
    program_expect(0, "rotrack import " TURN " -o a.rtk --additive first");
    assert_contains(program_expect(1, "rotrack export a.rtk -o added.glb").err, "only additive clips");
}
END_TEST

START_TEST(a_report_depends_on_its_source_alone_and_spares_it) {
    program_enter_scratch();
    program_expect(0, "cp " CRANE " . && rotrack report sheared_rig.dae -o here.html --threads 1");
    ck_assert_str_eq(program_expect(0, "rotrack report " CRANE " -o there.html -q").out, "");
    program_expect(0, "cmp here.html there.html");
    program_expect(2, "rotrack report sheared_rig.dae -o ./sheared_rig.dae");
    program_expect_refusal(1, "rotrack report absent.fbx -o here.html", "absent.fbx: ");
    program_expect(0, "cmp here.html there.html && cmp sheared_rig.dae " CRANE);
}
END_TEST

TEST_SUITE("commands", export_warns_and_is_strict_on_request, export_chooses_clips,
           export_puts_root_motion_back_and_refuses_differences,
           a_report_depends_on_its_source_alone_and_spares_it)
