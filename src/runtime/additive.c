#include "runtime/additive.h"

#include "portable/utf8.h"
#include "runtime/floats.h"
#include "runtime/scalars.h"

static uint32_t reference_form_of(uint8_t forms, uint32_t channel) {
    return (uint32_t)forms >> (RTK_REFERENCE_FORM_BITS * channel) & 3;
}

/* Moves `*stored` past the node's values. */
static const char *check_reference_node(uint8_t forms, const uint8_t **stored, const uint8_t *end) {
    for (uint32_t channel = 0; channel <= RTK_REFERENCE_CHANNELS; channel++) {
        uint32_t form = reference_form_of(forms, channel);
        if (form > (channel < RTK_REFERENCE_CHANNELS ? RTK_REFERENCE_STORED : RTK_REFERENCE_UNUSED)) {
            return "a reference pose of an unknown form";
        }
        if (form != RTK_REFERENCE_STORED) {
            continue;
        }
        if (rtk_reference_bytes(channel) > (size_t)(end - *stored)) {
            return "a reference pose that ends too soon";
        }
        if (!(channel == 0 ? rtk_are_unit_quaternions(*stored, 1) : rtk_are_finite(*stored, 3))) {
            return "a bad number in a reference pose";
        }
        *stored += rtk_reference_bytes(channel);
    }
    return NULL;
}

const char *rtk_additive_read(rtk_clip *clip, const rtk_section *section) {
    if (section->size <= clip->node_count) {
        return "a reference pose that ends too soon";
    }
    const uint8_t *forms = section->body + 1;
    const uint8_t *stored = forms + clip->node_count;
    const uint8_t *end = section->body + section->size;
    for (uint32_t node = 0; node < clip->node_count; node++) {
        const char *fault = check_reference_node(forms[node], &stored, end);
        if (fault) {
            return fault;
        }
    }
    uint8_t kind = section->body[0];
    size_t name_bytes = (size_t)(end - stored);
    if (kind < RTK_ADDITIVE_FIRST || kind > RTK_ADDITIVE_CLIP || memchr(stored, 0, name_bytes) != end - 1 ||
        !rtk_utf8_is_valid(stored, name_bytes)) {
        return "a reference pose of a bad kind or name";
    }
    clip->info.additive = (rtk_additive)kind;
    return NULL;
}

/* The section is the first after the clip's own. */
rtk_reference_cursor rtk_reference_begin(const rtk_clip *clip) {
    const uint8_t *forms = rtk_section_at(clip->internal.extras.of.sections).body + 1;
    return (rtk_reference_cursor){&clip->internal.tracks, forms, forms + clip->node_count, 0};
}

static inline const uint8_t *take_reference(rtk_reference_cursor *cursor, uint32_t channel,
                                            const uint8_t *rests) {
    uint32_t form = reference_form_of(cursor->forms[cursor->node], channel);
    if (form != RTK_REFERENCE_STORED) {
        return form == RTK_REFERENCE_REST ? rests + cursor->node * rtk_reference_bytes(channel) : NULL;
    }
    cursor->stored += rtk_reference_bytes(channel);
    return cursor->stored - rtk_reference_bytes(channel);
}

void rtk_reference_next(rtk_reference_cursor *cursor, const uint8_t *channels[RTK_REFERENCE_CHANNELS]) {
    channels[0] = take_reference(cursor, 0, cursor->tracks->rest_rotations);
    channels[1] = take_reference(cursor, 1, cursor->tracks->rest_translations);
    channels[2] = take_reference(cursor, 2, cursor->tracks->rest_scales);
    cursor->node++;
}

static rtk_reference_cursor reference_cursor_at(const rtk_clip *clip, uint32_t node) {
    rtk_reference_cursor cursor = rtk_reference_begin(clip);
    const uint8_t *skipped[RTK_REFERENCE_CHANNELS];
    while (cursor.node < node) {
        rtk_reference_next(&cursor, skipped);
    }
    return cursor;
}

const char *rtk_additive_reference_name(const rtk_clip *clip) {
    if (clip->info.additive == RTK_ADDITIVE_CLIP) {
        return (const char *)reference_cursor_at(clip, clip->node_count).stored;
    }
    return clip->info.additive == RTK_ADDITIVE_FIRST ? "first" : clip->info.additive ? "rest" : NULL;
}

static void subtract_rotation(const uint8_t *reference, float q[4]) {
    float difference[4] = {0, 0, 0, 1};
    if (reference) {
        float r[4];
        memcpy(r, reference, sizeof r);
        /* Paired so that a rotation equal to its reference gives exactly no turn. */
        difference[0] = (r[3] * q[0] - r[0] * q[3]) + (r[2] * q[1] - r[1] * q[2]);
        difference[1] = (r[3] * q[1] - r[1] * q[3]) + (r[0] * q[2] - r[2] * q[0]);
        difference[2] = (r[3] * q[2] - r[2] * q[3]) + (r[1] * q[0] - r[0] * q[1]);
        difference[3] = (r[3] * q[3] + r[0] * q[0]) + (r[1] * q[1] + r[2] * q[2]);
    }
    memcpy(q, difference, sizeof difference);
}

static void subtract_next_node(rtk_reference_cursor *cursor, float rotation[4], float *translation,
                               float *scale) {
    const uint8_t *reference[RTK_REFERENCE_CHANNELS];
    rtk_reference_next(cursor, reference);
    subtract_rotation(reference[0], rotation);
    for (size_t i = 0; translation && i < 3; i++) {
        translation[i] =
            reference[1]
                ? rtk_saturate((double)translation[i] - rtk_read_f32(reference[1] + i * sizeof(float)))
                : 0;
    }
    for (size_t i = 0; scale && i < 3; i++) {
        double divisor = reference[2] ? rtk_read_f32(reference[2] + i * sizeof(float)) : 0;
        scale[i] = divisor != 0 ? rtk_saturate(scale[i] / divisor) : 1;
    }
}

void rtk_additive_subtract(const rtk_clip *clip, const rtk_pose *pose) {
    rtk_reference_cursor cursor = rtk_reference_begin(clip);
    for (size_t node = 0; node < clip->node_count; node++) {
        subtract_next_node(&cursor, pose->rotations[node],
                           pose->translations ? pose->translations[node] : NULL,
                           pose->scales ? pose->scales[node] : NULL);
    }
}

void rtk_additive_subtract_node(const rtk_clip *clip, uint32_t node, rtk_transform *transform) {
    rtk_reference_cursor cursor = reference_cursor_at(clip, node);
    subtract_next_node(&cursor, transform->rotation, transform->translation, transform->scale);
}
