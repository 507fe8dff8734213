#include "import/arguments.h"
#include "import/pipeline.h"
#include "support/imported.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SMILE,  /* a weight that rises to 1 and falls back to 0 */
    DEPTH,  /* a property far from 0 */
    STATE,  /* whole numbers that jump */
    SWITCH, /* another number that jumps, and drifts between its jumps */
    HELD,   /* away from its rest value */
    UNUSED,
    NAMED_FLOATS,
    MOST_FLOATS = 800, /* more than one bundle holds */
    RATE = 30,
    FRAMES = 91
};

#define PRECISION RTK_DEFAULT_FLOAT_PRECISION

static const double jumps[] = {0.5, 1.21, 2};
static const char *const every_float[] = {"*"};

static double jumps_by(double time) {
    return (time > jumps[0] - 1e-10) + (time > jumps[1] - 1e-10) + (time > jumps[2] - 1e-10);
}

static double value_of(size_t index, double time) {
    switch (index) {
    case SMILE:
        return fmin(fmax(0.5 - 0.7 * cos(2.5 * time), 0), 1);
    case DEPTH:
        return 1000 + 50 * sin(9 * time);
    case STATE:
        return (double[]){7, -3, 1200, 8}[(int)jumps_by(time)];
    case SWITCH:
        return 0.3 * jumps_by(time) + 0.1 * time;
    case HELD:
        return 0.75;
    case UNUSED:
        return 0.25;
    default:
        return 0.5 + 0.4 * sin(time + (double)index);
    }
}

static void stand_still(const rtk_scene *scene, size_t clip, double time, void *scratch, rtk_affine *world) {
    (void)scene, (void)clip, (void)time, (void)scratch;
    world[0] = RTK_AFFINE_IDENTITY;
}

static void evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch, double *values) {
    (void)scratch;
    for (size_t i = 0; i < scene->floats.count; i++) {
        values[i] = clip == RTK_REST_POSE ? scene->floats.items[i].rest : value_of(i, time);
    }
}

static bool list_jumps(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_time_list *steps) {
    (void)scene, (void)clip;
    return RTK_PUSH(context, NULL, steps, jumps[2]) && RTK_PUSH(context, NULL, steps, jumps[0]) &&
           RTK_PUSH(context, NULL, steps, jumps[1]) && RTK_PUSH(context, NULL, steps, 2.5);
}

typedef struct face {
    size_t float_count, frames_a_key;
    rtk_import_options options;
} face;

static bool make_scene(rtk_context *context, const face *wanted, rtk_scene *scene) {
    static const char *const names[] = {"smile", "depth", "state", "switch", "held", "unused"};
    static double times[FRAMES];
    *scene = (rtk_scene){.coordinates = rtk_coordinates_usual(RTK_AXIS_Y, 0.01),
                         .stated_rate = RATE,
                         .evaluate = stand_still,
                         .evaluate_floats = evaluate_floats,
                         .list_float_steps = list_jumps};
    rtk_key_times curve = {.times = times, .moves = true};
    for (size_t frame = 0; frame < FRAMES; frame += wanted->frames_a_key) {
        times[curve.count++] = (double)frame / RATE;
    }
    bool done = rtk_scene_add_node(context, scene, "face", 4, -1) &&
                rtk_scene_add_clip(context, scene, "talk", 4, 0, 3) &&
                RTK_PUSH(context, &scene->arena, &scene->clips.items[0].float_curves, curve);
    for (size_t i = 0; done && i < wanted->float_count; i++) {
        char name[24];
        int length = i < NAMED_FLOATS ? snprintf(name, sizeof name, "%s", names[i])
                                      : snprintf(name, sizeof name, "s%zu", i);
        const rtk_scene_float added = {
            .is_blend_weight = i == SMILE || i >= HELD, .is_animated = i != UNUSED, .rest = 0.25};
        done = rtk_scene_add_float(context, scene, name, (size_t)length, added);
    }
    if (done) {
        scene->clips.items[0].rate = RATE;
    }
    return done;
}

