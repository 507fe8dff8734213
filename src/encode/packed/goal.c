/* The loops run over all lanes without branches, so that compilers vectorise them. */
#include "encode/packed/goal.h"

#include "runtime/packed/rotation.h"

/* How far channels may stray on the whole, squared. It bars a change of length or sign that turns nothing. */
#define MOST_DEVIATION 0.004F
#define DAMPING 0.05F
/* An aim that uses less than this of every limit, squared, is kept even if `exact` uses less still. */
#define ROOMY 0.8F

typedef struct lane_vectors {
    float x[RTK_LANES], y[RTK_LANES], z[RTK_LANES];
} lane_vectors;

void rtk_goal_set_lane(rtk_goal *goal, uint32_t lane, rtk_dquat channels, double limit) {
    goal->exact.channels[0][lane] = (float)channels.x;
    goal->exact.channels[1][lane] = (float)channels.y;
    goal->exact.channels[2][lane] = (float)channels.z;
    goal->exact.channels[3][lane] = (float)channels.w;
    goal->tightness[lane] = limit > 1e-30 ? (float)(1 / limit) : 1e30F;
}

/* The small turn from `exact` to `values` is twice the vector part of (values - exact) / exact. */
static void find_turns(const rtk_goal *goal, const rtk_lane_values *values, lane_vectors *restrict turns,
                       float *restrict worst) {
    const float(*exact)[RTK_LANES] = goal->exact.channels;
    const float fall = goal->channel_count == 3 ? RTK_FOURTH_FALL : 0;
    const float stored = goal->channel_count == 3 ? 0 : 1;
    for (int l = 0; l < RTK_LANES; l++) {
        float x = exact[0][l];
        float y = exact[1][l];
        float z = exact[2][l];
        float w = exact[3][l];
        float dx = values->channels[0][l] - x;
        float dy = values->channels[1][l] - y;
        float dz = values->channels[2][l] - z;
        float dw = stored * (values->channels[3][l] - w) -
                   fall * (dx * (2 * x + dx) + dy * (2 * y + dy) + dz * (2 * z + dz));
        float factor = 2 / (x * x + y * y + z * z + w * w);
        turns->x[l] = factor * (dx * w - dw * x - dy * z + dz * y);
        turns->y[l] = factor * (dy * w - dw * y - dz * x + dx * z);
        turns->z[l] = factor * (dz * w - dw * z - dx * y + dy * x);
        float angle = (turns->x[l] * turns->x[l] + turns->y[l] * turns->y[l] + turns->z[l] * turns->z[l]) *
                      goal->tightness[l] * goal->tightness[l];
        float deviation = (dx * dx + dy * dy + dz * dz + dw * dw) * factor * (0.5F / MOST_DEVIATION);
        worst[l] = angle > deviation ? angle : deviation;
    }
}

/* The square of the largest share of a limit that `values` use in each lane. */
static void find_worst(const rtk_goal *goal, const rtk_lane_values *values, float *restrict worst) {
    if (!goal->is_rotation) {
        for (int l = 0; l < RTK_LANES; l++) {
            float x = (values->channels[0][l] - goal->exact.channels[0][l]) * goal->tightness[l];
            float y = (values->channels[1][l] - goal->exact.channels[1][l]) * goal->tightness[l];
            float z = (values->channels[2][l] - goal->exact.channels[2][l]) * goal->tightness[l];
            worst[l] = x * x + y * y + z * z;
        }
        return;
    }
    lane_vectors turns;
    find_turns(goal, values, &turns, worst);
    for (const rtk_goal_point *p = goal->points; p < goal->points + goal->point_count; p++) {
        for (int l = 0; l < RTK_LANES; l++) {
            float x = p->error[0][l] + turns.y[l] * p->arm[2][l] - turns.z[l] * p->arm[1][l];
            float y = p->error[1][l] + turns.z[l] * p->arm[0][l] - turns.x[l] * p->arm[2][l];
            float z = p->error[2][l] + turns.x[l] * p->arm[1][l] - turns.y[l] * p->arm[0][l];
            float squared = x * x + y * y + z * z;
            worst[l] = squared > worst[l] ? squared : worst[l];
        }
    }
}

rtk_lane_mask rtk_goal_misses(const rtk_goal *goal, const rtk_lane_values *values) {
    float worst[RTK_LANES];
    find_worst(goal, values, worst);
    rtk_lane_mask misses = 0;
    for (int l = 0; l < RTK_LANES; l++) {
        misses |= (rtk_lane_mask) !(worst[l] <= 1) << l;
    }
    return misses & goal->lanes;
}

float rtk_goal_excess(const rtk_goal *goal, const rtk_lane_values *values) {
    float worst[RTK_LANES];
    find_worst(goal, values, worst);
    float excess = 0;
    for (int l = 0; goal->lanes >> l; l++) {
        excess += worst[l] <= 1 ? 0 : worst[l] - 1;
    }
    return excess;
}

