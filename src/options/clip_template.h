/* Templates for the names of clips, such as {file}_{clip}. */
#ifndef RTK_OPTIONS_CLIP_TEMPLATE_H
#define RTK_OPTIONS_CLIP_TEMPLATE_H

#include "base/memory.h"

/* Fails, with `place` at the start of the message, on a brace that is not part of {file} or {clip}. */
bool rtk_clip_template_check(rtk_context *context, const char *text, const char *place);

/* {file} is the last name of `path`, which may be NULL, without its extension. */
char *rtk_clip_template_fill(rtk_context *context, rtk_arena *arena, const char *text, const char *path,
                             const char *clip);

#endif
