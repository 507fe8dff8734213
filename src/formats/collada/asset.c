/* A document's unit, up axis and frame rate, and the exporter that wrote it. */
#include "formats/collada/reader.h"
#include "formats/collada/words.h"

#include <stdio.h>

static double read_unit(rtk_dae_reader *reader, const rtk_dae_element *unit) {
    const char *written = rtk_dae_attribute_of(unit, "meter");
    if (!written) {
        return 1;
    }
    /* In a lone length, a comma can only be a decimal one. */
    char text[64];
    (void)snprintf(text, sizeof text, "%s", written);
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    double metres = 0;
    bool is_length = rtk_dae_parse_scalar(text, &metres) && metres > 0;
    metres = is_length ? metres : 1;
    if (comma || !is_length) {
        rtk_dae_warn(reader, unit, NULL, RTK_DAE_ABOUT_UNITS,
                     "<unit meter=\"%s\"> is not a positive number with a decimal point, and was read as %s; "
                     "correct it in the file",
                     written, is_length ? text : "1");
    }
    return metres;
}

static rtk_axis read_up_axis(rtk_dae_reader *reader, const rtk_dae_element *up) {
    if (!up || !up->text || !*up->text) {
        return RTK_AXIS_Y;
    }
    rtk_axis axis = rtk_dae_axis_named(up->text);
    if (axis == RTK_AXIS_DEFAULT) {
        rtk_dae_warn(reader, up, NULL, RTK_DAE_ABOUT_UNITS,
                     "the <up_axis> '%s' is unknown, and was read as Y_UP; correct it in the file", up->text);
        return RTK_AXIS_Y;
    }
    return axis;
}

rtk_axis rtk_dae_axis_named(const char *name) {
    size_t length = name ? strlen(name) : 0;
    return rtk_dae_spells(name, length, "X_UP")   ? RTK_AXIS_X
           : rtk_dae_spells(name, length, "Y_UP") ? RTK_AXIS_Y
           : rtk_dae_spells(name, length, "Z_UP") ? RTK_AXIS_Z
                                                  : RTK_AXIS_DEFAULT;
}

static bool is_made_by(const rtk_dae_element *asset, const char *tool) {
    for (const rtk_dae_element *at = asset; at; at = rtk_dae_following(at, asset)) {
        if (rtk_dae_is(at, "authoring_tool") && at->text && strstr(at->text, tool)) {
            return true;
        }
    }
    return false;
}

void rtk_dae_read_asset(rtk_dae_reader *reader) {
    const rtk_dae_element *asset = rtk_dae_child(reader->document.root, "asset");
    double metres = read_unit(reader, rtk_dae_child(asset, "unit"));
    reader->scene->coordinates =
        rtk_coordinates_usual(read_up_axis(reader, rtk_dae_child(asset, "up_axis")), metres);
    reader->has_relative_tangents =
        is_made_by(asset, "FCollada") || is_made_by(asset, "ColladaMaya") || is_made_by(asset, "ColladaMax");
    reader->is_from_blender = is_made_by(asset, "Blender");
}

void rtk_dae_read_rate(rtk_dae_reader *reader, const rtk_dae_element *holder) {
    for (const rtk_dae_element *extra = holder->first_child; extra; extra = extra->next) {
        if (rtk_dae_is(extra, "extra")) {
            const rtk_dae_element *stated = rtk_dae_descendant(extra, "frame_rate");
            stated = stated ? stated : rtk_dae_descendant(extra, "fps");
            double rate = 0;
            if (stated && rtk_dae_parse_scalar(stated->text, &rate) && rate > 0) {
                reader->scene->stated_rate = rate;
            }
        }
    }
}
