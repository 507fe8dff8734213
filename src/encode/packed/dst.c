/* Between two anchors, a channel is a straight line plus a discrete sine transform (DST-I) of what is left,
 * as in Jain's "A Fast Karhunen-Loeve Transform for a Class of Random Processes" (1976).
 *
 * Rounding the coefficients gives the least squared error, but the goal limits the worst key. So a rounding
 * that misses is repaired: each key that misses pulls the target towards its goal, and the target is rounded
 * again. The pulls add up, as the multipliers of a dual ascent do, and tip first the coefficients whose
 * rounding was closest. */
#include "encode/packed/dst.h"

/* How far past the half a coefficient of 1 may be. Moving a larger one saves fewer bits, and so must cost
 * less. */
#define WORTH_TRIMMING 0.35F

/* Adds the transform of `values` in `lanes`, times each channel's factor. The basis is symmetric, so its rows
 * serve both for this and for the way back. */
static void add_transform(const rtk_piece_task *task, const rtk_lane_values *values, rtk_lane_mask lanes,
                          const float factors[4], rtk_lane_values *restrict sums) {
    float unit = 2 / (RTK_DST_UNIT * INT16_MAX * INT16_MAX * (float)task->span);
    for (; lanes; lanes &= lanes - 1) {
        uint32_t lane = rtk_lowest_bit(lanes);
        const int16_t *basis = rtk_dst_basis_at(task->span, lane + 1);
        float sines[RTK_LANES];
        RTK_EACH_LANE(k) {
            sines[k] = (float)basis[k] * unit;
        }
        for (uint32_t c = 0; c < task->batch->goal.channel_count; c++) {
            float value = values->channels[c][lane] * factors[c];
            RTK_EACH_LANE(k) {
                sums->channels[c][k] += value * sines[k];
            }
        }
    }
}

static void find_progress(uint32_t span, float progress[RTK_LANES]) {
    RTK_EACH_LANE(l) {
        progress[l] = rtk_progress((float)l + 1, span);
    }
}

RTK_VECTORISED static void transform(const rtk_piece_task *task, rtk_spectrum *restrict spectrum) {
    const rtk_goal *goal = &task->batch->goal;
    *spectrum = (rtk_spectrum){.task = task, .channel_count = goal->channel_count, .length = task->span - 1};
    find_progress(task->span, spectrum->progress);
    rtk_lane_values residuals;
    float weight = 0;
    for (uint32_t c = 0; c < goal->channel_count; c++) {
        RTK_EACH_LANE(l) {
            float line = rtk_dst_value(task->from[c], task->to[c], spectrum->progress[l], 0, 0);
            residuals.channels[c][l] = goal->aim.channels[c][l] / task->quantiser_steps[c] - line;
        }
        spectrum->weights[c] = task->weights[c] * (float)task->span / (2 * (float)spectrum->length);
        weight += spectrum->weights[c];
    }
    spectrum->unit_scale =
        sqrtf(12 / (weight * (float)spectrum->length)); /* a uniform error's variance is 1/12 */
    add_transform(task, &residuals, goal->lanes, (const float[4]){1, 1, 1, 1}, &spectrum->coefficients);
}

void rtk_transform_segment(const rtk_piece_task *task, rtk_spectrum *spectrum) {
    transform(task, spectrum);
}

/* What the sampler will make of the piece, whose coefficients from `length` on are zero. */
static void synthesise(const rtk_piece_task *task, const float *progress, const rtk_piece *piece,
                       uint32_t length, rtk_lane_values *restrict values) {
    float scale = rtk_power(piece->segment_scale);
    const int16_t *basis = rtk_dst_basis_at(task->span, 1);
    for (uint32_t c = 0; c < task->batch->goal.channel_count; c++) {
        uint32_t sums[RTK_LANES] = {0};
        for (size_t k = 0; k < length; k++) {
            int16_t coefficient = (int16_t)piece->fields[c][k];
            RTK_EACH_LANE(l) {
                sums[l] += (uint32_t)(coefficient * basis[k * RTK_LANES + (size_t)l]);
            }
        }
        RTK_EACH_LANE(l) {
            values->channels[c][l] =
                rtk_dst_value(task->from[c], task->to[c], progress[l], (int32_t)sums[l], scale) *
                task->quantiser_steps[c];
        }
    }
}

