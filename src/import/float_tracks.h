/* Bakes the kept floats of one clip, and writes them or holds a .rtk to them. */
#ifndef RTK_IMPORT_FLOAT_TRACKS_H
#define RTK_IMPORT_FLOAT_TRACKS_H

#include "import/additive.h"

typedef struct rtk_float_job {
    const rtk_scene *scene;
    size_t clip;
    const rtk_float_table *table;
    const rtk_reference *reference; /* its kind is none for a clip of whole poses */
    const rtk_compress_job *pose;   /* lends its profile, effort and name */
} rtk_float_job;

/* `rate` is 0 unless the options give one. Writes nothing if the clip leaves every float at rest. */
bool rtk_write_floats(rtk_context *context, const rtk_float_job *job, double precision, double rate,
                      double max_rate, rtk_container_writer *writer);

/* Fails if a float of `clip` is not within its bound of the source at every key. */
bool rtk_verify_floats(rtk_context *context, const rtk_float_job *job, const rtk_clip *clip);

#endif
