/* Reading runs in stages over one tree of elements: nodes, channels, floats, clips, and last the
 * warnings. */
#include "formats/collada/collada.h"

#include "formats/collada/parse.h"
#include "formats/collada/reader.h"
#include "formats/collada/zae.h"

/* No document that states everything once needs more than this many bytes of work for each of its own. */
enum {
    WORK_PER_BYTE = 64
};

static bool check_root(rtk_context *context, const rtk_dae_element *root) {
    if (!rtk_dae_is(root, "COLLADA")) {
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "the XML document's root is not <COLLADA>; export the scene as COLLADA 1.4 or 1.5");
    }
    /* Before 1.4 the libraries were all one element. */
    if (rtk_dae_child(root, "library")) {
        const char *version = rtk_dae_attribute_of(root, "version");
        return rtk_fail(context, RTK_ERROR_UNSUPPORTED,
                        "line %zu: COLLADA %s is too old to read; export the scene as COLLADA 1.4 or 1.5",
                        root->line, version ? version : "1.3");
    }
    return true;
}

static bool read_document(rtk_dae_reader *reader, rtk_xml_input input, rtk_buffer *stripped_document) {
    rtk_context *context = reader->context;
    rtk_scene *scene = reader->scene;
    reader->allowance = (double)input.size * WORK_PER_BYTE;
    reader->motion = rtk_arena_allocate(context, &scene->arena, 1, sizeof *reader->motion);
    if (!reader->motion ||
        !rtk_dae_parse(context, input, &scene->arena, &reader->document, stripped_document) ||
        !check_root(context, reader->document.root)) {
        return false;
    }
    rtk_dae_read_asset(reader);
    if (!rtk_dae_read_nodes(reader) || !rtk_dae_read_channels(reader) || !rtk_dae_read_floats(reader) ||
        !rtk_dae_read_clips(reader) || !rtk_dae_report_unevaluated(reader)) {
        return false;
    }
    rtk_dae_attach_motion(scene, reader->motion);
    return true;
}

static bool read_file(rtk_context *context, rtk_xml_input input, rtk_scene *scene,
                      rtk_buffer *stripped_document) {
    rtk_dae_reader reader = {.context = context, .scene = scene};
    rtk_buffer unpacked = {.context = context};
    bool is_read = rtk_zae_is_archive(input.data, input.size)
                       ? rtk_zae_unpack(context, input.data, input.size, &unpacked) &&
                             read_document(&reader, (rtk_xml_input){unpacked.data, unpacked.size, true},
                                           stripped_document)
                       : read_document(&reader, input, stripped_document);
    rtk_arena_release(context, &reader.document.arena);
    rtk_buffer_release(&unpacked);
    return is_read;
}

bool rtk_collada_read(rtk_context *context, const uint8_t *data, size_t size, rtk_scene *scene,
                      rtk_buffer *stripped_document) {
    return read_file(context, (rtk_xml_input){data, size, false}, scene, stripped_document);
}

bool rtk_collada_consume(rtk_context *context, const rtk_buffer *file, rtk_scene *scene,
                         rtk_buffer *stripped_document) {
    return read_file(context, (rtk_xml_input){file->data, file->size, true}, scene, stripped_document);
}
