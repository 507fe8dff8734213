/* Each check that the reader makes of the container, with the last value that passes and the first that does
 * not. A refusal must give that check's own reason, since a later check often refuses the file too. */
#include "support/forged.h"

#include <float.h>

static forged f;

START_TEST(the_header) {
    ACCEPTED(f.major = 1);
    REFUSED("is newer", f.major = 2);
    REFUSED("damaged", f.major = 0);
    REFUSED("not a .rtk", f.magic[0]--);
    REFUSED("not a .rtk", f.magic[7]++);
    REFUSED("truncated", f.size_error = 1);
    REFUSED("too long", f.size_error = -1);
    REFUSED("checksum", f.checksum_error = 1);
    REFUSED("checksum", f.checksum_error = -1);

    bytes file = {0};
    forged_start(&f);
    f.sections = "";
    put_file(&file, &f);
    const char *const reasons[] = {
        [0] = "empty", [1] = "in the header", [23] = "in the header", [24] = "missing"};
    for (size_t size = 0; size <= 24; size++) {
        rtk_error said = verdict_on(&file, size);
        assert_contains(said.message, reasons[size] ? reasons[size] : "in the header");
    }
}
END_TEST

START_TEST(the_sections) {
    ACCEPTED(f.sections = "ISC");
    REFUSED("a second skeleton", f.sections = "SSIC");
    REFUSED("a bad clip index", f.sections = "SIIC");
    REFUSED("a bad clip index", f.index_size_error = 1);
    REFUSED("a bad clip index", f.index_size_error = 4);
    REFUSED("does not list", f.sections = "ICS");
    REFUSED("does not list", f.sections = "SCI");
    REFUSED("does not list", f.sections = "SICC");
    REFUSED("does not list", f.index_offset_error = 1);
    REFUSED("does not list", f.index_offset_error = -1);
    ACCEPTED(f.sections = "SI", f.index_size_error = -8);
    REFUSED("is missing", f.sections = "I", f.index_size_error = -8);
    REFUSED("is missing", f.sections = "S");
    REFUSED("is missing", f.index_size_error = 8);
    REFUSED("runs past the end", f.last_section_size_error = 1);
    REFUSED("runs past the end", f.trailing_bytes = 1);
    REFUSED("runs past the end", f.trailing_bytes = 7);
    ACCEPTED(f.sections = "SIC?", strcpy(f.other_tag, "a..."));
    ACCEPTED(f.sections = "?SIC", strcpy(f.other_tag, "z..."));
    REFUSED("update rotrack", f.sections = "SIC?", strcpy(f.other_tag, "`..."));
    REFUSED("update rotrack", f.sections = "SIC?", strcpy(f.other_tag, "{..."));
}
END_TEST

START_TEST(the_coordinates) {
    const char *bad = "bad axes, unit or space";
    ACCEPTED(f.unit = DBL_TRUE_MIN);
    ACCEPTED(f.unit = DBL_MAX);
    REFUSED(bad, f.unit = 0);
    REFUSED(bad, f.unit = INFINITY);
    REFUSED(bad, f.unit = NAN);
    for (int8_t up = -4; up <= 4; up++) {
        for (int8_t front = -4; front <= 4; front++) {
            bool is_sound = up && front && abs(up) < 4 && abs(front) < 4 && abs(up) != abs(front);
            JUDGED(is_sound ? !said.status : !!strstr(said.message, bad), f.up = up, f.front = front);
        }
    }
    ACCEPTED(f.handedness = 2, f.space = 1);
    REFUSED(bad, f.handedness = 0);
    REFUSED(bad, f.handedness = 3);
    REFUSED(bad, f.space = 2);
}
END_TEST

START_TEST(the_nodes) {
    REFUSED("shorter than its head", f.node_count = 0, f.skeleton_size_error = -1);
    REFUSED("node count", f.node_count = 0);
    ACCEPTED(f.node_count = 1, f.parent = -1);
    REFUSED("node count", f.node_count_error = 1);
    REFUSED("node count", f.skeleton_size_error = -4);
    REFUSED("name out of place", f.skeleton_size_error = -3);
    REFUSED("name out of place", f.skeleton_size_error = -1);
    REFUSED("bytes after them", f.skeleton_size_error = 1);
    REFUSED("name out of place", f.name_offset_error = 1);
    REFUSED("name out of place", f.name_offset_error = -1);
    ACCEPTED(f.parent = -1);
    ACCEPTED(f.parent = 0);
    REFUSED("does not come before", f.parent = -2);
    REFUSED("does not come before", f.parent = 1);
}
END_TEST

