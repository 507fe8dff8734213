#include "formats/collada/stripped.h"

#include "formats/collada/words.h"

static bool is_one_of(const char *name, const char *const *names) {
    while (*names && strcmp(name, *names) != 0) {
        names++;
    }
    return *names != NULL;
}

/* What is not needed can only give Assimp more to refuse, and it aborts on a <skew>. The curve reader has the
 * nodes' true transforms. */
static bool is_dropped(rtk_dae_stripped *stripped, const char *name) {
    static const char *const mesh_sections[] = {"asset",
                                                "library_geometries",
                                                "library_controllers",
                                                "library_nodes",
                                                "library_visual_scenes",
                                                "scene",
                                                NULL};
    static const char *const material_sections[] = {"library_images", "library_effects", "library_materials",
                                                    NULL};
    static const char *const never_needed[] = {"skew", "instance_camera", "instance_light", NULL};
    if (stripped->depth == 2) {
        stripped->is_in_materials = is_one_of(name, material_sections);
        return stripped->is_in_materials ? !stripped->keeps_materials : !is_one_of(name, mesh_sections);
    }
    return is_one_of(name, never_needed) || (!stripped->is_in_materials && strcmp(name, "extra") == 0) ||
           (!stripped->keeps_materials && strcmp(name, "bind_material") == 0);
}

static void write_plain(rtk_buffer *out, const char *text) {
    rtk_buffer_write(out, text, strlen(text));
}

static const char *escape_of(char c) {
    return c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '"' ? "&quot;" : NULL;
}

static void write_escaped(rtk_buffer *out, const char *text, size_t length) {
    size_t written = 0;
    for (size_t i = 0; i < length; i++) {
        const char *escape = escape_of(text[i]);
        if (escape) {
            rtk_buffer_write(out, text + written, i - written);
            write_plain(out, escape);
            written = i + 1;
        }
    }
    rtk_buffer_write(out, text + written, length - written);
}

static void write_tag(rtk_buffer *out, const rtk_xml_tag *tag) {
    write_plain(out, "<");
    write_plain(out, tag->name);
    for (size_t i = 0; i < tag->attribute_count; i++) {
        write_plain(out, " ");
        write_plain(out, tag->attributes[i].name);
        write_plain(out, "=\"");
        write_escaped(out, tag->attributes[i].value, tag->attributes[i].length);
        write_plain(out, "\"");
    }
    write_plain(out, ">");
}

bool rtk_dae_stripped_open(rtk_dae_stripped *stripped, const rtk_xml_tag *tag) {
    stripped->depth++;
    if (!stripped->out || stripped->dropped_depth) {
        return true;
    }
    bool is_morph = strcmp(tag->name, "morph") == 0;
    if (is_morph) { /* Assimp refuses any. An empty skin still leads a skin above it to the base mesh. */
        write_tag(stripped->out, &(rtk_xml_tag){"skin", tag->attributes, tag->attribute_count, tag->line});
        write_plain(stripped->out, "</skin>");
    }
    if (is_morph || is_dropped(stripped, tag->name)) {
        stripped->dropped_depth = stripped->depth;
        return !stripped->out->failed;
    }
    if (stripped->depth == 1) {
        write_plain(stripped->out, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
    }
    write_tag(stripped->out, tag);
    /* Assimp takes an absent bind shape for zero. A stated one comes later, and replaces this. */
    if (strcmp(tag->name, "skin") == 0) {
        write_plain(stripped->out, "<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>");
    }
    stripped->has_word = stripped->owes_space = false;
    return !stripped->out->failed;
}

/* Spaces at either end are left out, since Assimp stumbles over some. */
bool rtk_dae_stripped_text(rtk_dae_stripped *stripped, const char *text, size_t length) {
    if (!stripped->out || stripped->dropped_depth) {
        return true;
    }
    size_t start = 0;
    size_t end = length;
    while (start < end && rtk_dae_is_space(text[start])) {
        start++;
    }
    while (start < end && rtk_dae_is_space(text[end - 1])) {
        end--;
    }
    stripped->owes_space |= start > 0;
    if (start < end) {
        write_plain(stripped->out, stripped->has_word && stripped->owes_space ? " " : "");
        write_escaped(stripped->out, text + start, end - start);
        stripped->has_word = true;
        stripped->owes_space = end < length;
    }
    return !stripped->out->failed;
}

bool rtk_dae_stripped_close(rtk_dae_stripped *stripped, const char *name) {
    size_t depth = stripped->depth--;
    if (!stripped->out || stripped->dropped_depth) {
        stripped->dropped_depth = stripped->dropped_depth == depth ? 0 : stripped->dropped_depth;
        return true;
    }
    write_plain(stripped->out, "</");
    write_plain(stripped->out, name);
    write_plain(stripped->out, ">");
    stripped->has_word = stripped->owes_space = false;
    return !stripped->out->failed;
}
