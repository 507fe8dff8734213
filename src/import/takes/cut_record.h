/* The section that tells a verification where each clip came from. It holds no path. A file without it has
 * one source, whose takes are its clips. */
#ifndef RTK_IMPORT_TAKES_CUT_RECORD_H
#define RTK_IMPORT_TAKES_CUT_RECORD_H

#include "encode/container_writer.h"
#include "import/takes/clip_plan.h"

typedef enum rtk_skeleton_origin {
    RTK_SKELETON_OWN = 0, /* the one source's, which is baked as it is */
    RTK_SKELETON_FROM_FILE = 1,
    RTK_SKELETON_FROM_FIRST_SOURCE = 2
} rtk_skeleton_origin;

typedef struct rtk_recorded_source {
    rtk_curves curves;
    rtk_span span;
    bool is_filtered; /* by the option `clips` */
} rtk_recorded_source;

typedef struct rtk_recorded_cut {
    uint32_t source;
    const char *take;
    bool is_range;
    rtk_range
        range; /* without one, just its name: the clip's, or the one that a reference was asked for by */
} rtk_recorded_cut;

/* Starts zeroed. Release the arena. */
typedef struct rtk_cut_record {
    rtk_arena arena;
    rtk_skeleton_origin origin;
    bool is_needed;   /* the file has the section */
    bool is_filtered; /* any source that was added is */
    RTK_LIST(rtk_recorded_source) sources;
    RTK_LIST(rtk_recorded_cut) clips;      /* in the file's order, and so in their sources' */
    RTK_LIST(rtk_recorded_cut) references; /* of additive clips; they need not be in the file */
} rtk_cut_record;

/* Adds the next source, and the cuts that it keeps. */
bool rtk_cut_record_add_source(rtk_context *context, rtk_cut_record *record, const rtk_clip_plan *plan,
                               const rtk_import_options *options);
bool rtk_cut_record_add_reference(rtk_context *context, rtk_cut_record *record, size_t source,
                                  const rtk_cut *cut, const char *name);

bool rtk_cut_record_write(rtk_container_writer *writer, const rtk_cut_record *record);

/* `only_source` stands in if the file has no such section. The record points into the file. */
bool rtk_cut_record_read(rtk_context *context, const rtk_file *file, rtk_recorded_source only_source,
                         rtk_cut_record *record);

#endif
