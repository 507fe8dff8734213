/* Assimp reads an FBX file's meshes, but folds geometric transforms into the nodes, changes bind matrices
 * from release to release, and gives every instance the first one's materials. Those come from the file's
 * records. */
#include "assimp/program/model/fbx_records.h"
#include "formats/fbx/euler.h"
#include "formats/fbx/properties.h"
#include "formats/fbx/stripped.h"

#include <assimp/material.h>
#include <stdlib.h>

typedef rtk_fbx_entry entry;

/* The skin of one mesh on one node. */
typedef struct skin_use {
    rtk_fbx_records *records;
    const entry *skin; /* may be NULL */
    rtk_affine geometric;
} skin_use;

static rtk_affine geometric_transform(const rtk_fbx_records *records, const entry *model) {
    static const char *const names[] = {"GeometricTranslation", "GeometricRotation", "GeometricScaling"};
    rtk_fbx_property found[3] = {[2].numbers = {1, 1, 1}};
    rtk_fbx_collect_properties(&records->document, rtk_fbx_find_template(&records->document, "Model"), names,
                               3, found);
    rtk_fbx_collect_properties(&records->document, model->object->record, names, 3, found);
    rtk_dvec3 parts[3];
    for (size_t i = 0; i < 3; i++) {
        parts[i] = (rtk_dvec3){found[i].numbers[0], found[i].numbers[1], found[i].numbers[2]};
    }
    return rtk_affine_from_trs(parts[0], rtk_fbx_from_euler(parts[1], RTK_FBX_XYZ), parts[2]);
}

static bool find_joint(void *user, const struct aiBone *bone, rtk_model_anchor *joint) {
    const skin_use *use = user;
    rtk_fbx_records *records = use->records;
    const entry *model = rtk_fbx_labelled(records, bone->mName.data);
    for (size_t i = 0; model && model->node != RTK_MODEL_NONE && use->skin && i < use->skin->sources.count;
         i++) {
        const entry *cluster = use->skin->sources.items[i];
        size_t count = 0;
        const float *m = rtk_fbx_source(cluster, "Model", NULL, 0) == model
                             ? rtk_fbx_entry_array(records, cluster, "Transform", RTK_FBX_FLOAT, &count)
                             : NULL;
        if (count >= 16) {
            const rtk_affine from_node = {{rtk_dvec3_load(m), rtk_dvec3_load(m + 4), rtk_dvec3_load(m + 8)},
                                          rtk_dvec3_load(m + 12)};
            *joint = (rtk_model_anchor){model->node, rtk_affine_mul(&from_node, &use->geometric)};
            return true;
        }
    }
    return false;
}

/* The model's own material in the slot where the geometry's first holder has the part's. */
static void choose_material(const rtk_fbx_records *records, const entry *model, const entry *geometry,
                            rtk_mesh_part *part) {
    const entry *first;
    for (size_t slot = 0; (first = rtk_fbx_source(geometry->first_holder, "Material", NULL, slot)); slot++) {
        if (first->material == part->material) {
            const entry *own = rtk_fbx_source(model, "Material", NULL, slot);
            if (own && own->material == UINT32_MAX) {
                rtk_model_lose(records->builder, RTK_LOSS_INSTANCE_MATERIAL,
                               rtk_fbx_entry_name(records, own));
            }
            own = own && own->material != UINT32_MAX ? own : first;
            part->material = own->material;
            part->material_name = rtk_fbx_entry_name(records, own);
            return;
        }
    }
}

/* 3ds Max calls a linear skin a blend, with no share for dual quaternions. */
static bool uses_dual_quaternions(rtk_fbx_records *records, const entry *skin) {
    rtk_fbx_text kind = rtk_fbx_child_value(&records->document, skin->object->record, "SkinningType").text;
    size_t count = 0;
    const float *shares = rtk_fbx_is(kind, "Blend")
                              ? rtk_fbx_entry_array(records, skin, "BlendWeights", RTK_FBX_FLOAT, &count)
                              : NULL;
    bool uses = rtk_fbx_is(kind, "DualQuaternion");
    for (size_t i = 0; shares && i < count; i++) {
        uses |= shares[i] != 0;
    }
    return uses;
}

/* Assimp drops such a cluster without a word. */
static bool lacks_bind_matrix(const entry *skin) {
    bool lacks = false;
    for (size_t i = 0; i < skin->sources.count; i++) {
        const rtk_fbx_record *cluster = skin->sources.items[i]->object->record;
        lacks |= rtk_fbx_child(cluster, "Weights") &&
                 !(rtk_fbx_child(cluster, "Transform") && rtk_fbx_child(cluster, "TransformLink"));
    }
    return lacks;
}

