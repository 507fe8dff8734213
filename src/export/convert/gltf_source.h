/* A glTF source, of which only the animations are replaced. All else keeps its JSON and its indices, so that
 * extensions hold, known or not. */
#ifndef RTK_EXPORT_CONVERT_GLTF_SOURCE_H
#define RTK_EXPORT_CONVERT_GLTF_SOURCE_H

#include "bake/rig.h"
#include "export/convert/weights.h"
#include "formats/gltf/document.h"

/* It points into itself, so do not copy it. */
typedef struct rtk_gltf_source {
    rtk_gltf gltf;
    rtk_context quiet; /* the import tells of the document's faults */
    rtk_request request;
    rtk_description description; /* its nodes, and the other files that were read */
    size_t *node_indices;        /* for each of the tree's nodes, the document's */
} rtk_gltf_source;

/* `bytes` must outlive it. Close it even after a failure. */
bool rtk_gltf_source_open(rtk_context *context, rtk_arena *arena, const char *path, const rtk_buffer *bytes,
                          rtk_gltf_source *source);
void rtk_gltf_source_close(rtk_gltf_source *source);

/* Gives the tree the document's own rest pose and the reach of its meshes, and lists the morphs. */
bool rtk_gltf_source_bind(rtk_gltf_source *source, const rtk_rig *rig, rtk_gltf_tree *tree,
                          rtk_morphs *morphs);

/* What becomes of channels that move no node, such as KHR_animation_pointer's for materials. */
typedef enum rtk_other_channels {
    RTK_OTHER_CHANNELS_DROP,
    RTK_OTHER_CHANNELS_KEEP_SOME, /* those of the clips that were chosen */
    RTK_OTHER_CHANNELS_KEEP_ALL   /* with a warning for any whose clip was cut or renamed */
} rtk_other_channels;

bool rtk_gltf_source_rewrite(rtk_gltf_source *source, const rtk_gltf_animations *animations,
                             rtk_other_channels others, rtk_glb *glb, rtk_buffer *json);

/* The steps of rewriting that concern bytes. The first frees the accessors that `is_spare` marks, unless a
 * mesh or skin has them, and moves all that is left into `glb`. The second adds what `glb` has gained since.
 */
bool rtk_gltf_source_repack(rtk_gltf_source *source, bool *is_spare, rtk_glb *glb);
bool rtk_gltf_source_merge_tables(rtk_gltf_source *source, rtk_glb *glb);

/* The document is the source's own, so it may be changed. Both take a NULL object. */
static inline cJSON *rtk_gltf_editable(const cJSON *object, const char *name) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}
/* Takes `value`, which is NULL if memory ran out, in any case. */
bool rtk_gltf_set(rtk_context *context, cJSON *object, const char *name, cJSON *value);
/* Parses what was written to `json`, between the brackets. */
cJSON *rtk_gltf_parse_written(const rtk_buffer *json, const char brackets[2]);

#endif
