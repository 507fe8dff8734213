#include "export/convert/binding.h"

#include "assimp/match.h"

typedef struct binder {
    rtk_context *context;
    const rtk_model *model;
    const rtk_rig *rig;
    rtk_gltf_tree *tree;
    rtk_arena scratch;
    int32_t *matches;          /* for each described node, the scene's */
    rtk_model_anchor *anchors; /* for each described node, the rig's, and the way into its space */
    rtk_affine *rest;          /* one a scene node */
    rtk_affine to_output, from_output;
} binder;

/* A node that the rig lacks rides, in its rest pose, on the nearest ancestor that the rig has. */
static rtk_model_anchor anchor_of_scene_node(const binder *self, const int32_t *rig_nodes, int32_t node) {
    int32_t kept = node;
    while (kept >= 0 && rig_nodes[kept] < 0) {
        kept = self->rig->scene->nodes.items[kept].parent;
    }
    rtk_affine inverse = RTK_AFFINE_IDENTITY;
    if (kept == node || (kept >= 0 && !rtk_affine_invert(&self->rest[kept], &inverse))) {
        return (rtk_model_anchor){rig_nodes[kept], RTK_AFFINE_IDENTITY};
    }
    return (rtk_model_anchor){kept < 0 ? RTK_MODEL_NONE : rig_nodes[kept],
                              rtk_affine_mul(&inverse, &self->rest[node])};
}

static rtk_model_anchor through(const binder *self, const rtk_model_anchor *described) {
    if (described->node == RTK_MODEL_NONE) {
        return *described;
    }
    const rtk_model_anchor *above = &self->anchors[described->node];
    return (rtk_model_anchor){above->node, rtk_affine_mul(&above->from_mesh, &described->from_mesh)};
}

static bool anchor_nodes(binder *self) {
    const rtk_scene *scene = self->rig->scene;
    const rtk_description *description = &self->model->description;
    int32_t *rig_nodes =
        rtk_arena_allocate(self->context, &self->scratch, scene->nodes.count, sizeof *rig_nodes);
    void *room = rtk_arena_allocate(self->context, &self->scratch, scene->scratch_size, 1);
    self->rest = rtk_arena_allocate(self->context, &self->scratch, scene->nodes.count, sizeof *self->rest);
    self->anchors =
        rtk_arena_allocate(self->context, &self->scratch, description->nodes.count, sizeof *self->anchors);
    self->matches = rtk_match_nodes(self->context, description, scene);
    if (!rig_nodes || !room || !self->rest || !self->anchors || !self->matches) {
        return false;
    }
    scene->evaluate(scene, RTK_REST_POSE, 0, room, self->rest);
    for (size_t node = 0; node < scene->nodes.count; node++) {
        rig_nodes[node] = -1;
    }
    for (uint32_t node = 0; node < self->rig->node_count; node++) {
        rig_nodes[self->rig->scene_nodes[node]] = (int32_t)node;
    }
    for (size_t i = 0; i < description->nodes.count; i++) {
        const rtk_described_node *node = &description->nodes.items[i];
        self->anchors[i] = self->matches[i] >= 0
                               ? anchor_of_scene_node(self, rig_nodes, self->matches[i])
                               : through(self, &(rtk_model_anchor){node->parent, node->rest});
    }
    return true;
}

static void reach(const binder *self, const rtk_model_anchor *anchor, rtk_dvec3 vertex) {
    if (anchor->node != RTK_MODEL_NONE) {
        double *own = &self->tree->nodes.items[anchor->node].reach;
        rtk_dvec3 local = rtk_affine_point(&anchor->from_mesh, vertex);
        double squared = rtk_dvec3_dot(local, local);
        *own = squared > *own * *own ? sqrt(squared) : *own;
    }
}

static void reach_vertex(const binder *self, const rtk_bound_instance *instance,
                         const rtk_model_primitive *primitive, size_t vertex, rtk_dvec3 offset) {
    rtk_dvec3 position = rtk_dvec3_add(rtk_dvec3_load(primitive->positions + 3 * vertex), offset);
    if (!primitive->influence_sets) {
        reach(self, &instance->holder, position);
        return;
    }
    position = rtk_affine_point(&instance->holder.from_mesh, position);
    for (size_t i = 0; i < 4 * (size_t)primitive->influence_sets; i++) {
        size_t at = 4 * (i / 4 * primitive->vertex_count + vertex) + i % 4;
        if (primitive->weights[at] > 0) {
            reach(self, &instance->joints[primitive->joints[at]], position);
        }
    }
}

