#ifndef RTK_ENCODE_PACKED_COMPENSATION_H
#define RTK_ENCODE_PACKED_COMPENSATION_H

#include "encode/packed/batch.h"

/* Places a decoded node in world space, from its decoded tracks and its placed parent. */
void rtk_place(rtk_key_batch *batch, uint32_t node);

/* Each sets the goal of the batch's track, whose ancestors are placed. */
void rtk_set_compensating_rotation_goal(rtk_key_batch *batch);
void rtk_set_compensating_translation_goal(rtk_key_batch *batch);

/* Places the node of the batch's compensating rotation, and its dependants. Returns the lanes in which one of
 * them breaks a limit. */
rtk_lane_mask rtk_place_compensated(rtk_key_batch *batch);

#endif
