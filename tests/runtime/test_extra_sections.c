/* The sections of format 1.1, written field by field from docs/format.md: what they give, and each check on
 * both sides of its boundary. */
#include "runtime/container.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

/* A file is described in words: a tag in brackets starts a section, and each other word is a field, with its
 * type first: b u8, u u32, f f32, d f64, t text, and x for text without its zero. */
#define SKELETON "[SKEL] d0.01 b2 b3 b1 b0 u1 u-1 u0 f0 f0 f0 f1 f1 f2 f3 f1 f1 f2 thips [INDX] u0 u0 "
/* One second in two frames, with translations, in a profile. */
#define CLIP_HEAD(profile) "[CLIP] d0 d1 d1 u2 u0 f1 f1 f0 b" #profile " b2 twalk "
#define KEY "f0.6 f0 f0 f0.8 f5 f5 f5 f3 f3 f3 "
#define CLIP CLIP_HEAD(3) KEY KEY
/* Packed tracks that store nothing: a bundle's head, and 32 zero bytes. */
#define NOTHING_PACKED "u15 u0 u0 b0 b0 b0 u0 u0 u0 u0 u0 u0 u0 u0 "
#define PACKED_CLIP CLIP_HEAD(1) NOTHING_PACKED
#define NAMES "[fnam] u2 f0.25 f0.5 u0 u2 ta tb "
#define RANGE "f1 f-9 f9 b0 "
#define ROOT_HEAD "[root] u0 f0 f0 f2 f0 f0 "
#define ROOT_KEYS "f0 f0 f0 f2 f0 f0 "
#define ROOT ROOT_HEAD RANGE RANGE RANGE ROOT_KEYS
#define ADDITIVE "[ADDV] b2 b21 t "
#define CONSTANT "[flts] d0 u0 u0 f0.001 u1 u0 u1 f7 "
#define MOVING_HEAD "[flts] d2 u3 u0 f0.001 u0 u1 u0 "
#define WITH_NAMES SKELETON NAMES CLIP

typedef struct built {
    uint8_t *bytes;
    rtk_status status;
    rtk_error error;
    rtk_file file;
    rtk_clip clip;
} built;

static size_t put_field(const char *word, size_t length, uint8_t *at) {
    double number = word[0] == 't' || word[0] == 'x' ? 0 : strtod(word + 1, NULL);
    switch (word[0]) {
    case 'b':
        *at = (uint8_t)number;
        return 1;
    case 'u':
        memcpy(at, &(uint32_t){(uint32_t)(int64_t)number}, 4);
        return 4;
    case 'f':
        memcpy(at, &(float){(float)number}, 4);
        return 4;
    case 'd':
        memcpy(at, &number, 8);
        return 8;
    default:
        memcpy(at, word + 1, length - 1);
        return length - (word[0] == 'x');
    }
}

static size_t assemble(const char *words, uint8_t *bytes) {
    size_t size = RTK_HEADER_BYTES;
    size_t section = 0;
    size_t index = 0;
    for (size_t length; *words; words += length + strspn(words + length, " ")) {
        length = strcspn(words, " ");
        if (*words == '[') {
            section = size;
            memcpy(bytes + section, words + 1, RTK_TAG_BYTES);
            size += RTK_SECTION_HEAD_BYTES;
            index = strncmp(words, "[INDX]", length) == 0 ? size : index;
            if (strncmp(words, "[CLIP]", length) == 0) {
                memcpy(bytes + index, &(uint64_t){section}, 8);
            }
        } else {
            size += put_field(words, length, bytes + size);
        }
        memcpy(bytes + section + RTK_TAG_BYTES,
               &(uint32_t){(uint32_t)(size - section - RTK_SECTION_HEAD_BYTES)}, 4);
    }
    memcpy(bytes, RTK_MAGIC "\1\0\1", sizeof RTK_MAGIC + 3);
    memcpy(bytes + RTK_HEADER_FILE_SIZE, &(uint64_t){size}, 8);
    memcpy(bytes + RTK_HEADER_CHECKSUM, &(uint32_t){rtk_file_checksum(bytes, size)}, 4);
    return size;
}

/* Exactly sized, so that a sanitizer sees any read past the end. */
static built build(const char *words) {
    uint8_t room[1024] = {0};
    size_t size = assemble(words, room);
    uint8_t *bytes = malloc(size);
    memcpy(bytes, room, size);
    built made;
    made.status = rtk_file_open(&made.file, bytes, size, &made.error);
    if (made.status == RTK_OK) {
        made.status = rtk_clip_open(&made.clip, &made.file, 0, NULL, 0, &made.error);
    }
    made.bytes = bytes;
    return made;
}

