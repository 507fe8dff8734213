#include "assimp/program/describe.h"

#include <string.h>

/* Assimp may recognise a format that its content hid from us. */
static rtk_source_format format_of(const rtk_request *request, const struct aiScene *scene) {
    const char *importer = rtk_assimp_metadata_text(scene->mMetaData, "SourceAsset_Format");
    if (request->format != RTK_SOURCE_OTHER) {
        return request->format;
    }
    if (strstr(importer, "FBX")) {
        return RTK_SOURCE_FBX;
    }
    if (strstr(importer, "glTF")) {
        return RTK_SOURCE_GLTF;
    }
    return strstr(importer, "Collada") ? RTK_SOURCE_COLLADA : RTK_SOURCE_OTHER;
}

static void warn_of_losses(const rtk_conversion *job) {
    static const char *const losses[] = {
        [RTK_SOURCE_FBX] = ("every curve becomes linear, each take starts at 0, and pivots, offsets, layers, "
                            "extrapolation and inherit types are lost or misread"),
        [RTK_SOURCE_COLLADA] =
            "every curve becomes linear, matrix keys lose their shear, and clips their spans",
        [RTK_SOURCE_GLTF] = "STEP and CUBICSPLINE become linear, and quantised rotations are misread",
        [RTK_SOURCE_BVH] = NULL /* never Assimp's */};
    if (losses[job->format] && job->description->clips.count) {
        rtk_warn(job->context, "these are Assimp's keys for %s, in which %s; --curves native is exact",
                 rtk_format_title(job->format), losses[job->format]);
    }
}

static bool names_are_ambiguous(const rtk_conversion *job) {
    for (size_t i = 0; i < job->source.count; i++) {
        if (strstr(job->by_name[i].name, "$ColladaAutoName$") ||
            (i && strcmp(job->by_name[i - 1].name, job->by_name[i].name) == 0)) {
            return true;
        }
    }
    return false;
}

/* Channels and bones know their nodes only by name, and Assimp gives COLLADA nodes either their names or
 * their ids. Where names will not do, the same tree is imported again with ids, and keeps the names of the
 * first. */
static bool refer_by_id(rtk_files *files, rtk_conversion *job) {
    rtk_description by_id = {.arena = job->description->arena};
    rtk_conversion again = {.context = job->context, .description = &by_id, .format = job->format};
    again.scene = rtk_assimp_import(files, RTK_COLLADA_BY_ID);
    if (!again.scene || !rtk_assimp_describe_nodes(&again, true)) {
        return false;
    }
    if (again.source.count == job->source.count) {
        again.description = job->description;
        *job = again;
    }
    return true;
}

bool rtk_assimp_describe(rtk_files *files) {
    const rtk_request *request = files->request;
    rtk_conversion job = {.context = files->context, .description = files->description};
    job.scene = rtk_assimp_import(files, RTK_COLLADA_BY_NAME);
    if (!job.scene) {
        return false;
    }
    job.format = format_of(request, job.scene);
    if (!rtk_assimp_describe_nodes(&job, rtk_assimp_read_root(&job, request))) {
        return false;
    }
    bool wants_keys = request->flags & RTK_REQUEST_KEYS;
    bool wants_skins = request->flags & RTK_REQUEST_SKINS;
    bool needs_ids =
        request->format == RTK_SOURCE_COLLADA && (wants_keys || wants_skins) && names_are_ambiguous(&job);
    if ((needs_ids && !refer_by_id(files, &job)) || (wants_keys && !rtk_assimp_describe_clips(&job))) {
        return false;
    }
    warn_of_losses(&job);
    return !wants_skins || rtk_assimp_describe_skins(&job);
}
