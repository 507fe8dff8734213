#include "export/convert/meshes.h"

#include "text/json.h"

#include <float.h>
#include <string.h>

typedef struct placer {
    const rtk_binding *binding;
    const rtk_morphs *morphs;
    rtk_gltf_tree *tree;
    rtk_glb *glb;
    rtk_buffer meshes, skins;
    RTK_LIST(const rtk_bound_instance *) written; /* the first instance of each mesh of the document */
    int32_t skin_count;
    int32_t world; /* the node of vertices that move with none; -1 until it is needed */
    bool lacks_common_root;
} placer;

/* The node in whose space an anchor's vertices lie; -1 on failure. */
static int32_t carrier_of(placer *self, int32_t node) {
    if (node == RTK_MODEL_NONE) {
        self->world = self->world < 0 ? rtk_gltf_tree_add(self->tree, -1, "World", "") : self->world;
        return self->world;
    }
    int32_t stretch = self->tree->nodes.items[node].stretch;
    return stretch < 0 ? node : stretch + 1;
}

static int32_t add_below(const placer *self, int32_t node, const char *suffix) {
    return rtk_gltf_tree_add(self->tree, node, self->tree->nodes.items[node].name, suffix);
}

static int32_t root_of(const rtk_gltf_tree *tree, int32_t node) {
    while (tree->nodes.items[node].parent >= 0) {
        node = tree->nodes.items[node].parent;
    }
    return node;
}

static bool store_matrix(const rtk_affine *matrix, float out[16]) {
    const rtk_dvec3 columns[] = {matrix->axes[0], matrix->axes[1], matrix->axes[2], matrix->origin};
    bool fits = true;
    for (size_t i = 0; i < 4; i++) {
        fits &= rtk_dvec3_length(columns[i]) < FLT_MAX;
        rtk_dquat_store(fits ? (rtk_dquat){columns[i].x, columns[i].y, columns[i].z, i == 3}
                             : RTK_DQUAT_IDENTITY,
                        out + 4 * i);
    }
    return fits;
}

/* glTF lists a joint once, and importers do not expect a mesh to be its own, so those get a node below. */
static bool put_joints(placer *self, const rtk_bound_instance *instance, int32_t holder, float *matrices,
                       bool *is_listed) {
    int32_t first_root = -1;
    for (size_t i = 0; i < instance->mesh->joint_count; i++) {
        int32_t joint = carrier_of(self, instance->joints[i].node);
        if (joint >= 0 && (is_listed[joint] || joint == holder)) {
            joint = add_below(self, joint, " joint");
        }
        if (joint < 0) {
            return false;
        }
        if (!store_matrix(&instance->joints[i].from_mesh, matrices + 16 * i)) {
            return rtk_fail(self->tree->context, RTK_ERROR_NOT_FINITE,
                            "mesh '%s': a bind matrix is beyond glTF's floats; check its scale and the unit",
                            instance->mesh->name);
        }
        is_listed[joint] = true;
        first_root = i == 0 ? root_of(self->tree, joint) : first_root;
        self->lacks_common_root |= root_of(self->tree, joint) != first_root;
        rtk_json_integer(&self->skins, NULL, joint);
    }
    return true;
}

static bool put_skin(placer *self, const rtk_bound_instance *instance, int32_t holder) {
    rtk_context *context = self->tree->context;
    size_t count = instance->mesh->joint_count;
    float *matrices = rtk_allocate(context, count, 16 * sizeof *matrices);
    bool *is_listed = rtk_allocate(context, self->tree->nodes.count + count + 1, sizeof *is_listed);
    rtk_json_open(&self->skins, NULL, '{');
    rtk_json_open(&self->skins, "joints", '[');
    bool done = matrices && is_listed && put_joints(self, instance, holder, matrices, is_listed);
    rtk_json_close(&self->skins, ']');
    const rtk_glb_array array = {matrices, count, 16, RTK_GLB_FLOAT, RTK_GLB_OTHER, false};
    rtk_json_integer(&self->skins, "inverseBindMatrices",
                     done ? (int64_t)rtk_glb_add_accessor(self->glb, &array) : 0);
    rtk_json_close(&self->skins, '}');
    self->tree->nodes.items[holder].skin = self->skin_count++;
    rtk_release(context, matrices);
    rtk_release(context, is_listed);
    return done;
}

static bool look_alike(const placer *self, const rtk_bound_instance *a, const rtk_bound_instance *b) {
    const rtk_gltf_morph *morphs = self->morphs->animations->morphs.items;
    /* NOLINTBEGIN(bugprone-suspicious-memory-comparison,cert-exp42-c,cert-flp37-c): a miss only costs a copy
     */
    return a->mesh == b->mesh &&
           memcmp(&a->holder.from_mesh, &b->holder.from_mesh, sizeof(rtk_affine)) == 0 &&
           (a->morph < 0 || memcmp(morphs[a->morph].rest, morphs[b->morph].rest,
                                   morphs[a->morph].count * sizeof(float)) == 0);
    /* NOLINTEND(bugprone-suspicious-memory-comparison,cert-exp42-c,cert-flp37-c) */
}

static bool place(placer *self, const rtk_bound_instance *instance) {
    bool is_skinned = instance->mesh->joint_count > 0;
    int32_t node = is_skinned && instance->holder.node >= 0 ? instance->holder.node
                                                            : carrier_of(self, instance->holder.node);
    node = node >= 0 && self->tree->nodes.items[node].mesh >= 0 ? add_below(self, node, " mesh") : node;
    if (node < 0) {
        return false;
    }
    size_t mesh = 0;
    while (mesh < self->written.count && !look_alike(self, self->written.items[mesh], instance)) {
        mesh++;
    }
    self->tree->nodes.items[node].mesh = (int32_t)mesh;
    rtk_gltf_morph *weights =
        instance->morph < 0 ? NULL : &self->morphs->animations->morphs.items[instance->morph];
    if (weights) {
        weights->node = node;
    }
    return (mesh < self->written.count ||
            /* NOLINTNEXTLINE(bugprone-sizeof-expression): the list is of pointers */
            (RTK_PUSH(self->tree->context, self->tree->arena, &self->written, instance) &&
             rtk_put_mesh(instance->mesh, &instance->holder.from_mesh,
                          weights ? &self->morphs->list.items[instance->morph] : NULL,
                          weights ? weights->rest : NULL, self->glb, &self->meshes))) &&
           (!is_skinned || put_skin(self, instance, node));
}

bool rtk_put_instances(const rtk_binding *binding, const rtk_morphs *morphs, rtk_glb *glb, rtk_buffer *json,
                       bool *lacks_common_root) {
    placer self = {.binding = binding,
                   .morphs = morphs,
                   .tree = morphs->animations->poser->tree,
                   .glb = glb,
                   .meshes.context = glb->context,
                   .skins.context = glb->context,
                   .world = -1};
    bool done = true;
    for (size_t i = 0; done && i < binding->model->instances.count; i++) {
        done = rtk_keep_going(glb->context) && place(&self, &binding->instances[i]);
    }
    rtk_glb_put_array(json, "meshes", &self.meshes);
    rtk_glb_put_array(json, "skins", &self.skins);
    rtk_buffer_release(&self.meshes);
    rtk_buffer_release(&self.skins);
    *lacks_common_root = self.lacks_common_root;
    return done;
}
