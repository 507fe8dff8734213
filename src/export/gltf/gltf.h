/* Writes a .rtk's skeleton and clips as binary glTF 2.0. */
#ifndef RTK_EXPORT_GLTF_GLTF_H
#define RTK_EXPORT_GLTF_GLTF_H

#include "base/buffer.h"

#include <rotrack/import.h>

/* Zero fields mean the defaults. Lengths are in metres and angles in degrees. */
typedef struct rtk_export_options {
    bool has_skin;                      /* the nodes are the joints of a skin */
    double metres_per_unit;             /* of the output */
    double precision, shell, max_angle; /* how far the keys that are kept may stray from the .rtk */
    const char *const *clips;           /* patterns of those to keep */
    size_t clip_count;
} rtk_export_options;

/* Fills the empty buffer `glb`, and warns of what glTF cannot express. `written_clips` may be NULL. */
bool rtk_export_gltf(rtk_context *context, const rtk_file *file, const rtk_export_options *options,
                     rtk_buffer *glb, uint32_t *written_clips);

#endif
