/* The section that keeps how far each node's skin reaches, so that a .rtk can be the skeleton of other
 * imports.
 */
#ifndef RTK_IMPORT_SKELETON_SKIN_REACH_H
#define RTK_IMPORT_SKELETON_SKIN_REACH_H

#include "encode/container_writer.h"

/* In the rig's unit. */
float rtk_skin_reach_of(const rtk_rig *rig, uint32_t node);

bool rtk_rig_has_skin(const rtk_rig *rig);

/* Writes nothing if no skin is known. */
bool rtk_skin_reach_write(rtk_container_writer *writer, const rtk_rig *rig);

/* `scene` has the file's nodes. */
bool rtk_skin_reach_read(rtk_context *context, const rtk_file *file, rtk_scene *scene);

#endif
