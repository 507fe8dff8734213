/* The nearest point of a grid may miss a goal that another corner of the same cell meets, since a goal is
 * neither round nor centred on its aim. Trying them all allows a coarser grid. */
#include "encode/packed/grid.h"

#define LARGEST_NUMBER (INT32_MAX - 1.0)

/* Gives the nearest points, and in each channel the next nearest. */
RTK_VECTORISED static void find_cell(const rtk_grid *grid, const rtk_lane_values *wanted,
                                     rtk_grid_points *restrict nearest, rtk_grid_points *restrict next) {
    *nearest = *next = (rtk_grid_points){0};
    float scale = grid->scale;
    for (uint32_t c = 0; c < grid->track->channel_count; c++) {
        float step = rtk_quantiser_step(grid->track->property, grid->track->quantisers[c]);
        int32_t origin = grid->origin[c];
        double places[RTK_LANES];
        RTK_EACH_LANE(l) {
            double place = (wanted->channels[c][l] / (double)step - origin) / scale;
            place = place > -LARGEST_NUMBER ? place : -LARGEST_NUMBER;
            places[l] = place < LARGEST_NUMBER ? place : LARGEST_NUMBER;
        }
        RTK_EACH_LANE(l) {
            int32_t number = (int32_t)(places[l] + copysign(0.5, places[l]));
            float rest = (float)(places[l] - number);
            int32_t other = number + (rest > 0) - (rest < 0);
            nearest->numbers[c][l] = number;
            nearest->values.channels[c][l] = rtk_plain_value(origin, number, scale) * step;
            next->numbers[c][l] = other;
            next->values.channels[c][l] = rtk_plain_value(origin, other, scale) * step;
        }
    }
}

void rtk_round_to_grid(const rtk_grid *grid, const rtk_lane_values *wanted, rtk_grid_points *nearest) {
    rtk_grid_points next;
    find_cell(grid, wanted, nearest, &next);
}

static void copy_channel(const rtk_grid_points *from, uint32_t c, rtk_lane_mask lanes, rtk_grid_points *to) {
    for (; lanes; lanes &= lanes - 1) {
        uint32_t l = rtk_lowest_bit(lanes);
        to->numbers[c][l] = from->numbers[c][l];
        to->values.channels[c][l] = from->values.channels[c][l];
    }
}

void rtk_copy_grid_lanes(const rtk_grid_points *from, rtk_lane_mask lanes, rtk_grid_points *to) {
    for (uint32_t c = 0; c < 4; c++) {
        copy_channel(from, c, lanes, to);
    }
}

rtk_lane_mask rtk_search_grid(const rtk_goal *goal, const rtk_grid *grid, const rtk_lane_values *wanted,
                              rtk_lane_mask lanes, rtk_lane_mask tied, rtk_grid_points *found) {
    /* Bit c: channel c takes its next nearest value. The nearer corners come first. */
    static const uint8_t corners[] = {0, 1, 2, 4, 3, 5, 6, 7, 8, 9, 10, 12};
    rtk_grid_points next;
    find_cell(grid, wanted, found, &next);
    for (size_t i = 0; lanes && i < RTK_COUNT_OF(corners) && !(corners[i] >> goal->channel_count); i++) {
        rtk_lane_values tried;
        for (uint32_t c = 0; c < 4; c++) {
            const rtk_grid_points *from = corners[i] >> c & 1 ? &next : found;
            memcpy(tried.channels[c], from->values.channels[c], sizeof tried.channels[c]);
        }
        rtk_lane_mask misses = rtk_goal_misses(goal, &tried);
        rtk_lane_mask met = lanes & ~misses & ~(misses & tied ? tied : 0);
        for (uint32_t c = 0; c < 4; c++) {
            copy_channel(&next, c, corners[i] >> c & 1 ? met : 0, found);
        }
        lanes &= ~met;
    }
    return lanes;
}
