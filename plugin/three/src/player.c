/* The WebAssembly side. Each .rtk gets an instance of its own, which the garbage collector frees whole. It
 * holds one pose, and each character's mixer in turn builds its own there, clip by clip. */
#include <rotrack/pose.h>

#include <stdlib.h>

#ifdef __wasm__
#define EXPORT(type, name, ...) __attribute__((export_name(#name))) type name(__VA_ARGS__)
#else
#define EXPORT(type, name, ...)                                                                              \
    type name(__VA_ARGS__);                                                                                  \
    type name(__VA_ARGS__)
#endif

typedef struct posed {
    rtk_pose pose;
    float *floats;
} posed;

static rtk_file file;
static rtk_error error;
static rtk_clip *clips;
static posed result, sampled;
static float *node_weights, *other_weights;
static int32_t *float_nodes;
static rtk_transform travel;

static const char no_memory[] = "out of memory";

EXPORT(void *, allocate, size_t size) {
    return malloc(size + 1);
}

static bool allocate_posed(posed *made) {
    size_t nodes = file.node_count;
    float *all = calloc(10 * nodes + rtk_float_count(&file), sizeof *all);
    if (all) {
        *made = (posed){{(float(*)[4])all, (float(*)[3])(all + 4 * nodes), (float(*)[3])(all + 7 * nodes)},
                        all + 10 * nodes};
    }
    return all;
}

/* This and open_clip return NULL, or what went wrong. */
EXPORT(const char *, open_file, const void *data, size_t size) {
    if (rtk_file_open(&file, data, size, &error) != RTK_OK) {
        return error.message;
    }
    clips = calloc((size_t)file.clip_count + 1, sizeof *clips);
    node_weights = calloc(file.node_count, sizeof *node_weights);
    other_weights = calloc(file.node_count, sizeof *other_weights);
    float_nodes = calloc((size_t)rtk_float_count(&file) + 1, sizeof *float_nodes);
    if (!clips || !node_weights || !other_weights || !float_nodes || !allocate_posed(&result) ||
        !allocate_posed(&sampled)) {
        return no_memory;
    }
    for (uint32_t index = 0; index < file.clip_count; index++) {
        rtk_clip_describe(&file, index, &clips[index].info);
    }
    return NULL;
}

EXPORT(const char *, open_clip, uint32_t index) {
    if (clips[index].node_count) {
        return NULL;
    }
    size_t size = clips[index].info.unpack_size;
    void *buffer = allocate(size);
    rtk_clip clip;
    if (!buffer || rtk_clip_open(&clip, &file, index, buffer, size, &error) != RTK_OK) {
        const char *fault = buffer ? error.message : no_memory;
        free(buffer);
        return fault;
    }
    clips[index] = clip;
    return NULL;
}

EXPORT(bool, is_world_space, void) {
    return file.space == RTK_SPACE_WORLD;
}

EXPORT(double, metres_per_unit, void) {
    return file.coordinates.metres_per_unit;
}

/* Each name is NULL past the last. */
EXPORT(const char *, node_name, uint32_t node) {
    return rtk_node_name(&file, node);
}

EXPORT(const char *, float_name, uint32_t index) {
    return rtk_float_name(&file, index);
}

EXPORT(const char *, clip_name, uint32_t index) {
    return index < file.clip_count ? clips[index].info.name : NULL;
}

EXPORT(int32_t, node_parent, uint32_t node) {
    return rtk_node_parent(&file, node);
}

EXPORT(double, clip_duration, uint32_t index) {
    return clips[index].info.duration;
}

EXPORT(bool, clip_is_additive, uint32_t index) {
    return clips[index].info.additive != RTK_ADDITIVE_NONE;
}

EXPORT(bool, clip_has_root_motion, uint32_t index) {
    return clips[index].info.has_root_motion;
}

EXPORT(void, set_float_node, uint32_t index, int32_t node) {
    float_nodes[index] = node;
}

/* All rotations, then the translations, the scales and the floats. */
EXPORT(const float *, pose_address, void) {
    return *result.pose.rotations;
}

EXPORT(void, take_rest_pose, void) {
    rtk_pose_rest(&file, &result.pose);
    rtk_floats_rest(&file, result.floats);
}

static void sample(const rtk_clip *clip, double time, rtk_wrap wrap, const posed *into) {
    rtk_clip_sample(clip, time, wrap, &into->pose);
    rtk_clip_sample_floats(clip, time, wrap, into->floats);
}

/* Moves the pose `weight` of the way to the clip's, or adds that much of an additive clip. Only `subtree` and
 * the nodes below it change, unless it is -1. */
EXPORT(void, apply_clip, uint32_t index, double time, rtk_wrap wrap, float weight, int32_t subtree) {
    bool is_additive = clip_is_additive(index);
    if (weight >= 1 && subtree < 0 && !is_additive) {
        sample(&clips[index], time, wrap, &result);
        return;
    }
    sample(&clips[index], time, wrap, &sampled);
    for (uint32_t node = 0; node < file.node_count; node++) {
        node_weights[node] = subtree < 0 ? weight : 0;
    }
    rtk_weigh_subtree(&file, subtree, weight, node_weights);
    const rtk_layer layers[] = {{&result.pose, 1, other_weights}, {&sampled.pose, 1, node_weights}};
    if (is_additive) {
        rtk_pose_add(&file, &layers[1], &result.pose);
    } else {
        for (uint32_t node = 0; node < file.node_count; node++) {
            other_weights[node] = 1 - node_weights[node];
        }
        rtk_pose_blend(&file, layers, 2, &result.pose);
    }
    for (uint32_t i = 0; i < rtk_float_count(&file); i++) {
        float share = float_nodes[i] >= 0 ? node_weights[float_nodes[i]] : subtree < 0 ? weight : 0;
        result.floats[i] += share * (sampled.floats[i] - (is_additive ? 0 : result.floats[i]));
    }
}

/* A rotation, then a translation. */
EXPORT(const rtk_transform *, root_motion, uint32_t index, double from, double to, rtk_wrap wrap) {
    rtk_clip_root_motion(&clips[index], from, to, wrap, &travel);
    return &travel;
}
