/* The single numbers that a source animates beside its transforms: blend shape weights and custom properties.
 */
#ifndef RTK_SCENE_FLOATS_H
#define RTK_SCENE_FLOATS_H

#include <rotrack/common.h>

typedef struct rtk_scene_float {
    const char *name;     /* NODE.NAME, in UTF-8 */
    int32_t node;         /* the scene node that has the mesh or the property */
    bool is_blend_weight; /* then 1 is the full shape; other values are in the file's own terms */
    double rest;          /* the value in a clip that does not drive it */
} rtk_scene_float;

#endif
