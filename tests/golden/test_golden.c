/* Needs only the runtime and standard C, so that it runs on every platform. */
#include "golden/goldens.h"

#include <math.h>
#include <string.h>

enum {
    MOST_NODES = 512,
    MOST_FLOATS = 1024
};

/* Ends the text at `separator`, and moves past it. */
static char *cut_at(char **text, const char *separator) {
    char *start = *text;
    *text += strcspn(start, separator);
    if (**text) {
        *(*text)++ = 0;
    }
    ck_assert_str_ne(start, "");
    return start;
}

/* `size` is that of the largest numbers from which the values were worked out, if not their own. */
static void assert_values(char **line, const float *values, const float *again, size_t count, double size) {
    for (size_t i = 0; i < count; i++) {
        double expected = strtod(cut_at(line, " "), NULL);
        double tolerance = 2e-6 * fmax(fabs(expected), size);
        ck_assert_double_eq_tol(values[i], expected, tolerance);
        ck_assert_double_eq_tol(again[i], expected, tolerance);
    }
}

typedef void line_check(const rtk_file *file, const rtk_clip *clip, double time, char *line);

static void assert_pose(const rtk_file *file, const rtk_clip *clip, double time, char *line) {
    static float rotations[MOST_NODES][4];
    static float translations[MOST_NODES][3];
    static float scales[MOST_NODES][3];
    uint32_t node = (uint32_t)rtk_node_find(file, cut_at(&line, " "));
    rtk_transform one;
    ck_assert_uint_le(file->node_count, MOST_NODES);
    rtk_clip_sample(clip, time, RTK_WRAP_CLAMP, &(rtk_pose){rotations, translations, scales});
    ck_assert(rtk_clip_sample_node(clip, node, time, RTK_WRAP_CLAMP, &one));
    assert_values(&line, rotations[node], one.rotation, 4, 1);
    /* An additive translation is a difference, here of numbers near 100, whose last bit is worth 8e-6. */
    assert_values(&line, translations[node], one.translation, 3, clip->info.additive ? 10 : 1);
    assert_values(&line, scales[node], one.scale, 3, 1);
}

static void assert_extras(const rtk_file *file, const rtk_clip *clip, double time, char *line) {
    static float floats[MOST_FLOATS];
    rtk_transform travel;
    ck_assert_uint_le(rtk_float_count(file), MOST_FLOATS);
    rtk_clip_root_motion(clip, 0, time, RTK_WRAP_LOOP, &travel);
    rtk_clip_sample_floats(clip, time, RTK_WRAP_LOOP, floats);
    assert_values(&line, travel.rotation, travel.rotation, 4, 1);
    assert_values(&line, travel.translation, travel.translation, 3, 1);
    assert_values(&line, floats, floats, rtk_float_count(file), 1);
    ck_assert_str_eq(line, "");
}

/* Each line starts with a clip and a time. Returns how many there are. */
static int check_lines(int golden, const char *extension, line_check *check) {
    rtk_file file;
    char *bytes = open_golden(golden, &file);
    char *text = test_read_file(path_of(golden, goldens[golden].name, extension).text, NULL);
    int lines = 0;
    for (char *left = text; *left; lines++) {
        char *line = cut_at(&left, "\n");
        uint32_t index = (uint32_t)rtk_clip_find(&file, cut_at(&line, " "));
        rtk_clip_info info;
        ck_assert(rtk_clip_describe(&file, index, &info));
        void *buffer = malloc(info.unpack_size + !info.unpack_size);
        rtk_clip clip;
        ck_assert_int_eq(rtk_clip_open(&clip, &file, index, buffer, info.unpack_size, NULL), RTK_OK);
        double time = strtod(cut_at(&line, " "), NULL);
        check(&file, &clip, time, line);
        free(buffer);
    }
    free(text);
    free(bytes);
    return lines;
}

START_TEST(a_released_file_gives_its_poses) {
    ck_assert_int_gt(check_lines(_i, "poses", assert_pose), 50);
    if (strcmp(goldens[_i].release, "1.0") != 0) {
        ck_assert_int_gt(check_lines(_i, "extras", assert_extras), 10);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("golden files");
    suite_add_loop(suite, a_released_file_gives_its_poses, 0, LAST_GOLDEN);
    return suite;
}
