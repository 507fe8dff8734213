#ifndef RTK_BAKE_SIGNS_H
#define RTK_BAKE_SIGNS_H

#include "bake/motion.h"
#include "bake/timeline.h"

/* Puts the first key in the rest rotation's hemisphere, and makes keys that playback blends, and consecutive
 * frames, agree in sign. Returns how many flips there were to mend, or 0 if the track is still but for
 * rounding. */
uint32_t rtk_mend_signs(const rtk_timeline *timeline, const float rest[4], rtk_channel *rotations);

#endif
