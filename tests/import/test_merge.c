#include "import/recipe.h"
#include "import/rig_set.h"

#include <stdlib.h>

static rig_set set;

static void begin_merge(void) {
    imported_release(&set.done);
    set = (rig_set){0};
    set_add(&set, "art/mesh.fbx", &mesh_rig);
    set_add(&set, "art/walk.fbx", &walk_rig);
    set_add(&set, "art/run.v2.fbx", &run_rig);
}

/* Three degrees a frame, from frame 10 to frame 40. */
static const rig long_take = {.nodes = {{.name = "hips"}},
                              .takes = {{.name = "all",
                                         .node = 1,
                                         .from = 30,
                                         .to = 120,
                                         .first_key = 10,
                                         .last_key = 40,
                                         .start = 15,
                                         .stop = 25}}};

static void begin_cutting(const rig *source, const rtk_range *ranges, size_t count) {
    imported_release(&set.done);
    set = (rig_set){.options = {.ranges = ranges, .range_count = count}};
    set_add(&set, "take.fbx", source);
}

static void assert_clip(uint32_t index, double first_frame, uint32_t frame_count, double from, double to) {
    const rtk_clip_report *clip = set.done.result->clips[index];
    ck_assert_double_eq_tol(clip->start * 30, first_frame, 1e-6);
    ck_assert_uint_eq(clip->frame_count, frame_count);
    assert_world(set_world(&set, clip->name, "hips", 0), about_z(from), (rtk_dvec3){0, 0, 0});
    assert_world(set_world(&set, clip->name, "hips", clip->duration), about_z(to), (rtk_dvec3){0, 0, 0});
}

START_TEST(a_merge_names_clips_after_files_and_drops_still_takes) {
    begin_merge();
    set.options.strict = true;
    set_expect(&set, "walk run.v2 ");
    assert_contains(set.done.host.notes, "art/walk.fbx: take 'Take 001': nothing moves in it");
    ck_assert(set.done.file.format_major == 1 && set.done.file.format_minor == 0);
    assert_world(set_world(&set, "walk", "sword", 1), about_z(90), (rtk_dvec3){0, 150, 0});
    assert_world(set_world(&set, "run.v2", "leg", 0.5), about_z(30), (rtk_dvec3){10, 90, 0});
    set.options.clip_name = "{file}/{clip}";
    set_expect(&set, "walk/mixamo.com run.v2/mixamo.com ");
    set.options.clip_name = NULL;
    set.options.clips = (const char *const[]){"run*"};
    set.options.clip_count = 1;
    set_expect(&set, "run.v2 ");
}
END_TEST

START_TEST(a_source_has_options_of_its_own) {
    begin_merge();
    const rtk_import_options own = {.struct_size = sizeof own,
                                    .rate = 60,
                                    .up = RTK_AXIS_Z,
                                    .clip_name = "sprint",
                                    .profile = RTK_PROFILE_RAW};
    set.sources[2].options = &own;
    set_expect(&set, "walk sprint ");
    const rtk_clip_report *const *clips = set.done.result->clips;
    ck_assert(clips[0]->rate == 30 && clips[1]->rate == 60 && clips[1]->profile == RTK_PROFILE_RAW);
    ck_assert_int_eq(set.done.file.coordinates.up, RTK_AXIS_Y);
}
END_TEST

START_TEST(bad_merges_are_refused) {
    begin_merge();
    set.options.clip_name = "{clip}";
    set_expect_refusal(&set, RTK_ERROR_ARGUMENT,
                       "run.v2.fbx: two clips would be named 'mixamo.com', here and in art/walk");
    set.options.clip_name = "{take}";
    set_expect_refusal(&set, RTK_ERROR_ARGUMENT, "only {file} or {clip}");
    set.options = (rtk_import_options){.clips = (const char *const[]){"jump"}, .clip_count = 1};
    set_expect_refusal(&set, RTK_ERROR_NO_ANIMATION, "no clip matches --clip 'jump'; the files have 'walk'");
    set.options = (rtk_import_options){.strict = true};
    set_add(&set, "art/forgot.fbx", &mesh_rig);
    set_expect_refusal(&set, RTK_ERROR_STRICT, "the file gives no clip");
    set.count = 1;
    set.options.merge = true;
    set_expect_refusal(&set, RTK_ERROR_NO_ANIMATION, "nothing moves in any source");
    ck_assert_int_eq(rtk_import_merged(set.sources, 0, NULL, NULL, NULL), RTK_ERROR_ARGUMENT);
}
END_TEST

