/* From sources to the bytes of a .rtk, one source at a time. */
#ifndef RTK_IMPORT_PIPELINE_H
#define RTK_IMPORT_PIPELINE_H

#include "import/observe.h"
#include "import/result.h"

/* The job's options are accepted ones. `*owned` may be set even on failure, for rtk_result_finish. */
bool rtk_import_sources(rtk_context *context, const rtk_import_job *job, rtk_owned_result **owned);

/* The same for a scene that the caller has made, and will release. `observer` may be NULL. */
bool rtk_import_scene(rtk_context *context, rtk_scene *scene, const rtk_import_options *options,
                      const rtk_observer *observer, rtk_owned_result **owned);

#endif
