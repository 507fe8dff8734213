#include "import/takes/cut_record.h"

#include "import/recipe.h"

#define TAG "cuts"

#define IS_RANGE 1U
#define IS_REFERENCE 2U

static bool describe(rtk_context *context, rtk_cut_record *record, size_t source, const rtk_cut *cut,
                     const char *name, rtk_recorded_cut *out) {
    *out = (rtk_recorded_cut){
        .source = (uint32_t)source,
        .take = rtk_arena_copy_text(context, &record->arena, cut->take_name, strlen(cut->take_name)),
        .is_range = cut->range,
        .range = cut->range ? *cut->range : (rtk_range){0}};
    out->range.name = rtk_arena_copy_text(context, &record->arena, name, strlen(name));
    return out->take && out->range.name;
}

bool rtk_cut_record_add_source(rtk_context *context, rtk_cut_record *record, const rtk_clip_plan *plan,
                               const rtk_import_options *options) {
    record->is_filtered |= plan->is_filtered;
    record->is_needed |= !plan->is_plain || record->origin != RTK_SKELETON_OWN;
    for (size_t i = 0; i < plan->cuts.count; i++) {
        const rtk_cut *cut = &plan->cuts.items[i];
        rtk_recorded_cut clip;
        if (cut->is_kept && !(describe(context, record, record->sources.count, cut, cut->clip.name, &clip) &&
                              RTK_PUSH(context, &record->arena, &record->clips, clip))) {
            return false;
        }
    }
    return RTK_PUSH(context, &record->arena, &record->sources,
                    (rtk_recorded_source){options->curves, options->span, plan->is_filtered});
}

bool rtk_cut_record_add_reference(rtk_context *context, rtk_cut_record *record, size_t source,
                                  const rtk_cut *cut, const char *name) {
    record->is_needed = true;
    rtk_recorded_cut reference;
    return describe(context, record, source, cut, name, &reference) &&
           RTK_PUSH(context, &record->arena, &record->references, reference);
}

static void write_cut(rtk_buffer *out, const rtk_recorded_cut *cut, bool is_reference) {
    rtk_buffer_write_u32(out, cut->source);
    rtk_buffer_write_u8(out, (uint8_t)((cut->is_range ? IS_RANGE : 0) | (is_reference ? IS_REFERENCE : 0)));
    rtk_buffer_write(out, cut->take, strlen(cut->take) + 1);
    if (cut->is_range) {
        rtk_buffer_write_f64(out, cut->range.first);
        rtk_buffer_write_f64(out, cut->range.last);
    }
    if (is_reference) {
        rtk_buffer_write(out, cut->range.name, strlen(cut->range.name) + 1);
    }
}

bool rtk_cut_record_write(rtk_container_writer *writer, const rtk_cut_record *record) {
    if (!record->is_needed) {
        return true;
    }
    rtk_buffer *out = &writer->out;
    rtk_section_begin(writer, TAG);
    rtk_buffer_write_u8(out, (uint8_t)record->origin);
    rtk_buffer_write_u32(out, (uint32_t)record->sources.count);
    for (size_t i = 0; i < record->sources.count; i++) {
        const rtk_recorded_source *source = &record->sources.items[i];
        rtk_buffer_write(out,
                         (uint8_t[]){(uint8_t)source->curves, (uint8_t)source->span, source->is_filtered}, 3);
    }
    for (size_t i = 0; i < record->clips.count; i++) {
        write_cut(out, &record->clips.items[i], false);
    }
    for (size_t i = 0; i < record->references.count; i++) {
        write_cut(out, &record->references.items[i], true);
    }
    return rtk_section_end(writer);
}

/* Past the end it gives zeros and empty texts, so one test after the last read is enough. */
typedef struct cursor {
    const uint8_t *at;
    size_t left;
    bool is_cut_off;
} cursor;

