/* Turns poses of a .rtk's kind into glTF's: local, Y up, right-handed, and composed as matrices. */
#ifndef RTK_EXPORT_GLTF_POSE_H
#define RTK_EXPORT_GLTF_POSE_H

#include "export/gltf/skew.h"
#include "export/gltf/tree.h"

#include <rotrack/import.h>

/* The poses that are given. */
typedef struct rtk_gltf_pose_kind {
    rtk_coordinates coordinates;
    double metres_per_output_unit;
    bool is_world;
    bool may_stretch; /* a node with vertices gets the two nodes of skew.h where it needs them */
} rtk_gltf_pose_kind;

typedef struct rtk_gltf_poser {
    rtk_gltf_tree *tree;
    uint32_t node_count; /* of a pose: the tree's first */
    rtk_gltf_pose_kind kind;
    rtk_dvec3 view_axes[3];

    /* The caller's to fill before each conversion. `exact` is NULL, or the world matrices in glTF's terms. */
    rtk_pose pose;
    const rtk_affine *exact;

    rtk_transform *locals; /* the result, one a node of the tree */
    rtk_gltf_placed *placed;
    rtk_gltf_mismatch *mismatches; /* one a node: the worst in the clip at hand */

    struct {
        rtk_gltf_mismatch worst;
        bool *is_counted;
        uint32_t count;
        const char *first_node, *first_clip;
    } findings;
} rtk_gltf_poser;

/* The tree has the pose's nodes, and no others yet. */
bool rtk_gltf_poser_init(rtk_gltf_poser *poser, rtk_gltf_tree *tree, const rtk_gltf_pose_kind *kind);

/* Converts `pose` into the tree's rest pose. */
bool rtk_gltf_convert_rest(rtk_gltf_poser *poser);

/* Call it before a clip's first key. */
void rtk_gltf_poser_rewind(rtk_gltf_poser *poser);

/* Converts `pose` into `locals`, each with the signs of the one it replaces. Without `has_trs`, nodes keep
 * their rest offsets from their parents. It may add nodes to the tree. Fails on values beyond floats. */
bool rtk_gltf_convert_pose(rtk_gltf_poser *poser, bool has_trs);

/* Keeps the mismatches since the last call that the clip's own error does not explain. A NULL clip stands for
 * the rest pose. */
void rtk_gltf_note_mismatches(rtk_gltf_poser *poser, const rtk_clip_info *clip);
void rtk_gltf_warn_of_mismatches(const rtk_gltf_poser *poser);

#endif
