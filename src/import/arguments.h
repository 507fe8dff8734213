/* Takes in the caller's structs, which another release's headers may have sized. */
#ifndef RTK_IMPORT_ARGUMENTS_H
#define RTK_IMPORT_ARGUMENTS_H

#include "base/context.h"

#include <rotrack/import.h>

/* The end of a struct's field: for its last field in release 1.0, the size that 0 stands for. */
#define RTK_SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof(((type *)NULL)->field))

/* Copies a struct that starts with its size; fields that the caller's lacks become zero. False if it is
 * smaller than release 1.0's, or sets fields unknown to this one. */
bool rtk_copy_sized_struct(void *own, size_t own_size, size_t first_size, const void *given);

/* Fails if a struct's `reserved` is not zero: a later release's field must not be ignored, nor rubbish become
 * one. */
bool rtk_check_reserved(rtk_context *context, const char *name, const void *reserved, size_t size);

/* Starts `context`, and fills `options` from `given` (which may be NULL), checked and with every default set.
 */
bool rtk_accept_options(rtk_context *context, const char *source_name, const rtk_import_options *given,
                        rtk_import_options *options);

/* Fills `options` with `general`, and over them those of `given` (which may be NULL) that may differ between
 * the sources of a merge. */
bool rtk_accept_source_options(rtk_context *context, const rtk_import_options *general,
                               const rtk_import_options *given, rtk_import_options *options);

/* Fails unless there is a source, and each has a path or data. */
bool rtk_check_sources(rtk_context *context, const rtk_merge_source *sources, size_t count);

#endif
