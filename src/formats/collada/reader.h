/* The state shared by the stages that turn a document into a scene, and those stages in order. */
#ifndef RTK_FORMATS_COLLADA_READER_H
#define RTK_FORMATS_COLLADA_READER_H

#include "formats/collada/document.h"
#include "formats/collada/motion.h"

typedef struct rtk_dae_reader {
    rtk_context *context;
    rtk_scene *scene;
    rtk_dae_motion *motion;
    rtk_dae_document document;
    rtk_dae_element_list channels;       /* the <channel> of each curve */
    rtk_dae_element_list owners;         /* the <node> of each transform */
    rtk_dae_element_list placed;         /* the <node> of each of the scene's nodes */
    rtk_dae_element_list float_channels; /* those that rtk_dae_is_float_target accepts */
    rtk_dae_element_list queue;          /* scratch for walks of the tree */
    bool has_relative_tangents; /* the exporter is known to write one-dimensional tangents as offsets */
    bool is_from_blender, has_instances;
    double allowance;      /* bytes that may still be made or visited before they count as unpacked */
    bool is_reading_float; /* `context` is then the float's own */
    double *shared_times;  /* of the last long curve, and the list that they were copied from */
    const double *shared_times_source;
} rtk_dae_reader;

/* A node gets one warning of each. */
typedef enum rtk_dae_concern {
    RTK_DAE_ABOUT_INSTANCES,
    RTK_DAE_ABOUT_PROJECTION,
    RTK_DAE_ABOUT_TARGETS,
    RTK_DAE_ABOUT_IDS,
    RTK_DAE_ABOUT_INTERPOLATION,
    RTK_DAE_ABOUT_TANGENTS,
    RTK_DAE_ABOUT_BEHAVIOUR,
    RTK_DAE_ABOUT_UNITS,
    RTK_DAE_ABOUT_RIVALS,
    RTK_DAE_ABOUT_CLIPS,
    RTK_DAE_ABOUT_DRIVERS,
    RTK_DAE_ABOUT_COMPENSATION,
    RTK_DAE_ABOUT_EXPORTER
} rtk_dae_concern;

/* Names the line of `place`, and `node` unless it is NULL. Warnings with one format are of one kind. */
void rtk_dae_warn(rtk_dae_reader *reader, const rtk_dae_element *place, rtk_dae_element *node,
                  rtk_dae_concern concern, const char *format, ...) RTK_PRINTF(5);

/* For messages: never NULL. */
const char *rtk_dae_name_of(const rtk_dae_element *node);

/* References let a small file ask for the same data over and over. Each stage declares what it copies or
 * visits, and what is out of proportion to the file counts against the limit on unpacked bytes. */
bool rtk_dae_spend(rtk_dae_reader *reader, size_t count, size_t size);
/* The same for a walk over `top`, which may be NULL, and all within it. */
bool rtk_dae_spend_on_walk(rtk_dae_reader *reader, const rtk_dae_element *top);

/* asset.c: units, axes, and what the exporter says of itself. */
void rtk_dae_read_asset(rtk_dae_reader *reader);
/* Takes the frame rate from an <extra> of `holder`, if one states it. */
void rtk_dae_read_rate(rtk_dae_reader *reader, const rtk_dae_element *holder);
/* RTK_AXIS_DEFAULT for NULL or an unknown name. */
rtk_axis rtk_dae_axis_named(const char *name);

/* nodes.c: places the nodes of the scene, with their instances. */
bool rtk_dae_read_nodes(rtk_dae_reader *reader);
/* Warns if a matrix with `value` in this slot would not end in the row 0 0 0 1. */
void rtk_dae_check_affine(rtk_dae_reader *reader, const rtk_dae_element *place, rtk_dae_element *node,
                          size_t slot, double value);

/* channels.c: makes a curve of each channel that drives a placed transform. */
bool rtk_dae_read_channels(rtk_dae_reader *reader);

/* floats.c: lists the morph weights, and makes a curve of each of `float_channels`. */
bool rtk_dae_read_floats(rtk_dae_reader *reader);

/* clips.c */
bool rtk_dae_read_clips(rtk_dae_reader *reader);

/* The animations that play together, in a document without <animation_clip>. */
typedef struct rtk_dae_take {
    const char *name;
    rtk_dae_element_list animations;
} rtk_dae_take;

typedef RTK_LIST(rtk_dae_take) rtk_dae_take_list;

/* takes.c: leaves `takes` empty if all of the document's animations are one take. */
bool rtk_dae_find_takes(rtk_dae_reader *reader, rtk_dae_take_list *takes);

/* unevaluated.c: warns of whatever else would move a node. */
bool rtk_dae_report_unevaluated(rtk_dae_reader *reader);

/* The <node> that a curve moves. */
rtk_dae_element *rtk_dae_node_of_curve(const rtk_dae_reader *reader, size_t curve);

#endif
