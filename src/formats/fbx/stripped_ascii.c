#include "formats/fbx/stripped.h"

static bool is_needless(const rtk_fbx_document *document, const rtk_fbx_record *section,
                        const rtk_fbx_record *child, bool keeps_geometry) {
    if (rtk_fbx_is(section->name, "Connections")) {
        rtk_fbx_value kind;
        rtk_fbx_values(document, child, &kind, 1);
        return rtk_fbx_is(kind.text, "OP");
    }
    return rtk_fbx_is(section->name, "Objects") && rtk_fbx_strips_object(child->name, keeps_geometry);
}

static void copy_needed(const rtk_fbx_document *document, bool keeps_geometry, rtk_buffer *stripped) {
    const char *from = document->root.children->name.start; /* past a byte-order mark, which Assimp refuses */
    for (const rtk_fbx_record *section = document->root.children; section; section = section->next) {
        /* A record ends where the next one starts, so the last of a section always stays. */
        for (const rtk_fbx_record *child = section->children; child && child->next; child = child->next) {
            if (is_needless(document, section, child, keeps_geometry)) {
                rtk_buffer_write(stripped, from, (size_t)(child->name.start - from));
                from = child->next->name.start;
            }
        }
    }
    rtk_buffer_write(stripped, from, (size_t)(document->file.start + document->file.length - from));
}

bool rtk_fbx_strip_ascii(const uint8_t *data, size_t size, bool keeps_geometry, rtk_buffer *stripped) {
    rtk_context quiet; /* the curve reader has its say on a damaged file */
    rtk_context_init(&quiet, NULL, &(rtk_context_settings){.host = stripped->context->host, .threads = 1});
    rtk_fbx_document document;
    bool is_ascii = rtk_fbx_open(&quiet, data, size, &document) && !document.is_binary;
    if (is_ascii) {
        copy_needed(&document, keeps_geometry, stripped);
    }
    rtk_fbx_close(&document);
    return is_ascii && !stripped->failed;
}
