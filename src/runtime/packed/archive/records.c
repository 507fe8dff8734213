/* Codes a record's fields. A coefficient's sign and low bits are noise, but its size is not: it follows the
 * coefficients before it, the same channel's past, and the record beside it. A linear predictor of the size's
 * logarithm picks the parameter of a Rice code. */
#include "runtime/packed/archive/records.h"

enum {
    LEVELS_A_POWER = RTK_LEVELS_AN_OCTAVE / RTK_POWERS_AN_OCTAVE,
    WEIGHT_BITS = 6,
    LONGEST_RUN = 16
};

/* A coefficient's expected level is a weighted sum of these, in 64ths. */
typedef struct predictor {
    int32_t previous, recent; /* in this record: the level before, and a running mean of those before that */
    int32_t usual, usual_previous;   /* in this channel's history: at this place and the one before */
    int32_t beside, beside_previous; /* in the record before: likewise */
    int32_t left;                    /* the level of the number of coefficients still to come */
    int32_t place;                   /* the level of the coefficient's own number */
    int32_t constant;
} predictor;

/* For the first coefficient, the second, and the rest. Fitted by least squares to motion capture. */
static const predictor predictors[3] = {{15, 15, 26, -7, 11, -7, 22, 0, -700},
                                        {29, 8, 13, 0, 9, -4, 18, 0, -1050},
                                        {20, 22, 10, 2, 9, -6, 7, 32, -2150}};

/* The coefficients up to the last that is not zero. All of them, whatever the span, is the last symbol. */
static uint32_t code_count(rtk_walk *walk, const rtk_record_context *context, const int32_t *coefficients) {
    uint32_t most = context->span - 1;
    uint32_t count = walk->coder.sink ? most : 0;
    while (count && !coefficients[count - 1]) {
        count--;
    }
    rtk_history *history = context->history;
    uint32_t expected =
        history->has_spectrum ? (3U * history->count + walk->last_count + 2) / 4 : walk->last_count;
    count = rtk_code_symbol(&walk->coder, &walk->models.counts[expected],
                            count == most ? (uint32_t)RTK_FIELDS : count);
    history->count = (uint8_t)(history->has_spectrum ? (history->count + count + 1) / 2 : count);
    walk->last_count = (uint8_t)count;
    return count < most ? count : most;
}

/* A Rice code in the raw bits: the high part of the folded value as a run of zeros, then its low bits. It is
 * nearly as short as a range-coded symbol, and much quicker. */
RTK_INLINE int32_t code_coefficient(rtk_coder *coder, int32_t expected_level, bool is_not_zero,
                                    int32_t coefficient) {
    uint32_t shed = (uint32_t)(expected_level & ~(expected_level >> 31)) / RTK_LEVELS_AN_OCTAVE;
    shed = rtk_at_most(shed, RTK_WIDEST_COEFFICIENT);
    uint32_t folded = rtk_folded(coefficient) - is_not_zero;
    uint32_t high = rtk_code_unary(coder, LONGEST_RUN, folded >> shed);
    folded = high < LONGEST_RUN ? high << shed | rtk_code_bits(coder, shed, folded)
                                : rtk_code_bits(coder, RTK_WIDEST_COEFFICIENT, folded);
    folded += is_not_zero;
    return (int32_t)(folded >> 1 ^ (0 - (folded & 1)));
}

/* The part of each coefficient's prediction that does not depend on this record. */
static void predict_from_others(const int16_t *usual, const int16_t *beside, uint32_t count,
                                int32_t sums[RTK_FIELDS]) {
    static const uint8_t small_levels[RTK_SPECTRUM] = {0,  24, 36, 44, 50, 54, 58, 62,
                                                       65, 67, 69, 71, 73, 75, 77, 79};
    for (uint32_t k = 0; k < count; k++) {
        const predictor *weights = &predictors[k < 2 ? k : 2];
        sums[k] = weights->usual * usual[k + 1] + weights->usual_previous * usual[k] +
                  weights->beside * beside[k + 1] + weights->beside_previous * beside[k] +
                  weights->left * small_levels[count - k] + weights->place * small_levels[k] +
                  weights->constant;
    }
}

void rtk_walk_coefficients(rtk_walk *walk, const rtk_record_context *context,
                           int32_t coefficients[RTK_MAX_SPAN]) {
    rtk_history *history = context->history;
    uint32_t count = code_count(walk, context, coefficients);
    int16_t scale_level = (int16_t)(context->segment_scale * LEVELS_A_POWER);
    int16_t usual[RTK_SPECTRUM];
    for (int k = 0; k < RTK_SPECTRUM; k++) {
        usual[k] =
            (int16_t)(history->has_spectrum ? history->spectrum[k] - scale_level : walk->last_spectrum[k]);
    }
    int32_t sums[RTK_FIELDS];
    predict_from_others(usual, walk->last_spectrum, count, sums);
    int16_t levels[RTK_SPECTRUM] = {0};
    int32_t previous = rtk_level(context->rise) + RTK_POWER_OF_ONE * LEVELS_A_POWER - scale_level;
    previous = previous > 0 ? previous : 0;
    int32_t recent = previous;
    levels[0] = (int16_t)previous;
    uint32_t early_end = count + 1 < context->span ? count : 0;
    rtk_coder coder = walk->coder; /* a copy can stay in registers */
    for (uint32_t k = 0; k < count; k++) {
        const predictor *weights = &predictors[k < 2 ? k : 2];
        int32_t expected = (sums[k] + weights->recent * recent + weights->previous * previous) >> WEIGHT_BITS;
        coefficients[k] = code_coefficient(&coder, expected, k + 1 == early_end, coefficients[k]);
        recent = (recent + previous) >> 1;
        previous = rtk_level(coefficients[k]);
        levels[k + 1] = (int16_t)previous;
    }
    walk->coder = coder;
    for (int k = 0; k < RTK_SPECTRUM; k++) {
        int lag = history->has_spectrum ? usual[k] - levels[k] : 0;
        history->spectrum[k] = (int16_t)(levels[k] + scale_level + lag - (lag >> 2));
    }
    history->has_spectrum = true;
    memcpy(walk->last_spectrum, levels, sizeof levels);
}

static int32_t guess_key(const int32_t *keys, uint32_t k, bool keeps_pace) {
    int32_t last = k > 0 ? keys[k - 1] : 0;
    return keeps_pace ? rtk_wrapped_sum(last, rtk_wrapped_difference(last, k > 1 ? keys[k - 2] : 0)) : last;
}

/* Each key is guessed to stay where the last was, or to keep its pace: whichever does better in this record.
 */
void rtk_walk_plain_keys(rtk_walk *walk, const rtk_record_context *context, int32_t keys[RTK_MAX_SPAN]) {
    int32_t saving = 0;
    for (uint32_t k = 0; walk->coder.sink && k + 1 < context->span; k++) {
        saving += rtk_level(rtk_wrapped_difference(keys[k], guess_key(keys, k, false))) -
                  rtk_level(rtk_wrapped_difference(keys[k], guess_key(keys, k, true)));
    }
    bool keeps_pace = rtk_code_bits(&walk->coder, 1, saving > 0);
    for (uint32_t k = 0; k + 1 < context->span; k++) {
        keys[k] = rtk_code_near(&walk->coder, &walk->models.plain_keys, &walk->plain_level,
                                guess_key(keys, k, keeps_pace), keys[k]);
    }
}
