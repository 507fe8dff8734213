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
    rtk_dae_element_list channels; /* the <channel> of each curve */
    rtk_dae_element_list owners;   /* the <node> of each transform */
    rtk_dae_element_list queue;    /* scratch for walks of the tree */
    bool has_relative_tangents;    /* the exporter is known to write one-dimensional tangents as offsets */
    bool is_from_blender;
    double allowance; /* bytes that may still be made or visited before they count as unpacked */
    size_t warning_count;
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

/* Names the line of `place`, and `node` unless it is NULL. */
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

/* clips.c */
bool rtk_dae_read_clips(rtk_dae_reader *reader);

/* unevaluated.c: warns of whatever else would move a node. */
bool rtk_dae_report_unevaluated(rtk_dae_reader *reader);

/* The <node> that a curve moves. */
rtk_dae_element *rtk_dae_node_of_curve(const rtk_dae_reader *reader, size_t curve);

#endif
