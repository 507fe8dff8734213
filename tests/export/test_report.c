#include "export/report/report.h"
#include "support/suite.h"
#include "support/test_host.h"

#include <cjson/cJSON.h>
#include <string.h>

#define STEPS SOURCE_DIR "/tests/export/data/steps.dae"
#define CRANE SOURCE_DIR "/samples/assets/sheared_rig.dae"

/* Sets `*data` to what a browser would read from the page: all up to the first `<`. */
static rtk_status make_report(test_host *host, const char *path, rtk_import_options options,
                              size_t node_frames, cJSON **data) {
    rtk_context context = test_host_context(host);
    rtk_buffer html = {.context = &context};
    rtk_result *result = NULL;
    options.threads = 1;
    if (rtk_export_report(&context, path, &options, node_frames, &html, &result) && data) {
        rtk_buffer_write_u8(&html, 0);
        ck_assert_ptr_null(strstr((const char *)html.data, SOURCE_DIR "/"));
        const char *start = strchr(strstr((const char *)html.data, "id=\"data\""), '{');
        *data = cJSON_ParseWithLength(start, strcspn(start, "<"));
        ck_assert_ptr_nonnull(*data);
    }
    rtk_result_free(result);
    rtk_buffer_release(&html);
    return context.error.status;
}

static cJSON *report_of(const char *path, rtk_import_options options, size_t node_frames) {
    cJSON *data = NULL;
    ck_assert_int_eq(make_report(&(test_host){0}, path, options, node_frames, &data), RTK_OK);
    return data;
}

static const cJSON *item(const cJSON *object, const char *list, int index) {
    return cJSON_GetArrayItem(cJSON_GetObjectItem(object, list), index);
}

static double number(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static const char *text(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

static bool flag(const cJSON *object, const char *key) {
    return cJSON_IsTrue(cJSON_GetObjectItem(object, key));
}

START_TEST(names_stay_inside_the_data_and_steps_are_listed) {
    cJSON *data = report_of(STEPS, (rtk_import_options){.rate = 10}, RTK_REPORT_NODE_FRAMES);
    ck_assert_str_eq(text(data, "source"), "steps.dae");
    ck_assert_str_eq(text(item(data, "nodes", 0), "name"),
                     "</script><script>document.body.id=\"injected\"</script>");
    const cJSON *clip = item(data, "clips", 0);
    ck_assert_double_eq(number(clip, "popCount"), 2);
    const double frames[] = {5, 8};
    const double degrees[] = {90, 42};
    for (int i = 0; i < 2; i++) {
        const cJSON *pop = item(clip, "pops", i);
        ck_assert_double_eq(number(pop, "frame"), frames[i]);
        ck_assert_double_eq(number(pop, "node"), i);
        ck_assert_double_eq_tol(number(pop, "size"), degrees[i], 1e-3);
        ck_assert(flag(pop, "isStep"));
    }
    cJSON_Delete(data);
}
END_TEST

START_TEST(an_additive_clip_is_shown_on_its_reference) {
    const rtk_import_options options = {.struct_size = sizeof options,
                                        .additive = "first",
                                        .channels = RTK_CHANNELS_TRS,
                                        .clips = (const char *[]){"wave"},
                                        .clip_count = 1};
    cJSON *data = report_of(SOURCE_DIR "/samples/assets/character.fbx", options, RTK_REPORT_NODE_FRAMES);
    const cJSON *track;
    int count = 0;
    cJSON_ArrayForEach(track, cJSON_GetObjectItem(item(data, "clips", 0), "tracks")) {
        ck_assert_double_le(number(track, "worstError"), RTK_DEFAULT_PRECISION);
        count++;
    }
    ck_assert_int_gt(count, 25);
    cJSON_Delete(data);
}
END_TEST

START_TEST(the_crane_shows_its_shear_mirror_and_flips) {
    cJSON *data = report_of(CRANE, (rtk_import_options){0}, RTK_REPORT_NODE_FRAMES);
    const cJSON *clip = item(data, "clips", 0);
    double bytes = 0;
    for (int node = 0; node < 9; node++) {
        const char *name = text(item(data, "nodes", node), "name");
        const cJSON *track = item(clip, "tracks", node);
        ck_assert_int_eq(number(track, "shear") > 0.01, strstr("boom jib wrist claw flag", name) != NULL);
        ck_assert_int_eq(flag(track, "isMirrored"), strstr("mirror counterweight", name) != NULL);
        ck_assert(number(track, "signFlips") > 0 || !strstr("base wrist", name));
        bytes += number(track, "bytes");
    }
    ck_assert(bytes > number(clip, "bytes") / 2 && bytes <= number(clip, "bytes"));
    cJSON_Delete(data);
}
END_TEST

START_TEST(a_thinned_page_says_so_and_keeps_the_worst_error) {
    cJSON *data = report_of(CRANE, (rtk_import_options){.profile = RTK_PROFILE_ARCHIVE}, 80);
    const cJSON *clip = item(data, "clips", 0);
    ck_assert_double_eq(number(clip, "stride"), 7); /* 9 nodes of 61 frames */
    const cJSON *worst = item(clip, "tracks", (int)number(clip, "worstErrorNode"));
    /* The clip's figure also counts the rounding of the float keys. */
    ck_assert_double_eq_tol(number(worst, "worstError"), number(clip, "worstError"), 2e-7);
    /* Frames 0, 7, ... 56 and 60, at 16 bytes each, in base 64. */
    ck_assert_uint_eq(strlen(item(item(clip, "tracks", 0), "source", 0)->valuestring), 214);
    int last = cJSON_GetArraySize(cJSON_GetObjectItem(data, "messages")) - 1;
    assert_contains(text(item(data, "messages", last), "text"), "one frame in 7");
    cJSON_Delete(data);
}
END_TEST

static rtk_status attempt(test_host *host, const void *path) {
    rtk_import_options options = {.profile = RTK_PROFILE_ARCHIVE, .rate = 10};
    return make_report(host, path, options, RTK_REPORT_NODE_FRAMES, NULL);
}

START_TEST(failures_are_errors) {
    ck_assert_int_eq(attempt(&(test_host){0}, SOURCE_DIR "/tests/export/data/absent.dae"), RTK_ERROR_IO);
    fail_each_allocation(attempt, STEPS);
}
END_TEST

TEST_SUITE("report", names_stay_inside_the_data_and_steps_are_listed,
           the_crane_shows_its_shear_mirror_and_flips, an_additive_clip_is_shown_on_its_reference,
           a_thinned_page_says_so_and_keeps_the_worst_error, failures_are_errors)
