/* A source's motion on another file's skeleton, as a scene that wraps the source's. A matched node takes the
 * source's world matrix, and any other keeps its rest pose under its parent. */
#ifndef RTK_IMPORT_SKELETON_FITTED_SCENE_H
#define RTK_IMPORT_SKELETON_FITTED_SCENE_H

#include "import/skeleton/name_match.h"
#include "import/skeleton/skeleton.h"

/* It points into itself, and into the source's arena, and shares the source's clips: there is nothing to
 * free. */
typedef struct rtk_fitted_scene {
    rtk_scene scene;
    rtk_rig rig; /* the skeleton's, on `scene` */
    const rtk_skeleton *skeleton;
    const rtk_scene *source;
    rtk_name_match match;
    rtk_axis_change change;
    size_t matrices_offset; /* in the scratch, after the source's own */
} rtk_fitted_scene;

/* Refuses a source that shares no node with the skeleton. Says the reader's warnings about the matched nodes.
 */
bool rtk_fit_scene(rtk_context *context, const rtk_skeleton *skeleton, rtk_scene *source,
                   rtk_fitted_scene *fitted);

#endif
