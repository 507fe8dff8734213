/* From Assimp's scene to a description. Assimp's structs are read by member name only, and nothing here
 * assumes their size: keys grew in 5.4. */
#ifndef RTK_ASSIMP_PROGRAM_DESCRIBE_H
#define RTK_ASSIMP_PROGRAM_DESCRIBE_H

#include "assimp/program/import.h"

typedef struct rtk_named_node {
    const char *name; /* Assimp's, by which its channels and bones refer to the node */
    uint32_t node;
} rtk_named_node;

typedef struct rtk_conversion {
    rtk_context *context;
    rtk_description *description;
    rtk_source_format format;
    const struct aiScene *scene;
    char hidden_mark;                       /* nodes whose names start with it are left out; 0: none */
    RTK_LIST(const struct aiNode *) source; /* of each described node */
    rtk_named_node *by_name;                /* one a node, by name and then by node */
} rtk_conversion;

bool rtk_assimp_describe(rtk_files *files);

/* Sets the coordinates, and says whether the root is only Assimp's holder of the file's real roots. */
bool rtk_assimp_read_root(rtk_conversion *job, const rtk_request *request);

/* Fills the nodes, `source` and `by_name`. */
bool rtk_assimp_describe_nodes(rtk_conversion *job, bool skips_root);
/* The run of `by_name` that has this name. */
const rtk_named_node *rtk_assimp_find_nodes(const rtk_conversion *job, const struct aiString *name,
                                            size_t *count);

bool rtk_assimp_describe_clips(rtk_conversion *job);
bool rtk_assimp_describe_skins(rtk_conversion *job);

/* NULL if there is no such entry. `metadata` may be NULL. */
const struct aiMetadataEntry *rtk_assimp_metadata(const struct aiMetadata *metadata, const char *key);
/* Empty if there is no such text. */
const char *rtk_assimp_metadata_text(const struct aiMetadata *metadata, const char *key);

/* Assimp's matrices act on column vectors, and a1 to a4 are the first row. */
static inline rtk_affine rtk_assimp_matrix(const struct aiMatrix4x4 *m) {
    return (rtk_affine){{{m->a1, m->b1, m->c1}, {m->a2, m->b2, m->c2}, {m->a3, m->b3, m->c3}},
                        {m->a4, m->b4, m->c4}};
}

#endif
