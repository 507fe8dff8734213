/* A host may run in any locale. Turkish has a decimal comma, and its I is not the capital of i. */
#include "plugin/loaded.h"
#include "support/program.h"

#include <locale.h>
#include <stdlib.h>

/* NOLINTBEGIN(concurrency-mt-unsafe): no import is running while the locale changes */
static void build_turkish(void) {
    program_enter_scratch();
    program_expect(0, "localedef -i tr_TR -f ISO-8859-9 ./tr_TR");
    char *folder = realpath(".", NULL);
    ck_assert(folder && setenv("LOCPATH", folder, 1) == 0);
    free(folder);
}

static void use_locale(const char *name, const char *decimal_mark) {
    ck_assert_ptr_nonnull(setlocale(LC_ALL, name));
    ck_assert_str_eq(localeconv()->decimal_point, decimal_mark);
    ck_assert_int_eq(setenv("LC_ALL", name, 1), 0); /* for the loader's process */
}
/* NOLINTEND(concurrency-mt-unsafe) */

START_TEST(every_format_gives_the_same_bytes) {
    const char *sources[] = {CHARACTER_FBX, SOURCE_DIR "/tests/data/fbx/tangents.fbx", SHEARED_RIG, TURN_GLTF,
                             SOURCE_DIR "/tests/data/keyed/arm.bvh"};
    const char settings[] = "PRECISION = 0.25mm\n";
    const rtk_plugin_value values[] = {{"rate", "29.97"}, {"profile", "ARCHIVE"}};
    const rtk_import_options same = {.precision = 0.00025, .rate = 29.97, .profile = RTK_PROFILE_ARCHIVE};
    build_turkish();
    for (size_t i = 0; i < RTK_COUNT_OF(sources); i++) {
        rtk_plugin_request request = request_for(sources[i]);
        request.settings = settings;
        request.settings_size = strlen(settings);
        request.values = values;
        request.value_count = RTK_COUNT_OF(values);
        use_locale("tr_TR", ",");
        rtk_plugin_output output = must_import(&request);
        use_locale("C", ".");
        must_equal_library(&output, sources[i], &same);
    }
}
END_TEST

START_TEST(messages_have_a_decimal_point) {
    /* A message may give a value to type, and options take no comma. */
    const rtk_plugin_value too_fine = {"precision", "0.000015mm"};
    const rtk_plugin_value too_long[] = {{"rate", "29.97"}, {"max-frames", "5"}};
    build_turkish();
    use_locale("tr_TR", ",");
    rtk_plugin_request request = request_for(SHEARED_RIG);
    request.values = &too_fine;
    request.value_count = 1;
    must_refuse(&request, RTK_ERROR_PRECISION, "--precision 0.0");
    request.values = too_long;
    request.value_count = RTK_COUNT_OF(too_long);
    must_refuse(&request, RTK_ERROR_LIMIT, "29.97 fps");
    ck_assert_str_eq(localeconv()->decimal_point, ","); /* NOLINT(concurrency-mt-unsafe): as above */
    use_locale("C", ".");
}
END_TEST

TEST_SUITE("locale", every_format_gives_the_same_bytes, messages_have_a_decimal_point)
