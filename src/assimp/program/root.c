#include "assimp/program/describe.h"

#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

static const double CENTIMETRE = 0.01;

const struct aiMetadataEntry *rtk_assimp_metadata(const struct aiMetadata *metadata, const char *key) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++) {
        if (strcmp(metadata->mKeys[i].data, key) == 0 && metadata->mValues[i].mData) {
            return &metadata->mValues[i];
        }
    }
    return NULL;
}

const char *rtk_assimp_metadata_text(const struct aiMetadata *metadata, const char *key) {
    const struct aiMetadataEntry *entry = rtk_assimp_metadata(metadata, key);
    return entry && entry->mType == AI_AISTRING ? ((const struct aiString *)entry->mData)->data : "";
}

/* The types of these entries differ between releases. */
static double scene_number(const struct aiScene *scene, const char *key, double fallback) {
    const struct aiMetadataEntry *entry = rtk_assimp_metadata(scene->mMetaData, key);
    switch (entry ? entry->mType : AI_AISTRING) {
    case AI_INT32:
        return *(const int32_t *)entry->mData;
    case AI_FLOAT:
        return *(const float *)entry->mData;
    case AI_DOUBLE:
        return *(const double *)entry->mData;
    default:
        return fallback;
    }
}

/* A unit that went through a float, back as the decimal that it was: 0.01, not 0.00999999978. */
static double plain_unit(double unit) {
    if (!(unit > 0) || !isfinite(unit)) {
        return CENTIMETRE;
    }
    double scale = pow(10, 5 - floor(log10(unit)));
    return round(unit * scale) / scale;
}

static rtk_axis fbx_axis(const struct aiScene *scene, const char *key, const char *sign_key, int usual) {
    double index = scene_number(scene, key, usual);
    int axis = (index >= 0 && index <= 2 ? (int)index : usual) + 1;
    return (rtk_axis)(scene_number(scene, sign_key, 1) < 0 ? -axis : axis);
}

static rtk_coordinates fbx_coordinates(const struct aiScene *scene) {
    rtk_axis right = fbx_axis(scene, "CoordAxis", "CoordAxisSign", 0);
    rtk_axis up = fbx_axis(scene, "UpAxis", "UpAxisSign", 1);
    rtk_axis front = fbx_axis(scene, "FrontAxis", "FrontAxisSign", 2);
    rtk_coordinates coordinates =
        rtk_coordinates_usual(up, plain_unit(scene_number(scene, "UnitScaleFactor", 1) * CENTIMETRE));
    if (abs(front) != abs(up)) {
        bool is_cyclic = abs(up) % 3 + 1 == abs(front);
        coordinates.front = front;
        coordinates.handedness =
            is_cyclic == (right * up * front > 0) ? RTK_HANDEDNESS_RIGHT : RTK_HANDEDNESS_LEFT;
    }
    return coordinates;
}

/* The root holds the unit as a scale, and the turn that takes the file's up axis to Y. */
static rtk_coordinates collada_coordinates(const rtk_affine *root) {
    rtk_axis up = root->axes[0].y > 0 ? RTK_AXIS_X : root->axes[2].y > 0 ? RTK_AXIS_Z : RTK_AXIS_Y;
    return rtk_coordinates_usual(up, plain_unit(rtk_dvec3_length(root->axes[0])));
}

static bool is_near(const rtk_affine *a, const rtk_affine *b) {
    double distance = rtk_dvec3_length(rtk_dvec3_sub(a->origin, b->origin));
    for (size_t i = 0; i < 3; i++) {
        distance += rtk_dvec3_length(rtk_dvec3_sub(a->axes[i], b->axes[i]));
    }
    return distance < 1e-6;
}

static bool is_animated(const struct aiScene *scene, const struct aiNode *node) {
    for (unsigned i = 0; i < scene->mNumAnimations; i++) {
        for (unsigned k = 0; k < scene->mAnimations[i]->mNumChannels; k++) {
            if (strcmp(scene->mAnimations[i]->mChannels[k]->mNodeName.data, node->mName.data) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* Assimp names the roots that it makes up like "<MD5_Root>" or "$dummy_root", and turns Z-up formats there.
 */
static bool read_other_root(rtk_conversion *job, const rtk_affine *matrix) {
    static const rtk_affine z_to_y = {{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}, {0, 0, 0}};
    const struct aiNode *root = job->scene->mRootNode;
    if ((root->mName.data[0] != '<' && root->mName.data[0] != '$') || is_animated(job->scene, root)) {
        return false;
    }
    if (is_near(matrix, &z_to_y)) {
        job->description->coordinates = rtk_coordinates_usual(RTK_AXIS_Z, CENTIMETRE);
        return true;
    }
    return is_near(matrix, &RTK_AFFINE_IDENTITY);
}

bool rtk_assimp_read_root(rtk_conversion *job, const rtk_request *request) {
    rtk_coordinates *coordinates = &job->description->coordinates;
    rtk_affine matrix = rtk_assimp_matrix(&job->scene->mRootNode->mTransformation);
    *coordinates = rtk_coordinates_usual(RTK_AXIS_Y, CENTIMETRE);
    switch (job->format) {
    case RTK_SOURCE_FBX: /* since 5.4 the root converts axes and units; it is dropped with it */
        *coordinates = fbx_coordinates(job->scene);
        return true;
    case RTK_SOURCE_COLLADA:
        *coordinates = collada_coordinates(&matrix);
        return true;
    case RTK_SOURCE_GLTF:
        coordinates->metres_per_unit = 1;
        return rtk_gltf_count_roots(request->data, request->size) != 1;
    default:
        return read_other_root(job, &matrix);
    }
}
