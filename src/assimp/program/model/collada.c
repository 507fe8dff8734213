/* Joins Assimp's meshes to the joints and morph targets that collada_copy.h keeps from it. */
#include "assimp/program/model/builder.h"
#include "assimp/program/model/collada_copy.h"
#include "formats/collada/zae.h"

#include <string.h>

typedef struct collada_job {
    rtk_model_builder *builder;
    rtk_dae_survey survey;
    const rtk_dae_instance *instance; /* at hand */
    int32_t holder;
} collada_job;

static const rtk_dae_node_names *names_of(const collada_job *job, int32_t node) {
    static const rtk_dae_node_names none = {"", "", ""};
    size_t index = rtk_label_number(job->builder->nodes.source.items[node]->mName.data);
    return index < job->survey.nodes.count ? &job->survey.nodes.items[index] : &none;
}

static int32_t parent_of(const collada_job *job, int32_t node) {
    return job->builder->model->description.nodes.items[node].parent;
}

static bool is_in_skeleton(const collada_job *job, int32_t node) {
    for (; node >= 0; node = parent_of(job, node)) {
        for (size_t i = 0; i < job->instance->skeletons.count; i++) {
            if (strcmp(names_of(job, node)->id, job->instance->skeletons.items[i]) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Parents come first, so a later common ancestor is a nearer one. */
static int32_t common_ancestor(const collada_job *job, int32_t a, int32_t b) {
    while (a != b) {
        *(a > b ? &a : &b) = parent_of(job, a > b ? a : b);
    }
    return a;
}

/* The specification asks for a sid below <skeleton>; exporters also write ids and names. */
static int fitness(const collada_job *job, int32_t node, const char *joint) {
    const rtk_dae_node_names *names = names_of(job, node);
    bool has_sid = strcmp(names->sid, joint) == 0;
    if (has_sid && is_in_skeleton(job, node)) {
        return 4;
    }
    return strcmp(names->id, joint) == 0 ? 3 : has_sid ? 2 : strcmp(names->name, joint) == 0;
}

static bool find_joint(void *user, const struct aiBone *bone, rtk_model_anchor *joint) {
    const collada_job *job = user;
    int best = 0;
    int32_t nearest = -1;
    for (int32_t node = 0; (size_t)node < job->builder->nodes.source.count; node++) {
        int own = fitness(job, node, bone->mName.data);
        int32_t ancestor = own ? common_ancestor(job, node, job->holder) : -1;
        if (own > best || (own == best && ancestor > nearest)) {
            best = own;
            nearest = ancestor;
            *joint = (rtk_model_anchor){node, rtk_assimp_matrix(&bone->mOffsetMatrix)};
        }
    }
    return best > 0;
}

static void pair_targets(const collada_job *job, const struct aiNode *holder, const rtk_mesh_use *use,
                         unsigned part_index) {
    const rtk_mesh_part *part = &use->parts.items[part_index];
    for (size_t i = 0; i < use->shapes.count; i++) {
        const struct aiNode *target = i < holder->mNumChildren ? holder->mChildren[i] : NULL;
        const struct aiMesh *shaped = target && part_index < target->mNumMeshes
                                          ? job->builder->nodes.scene->mMeshes[target->mMeshes[part_index]]
                                          : NULL;
        if (shaped && shaped->mNumVertices == part->mesh->mNumVertices) {
            part->shapes.items[i] = (rtk_shaped_part){shaped->mVertices, shaped->mNormals};
        } else {
            rtk_model_lose(job->builder, RTK_LOSS_SHAPE, use->shapes.items[i].name);
        }
    }
}

static bool add_instance(collada_job *job, const struct aiNode *holder) {
    rtk_model_builder *builder = job->builder;
    const struct aiScene *scene = builder->nodes.scene;
    const char *name = holder->mNumMeshes ? scene->mMeshes[holder->mMeshes[0]]->mName.data : "";
    const rtk_dae_controller *morph = rtk_dae_find_morph(&job->survey, job->instance->address);
    rtk_mesh_use use = {.name = name[0] ? name : job->instance->address,
                        .holder = {job->holder, RTK_AFFINE_IDENTITY},
                        .origin = morph,
                        .has_relative_shapes = morph && morph->is_relative,
                        .user = job,
                        .find_joint = find_joint};
    for (unsigned i = 0; i < holder->mNumMeshes; i++) {
        if (!rtk_mesh_use_add_part(builder, &use, scene->mMeshes[holder->mMeshes[i]])) {
            return false;
        }
    }
    for (uint32_t i = 0; morph && i < morph->targets.count; i++) {
        const char *target = morph->targets.items[i];
        if (!rtk_mesh_use_add_shape(builder, &use, (rtk_model_shape){target, target, i, 1})) {
            return false;
        }
    }
    for (unsigned i = 0; i < holder->mNumMeshes; i++) {
        pair_targets(job, holder, &use, i);
    }
    if (!holder->mNumMeshes) {
        rtk_model_lose(builder, RTK_LOSS_MESH, job->instance->address);
    }
    return rtk_model_add_use(builder, &use);
}

static bool add_instances(collada_job *job) {
    rtk_conversion *nodes = &job->builder->nodes;
    for (job->holder = 0; (size_t)job->holder < nodes->source.count; job->holder++) {
        const rtk_dae_node_names *names = names_of(job, job->holder);
        nodes->description->nodes.items[job->holder].name = names->name[0] ? names->name
                                                            : names->id[0] ? names->id
                                                                           : names->sid;
        const struct aiNode *node = nodes->source.items[job->holder];
        for (unsigned i = 0; i < node->mNumChildren; i++) {
            const char *label = node->mChildren[i]->mName.data;
            if (label[0] == RTK_DAE_INSTANCE_MARK && rtk_label_number(label) < job->survey.instances.count) {
                job->instance = &job->survey.instances.items[rtk_label_number(label)];
                if (!add_instance(job, node->mChildren[i])) {
                    return false;
                }
            }
        }
    }
    return true;
}

static bool import_copy(collada_job *job, rtk_context *context, const rtk_buffer *document,
                        bool keeps_materials) {
    rtk_model_builder *builder = job->builder;
    rtk_request request = *builder->files->request;
    rtk_files files = *builder->files;
    rtk_buffer copy = {.context = builder->context};
    if (rtk_dae_copy_for_meshes(&job->survey, document, keeps_materials, &copy)) {
        request.data = copy.data;
        request.size = copy.size;
        files.request = &request;
        files.context = context;
        builder->nodes.scene = rtk_assimp_import(&files, RTK_COLLADA_BY_NAME);
    }
    rtk_buffer_release(&copy);
    return builder->nodes.scene != NULL;
}

/* Meshes without materials are better than none. */
static bool import(collada_job *job, const rtk_buffer *document) {
    rtk_context *context = job->builder->context;
    rtk_context attempt = *context;
    if (import_copy(job, &attempt, document, true)) {
        return true;
    }
    if (!import_copy(job, context, document, false)) {
        return false;
    }
    rtk_warn(context, "the materials are left out (%s); export them again", attempt.error.message);
    return true;
}

bool rtk_model_from_collada(rtk_model_builder *builder) {
    rtk_context *context = builder->context;
    const rtk_request *request = builder->files->request;
    rtk_context quiet = *context; /* the curve reader gives the warnings about the XML */
    quiet.host.log = NULL;
    collada_job job = {.builder = builder, .survey = {.context = &quiet, .arena = builder->arena}};
    rtk_buffer document = {.context = context};
    if (rtk_zae_is_archive(request->data, request->size)) {
        builder->archive = request->data;
        builder->archive_size = request->size;
        (void)rtk_zae_unpack(context, request->data, request->size, &document);
    } else {
        rtk_buffer_write(&document, request->data, request->size);
    }
    builder->nodes.hidden_mark = RTK_DAE_INSTANCE_MARK;
    bool done = context->error.status == RTK_OK && rtk_dae_survey_document(&job.survey, &document) &&
                (!job.survey.instances.count ||
                 (import(&job, &document) && rtk_assimp_describe_nodes(&builder->nodes, true) &&
                  add_instances(&job)));
    rtk_buffer_release(&document);
    return quiet.error.status == RTK_OK ? done
                                        : rtk_fail(context, quiet.error.status, "%s", quiet.error.message);
}
