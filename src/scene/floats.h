/* The single numbers that a source animates beside its transforms: blend shape weights and custom properties.
 */
#ifndef RTK_SCENE_FLOATS_H
#define RTK_SCENE_FLOATS_H

#include "base/memory.h"

struct rtk_scene;

/* Every shape of every mesh is listed, animated or not. A node's stand together, in the file's order. */
typedef struct rtk_scene_float {
    const char *name;     /* NODE.NAME, in UTF-8 */
    int32_t node;         /* the scene node that has the mesh or the property */
    bool is_blend_weight; /* then 1 is the full shape; other values are in the file's own terms */
    bool is_animated;     /* some clip moves it, or holds it away from `rest` */
    double rest;          /* the value in a clip that does not drive it */

    /* What is wrong or doubtful in its curves. Only an import that keeps the float is told. */
    rtk_status fault;
    const char *finding; /* an error with `fault`, and else a warning; NULL: nothing */
} rtk_scene_float;

/* Names the float after its node, and adds it. `name` is copied as rtk_scene_add_node copies. */
bool rtk_scene_add_float(rtk_context *context, struct rtk_scene *scene, const char *name, size_t name_length,
                         rtk_scene_float added);

/* Call for each float that an import keeps: passes on its warning, or fails with its error. */
bool rtk_scene_float_is_usable(rtk_context *context, const rtk_scene_float *kept);

/* A reader decodes a float's curves under such a context, which tells the host nothing. */
void rtk_float_context_init(const rtk_context *context, rtk_context *aside);
/* Moves its error or first warning to the float. Fails only if memory ran out or the host cancelled. */
bool rtk_float_context_finish(rtk_context *context, const rtk_context *aside, rtk_arena *arena,
                              rtk_scene_float *read);

#endif
