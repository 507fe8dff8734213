#include "formats/fbx/stripped.h"

static void copy_needed(const rtk_fbx_document *document, rtk_fbx_wanted wanted, rtk_buffer *stripped) {
    const char *from = document->root.children->name.start; /* past a byte-order mark, which Assimp refuses */
    for (const rtk_fbx_record *section = document->root.children; section; section = section->next) {
        for (const rtk_fbx_record *child = section->children; child; child = child->next) {
            rtk_fbx_edit edit = rtk_fbx_choose_edit(document, section->name, child, wanted);
            /* A record ends where the next one starts, so the last of a section always stays. */
            if (edit.drops && child->next) {
                rtk_buffer_write(stripped, from, (size_t)(child->name.start - from));
                from = child->next->name.start;
            } else if (edit.old_name.start) {
                rtk_buffer_write(stripped, from, (size_t)(edit.old_name.start - from));
                rtk_buffer_write(stripped, edit.new_name, edit.new_length);
                from = edit.old_name.start + edit.old_name.length;
            }
        }
    }
    rtk_buffer_write(stripped, from, (size_t)(document->file.start + document->file.length - from));
}

bool rtk_fbx_strip_ascii(const uint8_t *data, size_t size, rtk_fbx_wanted wanted, rtk_buffer *stripped) {
    rtk_context quiet; /* the curve reader has its say on a damaged file */
    rtk_context_init(&quiet, NULL, &(rtk_context_settings){.host = stripped->context->host, .threads = 1});
    rtk_fbx_document document;
    bool is_ascii = rtk_fbx_open(&quiet, data, size, &document) && !document.is_binary;
    if (is_ascii) {
        copy_needed(&document, wanted, stripped);
    }
    rtk_fbx_close(&document);
    return is_ascii && !stripped->failed;
}
