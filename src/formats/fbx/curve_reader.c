/* From an AnimationCurve record, or FBX 6's Channel, to a checked curve. */
#include "formats/fbx/legacy.h"

enum {
    FLOATS_PER_RUN = 4,
    WEIGHT_UNIT = RTK_FBX_WHOLE_WEIGHT / 10000
};

typedef struct curve_source {
    rtk_fbx_reader *reader;
    const rtk_fbx_record *record;
    const rtk_fbx_curve_label *label;
    rtk_fbx_array times, values, flags, data, run_lengths;
} curve_source;

static rtk_fbx_place place_of(const curve_source *source, const rtk_fbx_record *record) {
    return rtk_fbx_place_of(&source->reader->document, (record ? record : source->record)->name.start);
}

static bool fail_counts(const curve_source *source, size_t count, const char *things, size_t other_count,
                        const char *other_things) {
    return rtk_fail(source->reader->context, RTK_ERROR_MALFORMED,
                    "%s: the counts in the curve for " RTK_FBX_LABEL_FORMAT
                    " disagree: it has %zu %s and %zu %s; " RTK_FBX_EXPORT_AGAIN,
                    place_of(source, NULL).text, RTK_FBX_SHOW_LABEL(source->label), count, things,
                    other_count, other_things);
}

static bool fail_not_finite(const curve_source *source, const rtk_fbx_array *array, const char *part,
                            const rtk_fbx_curve *curve, size_t key) {
    return rtk_fail(source->reader->context, RTK_ERROR_NOT_FINITE,
                    "%s: the %s of key %zu (at %.9g s) of " RTK_FBX_LABEL_FORMAT
                    " is NaN or infinite; mend or delete that key, and export again",
                    place_of(source, array->record).text, part, key + 1, curve->keys.times[key],
                    RTK_FBX_SHOW_LABEL(source->label));
}

static bool find_arrays(curve_source *source) {
    const rtk_fbx_document *document = &source->reader->document;
    const rtk_fbx_record *record = source->record;
    if (!rtk_fbx_find_array(document, rtk_fbx_child(record, "KeyTime"), &source->times) ||
        !rtk_fbx_find_array(document, rtk_fbx_child(record, "KeyValueFloat"), &source->values) ||
        !rtk_fbx_find_array(document, rtk_fbx_child(record, "KeyAttrFlags"), &source->flags) ||
        !rtk_fbx_find_array(document, rtk_fbx_child(record, "KeyAttrDataFloat"), &source->data) ||
        !rtk_fbx_find_array(document, rtk_fbx_child(record, "KeyAttrRefCount"), &source->run_lengths)) {
        return false;
    }
    size_t runs = source->flags.count;
    if (source->times.count != source->values.count) {
        return fail_counts(source, source->times.count, "key times", source->values.count, "values");
    }
    if (source->run_lengths.count != runs) {
        return fail_counts(source, runs, "KeyAttrFlags", source->run_lengths.count, "KeyAttrRefCount");
    }
    return source->data.count == (uint64_t)runs * FLOATS_PER_RUN ||
           fail_counts(source, runs, "KeyAttrFlags", source->data.count,
                       "KeyAttrDataFloat, not four times that");
}

static bool check_values(const curve_source *source, rtk_fbx_curve *curve) {
    const float *values = curve->values;
    float lowest = values[0];
    float highest = values[0];
    for (size_t key = 0; key < curve->keys.count; key++) {
        if (!isfinite(values[key])) {
            return fail_not_finite(source, &source->values, "value", curve, key);
        }
        lowest = values[key] < lowest ? values[key] : lowest;
        highest = values[key] > highest ? values[key] : highest;
    }
    curve->lowest = lowest;
    curve->highest = highest;
    curve->keys.moves = lowest != highest;
    return true;
}

