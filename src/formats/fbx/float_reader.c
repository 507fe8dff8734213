/* Finds a file's floats, and each take's channels for them. A float is one number of a property that curve
 * nodes may drive:
 *   - the DeformPercent of a blend channel, which hangs under a deformer, a geometry and a model;
 *   - before FBX 7.2, the property that a geometry or model has for each Shape record inside it;
 *   - a property that the user added to a model. */
#include "formats/fbx/reader.h"

#include <stdlib.h>

enum {
    MOST_INSTANCED_LINKS = 1 << 22 /* followed beyond one visit to each: instances multiply them */
};

#define PERCENT 100.0

/* A connection into an object, or into one of its properties. */
typedef struct link {
    const rtk_fbx_object *target;
    rtk_fbx_text property;
    size_t take, height; /* of a curve node's layer */
    size_t order;
    const rtk_fbx_object *source;
    bool is_taken; /* the property is a float already; set in its first link */
} link;

typedef struct link_range {
    link *first, *end;
} link_range;

typedef struct float_reader {
    rtk_fbx_reader *reader;
    rtk_fbx_clip *takes;
    RTK_LIST(link) links; /* sorted */
    size_t links_followed;
    const rtk_fbx_object *model;
} float_reader;

/* Where a float's values come from. */
typedef struct float_source {
    const rtk_fbx_object *owner;
    rtk_fbx_text property;
    size_t input; /* of a curve node */
    double rest;  /* in the file's terms */
} float_source;

static int compare_places(const link *a, const link *b) {
    if (a->target != b->target) {
        return a->target < b->target ? -1 : 1;
    }
    return rtk_fbx_compare_texts(a->property, b->property);
}

static int compare_links(const void *left, const void *right) {
    const link *a = left;
    const link *b = right;
    const size_t these[] = {a->take, a->height, a->order};
    const size_t those[] = {b->take, b->height, b->order};
    int sign = compare_places(a, b);
    for (size_t i = 0; !sign && i < RTK_COUNT_OF(these); i++) {
        sign = (these[i] > those[i]) - (these[i] < those[i]);
    }
    return sign;
}

static bool is_link(const rtk_fbx_reader *reader, const rtk_fbx_connection *connection, link *found) {
    const rtk_fbx_object *source = connection->source;
    rtk_fbx_object_kind target = connection->target->kind;
    *found = (link){connection->target, connection->target_property, .source = source};
    if ((target != RTK_FBX_MODEL && !rtk_fbx_is_mesh_part(target)) || connection->source_property.length) {
        return false;
    }
    if (source->kind != RTK_FBX_CURVE_NODE) {
        return rtk_fbx_is_mesh_part(source->kind) && !found->property.length;
    }
    const rtk_fbx_object *layer = reader->curve_nodes[source->index].layer;
    const rtk_fbx_layer_entry *entry = layer ? &reader->layers[layer->index] : NULL;
    if (!entry || !entry->take || !entry->plays || !found->property.length ||
        (target == RTK_FBX_MODEL && rtk_fbx_term_named(found->property) != RTK_FBX_TERM_COUNT)) {
        return false;
    }
    found->take = entry->take->index;
    found->height = entry->height;
    return true;
}

static bool sort_links(float_reader *self) {
    rtk_fbx_reader *reader = self->reader;
    const link *previous = &(link){0};
    for (size_t i = 0; i < reader->graph.connection_count; i++) {
        link found;
        /* ZBrush connects a deformer twice. */
        if (is_link(reader, &reader->graph.connections[i], &found) &&
            (found.source != previous->source || compare_places(&found, previous))) {
            found.order = i;
            if (!RTK_PUSH(reader->context, &reader->document.arena, &self->links, found)) {
                return false;
            }
            previous = &self->links.items[self->links.count - 1];
        }
    }
    if (self->links.count) {
        qsort(self->links.items, self->links.count, sizeof(link), compare_links);
    }
    return rtk_reserve(reader->context, &reader->document.arena, &self->links.items, &self->links.capacity, 1,
                       sizeof(link));
}

