#include "encode/packed/half_turns.h"

#include <float.h>

/* No local rotation is off by more than 0.2 radians, which changes a dot product by less than this. */
#define SAFE_DOT 0.25

typedef struct neighbours {
    uint32_t keys[4], count;
} neighbours;

/* The keys on both sides, and for a frame also the frames on both sides. */
static neighbours neighbours_of(const rtk_motion *motion, uint32_t key) {
    neighbours found = {0};
    for (int64_t direction = -1; direction <= 1; direction += 2) {
        for (int64_t other = key + direction; other >= 0 && other < motion->key_count; other += direction) {
            bool is_last = !motion->is_frame || !motion->is_frame[key] || motion->is_frame[other];
            if (is_last || other == key + direction) {
                found.keys[found.count++] = (uint32_t)other;
            }
            if (is_last) {
                break;
            }
        }
    }
    return found;
}

static rtk_dquat key_of(const rtk_channel *rotations, uint32_t key) {
    return rtk_dquat_load(rtk_channel_key(rotations, key));
}

/* A product that only rounding made negative was meant to be zero. */
static double sign_of(double dot) {
    return dot < -2 * FLT_EPSILON ? -1 : 1;
}

bool rtk_has_half_turns(const rtk_motion *motion, const rtk_channel *rotations) {
    for (uint32_t key = 0; key < motion->key_count; key++) {
        neighbours around = neighbours_of(motion, key);
        for (uint32_t i = 0; i < around.count; i++) {
            if (fabs(rtk_dquat_dot(key_of(rotations, key), key_of(rotations, around.keys[i]))) < SAFE_DOT) {
                return true;
            }
        }
    }
    return false;
}

/* Moves the key by up to half of the tolerance. A chord on the sphere is half of an angle. */
static rtk_dquat pulled_key(const rtk_motion *motion, const rtk_channel *rotations, uint32_t key,
                            double tolerance) {
    neighbours around = neighbours_of(motion, key);
    rtk_dquat own = key_of(rotations, key);
    rtk_dquat pull = {0};
    for (uint32_t i = 0; i < around.count; i++) {
        rtk_dquat other = key_of(rotations, around.keys[i]);
        double dot = rtk_dquat_dot(own, other);
        if (fabs(dot) < tolerance / 2) {
            pull = rtk_dquat_add(pull, rtk_dquat_scale(other, sign_of(dot)));
        }
    }
    double length = fmax(sqrt(rtk_dquat_dot(pull, pull)), 1);
    return rtk_dquat_add(own, rtk_dquat_scale(pull, tolerance / 4 / length));
}

rtk_dquat rtk_guarded_key(const rtk_motion *motion, const rtk_channel *rotations, uint32_t key,
                          double tolerance, double *leeway) {
    rtk_dquat source = key_of(rotations, key);
    rtk_dquat own = pulled_key(motion, rotations, key, tolerance);
    *leeway = tolerance - rtk_angle_above(rtk_chord_squared(own, source));
    neighbours around = neighbours_of(motion, key);
    for (uint32_t i = 0; i < around.count; i++) {
        double sign = sign_of(rtk_dquat_dot(source, key_of(rotations, around.keys[i])));
        double dot = sign * rtk_dquat_dot(own, pulled_key(motion, rotations, around.keys[i], tolerance));
        *leeway = fmin(*leeway, 0.9 * dot - 4 * FLT_EPSILON); /* each of the two keys may take half */
    }
    return own;
}

bool rtk_is_guarded(const rtk_motion *motion, const rtk_channel *rotations, uint32_t key, double tolerance) {
    double leeway = 0;
    rtk_guarded_key(motion, rotations, key, tolerance, &leeway);
    return leeway < tolerance;
}