static rtk_status import_face(test_host *host, const face *wanted, rtk_result **result) {
    rtk_import_options options = wanted->options;
    options.struct_size = sizeof options;
    options.host = test_host_callbacks(host);
    rtk_context context;
    rtk_import_options accepted;
    rtk_scene scene = {0};
    rtk_owned_result *owned = NULL;
    bool done = rtk_accept_options(&context, "face", &options, &accepted) &&
                make_scene(&context, wanted, &scene) &&
                rtk_import_scene(&context, &scene, &accepted, NULL, &owned);
    rtk_scene_release(&context, &scene);
    return rtk_result_finish(&context, owned, done, result, NULL);
}

static void open_face(face wanted, imported *done) {
    if (!wanted.options.floats) {
        wanted.options.floats = every_float;
        wanted.options.float_count = 1;
    }
    ck_assert_int_eq(import_face(&done->host, &wanted, &done->result), RTK_OK);
    ck_assert_int_eq(rtk_file_open(&done->file, done->result->data, done->result->size, NULL), RTK_OK);
    rtk_clip_info info;
    ck_assert(rtk_clip_describe(&done->file, 0, &info));
    done->unpacked = malloc(info.unpack_size + !info.unpack_size);
    ck_assert_int_eq(rtk_clip_open(&done->clip, &done->file, 0, done->unpacked, info.unpack_size, NULL),
                     RTK_OK);
}

static float sampled(const imported *done, size_t index, double time) {
    float values[MOST_FLOATS];
    rtk_clip_sample_floats(&done->clip, time, RTK_WRAP_LOOP, values);
    return values[index];
}

static double extent_of(size_t index) {
    return index == DEPTH ? 100 : index == SWITCH ? 1.2 : index == SMILE || index >= NAMED_FLOATS;
}

START_TEST(each_key_is_within_the_bound_and_ends_are_exact) {
    imported done = {0};
    size_t count = _i < 3 ? NAMED_FLOATS : MOST_FLOATS;
    open_face((face){count, 1, {.profile = (rtk_profile)(1 + _i % 3)}}, &done);
    ck_assert_uint_eq(done.clip.info.float_count, count);
    ck_assert_uint_eq(done.clip.info.step_count, 0);
    ck_assert_uint_eq(done.clip.info.bytes, done.result->clips[0]->bytes);
    for (int frame = 0; frame < FRAMES; frame++) {
        float values[MOST_FLOATS];
        rtk_clip_sample_floats(&done.clip, (double)frame / RATE, RTK_WRAP_CLAMP, values);
        for (size_t i = 0; i < count; i++) {
            float expected = (float)value_of(i, (double)frame / RATE);
            bool is_exact = i == SMILE && (expected == 0 || expected == 1);
            if (fabsf(values[i] - expected) > (is_exact ? 0 : PRECISION * extent_of(i))) {
                ck_abort_msg("float %zu at frame %d is %.9g, not %.9g", i, frame, values[i], expected);
            }
        }
    }
    imported_release(&done);
}
END_TEST

START_TEST(steps_are_kept_on_and_between_frames) {
    imported done = {0};
    open_face((face){NAMED_FLOATS, 1, {.profile = (rtk_profile)_i}}, &done);
    for (size_t i = 0; i < 3 * RTK_COUNT_OF(jumps); i++) {
        double time = jumps[i / 3] + 0.001 * ((double)(i % 3) - 1);
        ck_assert_double_eq(sampled(&done, STATE, time), value_of(STATE, time));
        ck_assert_double_eq_tol(sampled(&done, SWITCH, time), value_of(SWITCH, time), 1.2 * PRECISION);
    }
    ck_assert_double_eq(sampled(&done, STATE, 3 * 5 + 1), value_of(STATE, 1));
    ck_assert_double_eq(sampled(&done, STATE, NAN), value_of(STATE, 0));
    imported_release(&done);
}
END_TEST

/* At 30 frames a second, straight lines miss `depth` by 0.56, and the bound between frames is 0.3. */
START_TEST(sparse_curves_raise_the_rate_of_the_floats_alone) {
    imported done = {0};
    open_face((face){NAMED_FLOATS, 10, {0}}, &done);
    ck_assert_double_eq(done.clip.info.rate, RATE);
    for (int i = 0; i < 1000; i++) {
        ck_assert_double_eq_tol(sampled(&done, DEPTH, i * 0.003), value_of(DEPTH, i * 0.003),
                                100 * 6 * PRECISION);
    }
    ck_assert_str_eq(done.host.warnings, "");
    imported_release(&done);

    done = (imported){0};
    open_face((face){NAMED_FLOATS, 10, {.max_rate = RATE}}, &done);
    assert_contains(done.host.warnings, "strays from the curve");
    imported_release(&done);
}
END_TEST

