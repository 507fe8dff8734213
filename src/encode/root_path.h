/* Finds a node's path over the ground in a baked clip, and takes that path out of the poses. */
#ifndef RTK_ENCODE_ROOT_PATH_H
#define RTK_ENCODE_ROOT_PATH_H

#include "bake/bake.h"
#include "encode/compress.h"
#include "runtime/root_motion.h"

/* It lives in the motion's arena. */
typedef struct rtk_found_path {
    uint32_t up; /* 0, 1 or 2 */
    float pivot[2];
    float (*points)[RTK_PATH_SCALARS]; /* one a key */
    double bounds[RTK_PATH_SCALARS];   /* how closely to store them */
    /* One a node: it is above the path's node and stands still, so it is the character's own frame and
     * travels with it. Moving it backwards instead, under a child that moves forwards, would spoil every
     * blend. */
    bool *rides;
} rtk_found_path;

/* `job` describes `baked`. */
bool rtk_find_root_path(rtk_context *context, const rtk_rig *rig, const rtk_compress_job *job, uint32_t node,
                        rtk_baked_clip *baked, rtk_found_path *path);

/* Changes the poses so that the path, put back, restores them. Adds its rounding to the findings. */
bool rtk_take_out_root_path(rtk_context *context, const rtk_found_path *path, const rtk_timeline *timeline,
                            rtk_baked_clip *baked);

#endif