START_TEST(verification_needs_the_sources_of_the_merge) {
    begin_merge();
    set_expect(&set, "walk run.v2 ");
    set.count = 2;
    ck_assert_int_eq(set_verify(&set), RTK_ERROR_MISMATCH);
    assert_contains(set.done.error.message, "made from 3 sources, not 2");
    set_add(&set, "art/other.fbx", &walk_rig);
    ck_assert_int_eq(set_verify(&set), RTK_ERROR_PRECISION);
    assert_contains(set.done.error.message, "art/other.fbx: clip 'run.v2'");
    rig grown = run_rig;
    grown.takes[1] = (rig_take){.name = "new", .node = 1, .to = 5};
    set.count = 2;
    set_add(&set, "art/run.fbx", &grown);
    ck_assert_int_eq(set_verify(&set), RTK_ERROR_MISMATCH);
}
END_TEST

START_TEST(no_damage_to_the_record_of_cuts_is_followed) {
    begin_cutting(&long_take, &(rtk_range){.name = "a", .first = 10, .last = 14}, 1);
    set.options.limits.frames = 100;
    set_expect(&set, "a ");
    size_t size = set.done.result->size;
    uint8_t *bytes = malloc(size);
    rtk_section section;
    ck_assert(rtk_recipe_find_section(&set.done.file, "cuts", &section));
    size_t start = (size_t)(section.body - (const uint8_t *)set.done.result->data);
    size_t refused = 0;
    for (size_t at = start; at < start + section.size; at++) {
        memcpy(bytes, set.done.result->data, size);
        bytes[at] ^= 0xFF;
        uint32_t checksum = rtk_file_checksum(bytes, size);
        memcpy(bytes + RTK_HEADER_CHECKSUM, &checksum, sizeof checksum);
        ck_assert_int_eq(rtk_file_open(&set.done.file, bytes, size, NULL), RTK_OK);
        refused += set_verify(&set) != RTK_OK;
    }
    /* All but the flag of a filter, and the low bytes of two frames, which move them by under a hundredth. */
    ck_assert_uint_ge(refused, section.size - 11);
    free(bytes);
}
END_TEST

START_TEST(ranges_are_the_takes_only_clips) {
    const rtk_range ranges[] = {{.name = "late", .first = 30, .last = 45},
                                {.name = "early", .first = 10, .last = 20},
                                {.name = "pose", .first = 12, .last = 12}};
    begin_cutting(&long_take, ranges, 3);
    set.options.strict = true;
    set_expect(&set, "late early pose ");
    assert_clip(0, 30, 16, 90, 120);
    assert_clip(1, 10, 11, 30, 60);
    assert_clip(2, 12, 1, 36, 36);
    set.options.clips = (const char *const[]){"early"};
    set.options.clip_count = 1;
    set_expect(&set, "early ");
}
END_TEST

START_TEST(a_range_needs_one_take) {
    rig two = long_take;
    two.takes[1] = (rig_take){.name = "other", .node = 1, .to = -30};
    rtk_range range = {.name = "a", .first = 0, .last = 10};
    begin_cutting(&two, &range, 1);
    set_expect_refusal(&set, RTK_ERROR_ARGUMENT, "several takes, 'all', 'other'");
    range.take = "none";
    set_expect_refusal(&set, RTK_ERROR_NO_ANIMATION, "there is no take 'none'");
    range.take = "other";
    set_expect(&set, "a all ");
    assert_clip(0, 0, 11, 0, -10);
    range.name = "all";
    set_expect_refusal(&set, RTK_ERROR_ARGUMENT, "two clips would be named 'all'");
    range = (rtk_range){.name = "b", .first = 3, .last = 6};
    set.options.clips = (const char *const[]){"other"};
    set.options.clip_count = 1;
    set_expect(&set, "b ");
    assert_clip(0, 3, 4, -3, -6);
    range.last = 2;
    set_expect_refusal(&set, RTK_ERROR_ARGUMENT, "runs backwards");
    range.last = NAN;
    set_expect_refusal(&set, RTK_ERROR_ARGUMENT, "must lie within");
    range.last = 1e9;
    set_expect_refusal(&set, RTK_ERROR_LIMIT, "--max-frames");
}
END_TEST

START_TEST(a_span_is_the_files_or_the_keys) {
    begin_cutting(&long_take, NULL, 0);
    set.options.strict = true;
    set_expect(&set, "all ");
    assert_clip(0, 15, 11, 45, 75);
    set.options.span = RTK_SPAN_KEYS;
    set_expect(&set, "all ");
    assert_clip(0, 10, 31, 30, 120);
    set.options.span = RTK_SPAN_ZERO;
    set_expect(&set, "all ");
    assert_clip(0, 0, 41, 30, 120);
}
END_TEST