START_TEST(they_are_compressed_and_a_looser_bound_is_smaller) {
    size_t sizes[3];
    const rtk_import_options options[] = {{.profile = RTK_PROFILE_RAW}, {0}, {.float_precision = 0.02}};
    for (size_t i = 0; i < 3; i++) {
        imported done = {0};
        open_face((face){60, 1, options[i]}, &done);
        sizes[i] = done.clip.info.bytes;
        imported_release(&done);
    }
    ck_assert_uint_lt(sizes[1], sizes[0] / 4);
    ck_assert_uint_lt(sizes[2], sizes[1]);
}
END_TEST

START_TEST(patterns_choose_them_and_the_rest_is_noted) {
    imported done = {0};
    const char *const patterns[] = {"face.unused", "*.s????", "face.frown"};
    open_face((face){NAMED_FLOATS, 1, {.floats = patterns, .float_count = 3}}, &done);
    ck_assert_uint_eq(rtk_float_count(&done.file), 3);
    ck_assert_str_eq(rtk_float_name(&done.file, 1), "face.state");
    ck_assert_ptr_null(rtk_float_name(&done.file, 3));
    ck_assert_int_eq(rtk_float_find(&done.file, "face.unused"), 2);
    ck_assert_int_eq(rtk_float_find(&done.file, "face.depth"), -1);
    ck_assert_int_eq(rtk_float_find(&done.file, NULL), -1);
    float rests[3];
    rtk_floats_rest(&done.file, rests);
    ck_assert_mem_eq(rests, ((float[]){0.25F, 0.25F, 0.25F}), sizeof rests);
    assert_contains(done.host.warnings, "matches --floats 'face.frown'");
    assert_contains(done.host.notes, "float 'face.depth' and 2 more");
    imported_release(&done);

    done = (imported){0};
    open_face((face){NAMED_FLOATS, 1, {.floats = patterns}}, &done);
    ck_assert_uint_eq(rtk_float_count(&done.file), 0);
    ck_assert_uint_eq(done.file.format_minor, 0);
    assert_contains(done.host.notes, "--floats '*' keeps it");
    imported_release(&done);
}
END_TEST

START_TEST(an_additive_clip_has_differences) {
    imported done = {0};
    open_face((face){NAMED_FLOATS, 1, {.additive = _i ? "rest" : "first"}}, &done);
    for (size_t i = 0; i < NAMED_FLOATS; i++) {
        double reference = _i ? 0.25 : value_of(i, 0);
        ck_assert_double_le(fabs(sampled(&done, i, 1.5) - (value_of(i, 1.5) - reference)),
                            PRECISION * extent_of(i));
    }
    imported_release(&done);
}
END_TEST

static rtk_status attempt_everything(test_host *host, const void *input) {
    return import_face(host, input, NULL);
}

START_TEST(no_failed_allocation_leaks_or_crashes) {
    const face wanted = {NAMED_FLOATS,
                         10,
                         {.profile = RTK_PROFILE_ARCHIVE,
                          .threads = 1,
                          .max_rate = 2 * RATE,
                          .floats = every_float,
                          .float_count = 1,
                          .root_motion = "face",
                          .additive = "first"}};
    fail_each_allocation(attempt_everything, &wanted);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {
        sparse_curves_raise_the_rate_of_the_floats_alone, they_are_compressed_and_a_looser_bound_is_smaller,
        patterns_choose_them_and_the_rest_is_noted, no_failed_allocation_leaks_or_crashes};
    Suite *suite = suite_of("float tracks", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, each_key_is_within_the_bound_and_ends_are_exact, 0, 5);
    suite_add_loop(suite, steps_are_kept_on_and_between_frames, RTK_PROFILE_RUNTIME, RTK_PROFILE_RAW);
    suite_add_loop(suite, an_additive_clip_has_differences, 0, 1);
    return suite;
}
