/* A COLLADA document as Assimp can read its meshes. Assimp refuses morph controllers, and finds joints
 * without regard to <skeleton>, so the copy leaves both to the caller:
 *
 * - Each node is named "#INDEX;", after its place in `nodes`, and no joint's name can match one.
 * - Each instance of a geometry or controller is in a node of its own, named "@#INDEX;" after its place in
 *   `instances`. A morph gives way to its base, and that node gets a child for each of its targets. */
#ifndef RTK_ASSIMP_PROGRAM_MODEL_COLLADA_COPY_H
#define RTK_ASSIMP_PROGRAM_MODEL_COLLADA_COPY_H

#include "base/buffer.h"

#define RTK_DAE_INSTANCE_MARK '@'

typedef RTK_LIST(const char *) rtk_dae_ids;

/* Texts are empty where an attribute is absent, and addresses come without their #. */
typedef struct rtk_dae_node_names {
    const char *name, *id, *sid;
} rtk_dae_node_names;

typedef struct rtk_dae_controller {
    const char *id, *source;
    bool is_morph, is_relative;
    rtk_dae_ids targets;
} rtk_dae_controller;

typedef struct rtk_dae_instance {
    const char *address;
    rtk_dae_ids skeletons;
} rtk_dae_instance;

/* Starts zeroed but for the context and the arena. */
typedef struct rtk_dae_survey {
    rtk_context *context;
    rtk_arena *arena;
    RTK_LIST(rtk_dae_node_names) nodes;
    RTK_LIST(rtk_dae_controller) controllers;
    RTK_LIST(rtk_dae_instance) instances;
} rtk_dae_survey;

bool rtk_dae_survey_document(rtk_dae_survey *survey, const rtk_buffer *document);

/* The morph that an address leads to, itself or through a skin; NULL if there is none. */
const rtk_dae_controller *rtk_dae_find_morph(const rtk_dae_survey *survey, const char *address);

bool rtk_dae_copy_for_meshes(const rtk_dae_survey *survey, const rtk_buffer *document, bool keeps_materials,
                             rtk_buffer *copy);

/* Helpers of both passes. An absent attribute is empty. */
struct rtk_xml_tag;
const char *rtk_dae_survey_attribute(const rtk_dae_survey *survey, const struct rtk_xml_tag *tag,
                                     const char *name);
const char *rtk_dae_survey_address(const rtk_dae_survey *survey, const struct rtk_xml_tag *tag,
                                   const char *name);
bool rtk_dae_is_mesh_instance(const char *element);

#endif
