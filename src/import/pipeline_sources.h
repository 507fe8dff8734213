/* The state of an import, and how it opens its sources: each in its turn, or out of turn for a clip that an
 * additive one refers to. */
#ifndef RTK_IMPORT_PIPELINE_SOURCES_H
#define RTK_IMPORT_PIPELINE_SOURCES_H

#include "import/import_clip.h"
#include "import/skeleton/fitted_scene.h"
#include "import/takes/clip_register.h"
#include "import/takes/cut_record.h"

/* It points into itself. */
typedef struct rtk_opened_source {
    size_t index;
    rtk_import_options options;
    rtk_scene loaded, *scene;
    rtk_clip_plan plan;
    rtk_fitted_scene fitted;
    rtk_rig rig;
} rtk_opened_source;

typedef struct rtk_pipeline {
    const rtk_import_job *job;
    rtk_scene *given_scene; /* NULL unless it stands in for the one source */
    rtk_import_options skeleton_options;
    rtk_skeleton skeleton;
    rtk_clip_register names;
    rtk_cut_record record;
    rtk_clip_importer importer;
    rtk_opened_source *current;
} rtk_pipeline;

/* They are the general ones, with the skin's shell if any source asks for it: the skeleton holds the skin for
 * all. */
bool rtk_pipeline_set_skeleton_options(rtk_context *context, rtk_pipeline *self);

/* Loads the source of that index, and plans its clips. The caller releases `loaded` even after a failure. */
bool rtk_pipeline_open(rtk_context *context, const rtk_pipeline *self, rtk_opened_source *source);

/* Gives the source its rig on the skeleton. */
bool rtk_pipeline_fit(rtk_context *context, const rtk_pipeline *self, rtk_opened_source *source);

/* As rtk_clip_finder's `find`, whose `self` is the pipeline. */
bool rtk_pipeline_find_clip(void *user, rtk_context *context, const char *name, rtk_clip_visitor visitor);

#endif
