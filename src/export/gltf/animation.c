#include "export/gltf/animation.h"

#include "text/json.h"

#include <string.h>

/* A channel holds one key until a later one differs. */
static bool store_key(rtk_context *context, rtk_arena *arena, rtk_channel *channel, const float *value,
                      size_t width, size_t key, size_t key_count) {
    size_t size = width * sizeof *value;
    if (key == 0 || (!channel->stride && memcmp(channel->values, value, size) != 0)) {
        float *values = rtk_arena_allocate(context, arena, key == 0 ? 1 : key_count, size);
        for (size_t earlier = 0; values && earlier < key; earlier++) {
            memcpy(values + earlier * width, channel->values, size);
        }
        *channel = (rtk_channel){values, key == 0 ? 0 : width};
    }
    if (channel->values) {
        memcpy(channel->values + key * channel->stride, value, size);
    }
    return channel->values != NULL;
}

static bool try_to_gather(rtk_gltf_poser *poser, const rtk_gltf_clip *clip, rtk_arena *scratch,
                          rtk_gltf_keys *keys) {
    rtk_context *context = poser->tree->context;
    size_t node_count = poser->tree->nodes.count;
    size_t channel_count = node_count * RTK_GLTF_NODE_PATHS;
    keys->channels = rtk_arena_allocate(context, scratch, channel_count, sizeof *keys->channels);
    bool done = keys->channels != NULL;
    rtk_gltf_poser_rewind(poser);
    for (size_t key = 0; done && key < clip->timeline->count; key++) {
        done = clip->pose_at(clip->user, &clip->timeline->keys[key]) &&
               rtk_gltf_convert_pose(poser, clip->info->channels == RTK_CHANNELS_TRS);
        for (size_t i = 0; done && i < channel_count; i++) {
            rtk_gltf_path path = (rtk_gltf_path)(i % RTK_GLTF_NODE_PATHS);
            done = store_key(context, scratch, &keys->channels[i],
                             rtk_gltf_path_value(&poser->locals[i / RTK_GLTF_NODE_PATHS], path),
                             rtk_gltf_path_width(path), key, clip->timeline->count);
        }
    }
    return done;
}

static bool gather_keys(rtk_gltf_poser *poser, const rtk_gltf_clip *clip, rtk_arena *scratch,
                        rtk_gltf_keys *keys) {
    const rtk_gltf_tree *tree = poser->tree;
    for (size_t known = 0; known < tree->nodes.count;) { /* again, if the clip added nodes to the tree */
        known = tree->nodes.count;
        rtk_arena_release(tree->context, scratch);
        if (!try_to_gather(poser, clip, scratch, keys)) {
            return false;
        }
    }
    rtk_bound *bounds = rtk_arena_allocate(tree->context, scratch, tree->nodes.count, sizeof *bounds);
    for (size_t node = 0; bounds && node < tree->nodes.count; node++) {
        bounds[node] = node < poser->node_count ? clip->bounds[node] : bounds[tree->nodes.items[node].parent];
    }
    keys->bounds = bounds;
    return bounds != NULL;
}

