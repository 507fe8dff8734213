/* The encoder works on sixteen keys at once, one a lane, in branchless loops that compilers vectorise. */
#ifndef RTK_ENCODE_LANES_H
#define RTK_ENCODE_LANES_H

#include "bake/motion.h"
#include "encode/placement.h"
#include "portable/bits.h"

enum {
    RTK_LANES = 16
};

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares `lane`
#define RTK_EACH_LANE(lane) RTK_ROLLED for (int lane = 0; (lane) < RTK_LANES; (lane)++)

/* Compiles a static function, with all that it calls, once for each vector width, where the program's loader
 * can choose among them. No operation is fused or reordered, so all give the same bits. */
#if defined(RTK_GNU_DIALECT) && defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&          \
    !defined(__SANITIZE_THREAD__)
#define RTK_VECTORISED __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#elif defined(RTK_GNU_DIALECT)
#define RTK_VECTORISED __attribute__((flatten))
#else
#define RTK_VECTORISED
#endif

typedef uint32_t rtk_lane_mask;

/* A track's value, or its channels, in each lane. */
typedef struct rtk_lane_values {
    float channels[4][RTK_LANES];
} rtk_lane_values;

typedef struct rtk_lane_transforms {
    rtk_lane_values rotation, translation, scale;
} rtk_lane_transforms;

typedef struct rtk_lane_placements {
    double rotation[4][RTK_LANES], position[3][RTK_LANES], scale[3][RTK_LANES];
} rtk_lane_placements;

/* Unlike fmaxf and fminf, these are one instruction. Both give `b` if `a` is NaN. */
static inline float rtk_greater(float a, float b) {
    return a > b ? a : b;
}
static inline float rtk_lesser(float a, float b) {
    return a < b ? a : b;
}

static inline rtk_lane_mask rtk_lane_bit(int lane) {
    static const rtk_lane_mask bits[RTK_LANES] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                  256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    return bits[lane];
}

static inline uint32_t rtk_count_lanes(rtk_lane_mask lanes) {
    uint32_t count = 0;
    for (; lanes; lanes &= lanes - 1) {
        count++;
    }
    return count;
}

static inline rtk_dquat rtk_lane_quaternion(const rtk_lane_values *values, int l) {
    const float(*c)[RTK_LANES] = values->channels;
    return (rtk_dquat){c[0][l], c[1][l], c[2][l], c[3][l]};
}

static inline rtk_dvec3 rtk_lane_vector(const rtk_lane_values *values, int l) {
    return (rtk_dvec3){values->channels[0][l], values->channels[1][l], values->channels[2][l]};
}

static inline void rtk_set_lane(rtk_lane_values *values, int l, rtk_dquat value) {
    values->channels[0][l] = (float)value.x;
    values->channels[1][l] = (float)value.y;
    values->channels[2][l] = (float)value.z;
    values->channels[3][l] = (float)value.w;
}

static inline rtk_placement rtk_lane_placement(const rtk_lane_placements *p, int l) {
    return (rtk_placement){{p->rotation[0][l], p->rotation[1][l], p->rotation[2][l], p->rotation[3][l]},
                           {p->position[0][l], p->position[1][l], p->position[2][l]},
                           {p->scale[0][l], p->scale[1][l], p->scale[2][l]}};
}

/* Reads `width` components of `channel` at one key a lane. */
void rtk_load_lanes(const rtk_channel *channel, uint32_t width, const uint32_t keys[RTK_LANES],
                    rtk_lane_values *values);
void rtk_load_track_lanes(const rtk_track *track, const uint32_t keys[RTK_LANES], rtk_lane_transforms *local);

/* Composes as rtk_pose_to_world does. A root's `parent` is rtk_world_lanes(). */
void rtk_place_lanes(const rtk_lane_placements *parent, const rtk_lane_transforms *local,
                     rtk_lane_placements *placed);
const rtk_lane_placements *rtk_world_lanes(void);

/* Both are squared: the largest displacement of the three shell points, which is infinite where it is no
 * number, and the chord between the rotations. */
typedef struct rtk_lane_errors {
    double distance[RTK_LANES], chord[RTK_LANES];
} rtk_lane_errors;

void rtk_compare_lanes(const rtk_lane_placements *a, const rtk_lane_placements *b, double shell,
                       rtk_lane_errors *errors);

#endif
