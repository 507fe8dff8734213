/* A look at a BVH file before Assimp gets it, for what Assimp would refuse, misread or pass over. */
#ifndef RTK_FORMATS_BVH_BVH_H
#define RTK_FORMATS_BVH_BVH_H

#include "formats/bvh/read.h"
#include "formats/keyed/description.h"

/* Stands in for white space inside a joint's name, where Assimp would end the name. */
#define RTK_BVH_NAME_SPACE '\x01'

/* The positions of a joint that has not six channels, which Assimp drops. */
typedef struct rtk_bvh_positions {
    uint32_t node;
    size_t columns[3]; /* of x, y and z in a frame; SIZE_MAX: the offset holds */
    float *values;     /* three a frame */
} rtk_bvh_positions;

typedef struct rtk_bvh_motion {
    size_t frames;
    double rate; /* frames a second; 0 for a single frame that gives none */
    RTK_LIST(rtk_bvh_positions) dropped;
} rtk_bvh_motion;

/* Checks the counts and the limits, and mends `text` in place. */
bool rtk_bvh_prepare(rtk_context *context, rtk_arena *arena, char *text, size_t size, rtk_bvh_motion *motion);

/* Puts the dropped positions into Assimp's one clip. */
void rtk_bvh_restore_positions(const rtk_bvh_motion *motion, rtk_description *description);

#endif