static const struct {
    const char *words;
    const char *fault; /* NULL: it opens */
} cases[] = {
    {WITH_NAMES ADDITIVE ROOT CONSTANT, NULL},
    {WITH_NAMES ROOT ADDITIVE, "out of place"},
    {WITH_NAMES CONSTANT ROOT, "out of place"},
    {WITH_NAMES CONSTANT CONSTANT, "out of place"},
    {WITH_NAMES "[next] " ADDITIVE, "out of place"},
    {SKELETON ADDITIVE CLIP, "out of place"},
    {SKELETON NAMES NAMES CLIP, "float names twice"},
    {SKELETON CLIP NAMES, "after a clip"},

    {SKELETON "[fnam] u0 " CLIP, NULL},
    {SKELETON "[fnam] b0 b0 b0 " CLIP, "float count"},
    {SKELETON "[fnam] u1 f0 b0 b0 b0 " CLIP, "float count"},
    {SKELETON "[fnam] u1 f0 u0 " CLIP, "float name out of place"},
    {SKELETON "[fnam] u1 f3.4e38 u0 t " CLIP, NULL},
    {SKELETON "[fnam] u1 finf u0 t " CLIP, "bad rest value"},
    {SKELETON "[fnam] u2 f0 fnan u0 u2 ta tb " CLIP, "bad rest value"},
    {SKELETON "[fnam] u2 f0 f0 u0 u1 ta tb " CLIP, "float name out of place"},
    {SKELETON "[fnam] u2 f0 f0 u0 u3 ta tb " CLIP, "float name out of place"},
    {SKELETON "[fnam] u2 f0 f0 u0 u2 ta xb " CLIP, "float name out of place"},
    {SKELETON "[fnam] u2 f0 f0 u0 u2 ta tb b0 " CLIP, "bytes after them"},
    {SKELETON "[fnam] u1 f0 u0 b127 b0 " CLIP, NULL},
    {SKELETON "[fnam] u1 f0 u0 b128 b0 " CLIP, "not UTF-8"},

    {SKELETON CLIP "[ADDV] b1", "ends too soon"},
    {SKELETON CLIP "[ADDV] b1 b0", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b0 b0 t", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b1 b0 t", NULL},
    {SKELETON CLIP "[ADDV] b3 b0 tidle", NULL},
    {SKELETON CLIP "[ADDV] b4 b0 t", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b3 b0 xidle", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b3 b0 tidle b0", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b3 b0 b128 b0", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b1 b3 t", "unknown form"},
    {SKELETON CLIP "[ADDV] b1 b12 t", "unknown form"},
    {SKELETON CLIP "[ADDV] b1 b48 t", "unknown form"},
    {SKELETON CLIP "[ADDV] b1 b64 t", "unknown form"},
    {SKELETON CLIP "[ADDV] b1 b2 f0 f0 f1 b0 b0 b0", "ends too soon"},
    {SKELETON CLIP "[ADDV] b1 b2 f0 f0 f1 f0", "bad kind or name"},
    {SKELETON CLIP "[ADDV] b1 b2 f0 f0 f0 f1.00004 t", NULL},
    {SKELETON CLIP "[ADDV] b1 b2 f0 f0 f0 f1.00006 t", "bad number in a reference"},
    {SKELETON CLIP "[ADDV] b1 b40 f0 f0 f-3.4e38 f1 f1 f1e-45 t", NULL},
    {SKELETON CLIP "[ADDV] b1 b40 f0 f0 finf f1 f1 f1 t", "bad number in a reference"},
    {SKELETON CLIP "[ADDV] b1 b40 f0 f0 f0 f1 f1 fnan t", "bad number in a reference"},

    {SKELETON CLIP ROOT_HEAD RANGE RANGE "f1 f-9 f9", "shorter than its head"},
    {SKELETON CLIP ROOT_HEAD RANGE RANGE RANGE, "raw numbers"},
    {SKELETON CLIP ROOT "b0", "raw numbers"},
    {SKELETON CLIP ROOT_HEAD RANGE RANGE RANGE "f0 f0 f0 f2 f0 b0 b0 b0", "raw numbers"},
    {SKELETON CLIP ROOT_HEAD RANGE RANGE RANGE "f0 f0 f0 f2 f0 finf", "raw numbers"},
    {SKELETON CLIP "[root] u1 f0 f0 f2 f0 f0 " RANGE RANGE RANGE ROOT_KEYS, "bad node"},
    {SKELETON CLIP "[root] u0 f3.4e38 f-3.4e38 f3.4e38 f0 f3.4e38 " RANGE RANGE RANGE ROOT_KEYS, NULL},
    {SKELETON CLIP "[root] u0 finf f0 f2 f0 f0 " RANGE RANGE RANGE ROOT_KEYS, "pivot or end"},
    {SKELETON CLIP "[root] u0 f0 f0 f2 f0 fnan " RANGE RANGE RANGE ROOT_KEYS, "pivot or end"},
    {SKELETON CLIP ROOT_HEAD RANGE RANGE "f3.4e38 f1 f1 b1 " ROOT_KEYS, NULL},
    {SKELETON CLIP ROOT_HEAD RANGE RANGE "f1 f1.0000001 f1 b0 " ROOT_KEYS, "bad range"},
    {SKELETON CLIP ROOT_HEAD RANGE RANGE "f1 f0 f1 b2 " ROOT_KEYS, "bad range"},
    {SKELETON CLIP ROOT_HEAD "finf f0 f1 b0 " RANGE RANGE ROOT_KEYS, "bad range"},
    {SKELETON CLIP ROOT_HEAD "f1 f0 finf b0 " RANGE RANGE ROOT_KEYS, "bad range"},
    {SKELETON PACKED_CLIP ROOT_HEAD RANGE RANGE RANGE NOTHING_PACKED, NULL},
    {SKELETON PACKED_CLIP ROOT_HEAD RANGE RANGE RANGE NOTHING_PACKED "b0", "after the packed tracks"},

    {WITH_NAMES "[flts] d0 u0 u0 f1e-45 u0 u0", NULL},
    {WITH_NAMES "[flts] d0 u0 u0 f0.001 u0 b0 b0 b0", "do not fit"},
    {WITH_NAMES "[flts] d0 u0 u0 f0 u0 u0", "bad number among"},
    {WITH_NAMES "[flts] d0 u0 u0 finf u0 u0", "bad number among"},
    {WITH_NAMES "[flts] d0 u0 u0 f0.001 u1 u0 u1 b0 b0 b0", "do not fit"},
    {WITH_NAMES "[flts] d0 u0 u0 f0.001 u536870912 u0", "do not fit"},
    {WITH_NAMES "[flts] d0 u0 u0 f0.001 u1 u0 u2 f7", "does not name"},
    {SKELETON CLIP "[flts] d0 u0 u0 f0.001 u1 u0 u0 f7", "does not name"},
    {WITH_NAMES "[flts] d0 u0 u0 f0.001 u1 u0 u1 fnan", "bad number among"},
    {WITH_NAMES CONSTANT "b0", "without a float that moves"},
    {WITH_NAMES "[flts] d2 u3 u1 f0.001 u0 u0 d1 u1", "without a float that moves"},
    {WITH_NAMES MOVING_HEAD "f1 f-9 f9", "do not fit"},
    {WITH_NAMES MOVING_HEAD RANGE "f1 f2", "raw numbers"},
    {WITH_NAMES "[flts] d2 u3 u0 f0.001 u0 u1 u1 " RANGE "f1 f2 f3", NULL},
    {WITH_NAMES "[flts] d2 u3 u0 f0.001 u0 u1 u2 " RANGE "f1 f2 f3", "does not name"},
    {WITH_NAMES "[flts] d1.000001 u3 u0 f0.001 u0 u1 u1 " RANGE "f1 f2 f3", NULL},
    {WITH_NAMES "[flts] d1 u3 u0 f0.001 u0 u1 u1 " RANGE "f1 f2 f3", "rate and frame count"},
    {WITH_NAMES "[flts] d2.000002 u3 u0 f0.001 u0 u1 u1 " RANGE "f1 f2 f3", "rate and frame count"},
    {WITH_NAMES "[flts] d2 u3 u1 f0.001 u0 u1 u1 d2 u2 " RANGE "f1 f2 f3", NULL},
    {WITH_NAMES "[flts] d2 u3 u1 f0.001 u0 u1 u1 d2.000001 u2 " RANGE "f1 f2 f3", "outside the clip"},
    {SKELETON NAMES PACKED_CLIP MOVING_HEAD RANGE NOTHING_PACKED, NULL},
    {SKELETON NAMES PACKED_CLIP MOVING_HEAD RANGE "u15", "end too soon"},
    /* The clip's archive has a sound head, and the floats' has none. */
    {SKELETON NAMES CLIP_HEAD(2) "b47 b0 b0 " MOVING_HEAD RANGE "b47 b0", "ends too soon"},
};