/* The limits of table 3-7 in the Unicode Standard. */
START_TEST(the_names) {
    const char *const sound[] = {"",
                                 "\x7F",
                                 "\xC2\x80",
                                 "\xDF\xBF",
                                 "\xE0\xA0\x80",
                                 "\xED\x9F\xBF",
                                 "\xEE\x80\x80",
                                 "\xEF\xBF\xBF",
                                 "\xF0\x90\x80\x80",
                                 "\xF4\x8F\xBF\xBF"};
    const char *const ill_formed[] = {
        "\x80",         "\xC1\xBF", "\xC2\x7F",         "\xC2\xC0",         "\xE0\x9F\xBF",    "\xED\xA0\x80",
        "\xED\xBF\xBF", "\xE1\x80", "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\xF8\x90\x80\x80"};
    for (size_t i = 0; i < sizeof sound / sizeof *sound; i++) {
        ACCEPTED(f.node_name = f.clip_name = sound[i]);
    }
    for (size_t i = 0; i < sizeof ill_formed / sizeof *ill_formed; i++) {
        REFUSED("node names that are not UTF-8", f.node_name = ill_formed[i]);
        REFUSED("clip name", f.clip_name = ill_formed[i]);
    }
    REFUSED("clip name", f.tracks.size = 0, f.clip_size_error = -1);
}
END_TEST

/* A squared length may be off by 1e-4, so a length by half of that. */
START_TEST(the_rest_pose) {
    const char *bad = "bad number in the rest pose";
    ACCEPTED(f.rest.rotation[3] = 1 + 4.9e-5F);
    ACCEPTED(f.rest.rotation[3] = 1 - 4.9e-5F);
    REFUSED(bad, f.rest.rotation[3] = 1 + 5.1e-5F);
    REFUSED(bad, f.rest.rotation[3] = 1 - 5.1e-5F);
    REFUSED(bad, f.rest.rotation[0] = NAN);
    ACCEPTED(f.rest.translation[2] = FLT_MAX, f.rest.scale[2] = -FLT_MAX);
    REFUSED(bad, f.rest.translation[2] = INFINITY);
    REFUSED(bad, f.rest.scale[2] = NAN);
}
END_TEST

START_TEST(the_head_of_a_clip) {
    REFUSED("shorter than its head", f.tracks.size = 0, f.clip_size_error = -2);
    const char *bad = "duration, rate and frame count";
    REFUSED(bad, f.start = INFINITY);
    ACCEPTED(f.frame_count = 1, f.duration = 0, f.rate = DBL_TRUE_MIN);
    REFUSED(bad, f.frame_count = 1, f.duration = 0, f.rate = 0);
    REFUSED(bad, f.frame_count = 1, f.duration = 0, f.rate = INFINITY);
    REFUSED(bad, f.frame_count = 1, f.duration = DBL_TRUE_MIN);
    REFUSED(bad, f.frame_count = 1, f.duration = -DBL_TRUE_MIN);
    REFUSED(bad, f.frame_count = 0, f.duration = -1);
    ACCEPTED(f.duration = nextafter(1, 2));
    REFUSED(bad, f.duration = 1);
    ACCEPTED(f.duration = nextafter(2 + 1e-6, 0));
    REFUSED(bad, f.duration = 2 + 1e-6);
    REFUSED(bad, f.duration = NAN);

    bad = "bad profile, channels or bound";
    REFUSED(bad, f.profile = 0);
    REFUSED(bad, f.profile = 4);
    ACCEPTED(f.channels = 1);
    REFUSED(bad, f.channels = 0);
    REFUSED(bad, f.channels = 3);
    for (int i = 0; i < 3; i++) {
        ACCEPTED(f.bounds[i] = FLT_MAX);
        REFUSED(bad, f.bounds[i] = INFINITY);
    }
}
END_TEST

static void add_step(double position, uint32_t key) {
    f.steps[f.step_count].position = position;
    f.steps[f.step_count++].key = key;
}

