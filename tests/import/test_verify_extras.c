/* Verification of floats, root motion and additive clips, against a source that is edited in one place. */
#include "support/files.h"
#include "support/imported.h"
#include "support/program.h"

#include <stdio.h>
#include <stdlib.h>

#define SOURCE SOURCE_DIR "/tests/golden/1.1/source.dae"

static const char *const every_float[] = {"*"};
static const char *const walk_alone[] = {"walk"};

static const struct {
    rtk_import_options options;
    const char *old, *replacement, *fault;
} edits[] = {
    {{.floats = every_float, .float_count = 1}, ">1 -6 40<", ">1 -5 40<", "float 'face.mood' at 0.5 s"},
    {{.floats = every_float, .float_count = 1}, ">0 0.5 1.01<", ">0 0.5 1.02<", "jump at other times"},
    {{.floats = every_float, .float_count = 1}, ">0.6 0.6<", ">0.7 0.7<", "clip 'lean', float 'face.frown'"},
    {{.floats = every_float, .float_count = 1, .profile = RTK_PROFILE_ARCHIVE},
     ">0 1 0 0.2<",
     ">0 1 0 0.202<",
     "float 'face.blink'"},
    {{.floats = every_float, .float_count = 1}, ">0 0 0.25<", ">0 0 0.5<", "clip 'walk', float 'face.frown'"},
    {{.root_motion = "hips"}, ">0 25<", ">0 25.01<", "its root motion is another"},
    {{.root_motion = "hips", .channels = RTK_CHANNELS_TRS},
     ">0 25<",
     ">0 25.01<",
     "its root motion is another"},
    {{.root_motion = "hips", .channels = RTK_CHANNELS_TRS}, ">90 ", ">90.1 ", "times its bound"},
    {{.additive = "lean", .clips = walk_alone, .clip_count = 1},
     ">-70 -50<",
     ">-71 -50<",
     "its reference pose is another"},
    {{.additive = "first", .profile = RTK_PROFILE_ARCHIVE}, ">-70 -50<", ">-70 -51<", "times its bound"},
    {{.additive = "rest", .profile = RTK_PROFILE_RAW}, ">-70 -50<", ">-70 -51<", "times its bound"},
    {{.additive = "lean",
      .root_motion = "hips",
      .channels = RTK_CHANNELS_TRS,
      .floats = every_float,
      .float_count = 1},
     ">0.6 0.6<",
     ">0.7 0.7<",
     "clip 'walk', float 'face.frown'"},
};

static void write_edited_source(const char *old, const char *replacement) {
    char *text = test_read_file(SOURCE, NULL);
    const char *at = strstr(text, old);
    ck_assert_ptr_nonnull(at);
    size_t size = strlen(text) + strlen(replacement) + 1;
    char *edited = malloc(size);
    int length = snprintf(edited, size, "%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old));
    program_write_file("edited.dae", edited, (size_t)length);
    free(edited);
    free(text);
}

START_TEST(the_source_verifies_and_an_edited_one_does_not) {
    imported done = {0};
    import_path(SOURCE, edits[_i].options, &done);
    ck_assert_msg(done.status == RTK_OK, "%s", done.error.message);
    rtk_error error;
    rtk_result *result;
    ck_assert_msg(rtk_verify_file(SOURCE, &done.file, NULL, &result, &error) == RTK_OK, "%s", error.message);
    ck_assert_double_eq_tol(result->clips[0]->worst_error, done.result->clips[0]->worst_error, 1e-9);
    rtk_result_free(result);

    program_enter_scratch();
    write_edited_source(edits[_i].old, edits[_i].replacement);
    ck_assert_int_ne(rtk_verify_file("edited.dae", &done.file, NULL, NULL, &error), RTK_OK);
    assert_contains(error.message, edits[_i].fault);
    imported_release(&done);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("verifying extras");
    suite_add_loop(suite, the_source_verifies_and_an_edited_one_does_not, 0, RTK_COUNT_OF(edits) - 1);
    return suite;
}