/* Least squares over the points: inertia * turn = torque. */
typedef struct normal_equations {
    lane_vectors diagonal, across, torque; /* across.x is the entry yz, and so on */
} normal_equations;

static void add_point(const rtk_goal_point *p, normal_equations *restrict sums) {
    for (int l = 0; l < RTK_LANES; l++) {
        float x = p->arm[0][l];
        float y = p->arm[1][l];
        float z = p->arm[2][l];
        sums->diagonal.x[l] += y * y + z * z;
        sums->diagonal.y[l] += x * x + z * z;
        sums->diagonal.z[l] += x * x + y * y;
        sums->across.x[l] -= y * z;
        sums->across.y[l] -= x * z;
        sums->across.z[l] -= x * y;
        sums->torque.x[l] += p->error[1][l] * z - p->error[2][l] * y;
        sums->torque.y[l] += p->error[2][l] * x - p->error[0][l] * z;
        sums->torque.z[l] += p->error[0][l] * y - p->error[1][l] * x;
    }
}

/* Damping keeps the turn small about an axis that moves the points little. */
static void solve(const normal_equations *sums, const float *tightness, float share,
                  lane_vectors *restrict turns) {
    for (int l = 0; l < RTK_LANES; l++) {
        float trace = sums->diagonal.x[l] + sums->diagonal.y[l] + sums->diagonal.z[l];
        float damping = DAMPING * trace + tightness[l] * tightness[l];
        float unit = 1 / (trace + damping);
        float a = (sums->diagonal.x[l] + damping) * unit;
        float b = (sums->diagonal.y[l] + damping) * unit;
        float c = (sums->diagonal.z[l] + damping) * unit;
        float yz = sums->across.x[l] * unit;
        float xz = sums->across.y[l] * unit;
        float xy = sums->across.z[l] * unit;
        float inverse_xx = b * c - yz * yz;
        float inverse_xy = xz * yz - xy * c;
        float inverse_xz = xy * yz - xz * b;
        float inverse_yz = xy * xz - a * yz;
        float factor = share * unit / (a * inverse_xx + xy * inverse_xy + xz * inverse_xz);
        float x = sums->torque.x[l] * factor;
        float y = sums->torque.y[l] * factor;
        float z = sums->torque.z[l] * factor;
        turns->x[l] = inverse_xx * x + inverse_xy * y + inverse_xz * z;
        turns->y[l] = inverse_xy * x + (a * c - xz * xz) * y + inverse_yz * z;
        turns->z[l] = inverse_xz * x + inverse_yz * y + (a * b - xy * xy) * z;
    }
}

/* With three channels, the result is scaled back onto the chart. */
static void turn_channels(const rtk_lane_values *from, const lane_vectors *turns, bool has_three,
                          rtk_lane_values *restrict to) {
    for (int l = 0; l < RTK_LANES; l++) {
        float x = from->channels[0][l];
        float y = from->channels[1][l];
        float z = from->channels[2][l];
        float w = from->channels[3][l];
        float dx = (turns->x[l] * w + turns->y[l] * z - turns->z[l] * y) / 2;
        float dy = (turns->y[l] * w + turns->z[l] * x - turns->x[l] * z) / 2;
        float dz = (turns->z[l] * w + turns->x[l] * y - turns->y[l] * x) / 2;
        float dw = -(turns->x[l] * x + turns->y[l] * y + turns->z[l] * z) / 2;
        float excess = has_three ? dw * (1 - 2 * RTK_FOURTH_FALL * w) / (2 - w) : 0;
        to->channels[0][l] = x + (dx - excess * x);
        to->channels[1][l] = y + (dy - excess * y);
        to->channels[2][l] = z + (dz - excess * z);
        to->channels[3][l] = w + (dw - excess * w);
    }
}

void rtk_goal_take_aim(rtk_goal *goal, float share) {
    normal_equations sums = {0};
    for (size_t i = 0; i < goal->point_count; i++) {
        add_point(&goal->points[i], &sums);
    }
    lane_vectors turns;
    solve(&sums, goal->tightness, share, &turns);
    turn_channels(&goal->exact, &turns, goal->channel_count == 3, &goal->aim);
    float before[RTK_LANES];
    float after[RTK_LANES];
    find_worst(goal, &goal->exact, before);
    find_worst(goal, &goal->aim, after);
    for (int c = 0; c < 4; c++) {
        for (int l = 0; l < RTK_LANES; l++) {
            bool helps = after[l] <= before[l] || after[l] <= ROOMY;
            goal->aim.channels[c][l] = helps ? goal->aim.channels[c][l] : goal->exact.channels[c][l];
        }
    }
}
