/* All of a bundle that comes before its segment offsets. */
#include "runtime/packed/archive/syntax.h"

enum {
    ZERO_COMPONENT = RTK_SYMBOLS - 1,
    USUAL_QUANTISER = 144
};

typedef struct node_forms {
    uint8_t of[RTK_PROPERTIES][RTK_BUNDLE_NODES];
} node_forms;

static void find_forms(const uint8_t *data, node_forms *forms) {
    memset(forms, RTK_FORM_REST, sizeof *forms);
    const uint8_t *node = data + RTK_BUNDLE_HEAD_BYTES;
    for (rtk_form form = 0; form < RTK_FORMS; form++) {
        for (uint32_t i = 0; i < data[RTK_BUNDLE_COUNTS + form]; i++) {
            forms->of[rtk_form_property(form)][*node++] = (uint8_t)form;
        }
    }
}

/* Lists the nodes of each form in rising order. */
static bool walk_forms(rtk_walk *walk, uint32_t node_count, bool has_trs) {
    node_forms forms;
    find_forms(walk->data, &forms);
    for (uint32_t node = 0; node < node_count; node++) {
        for (int property = 0; property < (has_trs ? RTK_PROPERTIES : 1); property++) {
            uint8_t *form = &forms.of[property][node];
            *form = (uint8_t)rtk_code_symbol(&walk->coder, &walk->models.forms[property], *form);
        }
    }
    size_t end = RTK_BUNDLE_HEAD_BYTES;
    for (rtk_form form = 0; form < RTK_FORMS; form++) {
        size_t start = end;
        for (uint32_t node = 0; node < node_count; node++) {
            if (forms.of[rtk_form_property(form)][node] == form) {
                if (end >= walk->room) {
                    return false;
                }
                walk->data[end++] = (uint8_t)node;
            }
        }
        walk->data[RTK_BUNDLE_COUNTS + form] = (uint8_t)(end - start);
    }
    return true;
}

static int32_t code_with_bit_count(rtk_coder *coder, uint32_t bits, int32_t value) {
    if (!bits) {
        return 0;
    }
    int32_t magnitude = (int32_t)(1U << (bits - 1) | rtk_code_bits(coder, bits - 1, rtk_magnitude(value)));
    return rtk_code_bits(coder, 1, value < 0) ? -magnitude : magnitude;
}

/* A quaternion of four integers of `size` bytes each: the most bits that any has, then each against that. */
static void walk_direction(rtk_walk *walk, rtk_direction_kind kind, uint8_t *bytes, uint32_t size) {
    int32_t components[4];
    uint32_t all = 0;
    for (uint32_t c = 0; c < 4; c++) {
        components[c] = rtk_field_read(bytes, c * size * 8, size * 8);
        all |= rtk_magnitude(components[c]);
    }
    uint32_t most = rtk_code_symbol(&walk->coder, &walk->models.sizes[kind], rtk_bit_count(all));
    for (uint32_t c = 0; c < 4; c++) {
        uint32_t fewer =
            components[c] ? most - rtk_bit_count(rtk_magnitude(components[c])) : (uint32_t)ZERO_COMPONENT;
        fewer = rtk_code_symbol(&walk->coder, &walk->models.components[kind], fewer);
        rtk_field_write(bytes, c * size * 8, size * 8,
                        code_with_bit_count(&walk->coder, fewer < most ? most - fewer : 0, components[c]));
    }
}

static void walk_constants_and_centres(rtk_walk *walk) {
    const rtk_bundle *bundle = &walk->bundle;
    uint8_t *at = walk->data + bundle->constants;
    for (rtk_form form = RTK_FORM_ROTATION_I8; form <= RTK_FORM_ROTATION_I16; form++) {
        for (uint32_t i = 0; i < bundle->counts[form]; i++, at += rtk_form_bytes(form)) {
            walk_direction(walk, RTK_DIRECTION_CONSTANT, at, (uint32_t)rtk_form_bytes(form) / 4);
        }
    }
    for (; at < walk->data + bundle->centres; at++) { /* floats */
        *at = (uint8_t)rtk_code_bits(&walk->coder, 8, *at);
    }
    for (; at < walk->data + bundle->quantisers; at += RTK_CENTRE_BYTES) {
        walk_direction(walk, RTK_DIRECTION_CENTRE, at, 1);
    }
}

static void walk_quantisers_and_widths(rtk_walk *walk) {
    uint8_t *quantisers = walk->data + walk->bundle.quantisers;
    uint8_t *width = walk->data + walk->bundle.widths;
    uint16_t anchor_bytes = 0;
    uint8_t last_first = USUAL_QUANTISER;
    for (rtk_group group = {0}; rtk_group_next(walk->bundle.counts, &group);) {
        const uint8_t *first_row = quantisers;
        for (uint32_t row = 0; row < rtk_group_rows(&group); row++, width++) {
            for (uint32_t lane = 0; lane < rtk_row_lanes(&group, row); lane++, quantisers++) {
                int32_t guess = row ? first_row[lane] : last_first;
                int32_t level = (row ? 2 : 3) * RTK_LEVELS_AN_OCTAVE;
                *quantisers =
                    (uint8_t)rtk_wrapped_sum(guess, rtk_code_number(&walk->coder, &walk->models.quantisers,
                                                                    level, *quantisers - guess));
                last_first = row ? last_first : *quantisers;
            }
            uint32_t half =
                rtk_code_symbol(&walk->coder, &walk->models.widths, *width < 32 ? *width / 2U : 15);
            *width = (uint8_t)rtk_row_width(2 * half);
            anchor_bytes += (uint16_t)rtk_row_bytes(rtk_row_lanes(&group, row), *width);
        }
    }
    memcpy(walk->data + RTK_BUNDLE_ANCHOR_BYTES, &anchor_bytes, sizeof anchor_bytes);
    walk->bundle.anchor_bytes = anchor_bytes;
}

bool rtk_walk_descriptions(rtk_walk *walk, uint32_t node_count, bool has_trs) {
    if (walk->room < RTK_BUNDLE_HEAD_BYTES || !walk_forms(walk, node_count, has_trs)) {
        return false;
    }
    walk->bundle = rtk_bundle_at(walk->data, &walk->segmentation);
    if (walk->bundle.anchors > walk->room) {
        return false;
    }
    walk_constants_and_centres(walk);
    walk_quantisers_and_widths(walk);
    return true;
}
