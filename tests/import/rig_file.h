/* Small rigs as ASCII FBX at 30 fps, in which a take turns one node about its Z axis at an even speed. */
#ifndef RTK_TESTS_IMPORT_RIG_FILE_H
#define RTK_TESTS_IMPORT_RIG_FILE_H

#include "base/context.h"
#include "support/suite.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define TICKS_A_FRAME 1539538600LL

typedef struct rig_node {
    const char *name;
    int parent; /* counted from 1; 0: none */
    double offset[3], degrees[3];
    double scale; /* 0: 1 */
} rig_node;

typedef struct rig_take {
    const char *name;
    int node;                /* counted from 1 */
    double from, to;         /* degrees */
    int first_key, last_key; /* frames; a last of 0 is 30 */
    int start, stop;         /* its span; a stop of 0 is that of its keys */
} rig_take;

/* Both lists end at the first without a name. */
typedef struct rig {
    rig_node nodes[8];
    rig_take takes[4];
    bool is_z_up_in_metres;
} rig;

typedef struct rig_file {
    char text[8192];
} rig_file;

RTK_PRINTF(2) static inline void rig_print(rig_file *file, const char *format, ...) {
    size_t used = strlen(file->text);
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(file->text + used, sizeof file->text - used, format, arguments);
    va_end(arguments);
    ck_assert_uint_lt(used + (size_t)length, sizeof file->text);
}

static inline void rig_print_vector(rig_file *file, const char *name, const double v[3]) {
    rig_print(file, "P: \"Lcl %s\", \"\", \"\", \"A\",%.17g,%.17g,%.17g\n", name, v[0], v[1], v[2]);
}

static inline void rig_print_take(rig_file *file, const rig_take *take, int id) {
    long long last_key = take->last_key ? take->last_key : 30;
    rig_print(file,
              "AnimationStack: %d, \"AnimStack::%s\", \"\" {\nProperties70: {\n"
              "P: \"LocalStart\", \"KTime\", \"Time\", \"\",%lld\nP: \"LocalStop\", \"KTime\", \"Time\", "
              "\"\",%lld\n}\n}\n"
              "AnimationLayer: %d, \"AnimLayer::Base\", \"\" {\n}\n"
              "AnimationCurveNode: %d, \"AnimCurveNode::R\", \"\" {\n}\n",
              id, take->name, (take->stop ? take->start : take->first_key) * TICKS_A_FRAME,
              (take->stop ? take->stop : last_key) * TICKS_A_FRAME, id + 1, id + 2);
    rig_print(file,
              "AnimationCurve: %d, \"AnimCurve::\", \"\" {\nKeyTime: *2 {\na: %lld,%lld\n}\n"
              "KeyValueFloat: *2 {\na: %g,%g\n}\nKeyAttrFlags: *1 {\na: 260\n}\n"
              "KeyAttrDataFloat: *4 {\na: 0,0,218434821,0\n}\nKeyAttrRefCount: *1 {\na: 2\n}\n}\n",
              id + 3, take->first_key * TICKS_A_FRAME, last_key * TICKS_A_FRAME, take->from, take->to);
}

static inline rig_file rig_file_of(const rig *source) {
    rig_file file = {"; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"};
    bool is_z_up = source->is_z_up_in_metres;
    rig_print(
        &file,
        "GlobalSettings: {\nProperties70: {\nP: \"UpAxis\", \"int\", \"\", \"\",%d\n"
        "P: \"FrontAxis\", \"int\", \"\", \"\",%d\nP: \"FrontAxisSign\", \"int\", \"\", \"\",%d\n"
        "P: \"UnitScaleFactor\", \"double\", \"\", \"\",%d\nP: \"TimeMode\", \"enum\", \"\", \"\",6\n}\n}\n"
        "Objects: {\n",
        is_z_up ? 2 : 1, is_z_up ? 1 : 2, is_z_up ? -1 : 1, is_z_up ? 100 : 1);
    for (int i = 0; source->nodes[i].name; i++) {
        const rig_node *node = &source->nodes[i];
        double scale = node->scale != 0 ? node->scale : 1;
        rig_print(&file, "Model: %d, \"Model::%s\", \"LimbNode\" {\nProperties70: {\n", i + 1, node->name);
        rig_print_vector(&file, "Translation", node->offset);
        rig_print_vector(&file, "Rotation", node->degrees);
        rig_print_vector(&file, "Scaling", (double[]){scale, scale, scale});
        rig_print(&file, "}\n}\n");
    }
    for (int i = 0; source->takes[i].name; i++) {
        rig_print_take(&file, &source->takes[i], 100 + 10 * i);
    }
    rig_print(&file, "}\nConnections: {\n");
    for (int i = 0; source->nodes[i].name; i++) {
        rig_print(&file, "C: \"OO\",%d,%d\n", i + 1, source->nodes[i].parent);
    }
    for (int i = 0, id = 100; source->takes[i].name; i++, id += 10) {
        rig_print(
            &file,
            "C: \"OO\",%d,%d\nC: \"OO\",%d,%d\nC: \"OP\",%d,%d, \"Lcl Rotation\"\nC: \"OP\",%d,%d, \"d|Z\"\n",
            id + 1, id, id + 2, id + 1, id + 2, source->takes[i].node, id + 3, id + 2);
    }
    rig_print(&file, "}\n");
    return file;
}

/* A mesh file without animation, and two clip files whose nodes come in other orders. */
static const rig mesh_rig = {.nodes = {{.name = "body"},
                                       {.name = "hips", .offset = {0, 90, 0}},
                                       {.name = "leg", .parent = 2, .offset = {10, 0, 0}},
                                       {.name = "arm", .parent = 2, .offset = {0, 40, 0}},
                                       {.name = "sword", .parent = 4, .offset = {20, 0, 0}}}};
static const rig walk_rig = {
    .nodes = {{.name = "hips", .offset = {0, 90, 0}},
              {.name = "arm", .parent = 1, .offset = {0, 40, 0}},
              {.name = "leg", .parent = 1, .offset = {10, 0, 0}}},
    .takes = {{.name = "mixamo.com", .node = 2, .to = 90}, {.name = "Take 001", .node = 1}}};
static const rig run_rig = {
    .nodes = {{.name = "hips", .offset = {0, 90, 0}}, {.name = "leg", .parent = 1, .offset = {10, 0, 0}}},
    .takes = {{.name = "mixamo.com", .node = 2, .to = 60}}};

#endif
