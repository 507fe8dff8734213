/* Signed numbers, coded for the size that is expected of them. Sizes are levels: sixteenths of an octave. */
#ifndef RTK_RUNTIME_PACKED_ARCHIVE_NUMBERS_H
#define RTK_RUNTIME_PACKED_ARCHIVE_NUMBERS_H

#include "runtime/packed/archive/coder.h"

enum {
    RTK_LEVELS_AN_OCTAVE = 16,
    RTK_SIZE_CLASSES =
        16 /* a quarter of an octave each; larger numbers shed low bits to fall into the top four */
};

typedef struct rtk_number_model {
    rtk_symbol_model classes[RTK_SIZE_CLASSES];
} rtk_number_model;

static inline uint32_t rtk_magnitude(int32_t value) {
    return value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
}

/* About 16 log2(2 |value| + 1). */
static inline int32_t rtk_level(int32_t value) {
    uint64_t odd = 2 * (uint64_t)rtk_magnitude(value) + 1;
    int zeros = 63 - (int)rtk_highest_bit(odd);
    return (62 - zeros) * RTK_LEVELS_AN_OCTAVE + (int32_t)(odd << zeros >> 59);
}

/* Differences wrap, so that any two numbers have one. */
static inline int32_t rtk_wrapped_sum(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a + (uint32_t)b);
}
static inline int32_t rtk_wrapped_difference(int32_t a, int32_t b) {
    return (int32_t)((uint32_t)a - (uint32_t)b);
}

/* Symbols are equally likely, but for those from `count` on. */
void rtk_model_start_even(rtk_symbol_model *model, uint32_t count);
/* Symbols are the likelier the nearer they are to `peak`. */
void rtk_model_start_peaked(rtk_symbol_model *model, uint32_t peak);
void rtk_number_model_start(rtk_number_model *model);

int32_t rtk_code_number(rtk_coder *coder, rtk_number_model *model, int32_t expected_level, int32_t value);

/* Codes `value` as its difference from `guess`. `*level` is the expected size of that, and learns from it. */
int32_t rtk_code_near(rtk_coder *coder, rtk_number_model *model, int16_t *level, int32_t guess,
                      int32_t value);

#endif