static bool build_runs(const curve_source *source, const uint32_t *flags, const float *data,
                       const uint32_t *lengths, rtk_fbx_curve *curve) {
    size_t count = source->flags.count;
    size_t keys = curve->keys.count;
    rtk_fbx_key_run *runs =
        rtk_arena_allocate(source->reader->context, &source->reader->scene->arena, count + 1, sizeof *runs);
    if (!runs) {
        return false;
    }
    curve->runs = runs;
    if (count == 0) { /* no flags: reported as an unknown interpolation */
        runs[curve->run_count++].end = (uint32_t)keys;
        return true;
    }
    size_t end = 0;
    for (size_t i = 0; i < count && end < keys && lengths[i] <= INT32_MAX; i++) {
        const float *own = data + i * FLOATS_PER_RUN;
        uint32_t weights;
        memcpy(&weights, &own[2], sizeof weights);
        end = lengths[i] < keys - end ? end + lengths[i] : keys;
        runs[curve->run_count] = (rtk_fbx_key_run){(uint32_t)end,
                                                   flags[i],
                                                   {own[0], own[1], own[2]},
                                                   (weights & 0xFFFFU) * WEIGHT_UNIT,
                                                   (weights >> 16) * WEIGHT_UNIT};
        curve->run_count += lengths[i] > 0;
    }
    return end == keys || fail_counts(source, keys, "keys", end, "that KeyAttrRefCount covers");
}

static bool read_runs(const curve_source *source, rtk_fbx_curve *curve) {
    rtk_fbx_document *document = &source->reader->document;
    uint32_t *flags = rtk_fbx_decode_array(document, &source->flags, RTK_FBX_UINT32, NULL);
    float *data = flags ? rtk_fbx_decode_array(document, &source->data, RTK_FBX_FLOAT_BITS, NULL) : NULL;
    uint32_t *lengths =
        data ? rtk_fbx_decode_array(document, &source->run_lengths, RTK_FBX_UINT32, NULL) : NULL;
    bool ok = lengths && build_runs(source, flags, data, lengths, curve);
    rtk_release(document->context, flags);
    rtk_release(document->context, data);
    rtk_release(document->context, lengths);
    return ok;
}

/* Whether the run's tangents could be non-finite, or bend a curve whose keys are all equal. */
static bool has_doubtful_tangents(const rtk_fbx_curve *curve, const rtk_fbx_key_run *run) {
    bool is_finite = isfinite(run->data[0]) && isfinite(run->data[1]) &&
                     (isfinite(run->data[2]) || !(run->flags & RTK_FBX_KEY_TCB));
    return rtk_fbx_is_cubic(run) &&
           (!is_finite || (!curve->keys.moves && (run->data[0] != 0 || run->data[1] != 0)));
}

static bool check_tangents(const curve_source *source, rtk_fbx_curve *curve) {
    size_t last = curve->keys.count - 1;
    for (size_t i = 0, first = 0; i < curve->run_count; first = curve->runs[i++].end) {
        const rtk_fbx_key_run *run = &curve->runs[i];
        for (size_t key = first; key <= run->end && key <= last && has_doubtful_tangents(curve, run); key++) {
            rtk_fbx_slopes slopes = rtk_fbx_key_slopes(curve, key);
            double steepness = (key > 0 ? fabs(slopes.in) : 0) + (key < last ? fabs(slopes.out) : 0);
            if (!isfinite(steepness)) {
                return fail_not_finite(source, &source->data, "tangent", curve, key);
            }
            curve->keys.moves = curve->keys.moves || steepness > 1e-9;
        }
    }
    return true;
}

static void warn_of_unknown_interpolation(const curve_source *source, const rtk_fbx_curve *curve) {
    const uint32_t known = RTK_FBX_KEY_CONSTANT | RTK_FBX_KEY_LINEAR | RTK_FBX_KEY_CUBIC;
    for (size_t i = 0, first = 0; i < curve->run_count; first = curve->runs[i++].end) {
        if (!(curve->runs[i].flags & known) && first + 1 < curve->keys.count && curve->keys.moves) {
            rtk_fbx_warn(source->reader, source->label->node,
                         "key %zu of " RTK_FBX_LABEL_FORMAT
                         " has an unknown interpolation (flags 0x%x), which is "
                         "read as linear; " RTK_FBX_BAKE_IT,
                         first + 1, RTK_FBX_SHOW_LABEL(source->label), (unsigned)curve->runs[i].flags);
            return;
        }
    }
}

