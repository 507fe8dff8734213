/* From a scene to the bytes of a .rtk. */
#ifndef RTK_IMPORT_PIPELINE_H
#define RTK_IMPORT_PIPELINE_H

#include "import/observe.h"
#include "import/result.h"

#include <rotrack/import.h>

/* `observer` may be NULL. `*owned` may be set even on failure, for rtk_result_finish. */
bool rtk_import_scene(rtk_context *context, rtk_scene *scene, const rtk_import_options *options,
                      const rtk_observer *observer, rtk_owned_result **owned);

#endif
