/* How a source's world matrices become the skeleton's. */
#ifndef RTK_IMPORT_SKELETON_BONE_FRAMES_H
#define RTK_IMPORT_SKELETON_BONE_FRAMES_H

#include "import/skeleton/name_match.h"
#include "import/skeleton/skeleton.h"

/* Converts up, front, handedness and unit as the options do, unless the bones show that their own frames
 * differ in another way. Tells of that, and of bones that cannot be made to agree. */
bool rtk_find_bone_frames(rtk_context *context, const rtk_skeleton *skeleton, const rtk_scene *source,
                          const rtk_name_match *match, rtk_axis_change *change);

#endif