/* Of several, Assimp takes the last. */
static const entry *find_skin(rtk_fbx_records *records, const entry *geometry, const char *name) {
    size_t count = 0;
    while (rtk_fbx_source(geometry, "Deformer", "Skin", count)) {
        count++;
    }
    const entry *skin = rtk_fbx_source(geometry, "Deformer", "Skin", count - 1);
    if (skin && lacks_bind_matrix(skin)) {
        rtk_model_lose(records->builder, RTK_LOSS_BIND_POSE, name);
    }
    if (skin && uses_dual_quaternions(records, skin)) {
        rtk_model_lose(records->builder, RTK_LOSS_SKIN_KIND, name);
    }
    if (count > 1 || rtk_fbx_source(geometry, "Deformer", "VertexCacheDeformer", 0)) {
        rtk_model_lose(records->builder, RTK_LOSS_DEFORMER, name);
    }
    return skin;
}

static bool has_faces(const rtk_fbx_records *records, const entry *geometry) {
    rtk_fbx_array corners;
    return rtk_fbx_find_array(&records->document,
                              rtk_fbx_child(geometry->object->record, "PolygonVertexIndex"), &corners) &&
           corners.count > 0;
}

static bool add_geometry(rtk_fbx_records *records, const struct aiNode *holder, int32_t node,
                         const entry *model, entry *geometry) {
    rtk_model_builder *builder = records->builder;
    rtk_fbx_text kind = geometry->object->subclass;
    if (rtk_fbx_is(kind, "Line") || rtk_fbx_is(kind, "NurbsCurve")) { /* most are a rig's handles */
        rtk_model_lose(builder, RTK_LOSS_CURVE, rtk_fbx_entry_name(records, model));
        return true;
    }
    skin_use skin = {records, find_skin(records, geometry, rtk_fbx_entry_name(records, model)),
                     geometric_transform(records, model)};
    rtk_mesh_use use = {.name = rtk_fbx_entry_name(records, geometry->object->name.length ? geometry : model),
                        .holder = {node, skin.geometric},
                        .origin = geometry,
                        .user = &skin,
                        .find_joint = find_joint};
    for (unsigned i = 0; i < holder->mNumMeshes; i++) {
        const struct aiMesh *mesh = builder->nodes.scene->mMeshes[holder->mMeshes[i]];
        if (rtk_fbx_labelled(records, mesh->mName.data) != geometry) {
            continue;
        }
        rtk_mesh_part *part = rtk_mesh_use_add_part(builder, &use, mesh);
        if (!part) {
            return false;
        }
        choose_material(records, model, geometry, part);
    }
    rtk_fbx_property visibility = {0};
    rtk_fbx_collect_properties(&records->document, model->object->record, (const char *[]){"Visibility"}, 1,
                               &visibility);
    if (use.parts.count && rtk_fbx_number_or(&visibility, 1) == 0) {
        rtk_model_lose(builder, RTK_LOSS_HIDDEN, rtk_fbx_entry_name(records, model));
    }
    if (!use.parts.count && has_faces(records, geometry)) {
        rtk_model_lose(builder, RTK_LOSS_MESH, rtk_fbx_entry_name(records, model));
    } else if (rtk_fbx_is(kind, "NurbsSurface") || rtk_fbx_is(kind, "TrimNurbsSurface") ||
               rtk_fbx_is(kind, "Nurb") || rtk_fbx_is(kind, "Patch")) {
        rtk_model_lose(builder, RTK_LOSS_SURFACE, rtk_fbx_entry_name(records, model));
    }
    return rtk_fbx_add_shapes(records, geometry, &use) && rtk_model_add_use(builder, &use);
}

/* Assimp converts a geometry for the first model that it meets, with siblings in the order of their
 * connections, so this comes before they are sorted. */
static void link_to_assimp(const rtk_fbx_records *records) {
    const rtk_conversion *nodes = &records->builder->nodes;
    for (size_t i = 0; i < nodes->source.count; i++) {
        const entry *model = rtk_fbx_labelled(records, nodes->source.items[i]->mName.data);
        entry *geometry;
        for (size_t k = 0; (geometry = rtk_fbx_source(model, "Geometry", NULL, k)); k++) {
            geometry->first_holder = geometry->first_holder ? geometry->first_holder : model;
        }
    }
    for (unsigned i = 0; i < nodes->scene->mNumMaterials; i++) {
        struct aiString name = {0};
        (void)aiGetMaterialString(nodes->scene->mMaterials[i], AI_MATKEY_NAME, &name);
        entry *material = rtk_fbx_labelled(records, name.data);
        if (material) {
            material->material = i;
        }
    }
}

