/* Reads the files of tests/data/collada, as they are or edited, and asks for poses. */
#ifndef RTK_TESTS_FORMATS_COLLADA_FIXTURE_H
#define RTK_TESTS_FORMATS_COLLADA_FIXTURE_H

#include "formats/collada/collada.h"
#include "scene/warnings.h"
#include "support/suite.h"
#include "support/test_host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FILE_BYTES = 1 << 17,
    MOST_NODES = 32
};

/* `bytes` is also NUL-terminated. */
typedef struct file {
    char bytes[MOST_FILE_BYTES];
    size_t size;
} file;

typedef struct reading {
    test_host host;
    rtk_context context;
    rtk_scene scene;
} reading;

static inline void load(file *out, const char *name) {
    char path[1024];
    (void)snprintf(path, sizeof path, "%s%s", name[0] == '/' ? "" : SOURCE_DIR "/tests/data/collada/", name);
    FILE *stream = fopen(path, "rb");
    ck_assert_msg(stream, "cannot open %s", path);
    out->size = fread(out->bytes, 1, sizeof out->bytes - 1, stream);
    out->bytes[out->size] = 0;
    fclose(stream);
}

/* Replaces every `old`, of which there must be one. */
static inline void edit(file *text, const char *old, const char *new) {
    size_t old_length = strlen(old);
    size_t new_length = strlen(new);
    char *at = strstr(text->bytes, old);
    ck_assert_msg(at, "no \"%s\" to replace", old);
    for (; at; at = strstr(at + new_length, old)) {
        ck_assert_uint_lt(text->size + new_length, sizeof text->bytes);
        memmove(at + new_length, at + old_length, strlen(at + old_length) + 1);
        for (size_t i = 0; i < new_length; i++) {
            at[i] = new[i];
        }
        text->size = text->size + new_length - old_length;
    }
}

static inline void begin(reading *r) {
    memset(r, 0, sizeof *r);
    r->context = test_host_context(&r->host);
}

static inline rtk_status attempt(reading *r, const file *input) {
    bool is_read = rtk_collada_read(&r->context, (const uint8_t *)input->bytes, input->size, &r->scene, NULL);
    rtk_scene_say_warnings(&r->context, &r->scene, NULL);
    ck_assert(is_read == (r->context.error.status == RTK_OK));
    return r->context.error.status;
}

static inline void finish(reading *r) {
    rtk_scene_release(&r->context, &r->scene);
    ck_assert_int_eq(r->host.live_blocks, 0);
}

static inline void read_with_warnings(reading *r, const file *input) {
    begin(r);
    ck_assert(rtk_collada_probe((const uint8_t *)input->bytes, input->size));
    ck_assert_msg(attempt(r, input) == RTK_OK, "%s", r->context.error.message);
}

static inline void read_cleanly(reading *r, const file *input) {
    read_with_warnings(r, input);
    ck_assert_str_eq(r->host.warnings, "");
}

static inline void read_named(reading *r, const char *name) {
    file input;
    load(&input, name);
    read_cleanly(r, &input);
}

static inline void assert_refused(const file *input, rtk_status status, const char *part) {
    reading r;
    begin(&r);
    ck_assert_msg(attempt(&r, input) == status, "wanted \"%s\", got status %d: %s", part,
                  r.context.error.status, r.context.error.message);
    assert_contains(r.context.error.message, part);
    finish(&r);
}

static inline rtk_affine world_at(const reading *r, size_t clip, size_t node, double time) {
    rtk_affine world[MOST_NODES];
    rtk_affine scratch[MOST_NODES];
    ck_assert(node < r->scene.nodes.count && r->scene.nodes.count <= MOST_NODES);
    ck_assert(r->scene.scratch_size <= sizeof scratch);
    r->scene.evaluate(&r->scene, clip, time, scratch, world);
    return world[node];
}

static inline size_t node_named(const reading *r, const char *name) {
    size_t node = 0;
    while (node < r->scene.nodes.count && strcmp(r->scene.nodes.items[node].name, name) != 0) {
        node++;
    }
    ck_assert_msg(node < r->scene.nodes.count, "no node \"%s\"", name);
    return node;
}

/* In the first clip, or at rest if there is none. */
static inline rtk_affine pose(const reading *r, const char *name, double time) {
    return world_at(r, r->scene.clips.count ? 0 : RTK_REST_POSE, node_named(r, name), time);
}

static inline bool is_near(rtk_dvec3 v, double x, double y, double z) {
    return rtk_dvec3_length(rtk_dvec3_sub(v, (rtk_dvec3){x, y, z})) < 1e-7;
}

#define assert_vector(v, ...) ck_assert_msg(is_near(v, __VA_ARGS__), "got %g %g %g", (v).x, (v).y, (v).z)
#define assert_x(r, name, time, expected)                                                                    \
    ck_assert_double_eq_tol(pose(r, name, time).origin.x, expected, 1e-7)

/* What plain.dae must give, however it is spelled. */
static inline void assert_plain(const reading *r) {
    ck_assert_uint_eq(r->scene.nodes.count, 1);
    ck_assert_uint_eq(r->scene.clips.count, 1);
    assert_vector(world_at(r, 0, 0, 0.5).origin, 1.25, 4, 0);
    assert_vector(world_at(r, 0, 0, 2).origin, 10, 4, 0);
}

#endif