/* The first link whose place compares to `wanted` as `least` or more. */
static link *bound_of(const float_reader *self, const link *wanted, int least) {
    size_t low = 0;
    for (size_t high = self->links.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_places(&self->links.items[middle], wanted) < least) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return self->links.items + low;
}

static link_range links_into(const float_reader *self, const rtk_fbx_object *target, rtk_fbx_text property) {
    const link wanted = {.target = target, .property = property};
    return (link_range){bound_of(self, &wanted, 0), bound_of(self, &wanted, 1)};
}

static bool follow(float_reader *self, link_range range) {
    self->links_followed += (size_t)(range.end - range.first) + 1;
    return self->links_followed <= 8 * self->links.count + MOST_INSTANCED_LINKS ||
           rtk_fail(self->reader->context, RTK_ERROR_LIMIT,
                    "node '%.*s': instances repeat blend shapes millions of times; export fewer meshes",
                    RTK_FBX_SHOW(self->model->name));
}

static rtk_scene_float *newest_float(const float_reader *self) {
    rtk_scene *scene = self->reader->scene;
    return &scene->floats.items[scene->floats.count - 1];
}

static bool add_channel(const float_reader *self, const float_source *source, const link *drive) {
    rtk_fbx_reader *reader = self->reader;
    const rtk_fbx_curve_node *curve_node = &reader->curve_nodes[drive->source->index];
    rtk_fbx_layer_entry *entry = &reader->layers[curve_node->layer->index];
    size_t input =
        source->input == RTK_FBX_SCALAR_INPUT && !curve_node->inputs[source->input] && curve_node->inputs[0]
            ? 0
            : source->input;
    const rtk_fbx_curve_label label = {"a property", "", source->owner->name, RTK_NO_NODE};
    const rtk_fbx_curve *curve;
    const rtk_fbx_property *stated = &curve_node->defaults[input];
    if (!rtk_fbx_read_curve(reader, curve_node->inputs[input], &label, &curve) ||
        !(curve || rtk_fbx_require_numbers(&reader->document, stated, 1, label.owner))) {
        return false;
    }
    double neutral = entry->layer->blend == RTK_FBX_ADDITIVE ? 0 : source->rest;
    rtk_fbx_channel channel = {.node = (uint32_t)reader->scene->floats.count - 1,
                               .term = RTK_FBX_TRANSLATION, /* which layers blend as plain numbers */
                               .layer = entry->layer,
                               .curves = {curve && curve->keys.moves ? curve : NULL},
                               .constants = {curve ? curve->values[0] : rtk_fbx_number_or(stated, neutral)}};
    newest_float(self)->is_animated |= channel.curves[0] || (float)channel.constants[0] != (float)neutral;
    rtk_fbx_warn_of_unapplied_weight(reader, &label, curve_node->layer);
    rtk_fbx_track_set *floats = &self->takes[drive->take].floats;
    return RTK_PUSH(reader->context, &reader->scene->arena, &floats->channels, channel) &&
           rtk_fbx_list_curve(reader, floats, curve_node->inputs[input]) &&
           rtk_fbx_list_weight_curve(reader, floats, entry);
}

static bool add_float(float_reader *self, rtk_fbx_text name, const float_source *source,
                      bool is_blend_weight) {
    rtk_fbx_reader *reader = self->reader;
    rtk_scene_float added = {.node = (int32_t)reader->models[self->model->index].node,
                             .is_blend_weight = is_blend_weight,
                             .rest = isfinite(source->rest) ? source->rest : 0};
    link_range drives = links_into(self, source->owner, source->property);
    if (!RTK_PUSH(reader->context, &reader->scene->arena, &reader->motion->float_rests, added.rest)) {
        return false;
    }
    added.rest /= is_blend_weight ? PERCENT : 1;
    if (!follow(self, drives) ||
        !rtk_scene_add_float(reader->context, reader->scene, name.start, name.length, added)) {
        return false;
    }
    /* Under this context a damaged curve harms only the float that it belongs to. */
    rtk_context *context = reader->context;
    rtk_context aside;
    rtk_float_context_init(context, &aside);
    reader->context = reader->document.context = &aside;
    reader->is_reading_float = true;
    bool ok =
        isfinite(source->rest) || rtk_fail(&aside, RTK_ERROR_NOT_FINITE,
                                           "its value is NaN or infinite; give it a value, and export again");
    for (link *drive = drives.first; ok && drive < drives.end; drive++) {
        bool is_second_in_layer =
            drive > drives.first && drive[-1].take == drive->take && drive[-1].height == drive->height;
        drive->is_taken = true;
        ok = is_second_in_layer || add_channel(self, source, drive);
    }
    reader->is_reading_float = false;
    reader->context = reader->document.context = context;
    return rtk_float_context_finish(context, &aside, &reader->scene->arena, newest_float(self));
}

