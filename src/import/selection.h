/* Which clips and nodes the options keep. Both results have one flag an item, in the scene's arena. */
#ifndef RTK_IMPORT_SELECTION_H
#define RTK_IMPORT_SELECTION_H

#include "scene/scene.h"

#include <rotrack/import.h>

bool *rtk_select_clips(rtk_context *context, rtk_scene *scene, const rtk_import_options *options);
bool *rtk_select_nodes(rtk_context *context, rtk_scene *scene, const rtk_import_options *options);

#endif
