#include "support/fbx_fixture.h"

#include "formats/fbx/fbx.h"
#include "scene/warnings.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

fbx_text fbx_load(const char *name) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/tests/data/fbx/%s.fbx", SOURCE_DIR, name);
    FILE *stream = fopen(path, "rb");
    ck_assert_msg(stream, "cannot open %s", path);
    fbx_text file = {0};
    ck_assert_uint_lt(fread(file.text, 1, sizeof file.text, stream), sizeof file.text);
    fclose(stream);
    return file;
}

void fbx_replace(fbx_text *file, const char *old, const char *replacement) {
    ck_assert_msg(strstr(file->text, old), "the fixture lacks \"%s\"", old);
    size_t length = strlen(replacement);
    for (char *at = file->text; (at = strstr(at, old)); at += length) {
        ck_assert_uint_lt(strlen(file->text) + length, sizeof file->text);
        memmove(at + length, at + strlen(old), strlen(at + strlen(old)) + 1);
        for (size_t i = 0; i < length; i++) {
            at[i] = replacement[i];
        }
    }
}

void fbx_start(fbx_fixture *fixture) {
    memset(fixture, 0, sizeof *fixture);
    fixture->context = test_host_context(&fixture->host);
}

rtk_status fbx_read_bytes(fbx_fixture *fixture, const void *bytes, size_t size) {
    uint8_t *copy = malloc(size ? size : 1);
    ck_assert_ptr_nonnull(copy);
    memcpy(copy, bytes, size);
    bool ok = rtk_fbx_read(&fixture->context, copy, size, &fixture->scene);
    free(copy);
    rtk_scene_say_warnings(&fixture->context, &fixture->scene, NULL);
    ck_assert(ok == (fixture->context.error.status == RTK_OK));
    return fixture->context.error.status;
}

rtk_status fbx_read_text(fbx_fixture *fixture, const fbx_text *file) {
    fbx_start(fixture);
    return fbx_read_bytes(fixture, file->text, strlen(file->text));
}

void fbx_open(fbx_fixture *fixture, const char *name) {
    fbx_text file = fbx_load(name);
    ck_assert_msg(fbx_read_text(fixture, &file) == RTK_OK, "%s", fixture->context.error.message);
}

void fbx_close(fbx_fixture *fixture) {
    rtk_scene_release(&fixture->context, &fixture->scene);
    ck_assert_int_eq(fixture->host.live_blocks, 0);
}

size_t fbx_clip(const fbx_fixture *fixture, const char *name) {
    size_t clip = 0;
    while (clip < fixture->scene.clips.count && strcmp(fixture->scene.clips.items[clip].name, name) != 0) {
        clip++;
    }
    ck_assert_msg(clip < fixture->scene.clips.count, "no clip %s", name);
    return clip;
}

rtk_affine fbx_world(const fbx_fixture *fixture, const char *clip, const char *node, double time) {
    const rtk_scene *scene = &fixture->scene;
    size_t index = 0;
    while (index < scene->nodes.count && strcmp(scene->nodes.items[index].name, node) != 0) {
        index++;
    }
    rtk_affine world[32];
    ck_assert_msg(index < scene->nodes.count && scene->nodes.count <= RTK_COUNT_OF(world), "no node %s",
                  node);
    void *scratch = malloc(scene->scratch_size);
    ck_assert_ptr_nonnull(scratch);
    scene->evaluate(scene, clip ? fbx_clip(fixture, clip) : RTK_REST_POSE, time, scratch, world);
    free(scratch);
    return world[index];
}

double fbx_x(const fbx_fixture *fixture, const char *node, double time) {
    return fbx_world(fixture, "take", node, time).origin.x;
}

static bool holds_time(const double *times, size_t count, double time) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(times[i] - time) < 1e-10) {
            return true;
        }
    }
    return false;
}

void fbx_assert_steps(fbx_fixture *fixture, const char *clip, const double *expected, size_t count) {
    rtk_time_list steps = {0};
    ck_assert(fixture->scene.list_steps(&fixture->context, &fixture->scene, fbx_clip(fixture, clip), &steps));
    for (size_t i = 0; i < count; i++) {
        ck_assert_msg(holds_time(steps.items, steps.count, expected[i]), "no step at %g", expected[i]);
    }
    for (size_t i = 0; i < steps.count; i++) {
        ck_assert_msg(holds_time(expected, count, steps.items[i]), "a stray step at %g", steps.items[i]);
    }
    rtk_release(&fixture->context, steps.items);
}

rtk_affine matrix_move(double x, double y, double z) {
    return (rtk_affine){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {x, y, z}};
}

rtk_affine matrix_turn(char axis, double degrees) {
    double c = cos(degrees * RTK_RADIANS_PER_DEGREE);
    double s = sin(degrees * RTK_RADIANS_PER_DEGREE);
    const rtk_affine turns[] = {{.axes = {{1, 0, 0}, {0, c, s}, {0, -s, c}}},
                                {.axes = {{c, 0, -s}, {0, 1, 0}, {s, 0, c}}},
                                {.axes = {{c, s, 0}, {-s, c, 0}, {0, 0, 1}}}};
    return turns[axis - 'X'];
}

rtk_affine matrix_stretch(double x, double y, double z) {
    return (rtk_affine){.axes = {{x, 0, 0}, {0, y, 0}, {0, 0, z}}};
}

rtk_affine matrix_product(const rtk_affine *factors, size_t count) {
    rtk_affine product = RTK_AFFINE_IDENTITY;
    for (size_t i = 0; i < count; i++) {
        product = rtk_affine_mul(&product, &factors[i]);
    }
    return product;
}

double matrix_distance(rtk_affine a, rtk_affine b) {
    double distance = rtk_dvec3_length(rtk_dvec3_sub(a.origin, b.origin));
    for (size_t axis = 0; axis < 3; axis++) {
        distance += rtk_dvec3_length(rtk_dvec3_sub(a.axes[axis], b.axes[axis]));
    }
    return distance;
}
