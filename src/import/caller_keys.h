#ifndef RTK_IMPORT_CALLER_KEYS_H
#define RTK_IMPORT_CALLER_KEYS_H

#include "scene/scene.h"

#include <rotrack/import.h>

/* Fills a zeroed scene that evaluates from the caller's arrays, and is ready to bake. */
bool rtk_scene_from_keys(rtk_context *context, const rtk_keys *given, rtk_scene *scene);

#endif
