/* Ranges of frames, as text and as the caller's structs. Messages start with `place`. */
#ifndef RTK_OPTIONS_RANGES_H
#define RTK_OPTIONS_RANGES_H

#include "base/context.h"

#include <rotrack/import.h>

/* Reads NAME=FIRST:LAST or NAME=FIRST:LAST@TAKE. `range` points into `text`, which is cut up. */
bool rtk_range_parse(rtk_context *context, char *text, const char *place, rtk_range *range);

/* Refuses the last of `count` ranges if it has no name, runs backwards, or has the name of an earlier one. */
bool rtk_range_check_last(rtk_context *context, const rtk_range *ranges, size_t count, const char *place);

#endif
