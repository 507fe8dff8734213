/* The keys of FBX 6: one list of numbers and letters, which become the key runs of FBX 7. A key is its time
 * in ticks, its value, and one of L                    linear C s, C n             constant, showing its own
 * value or the next key's U TANGENT WEIGHTS    cubic TANGENT is a letter and its numbers. WEIGHTS is none or
 * more of: n or c alone, r or l with the weight on the right or on the next key's left, and a with both. The
 * format is undocumented; how many numbers follow each letter is as Samuli Raivio found for ufbx. */
#include "formats/fbx/legacy.h"

#include <float.h>

#define AUTOMATIC (RTK_FBX_KEY_TIME_INDEPENDENT | RTK_FBX_KEY_CLAMPED_PROGRESSIVELY)

typedef struct key_parser {
    rtk_fbx_reader *reader;
    const rtk_fbx_record *record;
    const rtk_fbx_curve_label *label;
    rtk_fbx_text rest;
    rtk_fbx_value next;
    bool has_next;
    char guessed_tangent; /* the letter of one whose meaning is not known for sure; 0: none */
    RTK_LIST(double) times;
    RTK_LIST(float) values;
    RTK_LIST(rtk_fbx_key_run) runs;
} key_parser;

static void advance(key_parser *in) {
    in->has_next = rtk_fbx_next_value(&in->reader->document, &in->rest, &in->next);
}

static bool fail_at_key(const key_parser *in, const char *cause) {
    return rtk_fail(in->reader->context, RTK_ERROR_MALFORMED,
                    "%s: key %zu of " RTK_FBX_LABEL_FORMAT " %s; " RTK_FBX_EXPORT_AGAIN,
                    rtk_fbx_place_of(&in->reader->document, in->record->name.start).text, in->times.count + 1,
                    RTK_FBX_SHOW_LABEL(in->label), cause);
}

static bool is_at_letter(const key_parser *in) {
    return in->has_next && in->next.text.length == 1;
}

/* 0 if none is next. */
static char take_letter(key_parser *in) {
    if (!is_at_letter(in)) {
        return 0;
    }
    char letter = *in->next.text.start;
    advance(in);
    return letter;
}

static bool take_numbers(key_parser *in, float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++, advance(in)) {
        if (!in->has_next || is_at_letter(in) || !rtk_fbx_is_number(&in->next)) {
            return fail_at_key(in, "lacks a number");
        }
        numbers[i] = fabs(in->next.real) <= FLT_MAX ? (float)in->next.real : NAN;
    }
    return true;
}

static bool take_tangent(key_parser *in, rtk_fbx_key_run *run) {
    static const struct {
        char letter;
        bool is_guess;
        uint8_t number_count;
        uint32_t flags;
    } kinds[] = {{'s', false, 2, RTK_FBX_KEY_USER}, {'b', false, 2, RTK_FBX_KEY_USER},
                 {'a', false, 0, AUTOMATIC},        {'t', true, 3, RTK_FBX_KEY_TCB},
                 {'p', true, 2, AUTOMATIC},         {'q', true, 2, AUTOMATIC},
                 {'d', true, 1, AUTOMATIC}};
    char letter = take_letter(in);
    for (size_t i = 0; i < RTK_COUNT_OF(kinds); i++) {
        if (kinds[i].letter == letter) {
            float unused[3];
            run->flags = RTK_FBX_KEY_CUBIC | kinds[i].flags;
            if (kinds[i].is_guess) {
                in->guessed_tangent = letter;
            }
            return take_numbers(in, kinds[i].flags == AUTOMATIC ? unused : run->data, kinds[i].number_count);
        }
    }
    return fail_at_key(in, "has an unknown kind of tangent");
}

static bool take_weight(key_parser *in, uint32_t *weight) {
    float share = 0;
    bool is_read = take_numbers(in, &share, 1);
    *weight = (uint32_t)lrint(fmin(fmax(share, 0), 1) * RTK_FBX_WHOLE_WEIGHT);
    return is_read;
}

/* A second group holds velocities, which change no value. */
static bool take_weights(key_parser *in, rtk_fbx_key_run *run) {
    rtk_fbx_key_run unused = {0};
    for (char letter; (letter = take_letter(in)); run = &unused) {
        bool has_out = letter == 'a' || letter == 'r';
        bool has_in = letter == 'a' || letter == 'l';
        if (!has_out && !has_in && letter != 'n' && letter != 'c') {
            return fail_at_key(in, "has an unknown kind of weight");
        }
        if ((has_out && !take_weight(in, &run->weight_out)) ||
            (has_in && !take_weight(in, &run->next_weight_in))) {
            return false;
        }
        run->flags |=
            (has_out ? RTK_FBX_KEY_WEIGHTED_OUT : 0U) | (has_in ? RTK_FBX_KEY_WEIGHTED_NEXT_IN : 0U);
    }
    return true;
}