START_TEST(the_steps) {
    REFUSED("end too soon", add_step(1, 1), f.tracks.size = 0);
    REFUSED("more steps than", add_step(1, 1), f.tracks.size = 0, f.clip_size_error = -1);
    const char *bad = "out of order, or outside";
    ACCEPTED(add_step(DBL_TRUE_MIN, 1));
    REFUSED(bad, add_step(0, 1));
    ACCEPTED(add_step(2, 2));
    REFUSED(bad, add_step(nextafter(2, 3), 3));
    REFUSED(bad, add_step(NAN, 1));
    ACCEPTED(add_step(0.5, 1), add_step(nextafter(0.5, 1), 2));
    REFUSED(bad, add_step(0.5, 1), add_step(0.5, 2));
    REFUSED("wrong key", add_step(1.5, 1));
    ACCEPTED(add_step(1.5, 2));
    ACCEPTED(add_step(1.5, 3));
    REFUSED("wrong key", add_step(1.5, 4));
    ACCEPTED(f.frame_count = INT32_MAX, f.duration = INT32_MAX - 1);
    REFUSED("too many keys", f.frame_count = INT32_MAX, f.duration = INT32_MAX - 1, add_step(0.5, 1));
}
END_TEST

/* The last key ends with the last node's rotation and, with all channels, its scale. */
static void put_float_keys(uint8_t channels, int key_count, float last_w, float last_scale) {
    f.profile = 3;
    f.channels = channels;
    f.tracks.size = 0;
    for (int key = 1; key <= key_count; key++) {
        PUT(&f.tracks, float, 0, 0, 0, 1, 0, 0, 0, key == key_count ? last_w : 1);
        if (channels == 2) {
            PUT(&f.tracks, float, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, key == key_count ? last_scale : 1);
        }
    }
}

START_TEST(the_float_keys) {
    for (uint8_t channels = 1; channels <= 2; channels++) {
        ACCEPTED(put_float_keys(channels, 3, 1 + 4.9e-5F, FLT_MAX));
        REFUSED("do not fill", put_float_keys(channels, 2, 1, 1));
        REFUSED("do not fill", put_float_keys(channels, 4, 1, 1));
        REFUSED("do not fill", put_float_keys(channels, 3, 1, 1), f.clip_size_error = 1);
        REFUSED("bad number in a float key", put_float_keys(channels, 3, 1 + 5.1e-5F, 1));
    }
    REFUSED("bad number in a float key", put_float_keys(2, 3, 1, INFINITY));
}
END_TEST

START_TEST(the_indices_that_a_caller_gives) {
    bytes data = {0};
    forged_start(&f);
    put_file(&data, &f);
    rtk_file file;
    ck_assert_int_eq(rtk_file_open(NULL, data.data, data.size, NULL), RTK_ERROR_ARGUMENT);
    ck_assert_int_eq(rtk_file_open(&file, NULL, 1, NULL), RTK_ERROR_ARGUMENT);
    ck_assert_int_eq(rtk_file_open(&file, data.data, data.size, NULL), RTK_OK);
    ck_assert_str_eq(rtk_node_name(&file, 1), "n");
    ck_assert_ptr_null(rtk_node_name(&file, 2));
    ck_assert_int_eq(rtk_node_parent(&file, 1), 0);
    ck_assert_int_eq(rtk_node_parent(&file, 2), -1);
    ck_assert_int_eq(rtk_node_find(&file, "n"), 1);
    ck_assert_int_eq(rtk_node_find(&file, "m"), -1);
    ck_assert_int_eq(rtk_clip_find(&file, "c"), 0);
    ck_assert_int_eq(rtk_clip_find(&file, "b"), -1);
    ck_assert_int_eq(rtk_clip_find(&file, "d"), -1);
    rtk_clip_info info;
    ck_assert(!rtk_clip_describe(&file, UINT32_MAX, &info));
    ck_assert(rtk_clip_describe(&file, 0, &info));
    ck_assert_uint_eq(info.bytes, 8 + 46 + sizeof "c" + f.tracks.size + 8);
    rtk_clip clip;
    ck_assert_int_eq(rtk_clip_open(NULL, &file, 0, NULL, 0, NULL), RTK_ERROR_ARGUMENT);
    ck_assert_int_eq(rtk_clip_open(&clip, NULL, 0, NULL, 0, NULL), RTK_ERROR_ARGUMENT);
    ck_assert_int_eq(rtk_clip_open(&clip, &file, 1, NULL, 0, NULL), RTK_ERROR_ARGUMENT);
    ck_assert_int_eq(rtk_clip_open(&clip, &file, 0, NULL, 0, NULL), RTK_OK);
    rtk_transform transform;
    ck_assert(rtk_clip_sample_node(&clip, 1, 0, RTK_WRAP_CLAMP, &transform));
    ck_assert(!rtk_clip_sample_node(&clip, 2, 0, RTK_WRAP_CLAMP, &transform));
}
END_TEST

TEST_SUITE("container guards", the_header, the_sections, the_coordinates, the_nodes, the_names, the_rest_pose,
           the_head_of_a_clip, the_steps, the_float_keys, the_indices_that_a_caller_gives)