/* Maya calls a channel DEFORMER.TARGET. The first part only matters on a mesh with several deformers. */
static rtk_fbx_text short_name(const rtk_fbx_object *channel, const rtk_fbx_object *deformer) {
    rtk_fbx_text name = channel->name;
    size_t length = deformer->name.length;
    bool has_prefix = name.length > length + 1 && name.start[length] == '.' &&
                      rtk_fbx_same_text((rtk_fbx_text){name.start, length}, deformer->name);
    return has_prefix ? (rtk_fbx_text){name.start + length + 1, name.length - length - 1} : name;
}

/* ZBrush names only the shape. */
static rtk_fbx_text name_of_last_shape(const float_reader *self, const rtk_fbx_object *channel) {
    link_range shapes = links_into(self, channel, (rtk_fbx_text){0});
    return shapes.first < shapes.end ? shapes.end[-1].source->name : channel->name;
}

static bool add_blend_channels(float_reader *self, const rtk_fbx_object *deformer, bool is_only_deformer) {
    static const char *const percent = "DeformPercent";
    const rtk_fbx_document *document = &self->reader->document;
    link_range children = links_into(self, deformer, (rtk_fbx_text){0});
    bool ok = follow(self, children);
    for (const link *child = children.first; ok && child < children.end; child++) {
        const rtk_fbx_object *channel = child->source;
        if (channel->kind != RTK_FBX_BLEND_CHANNEL) {
            continue;
        }
        rtk_fbx_property stated = {0};
        rtk_fbx_collect_properties(document, channel->record, &percent, 1, &stated);
        const float_source source = {
            channel, rtk_fbx_text_of(percent), RTK_FBX_SCALAR_INPUT,
            rtk_fbx_number_or(&stated, rtk_fbx_child_value(document, channel->record, percent).real)};
        rtk_fbx_text name = is_only_deformer ? short_name(channel, deformer) : channel->name;
        ok = add_float(self, name.length ? name : name_of_last_shape(self, channel), &source, true);
    }
    return ok;
}

static bool add_inner_shapes(float_reader *self, const rtk_fbx_object *holder) {
    const rtk_fbx_document *document = &self->reader->document;
    const rtk_fbx_record *properties = rtk_fbx_first_property(holder->record);
    const rtk_fbx_record *cursor = NULL;
    for (const rtk_fbx_record *shape = holder->record->children; shape; shape = shape->next) {
        self->links_followed++;
        if (!rtk_fbx_is(shape->name, "Shape")) {
            continue;
        }
        rtk_fbx_value name;
        rtk_fbx_values(document, shape, &name, 1);
        rtk_fbx_property stated = rtk_fbx_find_property(document, properties, name.text, &cursor);
        const float_source source = {holder, name.text, RTK_FBX_SCALAR_INPUT, rtk_fbx_number_or(&stated, 0)};
        if (name.text.length && !add_float(self, name.text, &source, true)) {
            return false;
        }
    }
    return true;
}