static int by_label(const void *one, const void *other) {
    size_t a = rtk_label_number((*(struct aiNode *const *)one)->mName.data);
    size_t b = rtk_label_number((*(struct aiNode *const *)other)->mName.data);
    return (a > b) - (a < b);
}

/* Siblings go in the file's order, as the curve reader has them, which tells namesakes apart. */
static bool describe_in_file_order(const rtk_fbx_records *records) {
    rtk_conversion *nodes = &records->builder->nodes;
    for (size_t i = 0; i <= nodes->source.count; i++) {
        const struct aiNode *node =
            i < nodes->source.count ? nodes->source.items[i] : nodes->scene->mRootNode;
        if (node->mNumChildren) {
            qsort(node->mChildren, node->mNumChildren, sizeof(struct aiNode *), by_label);
        }
    }
    nodes->source.count = nodes->description->nodes.count = 0;
    if (!rtk_assimp_describe_nodes(nodes, true)) {
        return false;
    }
    for (size_t i = 0; i < nodes->source.count; i++) {
        entry *model = rtk_fbx_labelled(records, nodes->source.items[i]->mName.data);
        if (model) {
            model->node = (int32_t)i;
            nodes->description->nodes.items[i].name = rtk_fbx_entry_name(records, model);
        }
    }
    return true;
}

static bool import_stripped(rtk_model_builder *builder) {
    rtk_request request = *builder->files->request;
    rtk_files files = *builder->files;
    rtk_buffer stripped = {.context = builder->context};
    if (rtk_fbx_strip_binary(request.data, request.size, RTK_FBX_WANTS_MODEL, &stripped) ||
        rtk_fbx_strip_ascii(request.data, request.size, RTK_FBX_WANTS_MODEL, &stripped)) {
        request.data = stripped.data;
        request.size = stripped.size;
        files.request = &request;
        builder->nodes.scene = rtk_assimp_import(&files, RTK_COLLADA_BY_NAME);
    } else {
        rtk_record_failure(
            builder->context, RTK_ERROR_UNSUPPORTED,
            "Assimp cannot read the meshes of a big-endian or damaged FBX file; export it again");
    }
    rtk_buffer_release(&stripped);
    return builder->nodes.scene != NULL;
}

static bool has_geometry(const rtk_fbx_records *records) {
    for (size_t i = 0; i < records->count; i++) {
        if (rtk_fbx_entry_is(&records->entries[i], "Geometry", NULL) ||
            rtk_fbx_entry_is(&records->entries[i], "Model", "Mesh")) {
            return true;
        }
    }
    return false;
}

static bool add_meshes(rtk_fbx_records *records) {
    const rtk_conversion *nodes = &records->builder->nodes;
    if (records->document.version < 7000) {
        return rtk_fail(
            records->builder->context, RTK_ERROR_UNSUPPORTED,
            "Assimp reads no meshes from FBX 6; export the file as FBX 2011 or later, or take its "
            "motion alone with `rotrack import` and `rotrack export`");
    }
    if (!import_stripped(records->builder) || !rtk_assimp_describe_nodes(&records->builder->nodes, true)) {
        return false;
    }
    link_to_assimp(records);
    bool done = describe_in_file_order(records);
    for (size_t i = 0; done && i < nodes->source.count; i++) {
        const entry *model = rtk_fbx_labelled(records, nodes->source.items[i]->mName.data);
        if (rtk_fbx_entry_is(model, "Model", "Camera") || rtk_fbx_entry_is(model, "Model", "Light")) {
            rtk_model_lose(records->builder, RTK_LOSS_CAMERA, rtk_fbx_entry_name(records, model));
        }
        entry *geometry;
        for (size_t k = 0; done && (geometry = rtk_fbx_source(model, "Geometry", NULL, k)); k++) {
            done = add_geometry(records, nodes->source.items[i], (int32_t)i, model, geometry);
        }
    }
    return done;
}

bool rtk_model_from_fbx(rtk_model_builder *builder) {
    const rtk_request *request = builder->files->request;
    rtk_context quiet = *builder->context; /* the curve reader gives the warnings about the records */
    quiet.host.log = NULL;
    rtk_fbx_records records = {.builder = builder};
    rtk_scene unheard = {0}; /* takes those warnings */
    bool done = rtk_fbx_open(&quiet, request->data, request->size, &records.document) &&
                rtk_fbx_read_graph(&records.document, &unheard, &records.graph) &&
                rtk_fbx_index_records(&records) && (!has_geometry(&records) || add_meshes(&records));
    rtk_fbx_close(&records.document);
    rtk_scene_release(&quiet, &unheard);
    return quiet.error.status == RTK_OK
               ? done
               : rtk_fail(builder->context, quiet.error.status, "%s", quiet.error.message);
}
