#ifndef RTK_IMPORT_SKELETON_LACKING_NODES_H
#define RTK_IMPORT_SKELETON_LACKING_NODES_H

#include "import/skeleton/fitted_scene.h"

#include <rotrack/import.h>

/* Tells of the source's nodes that move in `clip` and that the skeleton's file lacks, unless `options` would
 * leave them out anyway. */
bool rtk_remark_on_lacking_nodes(rtk_context *context, const rtk_fitted_scene *fitted, size_t clip,
                                 const rtk_import_options *options);

#endif
