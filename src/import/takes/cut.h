/* A clip of the output as a stretch of one of the source's takes. */
#ifndef RTK_IMPORT_TAKES_CUT_H
#define RTK_IMPORT_TAKES_CUT_H

#include "scene/scene.h"

#include <rotrack/import.h>

typedef struct rtk_cut {
    size_t take;         /* among the scene's clips */
    rtk_scene_clip clip; /* the take, with the cut's own name, span and rate */
    const char *take_name;
    const rtk_range *range; /* NULL for a whole take */
    bool is_kept;
} rtk_cut;

/* Times on the source's timeline; `first` is above `last` if there are no keys. */
typedef struct rtk_key_span {
    double first, last;
} rtk_key_span;

rtk_key_span rtk_span_of_keys(const rtk_scene_clip *take);

/* The frames of `range`, or with NULL the take over `span`. */
rtk_cut rtk_cut_take(rtk_scene *scene, size_t take, rtk_span span, const rtk_range *range);

/* Readers and the bake know a clip by its index, so a cut is baked in its take's place. This puts it there,
 * and a second call puts the take back. */
void rtk_cut_swap(rtk_scene *scene, rtk_cut *cut);

/* Whether nodes move in the cut. */
bool rtk_cut_moves(rtk_context *context, rtk_scene *scene, rtk_cut *cut, bool *moves);

/* Whether nodes move anywhere among the take's keys. */
bool rtk_take_moves(rtk_context *context, rtk_scene *scene, size_t take, bool *moves);

#endif