static bool add_shapes_of(float_reader *self, const rtk_fbx_object *geometry) {
    link_range children = links_into(self, geometry, (rtk_fbx_text){0});
    size_t deformers = 0;
    for (const link *child = children.first; child < children.end; child++) {
        deformers += child->source->kind == RTK_FBX_BLEND_DEFORMER;
    }
    bool ok = follow(self, children) && add_inner_shapes(self, geometry);
    for (const link *child = children.first; ok && child < children.end; child++) {
        ok = child->source->kind != RTK_FBX_BLEND_DEFORMER ||
             add_blend_channels(self, child->source, deformers == 1);
    }
    return ok;
}

static bool has_curve(const float_reader *self, link_range drives, size_t first_input, size_t last_input) {
    for (const link *drive = drives.first; drive < drives.end; drive++) {
        for (size_t input = first_input; input <= last_input; input++) {
            if (self->reader->curve_nodes[drive->source->index].inputs[input]) {
                return true;
            }
        }
    }
    return false;
}

/* A vector or a colour gives NAME.X, NAME.Y and NAME.Z. A single number may be followed by its two limits. */
static bool add_custom_property(float_reader *self, const rtk_fbx_property *property, link_range drives) {
    rtk_fbx_text name = property->name;
    if (property->count < 3 || has_curve(self, drives, RTK_FBX_SCALAR_INPUT, RTK_FBX_SCALAR_INPUT)) {
        return add_float(self, name,
                         &(float_source){self->model, name, RTK_FBX_SCALAR_INPUT, property->numbers[0]},
                         false);
    }
    char *part = rtk_arena_allocate(self->reader->context, &self->reader->document.arena, name.length + 2, 1);
    bool ok = part != NULL;
    for (size_t axis = 0; ok && axis < 3; axis++) {
        memcpy(part, name.start, name.length);
        part[name.length] = '.';
        part[name.length + 1] = "XYZ"[axis];
        ok = add_float(self, (rtk_fbx_text){part, name.length + 2},
                       &(float_source){self->model, name, axis, property->numbers[axis]}, false);
    }
    return ok;
}

static bool add_custom_properties(float_reader *self) {
    const link *first_drive = links_into(self, self->model, (rtk_fbx_text){0}).end;
    if (first_drive == self->links.items + self->links.count || first_drive->target != self->model) {
        return true;
    }
    for (const rtk_fbx_record *record = rtk_fbx_first_property(self->model->record); record;
         record = record->next) {
        rtk_fbx_property property = rtk_fbx_read_property(&self->reader->document, record);
        link_range drives = links_into(self, self->model, property.name);
        if (property.is_custom && property.count && property.name.length && drives.first < drives.end &&
            !drives.first->is_taken && has_curve(self, drives, 0, RTK_FBX_SCALAR_INPUT) &&
            !add_custom_property(self, &property, drives)) {
            return false;
        }
    }
    return true;
}

static bool add_floats_of_model(float_reader *self) {
    link_range children = links_into(self, self->model, (rtk_fbx_text){0});
    bool ok = add_shapes_of(self, self->model);
    for (const link *child = children.first; ok && child < children.end; child++) {
        ok = child->source->kind != RTK_FBX_GEOMETRY || add_shapes_of(self, child->source);
    }
    return ok && add_custom_properties(self);
}

bool rtk_fbx_read_floats(rtk_fbx_reader *reader, rtk_fbx_clip *takes) {
    const rtk_fbx_graph *graph = &reader->graph;
    float_reader self = {.reader = reader, .takes = takes};
    size_t *model_of_node =
        rtk_fbx_allocate_for_each(&reader->document, graph, RTK_FBX_MODEL, sizeof(size_t));
    bool ok = model_of_node && sort_links(&self);
    size_t count = graph->objects[RTK_FBX_MODEL].count;
    for (size_t i = 0; ok && i < count; i++) {
        model_of_node[reader->models[i].node] = i;
    }
    rtk_fbx_forget_key_times(reader); /* settling a float's key times must not move a transform's */
    for (size_t node = 0; ok && node < count; node++) {
        self.model = &graph->objects[RTK_FBX_MODEL].items[model_of_node[node]];
        ok = add_floats_of_model(&self);
    }
    return ok;
}
