/* Every kind of cubic span becomes a Bezier span in time and value. */
#include "formats/collada/sampler.h"
#include "formats/collada/source.h"

typedef enum tangent_form {
    PAIRS,       /* a time and a value for each value */
    SHARED_TIME, /* one time, and then the values */
    VALUES_ONLY  /* the old, one-dimensional form */
} tangent_form;

typedef struct tangents {
    rtk_dae_source source;
    tangent_form form;
} tangents;

typedef struct point {
    double time, value;
} point;

typedef struct spans {
    rtk_dae_sampling *sampling;
    const rtk_dae_curve *curve;
    uint8_t *interpolations;
    tangents in, out;
    bool is_relative; /* one-dimensional Bezier tangents are offsets from their keys */
} spans;

static bool is_cubic(uint8_t interpolation) {
    return interpolation == RTK_DAE_BEZIER || interpolation == RTK_DAE_HERMITE;
}

static bool fail_count(const spans *s, const rtk_dae_source *source, const char *semantic) {
    return rtk_fail(s->sampling->reader->context, RTK_ERROR_MALFORMED,
                    "line %zu: the counts disagree: a curve of '%s' has %zu keys of %zu values, but its %s "
                    "holds %zu of %zu; export the file again",
                    source->element->line, rtk_dae_name_of(s->sampling->node), s->curve->keys.count,
                    s->curve->width, semantic, source->rows, source->width);
}

static bool open_input(const spans *s, const char *semantic, rtk_dae_source *source) {
    const rtk_dae_sampling *sampling = s->sampling;
    return rtk_dae_open_source(sampling->reader, sampling->sampler, semantic, rtk_dae_name_of(sampling->node),
                               source);
}

static bool is_all_linear(const rtk_dae_source *source) {
    for (size_t row = 0; row < source->rows; row++) {
        if (source->array->interpolations[rtk_dae_position(source, row, 0)] != RTK_DAE_LINEAR) {
            return false;
        }
    }
    return true;
}

/* Leaves none for a curve that is linear throughout. */
static bool read_interpolations(spans *s, const rtk_dae_source *source) {
    rtk_dae_reader *reader = s->sampling->reader;
    size_t count = s->curve->keys.count;
    /* One name may stand for all, and the last key needs none. */
    if (source->rows != 1 && source->rows != count && source->rows != count - 1) {
        return fail_count(s, source, "INTERPOLATION");
    }
    if (is_all_linear(source)) {
        return true;
    }
    s->interpolations = rtk_arena_allocate(reader->context, &reader->scene->arena, count, 1);
    for (size_t i = 0; s->interpolations && source->rows && i < count; i++) {
        size_t row = i < source->rows ? i : source->rows - 1;
        uint8_t interpolation = source->array->interpolations[rtk_dae_position(source, row, 0)];
        if (interpolation == RTK_DAE_UNKNOWN_INTERPOLATION && i + 1 < count) {
            rtk_dae_warn(
                reader, source->array, s->sampling->node, RTK_DAE_ABOUT_INTERPOLATION,
                "the interpolation '%s' is not evaluated, and was read as LINEAR; bake the animation",
                source->array->bad_word->text);
        }
        s->interpolations[i] =
            interpolation == RTK_DAE_UNKNOWN_INTERPOLATION ? RTK_DAE_LINEAR : interpolation;
    }
    return s->interpolations != NULL;
}

static bool open_tangents(const spans *s, const char *semantic, tangents *opened) {
    size_t count = s->curve->keys.count;
    size_t width = s->curve->width;
    const size_t widths[] = {[PAIRS] = 2 * width, [SHARED_TIME] = width + 1, [VALUES_ONLY] = width};
    if (!open_input(s, semantic, &opened->source)) {
        return false;
    }
    for (size_t form = 0; opened->source.element && form < RTK_COUNT_OF(widths); form++) {
        if (rtk_dae_fit_source(&opened->source, count, widths[form])) {
            opened->form = (tangent_form)form;
            return true;
        }
    }
    return !opened->source.element || fail_count(s, &opened->source, semantic);
}

static point tangent_at(const tangents *side, size_t key, size_t i) {
    const rtk_dae_source *source = &side->source;
    if (side->form == VALUES_ONLY) {
        return (point){0, rtk_dae_number_at(source, key, i)};
    }
    bool is_paired = side->form == PAIRS;
    return (point){rtk_dae_number_at(source, key, is_paired ? 2 * i : 0),
                   rtk_dae_number_at(source, key, is_paired ? 2 * i + 1 : i + 1)};
}

/* One-dimensional tangents are control values in the specification, but offsets from the key in the exporters
 * that made most of them. For an unknown exporter, the reading that stays nearer the keys is taken. */
static bool are_offsets(const spans *s) {
    const rtk_dae_curve *curve = s->curve;
    if (s->sampling->reader->has_relative_tangents || s->out.form != VALUES_ONLY) {
        return true;
    }
    double as_offsets = 0;
    double as_values = 0;
    for (size_t key = 0; key + 1 < curve->keys.count; key++) {
        for (size_t i = 0; s->interpolations[key] == RTK_DAE_BEZIER && i < curve->width; i++) {
            double from = rtk_dae_key_value(curve, key, i);
            double to = rtk_dae_key_value(curve, key + 1, i);
            double third = (to - from) / 3;
            double out = tangent_at(&s->out, key, i).value;
            double in = tangent_at(&s->in, key + 1, i).value;
            as_offsets += fabs(out - third) + fabs(in - third);
            as_values += fabs(out - from - third) + fabs(to - in - third);
        }
    }
    if (fmax(as_offsets, as_values) < 4 * fmin(as_offsets, as_values)) {
        rtk_dae_warn(s->sampling->reader, s->out.source.element, s->sampling->node, RTK_DAE_ABOUT_TANGENTS,
                     "its one-dimensional tangents could be offsets or control values, and were read as %s; "
                     "bake the animation to be sure",
                     as_offsets < as_values ? "offsets" : "control values");
    }
    return as_offsets < as_values;
}

