#include "export/convert/gltf_source.h"

#include "assimp/match.h"
#include "platform/file.h"

static bool read_file(rtk_context *context, void *user, const char *path, rtk_buffer *contents) {
    rtk_gltf_source *source = user;
    if (!rtk_file_is_regular(path)) {
        return rtk_fail(context, RTK_ERROR_IO, "there is no such file; copy it along with the source");
    }
    return rtk_description_add_dependency(context, &source->description, path) &&
           rtk_file_read(context, path, contents);
}

bool rtk_gltf_source_open(rtk_context *context, rtk_arena *arena, const char *path, const rtk_buffer *bytes,
                          rtk_gltf_source *source) {
    *source = (rtk_gltf_source){
        .quiet = *context,
        .request = {RTK_SOURCE_GLTF, RTK_REQUEST_MAY_READ_FILES, path, bytes->data, bytes->size},
        .description.arena = arena};
    source->quiet.host.log = NULL;
    source->gltf = (rtk_gltf){.context = &source->quiet,
                              .request = &source->request,
                              .read_file = read_file,
                              .user = source,
                              .description = &source->description};
    if (!rtk_gltf_open(&source->gltf) || !rtk_gltf_describe_nodes(&source->gltf)) {
        context->error = source->quiet.error;
        return false;
    }
    /* Meshes are passed on unread, so one that cannot be measured is no error. */
    (void)rtk_gltf_describe_skins(&source->gltf);
    source->quiet.error = (rtk_error){0};
    return true;
}

void rtk_gltf_source_close(rtk_gltf_source *source) {
    if (source->gltf.context) {
        rtk_gltf_close(&source->gltf);
    }
}

static rtk_transform transform_of(const rtk_keyed_pose *pose) {
    rtk_dvec3 t = pose->translation;
    rtk_dvec3 s = pose->scale;
    rtk_transform made = {.translation = {(float)t.x, (float)t.y, (float)t.z},
                          .scale = {(float)s.x, (float)s.y, (float)s.z}};
    rtk_dquat_store(pose->rotation, made.rotation);
    return made;
}

/* From the bounds that glTF requires of a target's positions. */
static double travel_of(const rtk_gltf *gltf, const cJSON *target) {
    size_t index = rtk_gltf_whole_member(target, "POSITION", RTK_GLTF_NONE);
    const cJSON *accessor = index < gltf->accessors.count ? gltf->accessors.items[index].json : NULL;
    const cJSON *most = rtk_gltf_first(accessor, "max");
    double squared = 0;
    for (const cJSON *least = rtk_gltf_first(accessor, "min"); least && most;
         least = least->next, most = most->next) {
        squared += fmax(least->valuedouble * least->valuedouble, most->valuedouble * most->valuedouble);
    }
    return isfinite(squared) ? sqrt(squared) : 0;
}

static bool add_morph(const rtk_gltf *gltf, const cJSON *mesh, const rtk_scene *scene, int32_t node,
                      double size, rtk_morphs *morphs) {
    const rtk_gltf_tree *tree = morphs->animations->poser->tree;
    const cJSON *first = rtk_gltf_first(mesh, "primitives");
    size_t count = (size_t)cJSON_GetArraySize(rtk_gltf_member(first, "targets"));
    if (!count) {
        return true;
    }
    rtk_model_shape *shapes = rtk_arena_allocate(tree->context, tree->arena, count, sizeof *shapes);
    double *travels = rtk_arena_allocate(tree->context, tree->arena, count, sizeof *travels);
    if (!shapes || !travels) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        shapes[i] = (rtk_model_shape){"", NULL, (uint32_t)i, 1};
    }
    for (const cJSON *primitive = first; primitive; primitive = primitive->next) {
        const cJSON *target = rtk_gltf_first(primitive, "targets");
        for (size_t i = 0; target && i < count; i++, target = target->next) {
            travels[i] = fmax(travels[i], size * travel_of(gltf, target));
        }
    }
    if (!rtk_morphs_add(morphs, scene, node, shapes, travels, count)) {
        return false;
    }
    morphs->animations->morphs.items[morphs->list.count - 1].node = node;
    return true;
}

static bool bind_nodes(rtk_gltf_source *source, const rtk_scene *scene, const int32_t *matches,
                       const rtk_affine *world, rtk_gltf_tree *tree, rtk_morphs *morphs) {
    rtk_gltf *gltf = &source->gltf;
    rtk_gltf_array meshes = {0};
    (void)rtk_gltf_index_array(gltf, gltf->root, "meshes", &meshes);
    size_t bound = 0;
    for (size_t index = 0; index < gltf->nodes.count; index++) {
        size_t described = gltf->described[index];
        int32_t node = described == RTK_GLTF_NONE ? -1 : matches[described];
        if (node < 0 || tree->nodes.count != scene->nodes.count) {
            continue;
        }
        bound++;
        source->node_indices[node] = index;
        tree->nodes.items[node].rest = transform_of(&source->description.nodes.items[described].rest_parts);
        tree->nodes.items[node].reach =
            rtk_dvec3_length(source->description.nodes.items[described].farthest_vertex);
        size_t mesh = rtk_gltf_whole_member(gltf->nodes.items[index].json, "mesh", RTK_GLTF_NONE);
        if (mesh < meshes.count && !add_morph(gltf, meshes.items[mesh].json, scene, node,
                                              rtk_affine_longest_axis(&world[described]), morphs)) {
            return false;
        }
    }
    return bound == tree->nodes.count ||
           rtk_fail(
               tree->context, RTK_ERROR_ARGUMENT,
               "a glTF source keeps all of its nodes; leave out the options that choose nodes, and --curves");
}

bool rtk_gltf_source_bind(rtk_gltf_source *source, const rtk_rig *rig, rtk_gltf_tree *tree,
                          rtk_morphs *morphs) {
    rtk_context *context = tree->context;
    int32_t *matches = rtk_match_nodes(context, &source->description, rig->scene);
    rtk_affine *world = rtk_description_rest_world(context, &source->description);
    source->node_indices =
        rtk_arena_allocate(context, tree->arena, tree->nodes.count, sizeof *source->node_indices);
    bool done = matches && world && source->node_indices &&
                bind_nodes(source, rig->scene, matches, world, tree, morphs);
    rtk_release(context, matches);
    rtk_release(context, world);
    return done;
}

bool rtk_gltf_set(rtk_context *context, cJSON *object, const char *name, cJSON *value) {
    bool is_set = value && cJSON_IsObject(object) &&
                  (rtk_gltf_member(object, name) ? cJSON_ReplaceItemInObjectCaseSensitive(object, name, value)
                                                 : cJSON_AddItemToObject(object, name, value));
    if (!is_set) {
        cJSON_Delete(value);
    }
    return is_set || (value && !cJSON_IsObject(object)) ||
           rtk_fail(context, RTK_ERROR_MEMORY, "out of memory");
}

cJSON *rtk_gltf_parse_written(const rtk_buffer *json, const char brackets[2]) {
    rtk_buffer whole = {.context = json->context};
    rtk_buffer_write(&whole, brackets, 1);
    rtk_buffer_write(&whole, json->data, json->size);
    rtk_buffer_write(&whole, brackets + 1, 1);
    cJSON *parsed = whole.failed ? NULL : cJSON_ParseWithLength((const char *)whole.data, whole.size);
    rtk_buffer_release(&whole);
    if (!parsed) {
        rtk_record_failure(json->context, RTK_ERROR_MEMORY, "out of memory");
    }
    return parsed;
}