/* Also finds the farthest that each shape moves a vertex, in the mesh's space. */
static void reach_vertices(const binder *self, const rtk_bound_instance *instance, double *travels) {
    const rtk_model_mesh *mesh = instance->mesh;
    for (size_t i = 0; i < mesh->primitives.count; i++) {
        const rtk_model_primitive *primitive = &mesh->primitives.items[i];
        for (size_t vertex = 0; vertex < primitive->vertex_count; vertex++) {
            reach_vertex(self, instance, primitive, vertex, (rtk_dvec3){0, 0, 0});
        }
        for (size_t shape = 0; shape < mesh->shapes.count; shape++) {
            const rtk_model_offsets *offsets = &primitive->offsets[shape];
            for (size_t k = 0; k < offsets->count; k++) {
                rtk_dvec3 offset = rtk_dvec3_load(offsets->positions + 3 * k);
                reach_vertex(self, instance, primitive, offsets->vertices[k], offset);
                travels[shape] = fmax(travels[shape], rtk_dvec3_length(offset));
            }
        }
    }
}

/* How many metres a unit of the mesh is at rest. */
static double size_at_rest(const binder *self, const rtk_model_anchor *described) {
    rtk_model_anchor anchor = through(self, described);
    rtk_affine world =
        anchor.node < 0 ? anchor.from_mesh
                        : rtk_affine_mul(&self->rest[self->rig->scene_nodes[anchor.node]], &anchor.from_mesh);
    return self->rig->axes.unit_scale * rtk_affine_longest_axis(&world);
}

static bool bind_instance(const binder *self, const rtk_model_instance *given, rtk_morphs *morphs,
                          rtk_bound_instance *instance) {
    const rtk_model_mesh *mesh = &self->model->meshes.items[given->mesh];
    rtk_arena *arena = self->tree->arena;
    *instance = (rtk_bound_instance){
        mesh, through(self, &given->holder),
        rtk_arena_allocate(self->context, arena, mesh->joint_count, sizeof(rtk_model_anchor)), -1};
    double *travels = rtk_arena_allocate(self->context, arena, mesh->shapes.count, sizeof *travels);
    if (!instance->joints || !travels) {
        return false;
    }
    instance->holder.from_mesh =
        mesh->joint_count ? self->to_output : rtk_affine_mul(&self->to_output, &instance->holder.from_mesh);
    for (size_t i = 0; i < mesh->joint_count; i++) {
        rtk_model_anchor joint = through(self, &given->joints[i]);
        rtk_affine from_vertices = rtk_affine_mul(&joint.from_mesh, &self->from_output);
        instance->joints[i] =
            (rtk_model_anchor){joint.node, rtk_affine_mul(&self->to_output, &from_vertices)};
    }
    reach_vertices(self, instance, travels);
    if (!mesh->shapes.count) {
        return true;
    }
    double size = size_at_rest(self, mesh->joint_count ? &given->joints[0] : &given->holder);
    for (size_t i = 0; i < mesh->shapes.count; i++) {
        travels[i] *= size;
    }
    instance->morph = (int32_t)morphs->list.count;
    return rtk_morphs_add(morphs, self->rig->scene,
                          given->holder.node < 0 ? -1 : self->matches[given->holder.node], mesh->shapes.items,
                          travels, mesh->shapes.count);
}

bool rtk_bind_model(const rtk_model *model, const rtk_rig *rig, rtk_gltf_tree *tree, rtk_morphs *morphs,
                    rtk_binding *binding) {
    binder self = {.context = tree->context, .model = model, .rig = rig, .tree = tree};
    for (size_t i = 0; i < 3; i++) {
        self.to_output.axes[i] = rtk_dvec3_scale(rig->axes.forward.axes[i], rig->axes.unit_scale);
        self.from_output.axes[i] = rtk_dvec3_scale(rig->axes.back.axes[i], 1 / rig->axes.unit_scale);
    }
    *binding = (rtk_binding){model, rtk_arena_allocate(self.context, tree->arena, model->instances.count,
                                                       sizeof(rtk_bound_instance))};
    bool done = binding->instances && (!model->instances.count || anchor_nodes(&self));
    for (size_t i = 0; done && i < model->instances.count; i++) {
        done = rtk_keep_going(self.context) &&
               bind_instance(&self, &model->instances.items[i], morphs, &binding->instances[i]);
    }
    rtk_release(self.context, self.matches);
    rtk_arena_release(self.context, &self.scratch);
    return done;
}
