#include "runtime/packed/archive/numbers.h"

enum {
    ESCAPE = RTK_SYMBOLS - 1,
    MOST_SHED_BITS = 24
};

/* The magnitudes of each symbol: the least, and the raw bits that tell the others apart. */
static const uint8_t least_magnitudes[RTK_SYMBOLS] = {0,  1,  2,  3,  4,  5,  6,  8,
                                                      10, 12, 16, 24, 32, 48, 64, 128};
static const uint8_t extra_bits[RTK_SYMBOLS] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 3, 3, 4, 4, 6, 0};

static void start_from_weights(rtk_symbol_model *model, const uint32_t weights[RTK_SYMBOLS], uint16_t age) {
    uint64_t total = 0;
    for (int s = 0; s < RTK_SYMBOLS; s++) {
        total += weights[s];
    }
    uint64_t below = 0;
    for (uint32_t s = 0; s < RTK_SYMBOLS; below += weights[s++]) {
        model->starts[s] = (uint16_t)(s + below * (RTK_CERTAIN - RTK_SYMBOLS) / total);
    }
    model->starts[RTK_SYMBOLS] = RTK_CERTAIN;
    model->age = age;
}

void rtk_model_start_even(rtk_symbol_model *model, uint32_t count) {
    uint32_t weights[RTK_SYMBOLS];
    for (uint32_t s = 0; s < RTK_SYMBOLS; s++) {
        weights[s] = s < count;
    }
    start_from_weights(model, weights, 4);
}

void rtk_model_start_peaked(rtk_symbol_model *model, uint32_t peak) {
    uint32_t weights[RTK_SYMBOLS];
    for (uint32_t s = 0; s < RTK_SYMBOLS; s++) {
        weights[s] = RTK_CERTAIN / (8 + (s - peak) * (s - peak));
    }
    start_from_weights(model, weights, 16);
}

/* The chance of a magnitude of at least `least`: like an exponential's, but with a heavier tail. */
static uint32_t chance_from(uint32_t least, uint32_t size_class) {
    uint64_t scale = UINT64_C(12) * ((4 + size_class % 4) << size_class / 4) - 8;
    uint64_t chance = (scale << 16) / (scale + (uint64_t)8 * least);
    for (int squarings = 0; squarings < 3; squarings++) {
        chance = chance * chance >> 16;
    }
    return (uint32_t)chance;
}

void rtk_number_model_start(rtk_number_model *model) {
    for (uint32_t size_class = 0; size_class < RTK_SIZE_CLASSES; size_class++) {
        uint32_t weights[RTK_SYMBOLS];
        uint32_t beyond = 0;
        for (int s = ESCAPE; s >= 0; s--) {
            uint32_t chance = chance_from(least_magnitudes[s], size_class);
            weights[s] = chance - beyond + 128;
            beyond = chance;
        }
        start_from_weights(&model->classes[size_class], weights, 32);
    }
}

static uint32_t symbol_of(uint32_t magnitude) {
    uint32_t symbol = 0;
    for (int s = 1; s < RTK_SYMBOLS; s++) {
        symbol += magnitude >= least_magnitudes[s];
    }
    return symbol;
}

int32_t rtk_code_number(rtk_coder *coder, rtk_number_model *model, int32_t expected_level, int32_t value) {
    const int32_t highest = RTK_SIZE_CLASSES - 1 + 4 * MOST_SHED_BITS;
    int32_t quarters = expected_level >> 2;
    quarters &= ~(quarters >> 31);
    quarters = quarters < highest ? quarters : highest;
    int32_t octaves = (quarters - (RTK_SIZE_CLASSES - 4)) >> 2;
    uint32_t shed = (uint32_t)(octaves & ~(octaves >> 31)); /* a branch here would often be mispredicted */
    uint32_t magnitude = rtk_magnitude(value);
    uint32_t symbol = rtk_code_symbol(coder, &model->classes[(uint32_t)quarters - 4 * shed],
                                      coder->sink ? symbol_of(magnitude >> shed) : 0);
    if (symbol == ESCAPE) {
        uint32_t top = rtk_code_bits(coder, 5, rtk_highest_bit(magnitude | 1));
        magnitude = 1U << top | rtk_code_bits(coder, top, magnitude);
    } else {
        uint32_t least = (uint32_t)least_magnitudes[symbol] << shed;
        magnitude = least + rtk_code_bits(coder, extra_bits[symbol] + shed, magnitude - least);
    }
    uint32_t is_negative = rtk_code_bits(coder, magnitude != 0, value < 0);
    return (int32_t)((magnitude ^ (0 - is_negative)) + is_negative);
}

int32_t rtk_code_near(rtk_coder *coder, rtk_number_model *model, int16_t *level, int32_t guess,
                      int32_t value) {
    int32_t difference = rtk_code_number(coder, model, *level, rtk_wrapped_difference(value, guess));
    *level = (int16_t)((*level + rtk_level(difference)) >> 1);
    return rtk_wrapped_sum(guess, difference);
}
