/* Blends are normalised weighted sums. A quaternion and its negation are one rotation, so each is first put
 * on the side of the sum so far: two poses then blend the shorter way, and the sum can never cancel. */
#include <rotrack/pose.h>

#include "math/pose/skeleton.h"

static float weight_of(const rtk_layer *layer, uint32_t node) {
    float weight = layer->node_weights ? layer->weight * layer->node_weights[node] : layer->weight;
    return isfinite(weight) ? weight : 0;
}

static void store(const rtk_node_pose *from, const rtk_pose *pose, uint32_t node) {
    memcpy(pose->rotations[node], from->rotation, sizeof from->rotation);
    if (pose->translations) {
        memcpy(pose->translations[node], from->translation, sizeof from->translation);
    }
    if (pose->scales) {
        memcpy(pose->scales[node], from->scale, sizeof from->scale);
    }
}

static void blend_node(const rtk_file *file, const rtk_layer *layers, size_t layer_count, uint32_t node,
                       rtk_node_pose *sum) {
    double total = 0;
    for (size_t i = 0; i < layer_count; i++) {
        total += glm_max(weight_of(&layers[i], node), 0);
    }
    if (total == 0) {
        rtk_node_pose_load(file, &(rtk_pose){0}, node, sum);
        return;
    }
    memset(sum, 0, sizeof *sum);
    for (size_t i = 0; i < layer_count; i++) {
        float share = (float)(weight_of(&layers[i], node) / total);
        if (share > 0) {
            rtk_node_pose part;
            rtk_node_pose_load(file, layers[i].pose, node, &part);
            bool is_opposite = glm_quat_dot(sum->rotation, part.rotation) < 0;
            glm_vec4_muladds(part.rotation, is_opposite ? -share : share, sum->rotation);
            glm_vec3_muladds(part.translation, share, sum->translation);
            glm_vec3_muladds(part.scale, share, sum->scale);
        }
    }
    glm_quat_normalize(sum->rotation);
}

void rtk_pose_blend(const rtk_file *file, const rtk_layer *layers, size_t layer_count, const rtk_pose *dest) {
    for (uint32_t node = 0; node < file->node_count; node++) {
        rtk_node_pose blended;
        blend_node(file, layers, layer_count, node, &blended);
        store(&blended, dest, node);
    }
}

static void add_rotation(const float difference[4], float weight, float rotation[4]) {
    versor whole;
    versor base;
    memcpy(whole, difference, sizeof whole);
    memcpy(base, rotation, sizeof base);
    versor part = {0, 0, 0, 1 - weight};
    glm_vec4_muladds(whole, whole[3] < 0 ? -weight : weight, part);
    versor turned;
    glm_quat_mul(base, part, turned);
    glm_quat_normalize(turned);
    memcpy(rotation, turned, sizeof turned);
}

void rtk_pose_add(const rtk_file *file, const rtk_layer *additive, const rtk_pose *pose) {
    const rtk_pose *difference = additive->pose;
    for (uint32_t node = 0; node < file->node_count; node++) {
        float weight = weight_of(additive, node);
        if (weight == 0) {
            continue;
        }
        add_rotation(difference->rotations[node], weight, pose->rotations[node]);
        if (pose->translations && difference->translations) {
            glm_vec3_muladds(difference->translations[node], weight, pose->translations[node]);
        }
        if (pose->scales && difference->scales) {
            vec3 ratio;
            glm_vec3_broadcast(1 - weight, ratio);
            glm_vec3_muladds(difference->scales[node], weight, ratio);
            glm_vec3_mul(pose->scales[node], ratio, pose->scales[node]);
        }
    }
}

void rtk_weigh_subtree(const rtk_file *file, int32_t node, float weight, float *node_weights) {
    for (uint32_t below = (uint32_t)node; node >= 0 && below < file->node_count; below++) {
        int32_t ancestor = (int32_t)below;
        while (ancestor > node) {
            ancestor = rtk_parent_of(file, (uint32_t)ancestor);
        }
        if (ancestor == node) {
            node_weights[below] = weight;
        }
    }
}