rtk_gltf_animation *rtk_gltf_add_animation(rtk_gltf_animations *animations, const rtk_gltf_clip *clip) {
    rtk_gltf_poser *poser = animations->poser;
    rtk_gltf_tree *tree = poser->tree;
    rtk_context *context = tree->context;
    rtk_clip_info info = *clip->info;
    info.name = rtk_arena_copy_text(context, tree->arena, info.name, strlen(info.name));
    rtk_gltf_animation made = {info.name, info.start, info.rate,
                               .duration = clip->timeline->keys[clip->timeline->count - 1].written};
    if (!isfinite(made.duration)) {
        rtk_record_failure(context, RTK_ERROR_NOT_FINITE, "clip '%s': its length is beyond glTF's floats",
                           clip->info->name);
        return NULL;
    }
    rtk_arena scratch = {0};
    rtk_gltf_keys keys = {.tree = tree, .timeline = clip->timeline};
    bool done = info.name && gather_keys(poser, clip, &scratch, &keys);
    if (done) {
        rtk_gltf_note_mismatches(poser, &info);
        made.node_count = tree->nodes.count;
        made.samplers = rtk_arena_allocate(context, tree->arena, made.node_count * RTK_GLTF_NODE_PATHS,
                                           sizeof *made.samplers);
        made.weights =
            rtk_arena_allocate(context, tree->arena, animations->morphs.count, sizeof *made.weights);
        done = made.samplers && made.weights && rtk_gltf_reduce_tree(tree->arena, &keys, made.samplers) &&
               RTK_PUSH(context, tree->arena, &animations->clips, made);
    }
    rtk_arena_release(context, &scratch);
    return done ? &animations->clips.items[animations->clips.count - 1] : NULL;
}

/* What can be animated: each node's three paths, and then each morph. */
typedef struct target {
    size_t node;
    rtk_gltf_path path;
    size_t width;
    const float *rest;
    rtk_gltf_sampler sampler; /* in one clip */
} target;

typedef struct writer {
    const rtk_gltf_animations *animations;
    const size_t *node_indices;
    rtk_glb *glb;
    size_t node_targets, target_count;
    /* One a target. One that leaves the rest pose in any clip is written in all, since players keep the last
     * value of a channel that the next clip lacks. */
    bool *is_written;
    rtk_buffer channels, samplers;
    size_t sampler_count;
} writer;

static target target_of(const writer *self, const rtk_gltf_animation *clip, size_t index) {
    if (index >= self->node_targets) {
        const rtk_gltf_morph *morph = &self->animations->morphs.items[index - self->node_targets];
        return (target){(size_t)morph->node, RTK_GLTF_WEIGHTS, morph->count, morph->rest,
                        clip->weights[index - self->node_targets]};
    }
    size_t node = index / RTK_GLTF_NODE_PATHS;
    rtk_gltf_path path = (rtk_gltf_path)(index % RTK_GLTF_NODE_PATHS);
    return (target){node, path, rtk_gltf_path_width(path),
                    rtk_gltf_path_value(&self->animations->poser->tree->nodes.items[node].rest, path),
                    node < clip->node_count ? clip->samplers[index] : (rtk_gltf_sampler){0}};
}

static void put_channel(writer *self, const target *aim) {
    static const char *const paths[] = {"translation", "rotation", "scale", "weights"};
    const rtk_gltf_sampler *sampler = &aim->sampler;
    bool is_weights = aim->path == RTK_GLTF_WEIGHTS;
    const rtk_glb_array times = {sampler->times, sampler->count, 1, RTK_GLB_FLOAT, RTK_GLB_KEYS, true};
    const rtk_glb_array values = {sampler->values,
                                  sampler->count * (is_weights ? aim->width : 1),
                                  is_weights ? 1 : aim->width,
                                  sampler->is_quantised ? RTK_GLB_I16 : RTK_GLB_FLOAT,
                                  RTK_GLB_KEYS,
                                  false};
    rtk_json_open(&self->samplers, NULL, '{');
    rtk_json_integer(&self->samplers, "input", (int64_t)rtk_glb_add_accessor(self->glb, &times));
    rtk_json_integer(&self->samplers, "output", (int64_t)rtk_glb_add_accessor(self->glb, &values));
    if (sampler->is_stepped) {
        rtk_json_string(&self->samplers, "interpolation", "STEP");
    }
    rtk_json_close(&self->samplers, '}');
    rtk_json_open(&self->channels, NULL, '{');
    rtk_json_integer(&self->channels, "sampler", (int64_t)self->sampler_count++);
    rtk_json_open(&self->channels, "target", '{');
    rtk_json_integer(&self->channels, "node",
                     (int64_t)(self->node_indices ? self->node_indices[aim->node] : aim->node));
    rtk_json_string(&self->channels, "path", paths[aim->path]);
    rtk_json_close(&self->channels, '}');
    rtk_json_close(&self->channels, '}');
}