RTK_VECTORISED static void draw_line(const rtk_piece_task *task, const rtk_piece *piece,
                                     rtk_lane_values *values) {
    float progress[RTK_LANES];
    find_progress(task->span, progress);
    synthesise(task, progress, piece, 0, values);
}

bool rtk_fit_straight_line(const rtk_piece_task *task, rtk_piece *piece) {
    *piece = (rtk_piece){.segment_scale = RTK_POWER_OF_ONE};
    rtk_lane_values values = {0};
    draw_line(task, piece, &values);
    return !rtk_goal_misses(&task->batch->goal, &values) && !rtk_key_batch_adopt(task->batch, &values);
}

/* Returns how many coefficients there are up to the last that is not zero in any channel. */
static uint32_t round_target(const rtk_lane_values *target, uint32_t channel_count,
                             const rtk_quantisation *how, rtk_piece *restrict piece) {
    rtk_lane_mask used = 0;
    for (uint32_t c = 0; c < channel_count; c++) {
        RTK_EACH_LANE(k) {
            int32_t whole = rtk_quantise(target->channels[c][k], how->range.channels[c][k], how->rounding);
            piece->fields[c][k] = whole;
            used |= rtk_lane_bit(k) & (0U - (whole != 0));
        }
    }
    return rtk_bit_count(used);
}

RTK_VECTORISED static bool repair(const rtk_spectrum *spectrum, const rtk_quantisation *how,
                                  rtk_piece *restrict piece, rtk_lane_values *restrict values) {
    const rtk_piece_task *task = spectrum->task;
    float factors[4] = {0};
    float unit = 1 / rtk_power(how->segment_scale);
    rtk_lane_values target;
    for (uint32_t c = 0; c < spectrum->channel_count; c++) {
        factors[c] = unit / task->quantiser_steps[c];
        RTK_EACH_LANE(k) {
            target.channels[c][k] = spectrum->coefficients.channels[c][k] * unit;
        }
    }
    uint32_t rounds = task->batch->plan->tuning.repairs;
    for (uint32_t round = 0, spent = 0; spent <= rounds; round++) {
        synthesise(task, spectrum->progress, piece,
                   round_target(&target, spectrum->channel_count, how, piece), values);
        rtk_lane_values pull;
        rtk_lane_mask misses = rtk_goal_pull(&task->batch->goal, values, &pull);
        if (!misses) {
            return true;
        }
        uint32_t count = rtk_count_lanes(misses);
        spent += count * count;
        add_transform(task, &pull, misses, factors, &target);
    }
    return false;
}

/* Spends what room the goal has left on moving coefficients towards zero, the last ones first. */
RTK_VECTORISED static void trim(const rtk_spectrum *spectrum, rtk_piece *restrict piece,
                                rtk_lane_values *restrict values) {
    float unit = 1 / rtk_power(piece->segment_scale);
    for (uint32_t i = spectrum->length * spectrum->channel_count; i--;) {
        uint32_t c = i % spectrum->channel_count;
        uint32_t k = i / spectrum->channel_count;
        int32_t whole = piece->fields[c][k];
        float size = fabsf((float)whole);
        float past_half = fabsf(spectrum->coefficients.channels[c][k]) * unit - (size - 0.5F);
        if (!whole || past_half * size * size > WORTH_TRIMMING) {
            continue;
        }
        rtk_lane_values tried = {0};
        piece->fields[c][k] = whole < 0 ? whole + 1 : whole - 1;
        synthesise(spectrum->task, spectrum->progress, piece, spectrum->length, &tried);
        if (rtk_goal_misses(&spectrum->task->batch->goal, &tried)) {
            piece->fields[c][k] = whole;
        } else {
            *values = tried;
        }
    }
}

bool rtk_fit_coefficients(const rtk_spectrum *spectrum, const rtk_quantisation *how, rtk_piece *piece) {
    rtk_key_batch *batch = spectrum->task->batch;
    *piece = (rtk_piece){.segment_scale = how->segment_scale};
    rtk_lane_values values = {0};
    if (!repair(spectrum, how, piece, &values)) {
        return false;
    }
    if (!rtk_pays_for_widths(batch->plan)) {
        trim(spectrum, piece, &values);
    }
    return !rtk_key_batch_adopt(batch, &values);
}
