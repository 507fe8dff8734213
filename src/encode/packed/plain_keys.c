/* Plain keys are each rounded on their own, on the coarsest grid that serves them all. They take more bytes
 * than the DST, but meet any goal that floats can, and keep a held pose exactly still. */
#include "encode/packed/grid.h"
#include "encode/packed/records.h"

enum {
    QUARTERS_TRIED = 10 /* of an octave; from there on, whole octaves */
};

static void set_key(const rtk_piece_task *task, const rtk_grid *grid, uint32_t c, uint32_t l, int32_t number,
                    rtk_grid_points *keys) {
    keys->numbers[c][l] = number;
    keys->values.channels[c][l] =
        rtk_plain_value(task->from[c], number, grid->scale) * task->quantiser_steps[c];
}

/* The lanes of a hold that runs into the segment's last anchor, and not from its first. */
static rtk_lane_mask lanes_held_to_end(uint32_t span, uint32_t holds) {
    uint32_t first = span - 1;
    while (first > 0 && holds >> first & 1) {
        first--;
    }
    return first == 0 && holds & 1 ? 0 : (1U << (span - 1)) - (1U << first);
}

/* Gives the number of the last anchor in each channel. False if it is not on the grid. */
static bool find_end(const rtk_piece_task *task, const rtk_grid *grid, int32_t numbers[4]) {
    for (uint32_t c = 0; c < grid->track->channel_count; c++) {
        double place = ((double)task->to[c] - task->from[c]) / grid->scale;
        if (fabs(place) > INT32_MAX || (int32_t)place != place) {
            return false;
        }
        numbers[c] = (int32_t)place;
    }
    return true;
}

static bool try_grid(const rtk_piece_task *task, const rtk_grid *grid, uint32_t holds,
                     rtk_grid_points *keys) {
    const rtk_goal *goal = &task->batch->goal;
    rtk_lane_mask to_end = lanes_held_to_end(task->span, holds);
    int32_t end[4] = {0};
    if ((to_end && !find_end(task, grid, end)) ||
        rtk_search_grid(goal, grid, &goal->aim, goal->lanes & ~holds & ~to_end, 0, keys)) {
        return false;
    }
    for (uint32_t c = 0; holds && c < goal->channel_count; c++) {
        for (uint32_t l = 0; l + 1 < task->span; l++) {
            if (to_end >> l & 1) {
                set_key(task, grid, c, l, end[c], keys);
            } else if (holds >> l & 1) {
                set_key(task, grid, c, l, l ? keys->numbers[c][l - 1] : 0, keys);
            }
        }
    }
    return !(holds && rtk_goal_misses(goal, &keys->values)) &&
           !rtk_key_batch_adopt(task->batch, &keys->values);
}

/* A cell of three leeways can still have a corner in the goal, with luck. */
static int coarsest_scale(const rtk_piece_task *task) {
    float heaviest = 0;
    for (uint32_t c = 0; c < task->batch->track->channel_count; c++) {
        heaviest = rtk_greater(task->weights[c], heaviest);
    }
    int code = rtk_power_below(3 / sqrtf(heaviest));
    return code > RTK_POWER_OF_ONE ? code : RTK_POWER_OF_ONE;
}

bool rtk_fit_plain_keys(const rtk_piece_task *task, uint32_t holds, rtk_piece *piece) {
    const rtk_track_plan *track = task->batch->track;
    int finest = RTK_POWER_OF_ONE - (int)track->octaves_below * RTK_POWERS_AN_OCTAVE;
    rtk_grid grid = {.track = track};
    memcpy(grid.origin, task->from, sizeof grid.origin);
    rtk_grid_points keys;
    int code = coarsest_scale(task);
    for (int tries = 0; code >= finest; code--, tries++) {
        grid.scale = rtk_power((uint32_t)code);
        if ((tries < QUARTERS_TRIED || code % RTK_POWERS_AN_OCTAVE == 0) &&
            try_grid(task, &grid, holds, &keys)) {
            break;
        }
    }
    bool is_met = code >= finest;
    if (!is_met) {
        rtk_round_to_grid(&grid, &task->batch->goal.exact, &keys);
        rtk_key_batch_adopt(task->batch, &keys.values);
    }
    *piece = (rtk_piece){.is_plain = true, .segment_scale = (uint8_t)(is_met ? code : finest)};
    for (uint32_t c = 0; c < track->channel_count; c++) {
        memcpy(piece->fields[c], keys.numbers[c], (task->span - 1) * sizeof(int32_t));
    }
    return is_met;
}
