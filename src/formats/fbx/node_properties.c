/* A model's transform stack, and the settings beside it. */
#include "formats/fbx/reader.h"

/* Translation, rotation and scaling each have these, in this order. */
enum {
    LIMITS_ACTIVE,
    LEAST,
    MOST,
    HAS_LEAST,
    HAS_MOST = HAS_LEAST + 3,
    LIMIT_PROPERTY_COUNT = HAS_MOST + 3
};

enum {
    ROTATION_ORDER = RTK_FBX_TERM_COUNT,
    INHERIT_TYPE,
    SPACE_FOR_LIMITS_ONLY,
    QUATERNION_INTERPOLATION,
    LIMITS,
    ROTATION_ACTIVE = LIMITS + LIMIT_PROPERTY_COUNT + LIMITS_ACTIVE,
    PROPERTY_COUNT = LIMITS + 3 * LIMIT_PROPERTY_COUNT
};

#define LIMIT_NAMES(of)                                                                                      \
    of "Active", of "Min", of "Max", of "MinX", of "MinY", of "MinZ", of "MaxX", of "MaxY", of "MaxZ"

static const char *const property_names[PROPERTY_COUNT] = {
    "Lcl Translation",       "Lcl Rotation",
    "Lcl Scaling",           "PreRotation",
    "PostRotation",          "RotationOffset",
    "RotationPivot",         "ScalingOffset",
    "ScalingPivot",          "RotationOrder",
    "InheritType",           "RotationSpaceForLimitOnly",
    "QuaternionInterpolate", LIMIT_NAMES("Translation"),
    LIMIT_NAMES("Rotation"), LIMIT_NAMES("Scaling")};

const char *rtk_fbx_term_name(rtk_fbx_term term) {
    return property_names[term];
}

rtk_fbx_term rtk_fbx_term_named(rtk_fbx_text property) {
    int term = 0;
    while (term < RTK_FBX_TERM_COUNT && !rtk_fbx_is(property, property_names[term])) {
        term++;
    }
    return (rtk_fbx_term)term;
}

static void read_limits(const rtk_fbx_property *limits, double least[3], double most[3]) {
    bool is_active = rtk_fbx_integer_or(&limits[LIMITS_ACTIVE], 0);
    for (size_t axis = 0; axis < 3; axis++) {
        least[axis] = is_active && limits[HAS_LEAST + axis].integer ? limits[LEAST].numbers[axis] : -INFINITY;
        most[axis] = is_active && limits[HAS_MOST + axis].integer ? limits[MOST].numbers[axis] : INFINITY;
    }
}

static void read_modes(const rtk_fbx_reader *reader, const rtk_fbx_object *model,
                       const rtk_fbx_property *properties, rtk_fbx_node *node) {
    node->has_rotation_space = rtk_fbx_integer_or(&properties[ROTATION_ACTIVE], 1) &&
                               !rtk_fbx_integer_or(&properties[SPACE_FOR_LIMITS_ONLY], 0);
    int64_t order = node->has_rotation_space ? rtk_fbx_integer_or(&properties[ROTATION_ORDER], 0) : 0;
    if (order < RTK_FBX_XYZ || order > RTK_FBX_ZYX) {
        rtk_fbx_warn(reader, rtk_fbx_node_of(reader, model),
                     "node '%.*s' has the spheric or an unknown rotation order (%lld), which is read as XYZ; "
                     "choose one of the six Euler orders",
                     RTK_FBX_SHOW(model->name), (long long)order);
        order = RTK_FBX_XYZ;
    }
    int64_t inheritance = rtk_fbx_integer_or(&properties[INHERIT_TYPE], RTK_FBX_INHERIT_MATRIX);
    if (inheritance < RTK_FBX_INHERIT_SCALE_BY_AXIS || inheritance > RTK_FBX_INHERIT_NO_SCALE) {
        rtk_fbx_warn(reader, rtk_fbx_node_of(reader, model),
                     "node '%.*s' has the unknown inherit type %lld, and inherits its parent's whole "
                     "matrix; " RTK_FBX_EXPORT_AGAIN,
                     RTK_FBX_SHOW(model->name), (long long)inheritance);
        inheritance = RTK_FBX_INHERIT_MATRIX;
    }
    node->order = (rtk_fbx_rotation_order)order;
    node->inheritance = (rtk_fbx_inheritance)inheritance;
}

static bool read_model(rtk_fbx_reader *reader, const rtk_fbx_object *object,
                       const rtk_fbx_property *defaults) {
    rtk_fbx_property properties[PROPERTY_COUNT];
    memcpy(properties, defaults, sizeof properties);
    rtk_fbx_collect_properties(&reader->document, object->record, property_names, PROPERTY_COUNT, properties);
    rtk_fbx_model *model = &reader->models[object->index];
    rtk_fbx_node *node = &reader->motion->nodes[model->node];
    node->terms[RTK_FBX_SCALING] = (rtk_dvec3){1, 1, 1};
    for (size_t term = 0; term < RTK_FBX_TERM_COUNT; term++) {
        const rtk_fbx_property *property = &properties[term];
        if (!rtk_fbx_require_numbers(&reader->document, property, 3, object->name)) {
            return false;
        }
        if (property->record) {
            node->terms[term] = (rtk_dvec3){property->numbers[0], property->numbers[1], property->numbers[2]};
        }
    }
    read_modes(reader, object, properties, node);
    rtk_fbx_prepare_node(node);
    model->interpolates_quaternions = properties[QUATERNION_INTERPOLATION].integer;
    for (size_t term = 0; term <= RTK_FBX_SCALING; term++) {
        model->muted_axes[term] = properties[term].muted_axes;
        read_limits(&properties[LIMITS + term * LIMIT_PROPERTY_COUNT], model->least[term], model->most[term]);
    }
    return true;
}

bool rtk_fbx_read_transforms(rtk_fbx_reader *reader) {
    rtk_fbx_property defaults[PROPERTY_COUNT] = {0};
    rtk_fbx_collect_properties(&reader->document, rtk_fbx_find_template(&reader->document, "Model"),
                               property_names, PROPERTY_COUNT, defaults);
    size_t count = reader->graph.objects[RTK_FBX_MODEL].count;
    reader->motion->nodes =
        rtk_arena_allocate(reader->context, &reader->scene->arena, count, sizeof *reader->motion->nodes);
    bool ok = reader->motion->nodes != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = read_model(reader, &reader->graph.objects[RTK_FBX_MODEL].items[i], defaults);
    }
    return ok;
}
