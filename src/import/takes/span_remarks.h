#ifndef RTK_IMPORT_TAKES_SPAN_REMARKS_H
#define RTK_IMPORT_TAKES_SPAN_REMARKS_H

#include "import/takes/cut.h"

/* Tells of a clip that misses its take's motion, or starts later than a player of the source would. */
bool rtk_remark_on_span(rtk_context *context, rtk_scene *scene, rtk_cut *cut, rtk_span span);

#endif