static const uint8_t *take_bytes(cursor *in, size_t size) {
    static const uint8_t zeros[sizeof(double)];
    if (size > in->left) {
        *in = (cursor){in->at, 0, true};
        return zeros;
    }
    in->at += size;
    in->left -= size;
    return in->at - size;
}

static const char *take_text(cursor *in) {
    const uint8_t *end = memchr(in->at, 0, in->left);
    return (const char *)take_bytes(in, end ? (size_t)(end - in->at) + 1 : SIZE_MAX);
}

static bool read_source(rtk_context *context, cursor *in, rtk_cut_record *record) {
    const uint8_t *bytes = take_bytes(in, 3);
    if (in->is_cut_off || bytes[0] > RTK_CURVES_ASSIMP || bytes[1] > RTK_SPAN_ZERO) {
        return rtk_recipe_fail_damaged(context);
    }
    return RTK_PUSH(context, &record->arena, &record->sources,
                    (rtk_recorded_source){(rtk_curves)bytes[0], (rtk_span)bytes[1], bytes[2]});
}

static bool read_cut(rtk_context *context, cursor *in, const rtk_file *file, rtk_cut_record *record) {
    rtk_recorded_cut cut = {.source = rtk_read_u32(take_bytes(in, sizeof cut.source))};
    unsigned flags = *take_bytes(in, 1);
    cut.take = take_text(in);
    cut.is_range = flags & IS_RANGE;
    if (cut.is_range) {
        cut.range.first = rtk_read_f64(take_bytes(in, sizeof(double)));
        cut.range.last = rtk_read_f64(take_bytes(in, sizeof(double)));
    }
    size_t count = record->clips.count;
    rtk_clip_info info;
    if (flags & IS_REFERENCE) {
        cut.range.name = take_text(in);
    } else if (rtk_clip_describe(file, (uint32_t)count, &info) &&
               (!count || record->clips.items[count - 1].source <= cut.source)) {
        cut.range.name = info.name;
    }
    if (in->is_cut_off || cut.source >= record->sources.count || !cut.range.name ||
        !(cut.range.first <= cut.range.last) || !isfinite(cut.range.last - cut.range.first)) {
        return rtk_recipe_fail_damaged(context);
    }
    return flags & IS_REFERENCE ? RTK_PUSH(context, &record->arena, &record->references, cut)
                                : RTK_PUSH(context, &record->arena, &record->clips, cut);
}

static bool assume_takes(rtk_context *context, const rtk_file *file, rtk_cut_record *record) {
    rtk_clip_info info;
    for (uint32_t index = 0; rtk_clip_describe(file, index, &info); index++) {
        if (!RTK_PUSH(context, &record->arena, &record->clips,
                      (rtk_recorded_cut){.take = info.name, .range.name = info.name})) {
            return false;
        }
    }
    return true;
}

bool rtk_cut_record_read(rtk_context *context, const rtk_file *file, rtk_recorded_source only_source,
                         rtk_cut_record *record) {
    rtk_section section;
    record->is_needed = rtk_recipe_find_section(file, TAG, &section);
    if (!record->is_needed) {
        return RTK_PUSH(context, &record->arena, &record->sources, only_source) &&
               assume_takes(context, file, record);
    }
    cursor in = {section.body, section.size, false};
    unsigned origin = *take_bytes(&in, 1);
    uint32_t source_count = rtk_read_u32(take_bytes(&in, sizeof source_count));
    if (origin > RTK_SKELETON_FROM_FIRST_SOURCE || !source_count ||
        (origin == RTK_SKELETON_OWN && source_count > 1)) {
        return rtk_recipe_fail_damaged(context);
    }
    record->origin = (rtk_skeleton_origin)origin;
    bool done = true;
    while (done && record->sources.count < source_count) {
        done = read_source(context, &in, record);
    }
    while (done && in.left) {
        done = read_cut(context, &in, file, record);
    }
    return done && (record->clips.count == file->clip_count || rtk_recipe_fail_damaged(context));
}
