#include "formats/collada/reader.h"

#include "scene/warnings.h"

#include <stdarg.h>
#include <stdio.h>

const char *rtk_dae_name_of(const rtk_dae_element *node) {
    const char *label = rtk_dae_label(node);
    return label ? label : "unnamed";
}

/* With instances, a warning may concern several nodes, and so is always said. */
static int32_t subject_of(const rtk_dae_reader *reader, const rtk_dae_element *node) {
    bool is_placed = rtk_dae_is(node, "node") && (node->slot || node->visit);
    return is_placed && !reader->has_instances ? (int32_t)node->scene_node : RTK_NO_NODE;
}

void rtk_dae_warn(rtk_dae_reader *reader, const rtk_dae_element *place, rtk_dae_element *node,
                  rtk_dae_concern concern, const char *format, ...) {
    if (node && !reader->is_reading_float) {
        if (node->warned & 1U << concern) {
            return;
        }
        node->warned |= 1U << concern;
    }
    rtk_error cause;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    if (reader->is_reading_float) {
        rtk_warn(reader->context, "line %zu: %s", place->line, cause.message);
    } else if (node) {
        rtk_scene_warn_as(reader->context, reader->scene, format, subject_of(reader, node),
                          "line %zu: node '%s': %s", place->line, rtk_dae_name_of(node), cause.message);
    } else {
        rtk_scene_warn_as(reader->context, reader->scene, format, RTK_NO_NODE, "line %zu: %s", place->line,
                          cause.message);
    }
}

bool rtk_dae_spend(rtk_dae_reader *reader, size_t count, size_t size) {
    reader->allowance -= (double)count * (double)size;
    return rtk_within_limit(reader->context, RTK_LIMIT_UNPACKED_BYTES, -reader->allowance,
                            "the data that channels, clips and instances refer to again and again");
}

bool rtk_dae_spend_on_walk(rtk_dae_reader *reader, const rtk_dae_element *top) {
    size_t count = 0;
    for (const rtk_dae_element *at = top; at; at = rtk_dae_following(at, top)) {
        count++;
    }
    return rtk_dae_spend(reader, count, sizeof *top);
}

rtk_dae_element *rtk_dae_node_of_curve(const rtk_dae_reader *reader, size_t curve) {
    return reader->owners.items[reader->motion->curves.items[curve].transform];
}
