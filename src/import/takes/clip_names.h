#ifndef RTK_IMPORT_TAKES_CLIP_NAMES_H
#define RTK_IMPORT_TAKES_CLIP_NAMES_H

#include "scene/scene.h"

/* Clips are found by name, so an unnamed one becomes "clip", and a second "walk" becomes "walk (2)". */
bool rtk_name_clips_apart(rtk_context *context, rtk_scene *scene);

#endif