START_TEST(a_span_that_misses_the_keys_is_told_of) {
    rig missed = long_take;
    missed.takes[0].start = 1;
    missed.takes[0].stop = 8;
    begin_cutting(&missed, NULL, 0);
    set.options.merge = true;
    set_expect(&set, "take ");
    assert_contains(set.done.host.warnings, "is frozen");
    assert_contains(set.done.host.warnings, "--span keys");
    set.options.span = RTK_SPAN_KEYS;
    set.options.strict = true;
    set_expect(&set, "take ");
}
END_TEST

START_TEST(a_kind_of_message_comes_once) {
    begin_merge();
    set.options.clips = (const char *const[]){"walk", "a", "b", "c"};
    set.options.clip_count = 4;
    set_expect(&set, "walk ");
    ck_assert_str_eq(set.done.host.warnings,
                     "no clip matches --clip 'a' (and 2 more like it); check its spelling\n");
    ck_assert_uint_eq(set.done.result->warning_count, 1);
}
END_TEST

START_TEST(options_of_release_1_0_end_at_the_loader) {
    begin_merge();
    rtk_import_options options = {.clip_name = "unseen"};
    for (int pass = 0; pass < 2; pass++, options.struct_size = offsetof(rtk_import_options, skeleton_path)) {
        rtk_result *result;
        ck_assert_int_eq(
            rtk_import_memory(set.sources[2].data, set.sources[2].size, NULL, &options, &result, NULL),
            RTK_OK);
        ck_assert_str_eq(result->clips[0]->name, "mixamo.com");
        rtk_result_free(result);
    }
    ck_assert_uint_eq(sizeof(rtk_clip_rule), offsetof(rtk_clip_rule, float_precision) + 4 * sizeof(uint64_t));
}
END_TEST

static rtk_status merge_and_verify(test_host *host, const void *input) {
    rtk_import_options options = *(const rtk_import_options *)input;
    options.host = test_host_callbacks(host);
    rtk_result *result;
    rtk_status status = rtk_import_merged(set.sources, set.count, &options, &result, NULL);
    rtk_file file;
    if (status == RTK_OK && rtk_file_open(&file, result->data, result->size, NULL) == RTK_OK) {
        status = rtk_verify_merged(set.sources, set.count, &file, &options, NULL, NULL);
    }
    rtk_result_free(result);
    return status;
}

START_TEST(no_failed_allocation_leaks) {
    begin_merge();
    set_skeleton(&set, &mesh_rig);
    set.options.struct_size = sizeof set.options;
    set.options.threads = 1;
    set.options.profile = RTK_PROFILE_RAW;
    fail_each_allocation(merge_and_verify, &set.options);
}
END_TEST

typedef struct watched_host {
    test_host host; /* first, since the callbacks share one user */
    long most_blocks;
} watched_host;

static bool note_live_blocks(void *user, double fraction) {
    (void)fraction;
    watched_host *watched = user;
    long live = watched->host.live_blocks;
    watched->most_blocks = live > watched->most_blocks ? live : watched->most_blocks;
    return true;
}

static long most_blocks_held(size_t source_count) {
    enum {
        MOST = 40
    };
    char names[MOST][16];
    rtk_merge_source sources[MOST];
    for (size_t i = 0; i < source_count; i++) {
        snprintf(names[i], sizeof names[i], "%zu.fbx", i);
        sources[i] = set.sources[1];
        sources[i].path = names[i];
    }
    watched_host watched = {0};
    rtk_import_options options = {
        .struct_size = sizeof options, .threads = 1, .host = test_host_callbacks(&watched.host)};
    options.host.progress = note_live_blocks;
    ck_assert_int_eq(rtk_import_merged(sources, source_count, &options, NULL, NULL), RTK_OK);
    return watched.most_blocks;
}

/* A source that stayed open would hold at least one block. */
START_TEST(sources_are_released_as_a_merge_goes) {
    begin_merge();
    ck_assert_int_lt(most_blocks_held(40), most_blocks_held(2) + 10);
}
END_TEST

TEST_SUITE("merge", a_merge_names_clips_after_files_and_drops_still_takes, a_source_has_options_of_its_own,
           bad_merges_are_refused, verification_needs_the_sources_of_the_merge,
           no_damage_to_the_record_of_cuts_is_followed, ranges_are_the_takes_only_clips,
           a_range_needs_one_take, a_span_is_the_files_or_the_keys, a_span_that_misses_the_keys_is_told_of,
           a_kind_of_message_comes_once, options_of_release_1_0_end_at_the_loader, no_failed_allocation_leaks,
           sources_are_released_as_a_merge_goes)