static void assert_finite(const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        ck_assert(isfinite(values[i]));
    }
}

static void assert_samples_are_finite(const rtk_clip *clip, double time) {
    rtk_transform transforms[2];
    float floats[2] = {0};
    ck_assert(rtk_clip_sample_node(clip, 0, time, RTK_WRAP_CLAMP, &transforms[0]));
    rtk_clip_root_motion(clip, -7.5, time, RTK_WRAP_LOOP, &transforms[1]);
    rtk_clip_sample_floats(clip, time, RTK_WRAP_CLAMP, floats);
    assert_finite(floats, 2);
    for (size_t i = 0; i < 2; i++) {
        assert_finite(transforms[i].rotation, 4);
        assert_finite(transforms[i].translation, 3);
        assert_finite(transforms[i].scale, 3);
    }
}

START_TEST(each_check_holds_at_its_boundary) {
    built made = build(cases[_i].words);
    if (cases[_i].fault) {
        ck_assert_int_eq(made.status, RTK_ERROR_MALFORMED);
        assert_contains(made.error.message, cases[_i].fault);
    } else {
        ck_assert_msg(made.status == RTK_OK, "%s", made.error.message);
        assert_samples_are_finite(&made.clip, 0.4);
        assert_samples_are_finite(&made.clip, 1);
    }
    free(made.bytes);
}
END_TEST

