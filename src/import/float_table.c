#include "import/float_table.h"

#include "base/text.h"
#include "runtime/container.h"

#include <float.h>
#include <stdio.h>

const rtk_named_float *rtk_named_floats_find(const rtk_named_floats *list, const char *name, size_t *hint) {
    for (size_t tried = 0; tried < list->count; tried++) {
        size_t index = (*hint + tried) % list->count;
        if (strcmp(list->items[index].name, name) == 0) {
            *hint = index + 1;
            return &list->items[index];
        }
    }
    return NULL;
}

bool rtk_named_floats_add(rtk_context *context, rtk_arena *arena, rtk_named_floats *list, const char *name,
                          double value) {
    if (!(fabs(value) < FLT_MAX / 4)) {
        return rtk_fail(
            context, RTK_ERROR_NOT_FINITE,
            "float '%s': its value is NaN, infinite or too large; mend it, or leave it out of --floats",
            name);
    }
    const rtk_named_float copy = {rtk_arena_copy_text(context, arena, name, strlen(name)), (float)value};
    return copy.name && RTK_PUSH(context, arena, list, copy);
}

static bool is_wanted(const rtk_import_options *options, const char *name) {
    for (size_t i = 0; i < options->float_count; i++) {
        if (rtk_pattern_matches(options->floats[i], name)) {
            return true;
        }
    }
    return false;
}

bool rtk_float_table_add(rtk_context *context, rtk_float_table *table, const rtk_scene *scene,
                         const rtk_import_options *options) {
    const rtk_named_floats earlier = table->kept;
    size_t hint = 0;
    for (size_t i = 0; i < scene->floats.count; i++) {
        const rtk_scene_float *source = &scene->floats.items[i];
        if (is_wanted(options, source->name) && !rtk_named_floats_find(&earlier, source->name, &hint) &&
            !rtk_named_floats_add(context, &table->arena, &table->kept, source->name, source->rest)) {
            return false;
        }
    }
    return true;
}

bool rtk_float_table_add_source(rtk_context *context, rtk_float_table *table, const rtk_scene *scene,
                                const rtk_import_options *options) {
    const rtk_named_floats earlier = table->left_out;
    bool done = true;
    for (size_t i = 0, hint = 0; done && i < scene->floats.count; i++) {
        const rtk_scene_float *source = &scene->floats.items[i];
        if (is_wanted(options, source->name)) {
            done = rtk_scene_float_is_usable(context, source);
        } else if (source->is_animated && !rtk_named_floats_find(&earlier, source->name, &hint)) {
            done = rtk_named_floats_add(context, &table->arena, &table->left_out, source->name, 0);
        }
    }
    return done && rtk_float_table_add(context, table, scene, options);
}

void rtk_float_table_remark(rtk_context *context, const rtk_float_table *table,
                            const rtk_import_options *options) {
    for (size_t i = 0; i < options->float_count; i++) {
        bool any = false;
        for (size_t kept = 0; !any && kept < table->kept.count; kept++) {
            any = rtk_pattern_matches(options->floats[i], table->kept.items[kept].name);
        }
        /* A `*` asks for whatever there is, and options that serve many files cannot fit each. */
        bool is_expected = options->unmatched == RTK_UNMATCHED_NOTE || strcmp(options->floats[i], "*") == 0;
        if (!any) {
            (is_expected ? rtk_note : rtk_warn)(
                context,
                "no blend shape or animated property matches --floats '%s'; floats are named NODE.NAME",
                options->floats[i]);
        }
    }
    if (table->left_out.count) {
        char more[32] = "";
        if (table->left_out.count > 1) {
            (void)snprintf(more, sizeof more, " and %u more", (unsigned)table->left_out.count - 1);
        }
        rtk_note(context,
                 "float '%s'%s: an animated blend shape or custom property is dropped; --floats '*' keeps it",
                 table->left_out.items[0].name, more);
    }
}

bool rtk_float_table_write(const rtk_float_table *table, rtk_container_writer *writer) {
    const rtk_named_floats *kept = &table->kept;
    if (!kept->count) {
        return true;
    }
    rtk_section_begin(writer, RTK_TAG_FLOAT_NAMES);
    rtk_buffer_write_u32(&writer->out, (uint32_t)kept->count);
    for (size_t i = 0; i < kept->count; i++) {
        rtk_buffer_write_f32(&writer->out, kept->items[i].value);
    }
    for (size_t i = 0, offset = 0; i < kept->count; offset += strlen(kept->items[i++].name) + 1) {
        rtk_buffer_write_u32(&writer->out, (uint32_t)offset);
    }
    for (size_t i = 0; i < kept->count; i++) {
        rtk_buffer_write(&writer->out, kept->items[i].name, strlen(kept->items[i].name) + 1);
    }
    return rtk_section_end(writer);
}

bool rtk_float_table_read(rtk_context *context, rtk_float_table *table, const rtk_file *file) {
    uint32_t count = rtk_float_count(file);
    float *rests = rtk_arena_allocate(context, &table->arena, count, sizeof *rests);
    if (!rests) {
        return false;
    }
    rtk_floats_rest(file, rests);
    for (uint32_t i = 0; i < count; i++) {
        if (!RTK_PUSH(context, &table->arena, &table->kept,
                      (rtk_named_float){rtk_float_name(file, i), rests[i]})) {
            return false;
        }
    }
    return true;
}
