/* In the runtime profile, a record costs only the size of its bit allocation. So each allocation is given the
 * finest segment scale that it has room for, or one that cuts a few coefficients short, and the squared error
 * of that is worked out without leaving the transform (Parseval's theorem). From the smallest size up, those
 * with the least error are tried against the goal. */
#include "encode/packed/bit_allocation.h"

/* In unit scales. A finer one would not lower the error that counts, and a coarser seldom meets a goal. */
#define FINEST_SCALE 0.125F
#define COARSEST_SCALE 1.2F
/* The mean squared errors, in limits, that cutting one coefficient short may add. */
#define SMALL_CUT 0.01F
#define LARGE_CUT 0.04F

enum {
    TRIES_A_SIZE = 2
};

void rtk_allocation_table_build(rtk_allocation_table *table) {
    for (int code = 0; code < RTK_BIT_ALLOCATIONS; code++) {
        rtk_allocation_block *block = &table->blocks[code / RTK_LANES];
        int l = code % RTK_LANES;
        for (int k = 0; k < RTK_FIELDS; k++) {
            float range = (float)(1 << rtk_bit_allocations[code].widths[k] >> 1);
            block->range[k][l] = range;
            block->per_positive[k][l] = range > 1 ? 1 / (range - 0.5F) : 0;
            block->per_negative[k][l] = range > 0 ? 1 / (range + 0.5F) : 0;
        }
    }
}

/* The most that each field must reach on either side of zero, in any channel. */
typedef struct peaks {
    float positive[RTK_LANES], negative[RTK_LANES];
} peaks;

/* A coefficient may be cut short by as much as makes a mean squared error of `cut`. */
static void find_peaks(const rtk_spectrum *spectrum, float cut, peaks *restrict found) {
    *found = (peaks){0};
    for (uint32_t c = 0; c < spectrum->channel_count; c++) {
        float slack = sqrtf(cut / spectrum->weights[c]);
        RTK_EACH_LANE(k) {
            float coefficient = spectrum->coefficients.channels[c][k];
            found->positive[k] = rtk_greater(coefficient - slack, found->positive[k]);
            found->negative[k] = rtk_greater(-coefficient - slack, found->negative[k]);
        }
    }
}

/* The least segment scale that is at least `value`, and then `coarser` codes on. */
static float scale_above(float value, int32_t coarser) {
    const int32_t code = 1 << 21; /* in a float's bits */
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return rtk_float_from_bits((uint32_t)(((bits + code - 1) & -code) + coarser * code));
}

typedef struct choices {
    float errors[RTK_BIT_ALLOCATIONS], scales[RTK_BIT_ALLOCATIONS];
} choices;

static void rate_scales(const rtk_allocation_block *block, const rtk_spectrum *spectrum, const peaks *reach,
                        int32_t coarser, float *restrict least_errors, float *restrict best_scales) {
    float scales[RTK_LANES] = {0};
    for (uint32_t k = 0; k < spectrum->length; k++) {
        RTK_EACH_LANE(l) {
            scales[l] = rtk_greater(rtk_greater(reach->positive[k] * block->per_positive[k][l],
                                                reach->negative[k] * block->per_negative[k][l]),
                                    scales[l]);
        }
    }
    float units[RTK_LANES];
    float errors[RTK_LANES] = {0};
    float least = rtk_greater(spectrum->unit_scale * FINEST_SCALE, rtk_power(RTK_POWERS_AN_OCTAVE));
    RTK_EACH_LANE(l) {
        scales[l] = rtk_lesser(rtk_greater(scales[l], least), rtk_power(UINT8_MAX - RTK_POWERS_AN_OCTAVE));
    }
    RTK_EACH_LANE(l) {
        scales[l] = scale_above(scales[l], coarser);
        units[l] = 1 / scales[l];
    }
    for (uint32_t k = 0; k < spectrum->length; k++) {
        for (uint32_t c = 0; c < spectrum->channel_count; c++) {
            float coefficient = spectrum->coefficients.channels[c][k];
            float weight = spectrum->weights[c];
            RTK_EACH_LANE(l) {
                float wanted = coefficient * units[l];
                float miss = wanted - (float)rtk_quantise(wanted, block->range[k][l], 0.5F);
                errors[l] += miss * miss * weight;
            }
        }
    }
    RTK_EACH_LANE(l) {
        float error = errors[l] * scales[l] * scales[l];
        float scale = scales[l];
        float before = best_scales[l];
        best_scales[l] = error < least_errors[l] ? scale : before;
        least_errors[l] = rtk_lesser(error, least_errors[l]);
    }
}