static void assert_near(const float *values, const double *expected, size_t count) {
    for (size_t i = 0; i < count; i++) {
        ck_assert_double_eq_tol(values[i], expected[i], 1e-6);
    }
}

START_TEST(an_additive_clip_gives_differences) {
    /* The rotation's reference is stored, and the others are the rest pose's. */
    built made = build(SKELETON CLIP "[ADDV] b3 b22 f0 f0.6 f0 f0.8 tidle");
    rtk_transform difference;
    ck_assert(rtk_clip_sample_node(&made.clip, 0, 0.5, RTK_WRAP_CLAMP, &difference));
    ck_assert_int_eq(made.clip.info.additive, RTK_ADDITIVE_CLIP);
    assert_near(difference.rotation, (double[]){0.48, -0.48, 0.36, 0.64}, 4);
    assert_near(difference.translation, (double[]){4, 3, 2}, 3);
    assert_near(difference.scale, (double[]){3, 3, 1.5}, 3);
    free(made.bytes);
}
END_TEST

START_TEST(floats_are_scaled_rounded_and_clamped) {
    built made = build(WITH_NAMES MOVING_HEAD "f0.5 f1 f4 b1 f0 f6 f12");
    const double expected[][2] = {{0, 1}, {0.25, 2}, {0.5, 3}, {0.55, 3}, {1, 4}};
    for (size_t i = 0; i < sizeof expected / sizeof *expected; i++) {
        float values[2];
        rtk_clip_sample_floats(&made.clip, expected[i][0], RTK_WRAP_CLAMP, values);
        assert_near(values, (double[]){expected[i][1], 0.5}, 2);
    }
    free(made.bytes);
}
END_TEST

/* Each loop goes 2 along Z, and turns left by a quarter about the point (X 1, Z 0). */
START_TEST(root_motion_walks_round_a_square) {
    built made = build(SKELETON CLIP "[root] u0 f0 f1 f2 f0 f1.57079633 " RANGE RANGE RANGE
                                     "f0 f0 f0 f2 f0 f1.57079633");
    const double corners[][4] = {{1, 1, 0, 3}, {2, 4, 0, 2}, {3, 3, 0, -1}, {4, 0, 0, 0}, {-1, 3, 0, -1}};
    for (size_t i = 0; i < sizeof corners / sizeof *corners; i++) {
        rtk_transform travel;
        rtk_clip_root_motion(&made.clip, 0, corners[i][0], RTK_WRAP_LOOP, &travel);
        double half_turn = corners[i][0] * atan(1);
        assert_near(travel.translation, corners[i] + 1, 3);
        assert_near(travel.rotation, (double[]){0, sin(half_turn), 0, cos(half_turn)}, 4);
    }
    free(made.bytes);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {an_additive_clip_gives_differences, floats_are_scaled_rounded_and_clamped,
                                  root_motion_walks_round_a_square};
    Suite *suite = suite_of("sections of format 1.1", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, each_check_holds_at_its_boundary, 0, sizeof cases / sizeof *cases - 1);
    return suite;
}
