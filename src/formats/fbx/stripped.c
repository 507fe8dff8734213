#include "formats/fbx/stripped.h"

#include <stdio.h>

static bool is_needless_connection(const rtk_fbx_document *document, const rtk_fbx_record *record,
                                   rtk_fbx_wanted wanted) {
    rtk_fbx_value values[4]; /* type, source, target, property */
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    bool is_from_curve =
        rtk_fbx_starts_with(values[3].text, "d|") || rtk_fbx_starts_with(values[3].text, "Lcl ");
    return rtk_fbx_is(values[0].text, "OP") && (wanted != RTK_FBX_WANTS_MODEL || is_from_curve);
}

static bool is_needless_object(const rtk_fbx_document *document, const rtk_fbx_record *record,
                               rtk_fbx_wanted wanted) {
    if (rtk_fbx_starts_with(record->name, "Animation") || rtk_fbx_starts_with(record->name, "Audio")) {
        return true;
    }
    rtk_fbx_value values[3]; /* id, name, subclass */
    rtk_fbx_values(document, record, values, RTK_COUNT_OF(values));
    return rtk_fbx_is(values[2].text, "Shape") || rtk_fbx_starts_with(values[2].text, "BlendShape") ||
           (wanted != RTK_FBX_WANTS_MODEL && rtk_fbx_is(record->name, "Video"));
}

static rtk_fbx_edit label(const rtk_fbx_document *document, const rtk_fbx_record *record) {
    static const char *const labelled[] = {"Model", "Geometry", "Material"};
    rtk_fbx_edit edit = {0};
    for (size_t i = 0; i < RTK_COUNT_OF(labelled); i++) {
        rtk_fbx_value values[2]; /* id, name */
        if (!rtk_fbx_is(record->name, labelled[i]) || rtk_fbx_values(document, record, values, 2) < 2 ||
            values[1].kind != RTK_FBX_STRING) {
            continue;
        }
        unsigned long long offset = (unsigned long long)(record->name.start - document->file.start);
        edit.old_name = values[1].text;
        edit.new_length = (size_t)(document->is_binary ? snprintf(edit.new_name, sizeof edit.new_name,
                                                                  "#%llu;%c\1%s", offset, 0, labelled[i])
                                                       : snprintf(edit.new_name, sizeof edit.new_name,
                                                                  "%s::#%llu;", labelled[i], offset));
    }
    return edit;
}

rtk_fbx_edit rtk_fbx_choose_edit(const rtk_fbx_document *document, rtk_fbx_text section,
                                 const rtk_fbx_record *record, rtk_fbx_wanted wanted) {
    if (rtk_fbx_is(section, "Connections")) {
        return (rtk_fbx_edit){.drops = is_needless_connection(document, record, wanted)};
    }
    if (!rtk_fbx_is(section, "Objects")) {
        return (rtk_fbx_edit){0};
    }
    bool drops = is_needless_object(document, record, wanted);
    return wanted == RTK_FBX_WANTS_MODEL && !drops ? label(document, record) : (rtk_fbx_edit){.drops = drops};
}
