/* A sampler's INPUT gives the key times and its OUTPUT the values, which are matched to the values of the
 * transform that the channel drives. */
#include "formats/collada/sampler.h"

#include "formats/collada/source.h"
#include "formats/collada/target.h"
#include "formats/collada/words.h"

static bool open_required(rtk_dae_sampling *s, const char *semantic, rtk_dae_source *source) {
    const char *owner = rtk_dae_name_of(s->node);
    return rtk_dae_open_source(s->reader, s->sampler, semantic, owner, source) &&
           (source->element || rtk_fail(s->reader->context, RTK_ERROR_MALFORMED,
                                        "line %zu: the sampler for '%s' has no %s; export the file again",
                                        s->sampler->line, owner, semantic));
}

/* A copy, since the times are later moved onto frames. The curves of a long capture share one. */
static bool read_times(rtk_dae_sampling *s, const rtk_dae_source *input) {
    rtk_dae_reader *reader = s->reader;
    bool is_shareable = input->rows >= RTK_DAE_LONG_LIST && input->rows == input->array->count;
    if (is_shareable && reader->shared_times && reader->shared_times_source == input->array->numbers) {
        s->curve.keys = (rtk_key_times){.times = reader->shared_times, .count = input->rows};
        return true;
    }
    double *times =
        rtk_dae_spend(reader, input->rows, sizeof *times)
            ? rtk_arena_allocate(reader->context, &reader->scene->arena, input->rows, sizeof *times)
            : NULL;
    if (!times) {
        return false;
    }
    for (size_t i = 0; i < input->rows; i++) {
        times[i] = rtk_dae_number_at(input, i, 0);
        if (i && times[i] < times[i - 1]) {
            return rtk_fail(
                reader->context, RTK_ERROR_MALFORMED,
                "line %zu: the key times of '%s' are out of order: key %zu, at %g s, follows one at "
                "%g s; sort the keys and export again",
                input->array->line, rtk_dae_name_of(s->node), i + 1, times[i], times[i - 1]);
        }
    }
    if (is_shareable && input->array->numbers) {
        reader->shared_times = times;
        reader->shared_times_source = input->array->numbers;
    }
    s->curve.keys = (rtk_key_times){.times = times, .count = input->rows};
    return true;
}

/* A channel on a whole transform may bring only some of its values, which the params then name. */
static bool match_members(rtk_dae_sampling *s, const rtk_dae_source *output) {
    if (output->rows != s->curve.keys.count || output->width >= s->kind->value_count) {
        return false;
    }
    s->curve.width = output->width;
    for (size_t i = 0; i < output->width; i++) {
        if (!rtk_dae_member_slot(s->kind, output->names[i], &s->curve.slots[i])) {
            return output->width == 1 && rtk_dae_member_slot(s->kind, "ANGLE", &s->curve.slots[0]);
        }
    }
    return true;
}

static bool match_output(rtk_dae_sampling *s, rtk_dae_source *output) {
    rtk_dae_curve *curve = &s->curve;
    bool is_whole = !curve->width;
    size_t wanted = is_whole ? s->kind->value_count : 1;
    if (rtk_dae_fit_source(output, curve->keys.count, wanted)) {
        curve->width = wanted;
        for (size_t i = 0; is_whole && i < wanted; i++) {
            curve->slots[i] = (uint8_t)i;
        }
        return true;
    }
    return (is_whole && match_members(s, output)) ||
           rtk_fail(
               s->reader->context, RTK_ERROR_MALFORMED,
               "line %zu: the counts disagree: the <%s> of '%s' has %zu key times and needs %zu values at "
               "each, but its OUTPUT holds %zu keys of %zu; export the file again",
               output->element->line, s->kind->name, rtk_dae_name_of(s->node), curve->keys.count, wanted,
               output->rows, output->width);
}

