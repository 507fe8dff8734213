/* The state that the steps of rtk_fbx_read share. Tables indexed by object live in the document's arena. */
#ifndef RTK_FORMATS_FBX_READER_H
#define RTK_FORMATS_FBX_READER_H

#include "formats/fbx/arrays.h"
#include "formats/fbx/motion.h"
#include "formats/fbx/objects.h"
#include "formats/fbx/properties.h"
#include "scene/warnings.h"

#define RTK_FBX_BAKE_IT "bake the animation when exporting"

/* What is known of a model beyond its transform stack. */
typedef struct rtk_fbx_model {
    uint32_t node; /* in the scene */
    bool interpolates_quaternions;
    unsigned muted_axes[3];         /* these three: of translation, rotation and scaling */
    double least[3][3], most[3][3]; /* infinite where an axis has no limit */
} rtk_fbx_model;

typedef struct rtk_fbx_layer_entry {
    const rtk_fbx_object *take; /* NULL if it is in none */
    size_t height;              /* higher layers apply later */
    bool plays, is_solo;
    rtk_fbx_layer *layer;
    const rtk_fbx_track_set *weight_listed_in;
} rtk_fbx_layer_entry;

enum {
    RTK_FBX_SCALAR_INPUT = 3
};

typedef struct rtk_fbx_curve_node {
    const rtk_fbx_object *layer;     /* NULL if it is in none */
    const rtk_fbx_object *inputs[4]; /* curves for X, Y, Z and any other name; may be NULL or missing */
    rtk_fbx_property defaults[4];    /* the values of those without a curve */
    bool is_in_several_layers;
} rtk_fbx_curve_node;

typedef struct rtk_fbx_curve_entry {
    bool is_read;
    const rtk_fbx_curve *curve; /* NULL if it has no keys */
    const rtk_fbx_track_set *listed_in;
} rtk_fbx_curve_entry;

typedef struct rtk_fbx_shared_times {
    rtk_fbx_array source;
    double *times;
} rtk_fbx_shared_times;

typedef struct rtk_fbx_reader {
    rtk_context *context;
    rtk_fbx_document document;
    rtk_fbx_graph graph;
    rtk_scene *scene;
    rtk_fbx_motion *motion;
    double ticks_per_second;
    rtk_fbx_model *models;
    rtk_fbx_layer_entry *layers;
    rtk_fbx_curve_node *curve_nodes;
    rtk_fbx_curve_entry *curves;
    rtk_fbx_shared_times *shared_times; /* a hash table with two slots for each curve */
    rtk_key_times last_legacy_times;
    bool is_reading_float; /* `context` is then the float's own */
} rtk_fbx_reader;

/* `node` is the scene's, or RTK_NO_NODE. */
#define rtk_fbx_warn(reader, node, ...)                                                                      \
    ((reader)->is_reading_float ? rtk_warn((reader)->context, __VA_ARGS__)                                   \
                                : rtk_scene_warn((reader)->context, (reader)->scene, node, __VA_ARGS__))

static inline int32_t rtk_fbx_node_of(const rtk_fbx_reader *reader, const rtk_fbx_object *object) {
    return object->kind == RTK_FBX_MODEL ? (int32_t)reader->models[object->index].node : RTK_NO_NODE;
}

/* Names a curve in messages, as "Lcl Rotation X of 'Hips'". */
typedef struct rtk_fbx_curve_label {
    const char *property, *axis;
    rtk_fbx_text owner;
    int32_t node; /* that a warning is about */
} rtk_fbx_curve_label;

#define RTK_FBX_LABEL_FORMAT "%s%s of '%.*s'"
#define RTK_FBX_SHOW_LABEL(label) (label)->property, (label)->axis, RTK_FBX_SHOW((label)->owner)

/* The steps, in order. */
bool rtk_fbx_read_settings(rtk_fbx_reader *reader);
bool rtk_fbx_read_nodes(rtk_fbx_reader *reader);
void rtk_fbx_read_curve_nodes(rtk_fbx_reader *reader);
bool rtk_fbx_read_layers(rtk_fbx_reader *reader);
/* Fills one clip for each take, in the file's order. */
bool rtk_fbx_read_channels(rtk_fbx_reader *reader, rtk_fbx_clip *takes);
bool rtk_fbx_warn_of_unevaluated(rtk_fbx_reader *reader);
bool rtk_fbx_warn_of_constraints(rtk_fbx_reader *reader);
bool rtk_fbx_read_floats(rtk_fbx_reader *reader, rtk_fbx_clip *takes);
bool rtk_fbx_add_clips(rtk_fbx_reader *reader, const rtk_fbx_clip *takes);

/* Fills the transform stack and the model's entry of every node that is in the scene. */
bool rtk_fbx_read_transforms(rtk_fbx_reader *reader);

const char *rtk_fbx_term_name(rtk_fbx_term term);
/* RTK_FBX_TERM_COUNT for any other property. */
rtk_fbx_term rtk_fbx_term_named(rtk_fbx_text property);

/* Decodes a curve once. Gives NULL for no object, a missing one, or one without keys. */
bool rtk_fbx_read_curve(rtk_fbx_reader *reader, const rtk_fbx_object *object,
                        const rtk_fbx_curve_label *label, const rtk_fbx_curve **curve);
/* In seconds. Curves whose times are written alike get the same array. */
double *rtk_fbx_read_key_times(rtk_fbx_reader *reader, const rtk_fbx_array *array,
                               const rtk_fbx_curve_label *label);
/* Curves that are read after this share no times with those read before. */
void rtk_fbx_forget_key_times(rtk_fbx_reader *reader);

/* Add a curve that has been read, or a layer's weight, to the set's curves. `object` may be NULL. */
bool rtk_fbx_list_curve(rtk_fbx_reader *reader, rtk_fbx_track_set *set, const rtk_fbx_object *object);
bool rtk_fbx_list_weight_curve(rtk_fbx_reader *reader, rtk_fbx_track_set *set, rtk_fbx_layer_entry *entry);

/* Whether interpolation decides the value on some frame, as it does not in a baked curve. `curve` may be
 * NULL. */
bool rtk_fbx_skips_frames(const rtk_fbx_reader *reader, const rtk_fbx_curve *curve);

void rtk_fbx_warn_of_unapplied_weight(const rtk_fbx_reader *reader, const rtk_fbx_curve_label *label,
                                      const rtk_fbx_object *layer);
/* Warns if a setting of the node or the layer that is not evaluated would change what the channel does. */
void rtk_fbx_warn_of_channel(const rtk_fbx_reader *reader, const rtk_fbx_object *model,
                             const rtk_fbx_object *layer, const rtk_fbx_channel *channel);

static inline bool rtk_fbx_is_curve(const rtk_fbx_object *input) {
    return input && input->kind == RTK_FBX_CURVE;
}

static inline bool rtk_fbx_has_curves(const rtk_fbx_curve_node *curve_node) {
    return rtk_fbx_is_curve(curve_node->inputs[0]) || rtk_fbx_is_curve(curve_node->inputs[1]) ||
           rtk_fbx_is_curve(curve_node->inputs[2]) ||
           rtk_fbx_is_curve(curve_node->inputs[RTK_FBX_SCALAR_INPUT]);
}

#endif
