/* A file's objects, and the connections between them. */
#ifndef RTK_FORMATS_FBX_OBJECTS_H
#define RTK_FORMATS_FBX_OBJECTS_H

#include "formats/fbx/document.h"
#include "scene/scene.h"

typedef enum rtk_fbx_object_kind {
    RTK_FBX_UNRELATED,
    RTK_FBX_MISSING, /* stands for every identifier that no object has */
    RTK_FBX_MODEL,
    RTK_FBX_TAKE,
    RTK_FBX_LAYER,
    RTK_FBX_CURVE_NODE, /* up to three curves, and the values of the axes without one */
    RTK_FBX_CURVE,
    RTK_FBX_CONSTRAINT,
    RTK_FBX_GEOMETRY, /* this and the rest are the parts of a mesh */
    RTK_FBX_BLEND_DEFORMER,
    RTK_FBX_BLEND_CHANNEL,
    RTK_FBX_KIND_COUNT
} rtk_fbx_object_kind;

typedef struct rtk_fbx_object {
    const rtk_fbx_record *record;
    rtk_fbx_object_kind kind;
    rtk_fbx_text name; /* without its class */
    rtk_fbx_text subclass;
    size_t index; /* among those of its kind, in the file's order */
} rtk_fbx_object;

/* A property is empty where the object as a whole is connected. */
typedef struct rtk_fbx_connection {
    const rtk_fbx_object *source, *target;
    rtk_fbx_text source_property, target_property;
} rtk_fbx_connection;

/* A number in FBX 7, and the name with its class in FBX 6. */
typedef struct rtk_fbx_identifier {
    int64_t number;
    rtk_fbx_text name;
    const rtk_fbx_object *object;
} rtk_fbx_identifier;

/* Lives in the document's arena. */
typedef struct rtk_fbx_graph {
    struct {
        rtk_fbx_object *items;
        size_t count;
    } objects[RTK_FBX_KIND_COUNT];
    rtk_fbx_connection *connections; /* in the file's order */
    size_t connection_count;
    rtk_fbx_identifier *identifiers; /* sorted, and then by place in the file */
    size_t identifier_count;
    rtk_fbx_identifier root;
} rtk_fbx_graph;

/* Warnings go to `scene`. */
bool rtk_fbx_read_graph(rtk_fbx_document *document, rtk_scene *scene, rtk_fbx_graph *graph);

/* Never NULL: one of the kind RTK_FBX_MISSING stands in. */
const rtk_fbx_object *rtk_fbx_find_object(const rtk_fbx_graph *graph, const rtk_fbx_value *id);

/* A zeroed array in the document's arena, with an element for each object of that kind. */
void *rtk_fbx_allocate_for_each(rtk_fbx_document *document, const rtk_fbx_graph *graph,
                                rtk_fbx_object_kind kind, size_t size);

static inline bool rtk_fbx_is_mesh_part(rtk_fbx_object_kind kind) {
    return kind >= RTK_FBX_GEOMETRY;
}

static inline bool rtk_fbx_connects(const rtk_fbx_connection *connection, rtk_fbx_object_kind source,
                                    rtk_fbx_object_kind target) {
    return connection->source->kind == source && connection->target->kind == target;
}

#endif
