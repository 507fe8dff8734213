/* Places a batch's decoded nodes in world space, where a node that compensates has its goal. */
#ifndef RTK_ENCODE_PACKED_COMPENSATION_H
#define RTK_ENCODE_PACKED_COMPENSATION_H

#include "encode/packed/batch.h"

/* From the node's decoded tracks and its placed parent. */
void rtk_place(rtk_key_batch *batch, uint32_t node, uint32_t lane);

/* Fills the goal of the batch's track: give the source's world rotation, and keep the dependants within their
 * limits. */
void rtk_set_compensating_goal(rtk_key_batch *batch);

/* Places a node that compensates and its dependants. Returns whether all keep their limits. */
bool rtk_place_compensated(rtk_key_batch *batch, uint32_t node, uint32_t lane);

#endif