static bool take_interpolation(key_parser *in, rtk_fbx_key_run *run) {
    switch (take_letter(in)) {
    case 'L':
        run->flags = RTK_FBX_KEY_LINEAR;
        return true;
    case 'C':
        run->flags = RTK_FBX_KEY_CONSTANT | (take_letter(in) == 'n' ? RTK_FBX_KEY_TAKES_NEXT : 0U);
        return true;
    case 'U':
        return take_tangent(in, run) && take_weights(in, run);
    default:
        return fail_at_key(in,
                           "has no known interpolation after its value, perhaps because of decimal commas");
    }
}

static bool take_key(key_parser *in) {
    rtk_context *context = in->reader->context;
    if (is_at_letter(in) || !rtk_fbx_is_number(&in->next) || !(fabs(in->next.real) < 0x1p63)) {
        return fail_at_key(in, "has no usable time");
    }
    double time = (double)in->next.integer / in->reader->ticks_per_second;
    if (in->times.count && time < in->times.items[in->times.count - 1]) {
        return fail_at_key(in, "is out of order, before the previous key");
    }
    advance(in);
    float value = 0;
    rtk_fbx_key_run run = {.end = (uint32_t)in->times.count};
    if (!take_numbers(in, &value, 1) || !take_interpolation(in, &run)) {
        return false;
    }
    rtk_fbx_key_run *last = in->runs.count ? &in->runs.items[in->runs.count - 1] : NULL;
    in->runs.count -= last && memcmp((const void *)last, (const void *)&run, sizeof run) == 0;
    run.end++;
    return RTK_PUSH(context, NULL, &in->runs, run) && RTK_PUSH(context, NULL, &in->values, value) &&
           RTK_PUSH(context, NULL, &in->times, time);
}

static void *keep(rtk_fbx_reader *reader, const void *items, size_t count, size_t size) {
    void *copy = rtk_arena_allocate(reader->context, &reader->scene->arena, count, size);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

/* Baked curves all have the times of the one before. */
static bool keep_keys(const key_parser *in, rtk_fbx_curve *curve) {
    rtk_fbx_reader *reader = in->reader;
    rtk_key_times *last = &reader->last_legacy_times;
    size_t count = in->times.count;
    bool repeats = last->count == count && memcmp((const void *)last->times, (const void *)in->times.items,
                                                  count * sizeof(double)) == 0;
    curve->keys =
        (rtk_key_times){.times = repeats ? last->times : keep(reader, in->times.items, count, sizeof(double)),
                        .count = count};
    curve->values = keep(reader, in->values.items, count, sizeof(float));
    curve->runs = keep(reader, in->runs.items, in->runs.count, sizeof(rtk_fbx_key_run));
    curve->run_count = in->runs.count;
    if (curve->keys.times && count > 1) {
        *last = curve->keys;
    }
    return curve->keys.times && curve->values && curve->runs;
}

bool rtk_fbx_read_legacy_keys(rtk_fbx_reader *reader, const rtk_fbx_record *channel,
                              const rtk_fbx_curve_label *label, rtk_fbx_curve *curve) {
    const rtk_fbx_record *record = rtk_fbx_child(channel, "Key");
    key_parser in = {.reader = reader, .record = record ? record : channel, .label = label};
    in.rest = record ? record->values : (rtk_fbx_text){"", 0};
    bool ok = true;
    for (advance(&in); ok && in.has_next;) {
        ok = take_key(&in);
    }
    rtk_fbx_value stated = rtk_fbx_child_value(&reader->document, channel, "KeyCount");
    if (ok && rtk_fbx_is_number(&stated) && stated.real != (double)in.times.count) {
        ok = rtk_fail(reader->context, RTK_ERROR_MALFORMED,
                      "%s: the counts in the curve for " RTK_FBX_LABEL_FORMAT
                      " disagree: it has %zu keys and a KeyCount of %g; " RTK_FBX_EXPORT_AGAIN,
                      rtk_fbx_place_of(&reader->document, channel->name.start).text,
                      RTK_FBX_SHOW_LABEL(label), in.times.count, stated.real);
    }
    if (ok && in.times.count) {
        ok = keep_keys(&in, curve);
    }
    if (ok && in.guessed_tangent && rtk_fbx_skips_frames(reader, curve)) {
        rtk_fbx_warn(reader, label->node,
                     RTK_FBX_LABEL_FORMAT " has FBX 6 tangents of kind '%c', which are only approximated "
                                          "between keys; export it as FBX 7, or bake the animation",
                     RTK_FBX_SHOW_LABEL(label), in.guessed_tangent);
    }
    rtk_release(reader->context, in.times.items);
    rtk_release(reader->context, in.values.items);
    rtk_release(reader->context, in.runs.items);
    return ok;
}
