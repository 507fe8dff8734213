/* Loads a scene and looks at it. */
#ifndef RTK_TESTS_SUPPORT_LOADING_H
#define RTK_TESTS_SUPPORT_LOADING_H

#include "import/load.h"
#include "support/program.h"
#include "support/test_host.h"

#include <stdio.h>
#include <stdlib.h>

#define DATA SOURCE_DIR "/tests/data/keyed/"
#define SAMPLES SOURCE_DIR "/samples/assets/"

/* Set `options`, and limits in `context`, between begin_loading and a load. */
typedef struct loading {
    test_host host;
    rtk_context context;
    rtk_load_options options;
    rtk_scene scene;
} loading;

static inline loading *begin_loading(void) {
    loading *it = calloc(1, sizeof *it);
    ck_assert_ptr_nonnull(it);
    it->context = test_host_context(&it->host);
    return it;
}

static inline void end_loading(loading *it) {
    rtk_scene_release(&it->context, &it->scene);
    ck_assert_int_eq(it->host.live_blocks, 0);
    free(it);
}

static inline loading *load_source(loading *it, rtk_source source) {
    bool ok = rtk_load_scene(&it->context, &source, &it->options, &it->scene);
    ck_assert_int_eq(ok, it->context.error.status == RTK_OK);
    return it;
}

static inline loading *load_path(loading *it, const char *path) {
    return load_source(it, (rtk_source){.path = path});
}

static inline loading *load_text(loading *it, const char *text) {
    return load_source(it, (rtk_source){.data = (const uint8_t *)text, .size = strlen(text)});
}

/* A file's text with the first `from` changed to `to`. */
static inline loading *load_edited(loading *it, const char *path, const char *from, const char *to) {
    char *text = program_read_text(path);
    const char *at = strstr(text, from);
    ck_assert_msg(at, "%s lacks \"%s\"", path, from);
    char *edited = NULL;
    ck_assert_int_gt(asprintf(&edited, "%.*s%s%s", (int)(at - text), text, to, at + strlen(from)), 0);
    load_text(it, edited);
    free(edited);
    free(text);
    return it;
}

static inline loading *expect_clean(loading *it) {
    ck_assert_str_eq(it->context.error.message, "");
    ck_assert_str_eq(it->host.warnings, "");
    return it;
}

static inline loading *expect_warning(loading *it, const char *part) {
    ck_assert_str_eq(it->context.error.message, "");
    assert_contains(it->host.warnings, part);
    return it;
}

/* Ends the loading. */
static inline void expect_failure(loading *it, rtk_status status, const char *part) {
    assert_contains(it->context.error.message, part);
    ck_assert_int_eq(it->context.error.status, status);
    end_loading(it);
}

static inline size_t node_named(const loading *it, const char *name) {
    for (size_t i = 0; i < it->scene.nodes.count; i++) {
        if (strcmp(it->scene.nodes.items[i].name, name) == 0) {
            return i;
        }
    }
    ck_abort_msg("no node is named %s", name);
    return 0;
}

static inline rtk_affine world_at(const loading *it, size_t clip, double time, size_t node) {
    rtk_affine *world = calloc(it->scene.nodes.count, sizeof *world);
    void *scratch = malloc(it->scene.scratch_size + 1);
    it->scene.evaluate(&it->scene, clip, time, scratch, world);
    rtk_affine found = world[node];
    free(scratch);
    free(world);
    return found;
}

static inline void expect_vector(rtk_dvec3 got, double x, double y, double z) {
    ck_assert_msg(rtk_dvec3_length(rtk_dvec3_sub(got, (rtk_dvec3){x, y, z})) < 1e-4,
                  "(%g, %g, %g) is not (%g, %g, %g)", got.x, got.y, got.z, x, y, z);
}

static inline void expect_turn_about_z(rtk_affine matrix, double degrees) {
    expect_vector(matrix.axes[0], cos(degrees * RTK_RADIANS_PER_DEGREE),
                  sin(degrees * RTK_RADIANS_PER_DEGREE), 0);
    expect_vector(matrix.axes[2], 0, 0, 1);
}

#endif