/* An animation is as long as its longest channel, so one may have to hold its last value to the end. */
static bool hold_to(rtk_glb *glb, float duration, target *aim) {
    rtk_gltf_sampler *sampler = &aim->sampler;
    size_t count = sampler->count;
    size_t size = aim->width * (sampler->is_quantised ? sizeof(int16_t) : sizeof(float));
    float *times = rtk_arena_allocate(glb->context, &glb->arena, count + 1, sizeof *times);
    uint8_t *values = rtk_arena_allocate(glb->context, &glb->arena, count + 1, size);
    if (!times || !values) {
        return false;
    }
    memcpy(times, sampler->times, count * sizeof *times);
    times[count] = duration;
    memcpy(values, sampler->values, count * size);
    memcpy(values + count * size, values + (count - 1) * size, size);
    *sampler = (rtk_gltf_sampler){count + 1, times, values, sampler->is_stepped, sampler->is_quantised};
    return true;
}

static void put_clip(writer *self, const rtk_gltf_animation *clip, rtk_buffer *json) {
    static const float zero = 0;
    bool has_its_length = clip->duration == 0;
    for (size_t i = 0; i < self->target_count; i++) {
        rtk_gltf_sampler sampler = target_of(self, clip, i).sampler;
        has_its_length |= sampler.count && sampler.times[sampler.count - 1] >= clip->duration;
    }
    self->channels.size = self->samplers.size = self->sampler_count = 0;
    for (size_t i = 0; i < self->target_count; i++) {
        target aim = target_of(self, clip, i);
        if (!self->is_written[i]) {
            continue;
        }
        aim.sampler = aim.sampler.count ? aim.sampler
                                        : (rtk_gltf_sampler){.count = 1, .times = &zero, .values = aim.rest};
        has_its_length = has_its_length || hold_to(self->glb, clip->duration, &aim);
        put_channel(self, &aim);
    }
    rtk_json_open(json, NULL, '{');
    rtk_json_string(json, "name", clip->name);
    rtk_json_open(json, "extras", '{');
    rtk_json_number(json, "start", clip->start);
    rtk_json_number(json, "rate", clip->rate);
    rtk_json_close(json, '}');
    rtk_glb_put_array(json, "channels", &self->channels);
    rtk_glb_put_array(json, "samplers", &self->samplers);
    rtk_json_close(json, '}');
}

void rtk_gltf_put_animations(const rtk_gltf_animations *animations, const size_t *node_indices, rtk_glb *glb,
                             rtk_buffer *json) {
    writer self = {.animations = animations,
                   .node_indices = node_indices,
                   .glb = glb,
                   .node_targets = animations->poser->tree->nodes.count * RTK_GLTF_NODE_PATHS,
                   .channels.context = glb->context,
                   .samplers.context = glb->context};
    self.target_count = self.node_targets + animations->morphs.count;
    self.is_written = rtk_arena_allocate(glb->context, &glb->arena, self.target_count, sizeof(bool));
    if (!self.is_written || !animations->clips.count) {
        return;
    }
    bool any = false;
    for (size_t clip = 0; clip < animations->clips.count; clip++) {
        for (size_t i = 0; i < self.target_count; i++) {
            self.is_written[i] |= target_of(&self, &animations->clips.items[clip], i).sampler.count > 0;
            any |= self.is_written[i];
        }
    }
    self.is_written[RTK_GLTF_ROTATION] |= !any; /* an animation needs a channel */
    rtk_json_open(json, "animations", '[');
    for (size_t clip = 0; clip < animations->clips.count; clip++) {
        put_clip(&self, &animations->clips.items[clip], json);
    }
    rtk_json_close(json, ']');
    rtk_buffer_release(&self.channels);
    rtk_buffer_release(&self.samplers);
}
