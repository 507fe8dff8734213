#include "encode/packed/bit_allocation.h"

enum {
    MOST_SAVED = 3, /* bytes a record */
    FINER_SCALES = 6,
    CHOICES_A_SIZE = 2
};

typedef struct choice {
    float error;
    uint8_t segment_scale, allocation;
} choice;

/* For each number of bytes saved, the choices with the least squared error, best first. */
typedef struct shortlist {
    choice by_saving[MOST_SAVED + 1][CHOICES_A_SIZE];
} shortlist;

/* The squared error that each field is left with at each width. */
typedef struct field_errors {
    float at[RTK_WIDEST_COEFFICIENT + 1][RTK_LANES];
} field_errors;

static void find_field_errors(const rtk_spectrum *spectrum, uint8_t segment_scale,
                              field_errors *restrict errors) {
    *errors = (field_errors){0};
    float size = rtk_power(segment_scale);
    for (uint32_t c = 0; c < spectrum->channel_count; c++) {
        float weight = size * size * spectrum->task->batch->track->weights[c];
        float wanted[RTK_LANES];
        float whole[RTK_LANES];
        for (int k = 0; k < RTK_LANES; k++) {
            wanted[k] = spectrum->coefficients[c][k] / size;
            whole[k] = (float)(int32_t)(wanted[k] + copysignf(0.5F, wanted[k]));
        }
        for (uint32_t width = 0; width <= RTK_WIDEST_COEFFICIENT; width++) {
#pragma GCC unroll 1
            for (int k = 0; k < RTK_LANES; k++) {
                float miss = wanted[k] - rtk_held_in_field(whole[k], width);
                errors->at[width][k] += miss * miss * weight;
            }
        }
    }
}

static void offer(choice best[CHOICES_A_SIZE], choice offered) {
    for (int i = 0; i < CHOICES_A_SIZE; i++) {
        if (offered.error < best[i].error) {
            choice displaced = best[i];
            best[i] = offered;
            offered = displaced;
        }
    }
}

static shortlist list_choices(const rtk_spectrum *spectrum, uint8_t coarsest, int size) {
    shortlist list;
    for (int i = 0; i < (MOST_SAVED + 1) * CHOICES_A_SIZE; i++) {
        list.by_saving[i / CHOICES_A_SIZE][i % CHOICES_A_SIZE] = (choice){.error = INFINITY};
    }
    int first = 0;
    while (rtk_record_bytes[first] < size - MOST_SAVED) {
        first++;
    }
    for (int segment_scale = coarsest; segment_scale >= coarsest - FINER_SCALES; segment_scale--) {
        field_errors errors;
        find_field_errors(spectrum, (uint8_t)segment_scale, &errors);
        for (int allocation = first; allocation < RTK_BIT_ALLOCATIONS && rtk_record_bytes[allocation] <= size;
             allocation++) {
            float error = 0;
            for (int k = 0; k < RTK_FIELDS; k++) {
                error += errors.at[rtk_bit_allocations[allocation].widths[k]][k];
            }
            offer(list.by_saving[size - rtk_record_bytes[allocation]],
                  (choice){error, (uint8_t)segment_scale, (uint8_t)allocation});
        }
    }
    return list;
}

/* Replaces `found` with the first choice that meets the goal. */
static bool try_choices(const rtk_spectrum *spectrum, const choice choices[CHOICES_A_SIZE],
                        rtk_rounded_spectrum *found) {
    float most_excess = spectrum->task->batch->plan->tuning.most_excess;
    for (int i = 0; i < CHOICES_A_SIZE && choices[i].error < INFINITY; i++) {
        rtk_rounded_spectrum tried;
        if (rtk_spectrum_round(spectrum, choices[i].segment_scale, choices[i].allocation, most_excess,
                               &tried)) {
            *found = tried;
            return true;
        }
    }
    return false;
}

rtk_rounded_spectrum rtk_narrow_allocation(const rtk_spectrum *spectrum,
                                           const rtk_rounded_spectrum *rounded) {
    rtk_piece piece = rtk_piece_from(rounded);
    int size = rtk_record_bytes[rtk_piece_code(&spectrum->task->batch->plan->allocations, &piece)];
    shortlist list = list_choices(spectrum, rounded->segment_scale, size);
    rtk_rounded_spectrum found = *rounded;
    int saved = 0;
    while (saved < MOST_SAVED && try_choices(spectrum, list.by_saving[saved + 1], &found)) {
        saved++;
    }
    if (!saved) {
        try_choices(spectrum, list.by_saving[0], &found);
    }
    return found;
}
