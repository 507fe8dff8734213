/* In each lane, a goal is an intersection of ellipsoids in the space of the channels. The aim is the damped
 * least-squares point of its constraints, and a pull is a step down the gradient of those that are broken. */
#include "encode/packed/goal.h"

/* Keeps the aim near `exact` along a direction that changes the errors little. A share of the trace. */
#define DAMPING 0.05F
/* An aim that uses less than this of every limit, squared, is kept even if `exact` uses less still. */
#define ROOMY 0.8F
/* Of the way to the middle of a constraint. Small pulls take more rounds, but disturb the other keys less. */
#define PULL 0.12F
#define LEAST_ROOM 1e-5F

enum {
    GAUSS_SEIDEL_SWEEPS = 3
};

typedef struct vector {
    float x, y, z;
} vector;

static vector vector_in(const float components[3][RTK_LANES], int l) {
    return (vector){components[0][l], components[1][l], components[2][l]};
}

static float dot(vector a, vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* Every caller passes a constant `count`, so the loops over the channels vanish. */
static vector error_in(const rtk_constraint *constraint, const rtk_lane_values *moves, int count, int l) {
    vector error = vector_in(constraint->offset, l);
    RTK_UNROLLED
    for (int c = 0; c < count; c++) {
        vector slope = vector_in(constraint->slopes[c], l);
        float move = moves->channels[c][l];
        error = (vector){error.x + slope.x * move, error.y + slope.y * move, error.z + slope.z * move};
    }
    return error;
}

static void find_moves(const rtk_goal *goal, const rtk_lane_values *values, int count,
                       rtk_lane_values *restrict moves) {
    for (int c = 0; c < count; c++) {
        RTK_EACH_LANE(l) {
            moves->channels[c][l] = values->channels[c][l] - goal->exact.channels[c][l];
        }
    }
}

/* The square of the largest share of a limit that `values` use in each lane; infinite for NaN. */
static void find_worst(const rtk_goal *goal, const rtk_lane_values *values, int count,
                       float *restrict worst) {
    rtk_lane_values moves;
    find_moves(goal, values, count, &moves);
    memset(worst, 0, RTK_LANES * sizeof *worst);
    for (size_t i = 0; i < goal->constraint_count; i++) {
        RTK_EACH_LANE(l) {
            vector error = error_in(&goal->constraints[i], &moves, count, l);
            worst[l] = rtk_greater(rtk_lesser(dot(error, error), INFINITY), worst[l]);
        }
    }
}

static rtk_lane_mask lanes_past_limit(const rtk_goal *goal, const float *worst) {
    rtk_lane_mask misses = 0;
    RTK_EACH_LANE(l) {
        misses |= rtk_lane_bit(l) & (0U - (worst[l] > 1));
    }
    return misses & goal->lanes;
}

static void find_usage(const rtk_goal *goal, const rtk_lane_values *values, float *restrict worst) {
    if (goal->channel_count == 3) {
        find_worst(goal, values, 3, worst);
    } else {
        find_worst(goal, values, 4, worst);
    }
}

RTK_VECTORISED static rtk_lane_mask find_misses(const rtk_goal *goal, const rtk_lane_values *values) {
    float worst[RTK_LANES];
    find_usage(goal, values, worst);
    return lanes_past_limit(goal, worst);
}

RTK_VECTORISED static float sum_usage(const rtk_goal *goal, const rtk_lane_values *values) {
    float worst[RTK_LANES];
    find_usage(goal, values, worst);
    float sum = 0;
    for (rtk_lane_mask lanes = goal->lanes; lanes; lanes &= lanes - 1) {
        sum += worst[rtk_lowest_bit(lanes)];
    }
    return sum;
}

float rtk_goal_usage(const rtk_goal *goal, const rtk_lane_values *values) {
    return sum_usage(goal, values);
}

rtk_lane_mask rtk_goal_misses(const rtk_goal *goal, const rtk_lane_values *values) {
    return find_misses(goal, values);
}

static rtk_lane_mask sum_pulls(const rtk_goal *goal, const rtk_lane_values *values, int count,
                               rtk_lane_values *restrict pull) {
    rtk_lane_values moves;
    find_moves(goal, values, count, &moves);
    float worst[RTK_LANES] = {0};
    *pull = (rtk_lane_values){0};
    for (size_t i = 0; i < goal->constraint_count; i++) {
        const rtk_constraint *constraint = &goal->constraints[i];
        float broken[3][RTK_LANES]; /* the error where it is past its limit, else zero */
        RTK_EACH_LANE(l) {
            vector error = error_in(constraint, &moves, count, l);
            float used = dot(error, error);
            float counts = 0.5F + copysignf(0.5F, used - 1);
            broken[0][l] = counts * error.x;
            broken[1][l] = counts * error.y;
            broken[2][l] = counts * error.z;
            worst[l] = rtk_greater(rtk_lesser(used, INFINITY), worst[l]);
        }
        for (int c = 0; c < count; c++) {
            RTK_EACH_LANE(l) {
                pull->channels[c][l] += broken[0][l] * constraint->slopes[c][0][l] +
                                        broken[1][l] * constraint->slopes[c][1][l] +
                                        broken[2][l] * constraint->slopes[c][2][l];
            }
        }
    }
    for (int c = 0; c < count; c++) {
        RTK_EACH_LANE(l) {
            pull->channels[c][l] *= -PULL / goal->tightness.channels[c][l];
        }
    }
    return lanes_past_limit(goal, worst);
}

RTK_VECTORISED static rtk_lane_mask find_pull(const rtk_goal *goal, const rtk_lane_values *values,
                                              rtk_lane_values *restrict pull) {
    return goal->channel_count == 3 ? sum_pulls(goal, values, 3, pull) : sum_pulls(goal, values, 4, pull);
}

rtk_lane_mask rtk_goal_pull(const rtk_goal *goal, const rtk_lane_values *values, rtk_lane_values *pull) {
    return find_pull(goal, values, pull);
}

/* matrix * move = -gradient; only the matrix's lower triangle is kept. */
typedef struct normal_equations {
    float matrix[4][4][RTK_LANES], gradient[4][RTK_LANES];
} normal_equations;

static void add_constraint(const rtk_constraint *constraint, int count, normal_equations *restrict sums) {
    for (int c = 0; c < count; c++) {
        RTK_EACH_LANE(l) {
            sums->gradient[c][l] +=
                dot(vector_in(constraint->slopes[c], l), vector_in(constraint->offset, l));
        }
        for (int d = 0; d <= c; d++) {
            RTK_EACH_LANE(l) {
                sums->matrix[c][d][l] +=
                    dot(vector_in(constraint->slopes[c], l), vector_in(constraint->slopes[d], l));
            }
        }
    }
}

static void solve(const normal_equations *sums, int count, rtk_lane_values *restrict moves) {
    float damping[RTK_LANES] = {0};
    for (int c = 0; c < count; c++) {
        RTK_EACH_LANE(l) {
            damping[l] += DAMPING * sums->matrix[c][c][l];
        }
    }
    *moves = (rtk_lane_values){0};
    for (int step = 0; step < GAUSS_SEIDEL_SWEEPS * count; step++) {
        int c = step % count;
        float residual[RTK_LANES];
        memcpy(residual, sums->gradient[c], sizeof residual);
        for (int d = 0; d < count; d++) {
            const float *entry = c > d ? sums->matrix[c][d] : sums->matrix[d][c];
            float counts = d == c ? 0 : 1;
            RTK_EACH_LANE(l) {
                residual[l] += counts * entry[l] * moves->channels[d][l];
            }
        }
        RTK_EACH_LANE(l) {
            moves->channels[c][l] = -residual[l] / (sums->matrix[c][c][l] + damping[l]);
        }
    }
}

static void move_aim(rtk_goal *goal, float share, rtk_lane_mask fixed, int count) {
    normal_equations sums = {0};
    for (size_t i = 0; i < goal->constraint_count; i++) {
        add_constraint(&goal->constraints[i], count, &sums);
    }
    rtk_lane_values moved;
    solve(&sums, count, &moved);
    for (int c = 0; c < count; c++) {
        RTK_EACH_LANE(l) {
            moved.channels[c][l] = goal->exact.channels[c][l] + share * moved.channels[c][l];
        }
    }
    float before[RTK_LANES];
    float after[RTK_LANES];
    find_worst(goal, &goal->exact, count, before);
    find_worst(goal, &moved, count, after);
    for (int c = 0; c < count; c++) {
        RTK_EACH_LANE(l) {
            rtk_lane_mask helps =
                ~fixed & rtk_lane_bit(l) & (0U - (after[l] < rtk_greater(before[l], ROOMY)));
            float stayed = goal->exact.channels[c][l];
            float aimed = moved.channels[c][l];
            goal->aim.channels[c][l] = helps ? aimed : stayed;
        }
    }
}

static void find_tightness(const rtk_goal *goal, int count, rtk_lane_values *restrict tightness) {
    rtk_lane_values moves;
    find_moves(goal, &goal->aim, count, &moves);
    *tightness = (rtk_lane_values){0};
    for (size_t i = 0; i < goal->constraint_count; i++) {
        const rtk_constraint *constraint = &goal->constraints[i];
        float crowding[RTK_LANES];
        RTK_EACH_LANE(l) {
            vector error = error_in(constraint, &moves, count, l);
            crowding[l] = 1 / (fabsf(1 - dot(error, error)) + LEAST_ROOM);
        }
        for (int c = 0; c < count; c++) {
            RTK_EACH_LANE(l) {
                vector slope = vector_in(constraint->slopes[c], l);
                tightness->channels[c][l] =
                    rtk_greater(dot(slope, slope) * crowding[l], tightness->channels[c][l]);
            }
        }
    }
}

static void aim_channels(rtk_goal *goal, float share, rtk_lane_mask fixed, int count) {
    goal->aim = goal->exact;
    if (goal->lanes & ~fixed) {
        move_aim(goal, share, fixed, count);
    }
    find_tightness(goal, count, &goal->tightness);
}

RTK_VECTORISED static void take_aim(rtk_goal *goal, float share, rtk_lane_mask fixed) {
    if (goal->channel_count == 3) {
        aim_channels(goal, share, fixed, 3);
    } else {
        aim_channels(goal, share, fixed, 4);
    }
}

void rtk_goal_take_aim(rtk_goal *goal, float share, rtk_lane_mask fixed) {
    take_aim(goal, share, fixed);
}