RTK_VECTORISED static void rate_block(const rtk_allocation_table *table, const rtk_spectrum *spectrum,
                                      size_t block, choices *restrict rated) {
    float *errors = rated->errors + block * RTK_LANES;
    float *scales = rated->scales + block * RTK_LANES;
    RTK_EACH_LANE(l) {
        errors[l] = INFINITY;
        scales[l] = 1;
    }
    peaks reach;
    find_peaks(spectrum, SMALL_CUT, &reach);
    rate_scales(&table->blocks[block], spectrum, &reach, 0, errors, scales);
    rate_scales(&table->blocks[block], spectrum, &reach, 1, errors, scales);
    find_peaks(spectrum, LARGE_CUT, &reach);
    rate_scales(&table->blocks[block], spectrum, &reach, 0, errors, scales);
}

/* The first allocation with the bits that the coefficients need at a scale too coarse to serve. */
static int first_worth_rating(const rtk_spectrum *spectrum) {
    peaks reach;
    find_peaks(spectrum, 0, &reach);
    float unit = 1 / (COARSEST_SCALE * spectrum->unit_scale);
    float bits = 0;
    for (uint32_t k = 0; k < spectrum->length; k++) {
        bits += rtk_greater(rtk_rough_log2(2 * unit * rtk_greater(reach.positive[k], reach.negative[k])), 0);
    }
    int bytes = rtk_clamp_to_int(bits / 8, 1, UINT8_MAX);
    int code = 0;
    while (code < RTK_BIT_ALLOCATIONS && rtk_record_bytes[code] < bytes) {
        code++;
    }
    return code;
}

static bool try_allocation(const rtk_allocation_table *table, const rtk_spectrum *spectrum, int code,
                           float scale, rtk_piece *piece) {
    rtk_quantisation how = {.segment_scale = rtk_power_below(scale), .rounding = 0.5F};
    for (uint32_t k = 0; k < spectrum->length; k++) {
        for (uint32_t c = 0; c < 4; c++) {
            how.range.channels[c][k] = table->blocks[code / RTK_LANES].range[k][code % RTK_LANES];
        }
    }
    return rtk_fit_coefficients(spectrum, &how, piece);
}

bool rtk_fit_smallest_allocation(const rtk_allocation_table *table, const rtk_spectrum *spectrum,
                                 rtk_piece *piece) {
    choices rated;
    int first = first_worth_rating(spectrum);
    for (int rated_end = first - first % RTK_LANES, end = first; first < RTK_BIT_ALLOCATIONS; first = end) {
        while (end < RTK_BIT_ALLOCATIONS && rtk_record_bytes[end] == rtk_record_bytes[first]) {
            end++;
        }
        for (; rated_end < end; rated_end += RTK_LANES) {
            rate_block(table, spectrum, (size_t)rated_end / RTK_LANES, &rated);
        }
        for (int tries = 0; tries < TRIES_A_SIZE; tries++) {
            int best = first;
            for (int code = first; code < end; code++) {
                best = rated.errors[code] < rated.errors[best] ? code : best;
            }
            if (!(rated.errors[best] <= spectrum->task->batch->plan->tuning.most_error)) {
                break;
            }
            if (try_allocation(table, spectrum, best, rated.scales[best], piece)) {
                return true;
            }
            rated.errors[best] = INFINITY;
        }
    }
    return false;
}