/* From a key to its control point. `direction` is 1 for the one after the key, and -1 for the one before. */
static point reach_of(const spans *s, size_t span, size_t i, double direction) {
    const tangents *side = direction > 0 ? &s->out : &s->in;
    const double *times = s->curve->keys.times;
    size_t key = span + (direction < 0);
    point tangent = tangent_at(side, key, i);
    point reach = {tangent.time - times[key], tangent.value - rtk_dae_key_value(s->curve, key, i)};
    if (s->interpolations[span] == RTK_DAE_HERMITE) {
        reach = (point){direction * tangent.time / 3, direction * tangent.value / 3};
    } else if (side->form == VALUES_ONLY && s->is_relative) {
        reach.value = direction * tangent.value;
    }
    if (side->form == VALUES_ONLY) {
        reach.time = direction * (times[span + 1] - times[span]) / 3;
    }
    return reach;
}

/* Blender writes 0 0 for the tangents of a key that is not cubic, even where a cubic span arrives. */
static bool lacks_in_tangent(const spans *s, size_t key, size_t i) {
    point tangent = tangent_at(&s->in, key, i);
    return s->in.form != VALUES_ONLY && s->interpolations[key - 1] == RTK_DAE_BEZIER &&
           !is_cubic(s->interpolations[key]) && tangent.time == 0 && tangent.value == 0;
}

static rtk_dae_handles handles_of(const spans *s, size_t span, size_t i) {
    double length = s->curve->keys.times[span + 1] - s->curve->keys.times[span];
    point out = reach_of(s, span, i, 1);
    point in = reach_of(s, span, i, -1);
    if (lacks_in_tangent(s, span + 1, i)) {
        rtk_dae_warn(
            s->sampling->reader, s->in.source.element, s->sampling->node, RTK_DAE_ABOUT_TANGENTS,
            "the exporter left out the tangent at the end of a BEZIER span, and a flat one was used; "
            "bake the animation");
        in = (point){-length / 3, 0};
    }
    double out_share = fmax(out.time / length, 0);
    double in_share = fmax(-in.time / length, 0);
    /* Handles so long that time would run backwards are shortened, keeping their slopes. */
    double overlap = out_share + in_share - sqrt(out_share * in_share);
    double fit = overlap > 1 ? 1 / overlap : 1;
    return (rtk_dae_handles){out_share * fit, rtk_dae_key_value(s->curve, span, i) + out.value * fit,
                             1 - in_share * fit, rtk_dae_key_value(s->curve, span + 1, i) + in.value * fit};
}

static bool read_handles(spans *s) {
    rtk_dae_reader *reader = s->sampling->reader;
    const rtk_dae_curve *curve = s->curve;
    size_t count = (curve->keys.count - 1) * curve->width;
    rtk_dae_handles *handles =
        rtk_dae_spend(reader, count, sizeof *handles)
            ? rtk_arena_allocate(reader->context, &reader->scene->arena, count, sizeof *handles)
            : NULL;
    if (!handles) {
        return false;
    }
    s->is_relative = are_offsets(s);
    for (size_t span = 0; span + 1 < curve->keys.count; span++) {
        if (!is_cubic(s->interpolations[span])) {
            continue;
        }
        bool has_length = curve->keys.times[span + 1] > curve->keys.times[span];
        for (size_t i = 0; has_length && i < curve->width; i++) {
            handles[span * curve->width + i] = handles_of(s, span, i);
        }
        s->interpolations[span] = has_length ? RTK_DAE_BEZIER : RTK_DAE_STEP;
    }
    s->sampling->curve.handles = handles;
    return true;
}

static void straighten(const spans *s) {
    const rtk_dae_curve *curve = s->curve;
    for (size_t span = 0; span + 1 < curve->keys.count; span++) {
        if (is_cubic(s->interpolations[span])) {
            s->interpolations[span] = RTK_DAE_LINEAR;
            rtk_dae_warn(s->sampling->reader, s->sampling->sampler, s->sampling->node, RTK_DAE_ABOUT_TANGENTS,
                         "a cubic curve has no tangents, and was read as LINEAR; bake the animation");
        }
    }
}

bool rtk_dae_read_spans(rtk_dae_sampling *sampling) {
    spans s = {.sampling = sampling, .curve = &sampling->curve};
    rtk_dae_source names;
    if (!open_input(&s, "INTERPOLATION", &names)) {
        return false;
    }
    if (!names.element) {
        return true;
    }
    if (!read_interpolations(&s, &names)) {
        return false;
    }
    sampling->curve.interpolations = s.interpolations;
    bool has_cubic = false;
    for (size_t span = 0; s.interpolations && span + 1 < s.curve->keys.count; span++) {
        has_cubic |= is_cubic(s.interpolations[span]);
    }
    if (!has_cubic) {
        return true;
    }
    if (!open_tangents(&s, "IN_TANGENT", &s.in) || !open_tangents(&s, "OUT_TANGENT", &s.out)) {
        return false;
    }
    if (s.in.source.element && s.out.source.element) {
        return read_handles(&s);
    }
    straighten(&s);
    return true;
}
