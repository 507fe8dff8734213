#ifndef RTK_BAKE_NODE_FINDINGS_H
#define RTK_BAKE_NODE_FINDINGS_H

#include <rotrack/common.h>

/* What the bake saw of one node in one clip. */
typedef struct rtk_node_findings {
    double shear;                          /* the largest cosine between two of its world axes */
    double rounding_shift, rounding_angle; /* the most that floats move its origin, and turn it (radians) */
    bool starts_flat, is_first_mirrored;   /* it is flat before it shows a side, and which side that is */
    bool is_mirrored, is_collapsed;        /* at any key */
    bool is_unmirrored;                    /* at any key */
    bool has_lifted_scale; /* a zero scale was stored as a tiny one, to keep its descendants in place */
    uint32_t sign_flips;   /* mended */
    /* In world space, and 0 in a clip that stores translations and scales. */
    double dropped_distance;    /* the farthest that its origin is left from the source's */
    double dropped_translation; /* the farthest that its own translation would have moved it */
} rtk_node_findings;

#endif