static bool read_values(rtk_dae_sampling *s, const rtk_dae_source *output) {
    rtk_dae_reader *reader = s->reader;
    rtk_dae_curve *curve = &s->curve;
    size_t count = curve->keys.count * curve->width;
    if (!rtk_dae_spend(reader, count, sizeof(double))) {
        return false;
    }
    if (output->stride == curve->width) {
        if (output->array->matrices) {
            curve->narrow_values = output->array->matrices + output->offset;
        } else {
            curve->values = output->array->numbers + output->offset;
        }
        return true;
    }
    double *values = rtk_arena_allocate(reader->context, &reader->scene->arena, count, sizeof *values);
    for (size_t i = 0; values && i < count; i++) {
        values[i] = rtk_dae_number_at(output, i / curve->width, i % curve->width);
    }
    curve->values = values;
    return values != NULL;
}

/* COLLADA 1.5 has an attribute for it. Before that, Maya's exporters put an element in the INPUT source. */
static rtk_dae_behaviour read_behaviour(rtk_dae_sampling *s, const rtk_dae_element *input,
                                        const char *attribute, const char *maya_element) {
    static const struct {
        const char *name;
        rtk_dae_behaviour meaning;
    } known[] = {{"CONSTANT", RTK_DAE_HOLD},      {"UNDEFINED", RTK_DAE_HOLD},
                 {"GRADIENT", RTK_DAE_GRADIENT},  {"LINEAR", RTK_DAE_GRADIENT},
                 {"CYCLE", RTK_DAE_CYCLE},        {"CYCLE_RELATIVE", RTK_DAE_CYCLE_RELATIVE},
                 {"OSCILLATE", RTK_DAE_OSCILLATE}};
    const char *name = rtk_dae_attribute_of(s->sampler, attribute);
    const rtk_dae_element *maya = name ? NULL : rtk_dae_descendant(input, maya_element);
    name = maya ? maya->text : name;
    if (!name || !*name) {
        return RTK_DAE_HOLD;
    }
    for (size_t i = 0; i < RTK_COUNT_OF(known); i++) {
        if (rtk_dae_spells(name, strlen(name), known[i].name)) {
            return known[i].meaning;
        }
    }
    rtk_dae_warn(s->reader, s->sampler, s->node, RTK_DAE_ABOUT_BEHAVIOUR,
                 "the %s '%s' is unknown, so the curve holds still beyond its keys; bake the animation",
                 attribute, name);
    return RTK_DAE_HOLD;
}

static bool moves(const rtk_dae_curve *curve) {
    for (size_t span = 0; span + 1 < curve->keys.count; span++) {
        bool is_bezier = curve->handles && curve->interpolations[span] == RTK_DAE_BEZIER;
        for (size_t i = 0; i < curve->width; i++) {
            const rtk_dae_handles *handles = is_bezier ? &curve->handles[span * curve->width + i] : NULL;
            double value = rtk_dae_key_value(curve, span + 1, i);
            if (value != rtk_dae_key_value(curve, span, i) ||
                (handles && (handles->out_value != value || handles->in_value != value))) {
                return true;
            }
        }
    }
    return false;
}

bool rtk_dae_is_driven(const rtk_dae_element *sampler) {
    return rtk_dae_input_element(sampler, "DRIVER") != NULL;
}

bool rtk_dae_read_sampler(rtk_dae_sampling *sampling) {
    rtk_dae_curve *curve = &sampling->curve;
    rtk_dae_source input;
    rtk_dae_source output;
    if (!open_required(sampling, "INPUT", &input) || !open_required(sampling, "OUTPUT", &output)) {
        return false;
    }
    if (!input.rows && !output.rows) {
        return true;
    }
    if (!read_times(sampling, &input) || !match_output(sampling, &output) ||
        !read_values(sampling, &output) || !rtk_dae_read_spans(sampling)) {
        return false;
    }
    curve->before = read_behaviour(sampling, input.element, "pre_behavior", "pre_infinity");
    curve->after = read_behaviour(sampling, input.element, "post_behavior", "post_infinity");
    curve->keys.moves = moves(curve);
    return true;
}