static rtk_fbx_extrapolation read_extrapolation(const curve_source *source, const char *name, bool moves) {
    static const char letters[] = {[RTK_FBX_HOLD] = 'C',
                                   [RTK_FBX_KEEP_SLOPE] = 'K',
                                   [RTK_FBX_REPEAT] = 'R',
                                   [RTK_FBX_REPEAT_RELATIVE] = 'A',
                                   [RTK_FBX_MIRROR] = 'M'};
    const rtk_fbx_document *document = &source->reader->document;
    const rtk_fbx_record *record = rtk_fbx_child(source->record, name);
    if (!record || !moves) {
        return (rtk_fbx_extrapolation){RTK_FBX_HOLD, 0};
    }
    rtk_fbx_value type = rtk_fbx_child_value(document, record, "Type");
    const char *letter =
        memchr(letters, type.text.length == 1 ? *type.text.start : (uint8_t)type.integer, sizeof letters);
    if (!letter) {
        rtk_fbx_warn(source->reader, source->label->node,
                     RTK_FBX_LABEL_FORMAT " has an unknown %s, so its end value is held; " RTK_FBX_BAKE_IT,
                     RTK_FBX_SHOW_LABEL(source->label), name);
    }
    rtk_fbx_extrapolation_mode mode = letter ? (rtk_fbx_extrapolation_mode)(letter - letters) : RTK_FBX_HOLD;
    if (mode == RTK_FBX_HOLD || mode == RTK_FBX_KEEP_SLOPE) {
        return (rtk_fbx_extrapolation){mode, 0};
    }
    rtk_fbx_value repeats = rtk_fbx_child_value(document, record, "Repetition");
    bool is_endless = !rtk_fbx_is_number(&repeats) || repeats.integer < 0 || repeats.integer > INT32_MAX;
    double cycles = is_endless ? INFINITY : (double)repeats.integer;
    return (rtk_fbx_extrapolation){cycles > 0 ? mode : RTK_FBX_HOLD, cycles};
}

static bool read_keys(curve_source *source, rtk_fbx_curve *curve) {
    rtk_fbx_reader *reader = source->reader;
    if (rtk_fbx_is_legacy(&reader->document)) {
        return rtk_fbx_read_legacy_keys(reader, source->record, source->label, curve);
    }
    if (!find_arrays(source)) {
        return false;
    }
    if (source->times.count == 0) {
        return true;
    }
    curve->keys.count = source->times.count;
    curve->keys.times = rtk_fbx_read_key_times(reader, &source->times, source->label);
    curve->values = curve->keys.times ? rtk_fbx_decode_array(&reader->document, &source->values,
                                                             RTK_FBX_FLOAT, &reader->scene->arena)
                                      : NULL;
    return curve->values && read_runs(source, curve);
}

static bool decode_curve(curve_source *source, const rtk_fbx_curve **result) {
    rtk_fbx_reader *reader = source->reader;
    rtk_fbx_curve *curve = rtk_arena_allocate(reader->context, &reader->scene->arena, 1, sizeof *curve);
    if (!curve || !rtk_keep_going(reader->context) || !read_keys(source, curve)) {
        return false;
    }
    if (curve->keys.count == 0) {
        return true;
    }
    if (!check_values(source, curve) || !check_tangents(source, curve) ||
        !rtk_fbx_store_slopes(reader->context, &reader->scene->arena, curve)) {
        return false;
    }
    warn_of_unknown_interpolation(source, curve);
    curve->before = read_extrapolation(source, "Pre-Extrapolation", curve->keys.moves);
    curve->after = read_extrapolation(source, "Post-Extrapolation", curve->keys.moves);
    *result = curve;
    return true;
}

bool rtk_fbx_read_curve(rtk_fbx_reader *reader, const rtk_fbx_object *object,
                        const rtk_fbx_curve_label *label, const rtk_fbx_curve **curve) {
    *curve = NULL;
    /* The SDK leaves out a curve that is constant, and still writes its connection. */
    if (!object || object->kind == RTK_FBX_MISSING) {
        return true;
    }
    rtk_fbx_curve_entry *entry = &reader->curves[object->index];
    curve_source source = {.reader = reader, .record = object->record, .label = label};
    entry->is_read = entry->is_read || decode_curve(&source, &entry->curve);
    *curve = entry->curve;
    return entry->is_read;
}
