/* Reading goes from records, to a graph of objects, to transform stacks and each take's channels. Only
 * the last outlive it. */
#include "formats/fbx/fbx.h"

#include "formats/fbx/drivers.h"
#include "formats/fbx/reader.h"
#include "formats/fbx/syntax.h"

bool rtk_fbx_probe(const uint8_t *data, size_t size) {
    rtk_fbx_text file = {(const char *)data, size};
    return size && (rtk_fbx_binary_probe(file) || rtk_fbx_ascii_probe(file));
}

static bool allocate_tables(rtk_fbx_reader *reader) {
    rtk_fbx_document *document = &reader->document;
    const rtk_fbx_graph *graph = &reader->graph;
    reader->motion = rtk_arena_allocate(reader->context, &reader->scene->arena, 1, sizeof *reader->motion);
    reader->models = rtk_fbx_allocate_for_each(document, graph, RTK_FBX_MODEL, sizeof *reader->models);
    reader->layers = rtk_fbx_allocate_for_each(document, graph, RTK_FBX_LAYER, sizeof *reader->layers);
    reader->curve_nodes =
        rtk_fbx_allocate_for_each(document, graph, RTK_FBX_CURVE_NODE, sizeof *reader->curve_nodes);
    reader->curves = rtk_fbx_allocate_for_each(document, graph, RTK_FBX_CURVE, sizeof *reader->curves);
    reader->shared_times =
        rtk_fbx_allocate_for_each(document, graph, RTK_FBX_CURVE, 2 * sizeof *reader->shared_times);
    return reader->motion && reader->models && reader->layers && reader->curve_nodes && reader->curves &&
           reader->shared_times;
}

static bool read_animation(rtk_fbx_reader *reader) {
    rtk_fbx_clip *takes =
        rtk_fbx_allocate_for_each(&reader->document, &reader->graph, RTK_FBX_TAKE, sizeof *takes);
    rtk_fbx_read_curve_nodes(reader);
    return takes && rtk_fbx_read_layers(reader) && rtk_fbx_read_channels(reader, takes) &&
           rtk_fbx_warn_of_unevaluated(reader) && rtk_fbx_read_floats(reader, takes) &&
           rtk_fbx_add_clips(reader, takes);
}

bool rtk_fbx_read(rtk_context *context, const uint8_t *data, size_t size, rtk_scene *scene) {
    rtk_fbx_reader reader = {.context = context, .scene = scene};
    bool ok = rtk_fbx_open(context, data, size, &reader.document) && rtk_keep_going(context) &&
              rtk_fbx_read_graph(&reader.document, scene, &reader.graph) && allocate_tables(&reader) &&
              rtk_fbx_read_settings(&reader) && rtk_fbx_read_nodes(&reader) && read_animation(&reader);
    rtk_fbx_close(&reader.document);
    if (ok) {
        scene->motion = reader.motion;
        scene->scratch_size = rtk_fbx_scratch_size(scene->nodes.count);
        scene->evaluate = rtk_fbx_evaluate;
        scene->list_steps = rtk_fbx_list_steps;
        scene->evaluate_floats = rtk_fbx_evaluate_floats;
        scene->list_float_steps = rtk_fbx_list_float_steps;
        scene->list_drivers = rtk_fbx_list_drivers;
    }
    return ok;
}
