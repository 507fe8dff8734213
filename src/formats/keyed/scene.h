/* A scene whose motion is a description's keys. */
#ifndef RTK_FORMATS_KEYED_SCENE_H
#define RTK_FORMATS_KEYED_SCENE_H

#include "formats/keyed/description.h"

/* Checks the numbers, and fills a scene in whose arena the description's contents live. */
bool rtk_keyed_scene_build(rtk_context *context, const rtk_description *description, rtk_scene *scene);

/* The scene's callbacks; its `motion` is the description. */
void rtk_keyed_scene_evaluate(const rtk_scene *scene, size_t clip, double time, void *scratch,
                              rtk_affine *world);
bool rtk_keyed_scene_list_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                                rtk_time_list *steps);
void rtk_keyed_scene_evaluate_floats(const rtk_scene *scene, size_t clip, double time, void *scratch,
                                     double *values);
bool rtk_keyed_scene_list_float_steps(rtk_context *context, const rtk_scene *scene, size_t clip,
                                      rtk_time_list *steps);

/* Whether two keys of a track hold the same value; a quaternion equals its negation. */
bool rtk_keyed_values_agree(const rtk_keyed_track *track, size_t key, size_t other_key);

#endif
