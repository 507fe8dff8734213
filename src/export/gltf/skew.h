/* glTF multiplies matrices, where a .rtk multiplies rotations and scales apart. The two differ for a node
 * that is turned against a non-uniform scale above it. */
#ifndef RTK_EXPORT_GLTF_SKEW_H
#define RTK_EXPORT_GLTF_SKEW_H

#include "encode/placement.h"

#include <stdbool.h>

typedef struct rtk_gltf_placed {
    rtk_placement wanted; /* in the world, as the .rtk composes it */
    rtk_affine goal;      /* the same as a matrix, or the source's own */
    rtk_affine matrix;    /* as glTF composes it */
    double gap;     /* between the two: the largest displacement of an axis, as a share of the longest */
    bool is_skewed; /* the matrix is not `wanted`, here or above */
} rtk_gltf_placed;

/* How far glTF's world transform of a node is from the .rtk's. */
typedef struct rtk_gltf_mismatch {
    double axes;   /* the largest gap */
    double angle;  /* radians */
    double offset; /* metres */
} rtk_gltf_mismatch;

/* Completes `node`, whose `wanted` is set. If it is skewed, `local` is adjusted so that its world position
 * and rotation are still the wanted ones, and `worst` is raised to the difference that remains. `exact`,
 * unless NULL, is the source's own world matrix, with the shear that `wanted` lacks, and is aimed at in its
 * place. */
void rtk_gltf_place(const rtk_gltf_placed *parent, const rtk_affine *exact, rtk_placement *local,
                    rtk_gltf_placed *node, rtk_gltf_mismatch *worst);

/* What a node lacks of its goal is a stretch along three axes at right angles, and perhaps a turn. Two more
 * nodes give it to the vertices: the first turns to those axes and scales, and the second turns back. `back`
 * holds the second's rotation at the key before, and changes as little as it can. False if the node is flat.
 */
bool rtk_gltf_find_stretch(const rtk_gltf_placed *node, rtk_placement *stretch, rtk_dquat *back);

double rtk_affine_longest_axis(const rtk_affine *matrix);
/* False if the matrix is flat. */
bool rtk_affine_invert(const rtk_affine *matrix, rtk_affine *inverse);

#endif
