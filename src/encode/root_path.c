/* The turn is the twist about the up axis, in the swing-twist decomposition of the node's world rotation
 * since the first key. It depends on no bone axis, and a cycle that ends in its first pose turns by exactly
 * what lies between the two. */
#include "encode/root_path.h"

#include "bake/signs.h"
#include "encode/placement.h"

/* The cosine of half a swing of 120 degrees. Towards 180, as in a somersault, the twist means nothing. */
#define LEAST_UPRIGHT 0.5
/* Of the tightest bound. The pose absorbs the path's error, and at this share a still node stays constant. */
#define PATH_SHARE (1.0 / 32)

static double component(rtk_dvec3 v, uint32_t axis) {
    return axis % 3 == 0 ? v.x : axis % 3 == 1 ? v.y : v.z;
}

static rtk_dvec3 along(uint32_t axis, double length) {
    return (rtk_dvec3){axis % 3 == 0 ? length : 0, axis % 3 == 1 ? length : 0, axis % 3 == 2 ? length : 0};
}

static const rtk_placement *parent_in(const rtk_motion *motion, const rtk_placement *world, uint32_t node) {
    static const rtk_placement origin = {{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}};
    return motion->parents[node] < 0 ? &origin : &world[motion->parents[node]];
}

/* Without `has_trs`, as playback of rotations alone places them. */
static void place_key(const rtk_motion *motion, const rtk_track *tracks, uint32_t key, bool has_trs,
                      rtk_placement *world) {
    for (uint32_t node = 0; node < motion->node_count; node++) {
        const rtk_track *track = &tracks[node];
        world[node] = rtk_placement_child(
            parent_in(motion, world, node), rtk_channel_key(&track->rotation, key),
            has_trs ? rtk_channel_key(&track->translation, key) : motion->rest[node].translation,
            has_trs ? rtk_channel_key(&track->scale, key) : motion->rest[node].scale);
    }
}

typedef struct turn_follower {
    uint32_t last_upright;
    double turn; /* at that key */
} turn_follower;

/* Keys at which the node is upside down share the turn between the upright keys around them. */
static void follow_turn(turn_follower *self, rtk_dquat since_start, uint32_t key,
                        const rtk_found_path *path) {
    double sine = component((rtk_dvec3){since_start.x, since_start.y, since_start.z}, path->up);
    if (hypot(sine, since_start.w) >= LEAST_UPRIGHT) {
        double change = remainder(2 * atan2(sine, since_start.w) - self->turn, 2 * RTK_PI);
        for (uint32_t between = self->last_upright + 1; between < key; between++) {
            double share = (double)(between - self->last_upright) / (key - self->last_upright);
            path->points[between][RTK_PATH_TURN] = (float)(self->turn + share * change);
        }
        *self = (turn_follower){key, self->turn + change};
    }
    const double noise = 2e-7; /* of rotations in floats */
    path->points[key][RTK_PATH_TURN] = fabs(self->turn) > noise ? (float)self->turn : 0;
}

static void choose_bounds(const rtk_compress_job *job, const rtk_placement *first, uint32_t root,
                          rtk_found_path *path) {
    double distance = INFINITY;
    double angle = INFINITY;
    for (uint32_t node = 0; node < job->motion->node_count; node++) {
        const rtk_bound *bound = &job->bounds[node];
        double reach =
            rtk_dvec3_length(rtk_dvec3_sub(first[node].position, first[root].position)) + bound->shell;
        distance = fmin(distance, bound->precision);
        angle = fmin(fmin(angle, bound->precision / reach), bound->max_angle > 0 ? bound->max_angle : angle);
    }
    path->bounds[RTK_PATH_FIRST_AXIS] = path->bounds[RTK_PATH_SECOND_AXIS] = PATH_SHARE * distance;
    path->bounds[RTK_PATH_TURN] = PATH_SHARE * angle;
}

static bool stays_put(const rtk_placement *first, const rtk_placement *now, const rtk_bound *bound) {
    return now->scale.x * now->scale.y * now->scale.z != 0 &&
           rtk_placement_error_squared(first, now, bound->shell) <= bound->precision * bound->precision;
}

bool rtk_find_root_path(rtk_context *context, const rtk_rig *rig, const rtk_compress_job *job, uint32_t node,
                        rtk_baked_clip *baked, rtk_found_path *path) {
    rtk_motion *motion = &baked->motion;
    rtk_axis up = rig->axes.result.up;
    *path = (rtk_found_path){.up = (uint32_t)(up < 0 ? -up : up) - 1};
    path->points = rtk_arena_allocate(context, &motion->arena, motion->key_count, sizeof *path->points);
    path->rides = rtk_arena_allocate(context, &motion->arena, motion->node_count, sizeof *path->rides);
    rtk_placement *first = rtk_arena_allocate(context, &motion->arena, motion->node_count, 2 * sizeof *first);
    if (!path->points || !path->rides || !first) {
        return false;
    }
    rtk_placement *world = first + motion->node_count;
    place_key(motion, motion->tracks, 0, true, first);
    place_key(motion, motion->tracks, 0, job->has_trs, world);
    path->pivot[0] = (float)component(world[node].position, path->up + 1);
    path->pivot[1] = (float)component(world[node].position, path->up + 2);
    choose_bounds(job, first, node, path);

    int32_t lowest_still = rig->parents[node];
    turn_follower follower = {0};
    for (uint32_t key = 0; key < motion->key_count; key++) {
        place_key(motion, motion->tracks, key, true, world);
        rtk_dvec3 moved = rtk_dvec3_sub(world[node].position, first[node].position);
        path->points[key][RTK_PATH_FIRST_AXIS] = (float)component(moved, path->up + 1);
        path->points[key][RTK_PATH_SECOND_AXIS] = (float)component(moved, path->up + 2);
        follow_turn(&follower, rtk_dquat_mul(world[node].rotation, rtk_dquat_conjugate(first[node].rotation)),
                    key, path);
        for (int32_t above = lowest_still; above >= 0; above = rig->parents[above]) {
            if (!stays_put(&first[above], &world[above], &job->bounds[above])) {
                lowest_still = rig->parents[above];
            }
        }
    }
    for (int32_t above = lowest_still; above >= 0; above = rig->parents[above]) {
        path->rides[above] = true;
    }
    return true;
}

/* The node's world transform with the path undone up to `key`. */
static rtk_placement in_place(const rtk_found_path *path, uint32_t key, rtk_placement node) {
    const float *point = path->points[key];
    rtk_dvec3 pivot = rtk_dvec3_add(along(path->up + 1, path->pivot[0]), along(path->up + 2, path->pivot[1]));
    rtk_dvec3 moved = rtk_dvec3_add(along(path->up + 1, point[RTK_PATH_FIRST_AXIS]),
                                    along(path->up + 2, point[RTK_PATH_SECOND_AXIS]));
    rtk_dquat back = rtk_dquat_from_axis_angle(along(path->up, 1), -point[RTK_PATH_TURN]);
    rtk_dvec3 from_pivot = rtk_dvec3_sub(node.position, rtk_dvec3_add(pivot, moved));
    node.position = rtk_dvec3_add(pivot, rtk_dquat_rotate(back, from_pivot));
    node.rotation = rtk_dquat_mul(back, node.rotation);
    return node;
}

static void write_key(const rtk_placement *parent, const rtk_placement *world, uint32_t key,
                      rtk_track *track) {
    rtk_dquat back = rtk_dquat_conjugate(parent->rotation);
    rtk_dvec3 offset = rtk_dquat_rotate(back, rtk_dvec3_sub(world->position, parent->position));
    rtk_dquat_store(rtk_dquat_mul(back, world->rotation), track->rotation.values + (size_t)key * 4);
    for (uint32_t axis = 0; axis < 3; axis++) {
        track->translation.values[(size_t)key * 3 + axis] =
            (float)(component(offset, axis) / component(parent->scale, axis));
    }
}

/* The others follow their parents. */
static bool is_rewritten(const rtk_motion *motion, const rtk_found_path *path, uint32_t node) {
    return !path->rides[node] && (motion->parents[node] < 0 || path->rides[motion->parents[node]]);
}

static bool make_room(rtk_context *context, rtk_motion *motion, const rtk_found_path *path,
                      rtk_track *tracks) {
    for (uint32_t node = 0; node < motion->node_count; node++) {
        tracks[node] = motion->tracks[node];
        if (is_rewritten(motion, path, node)) {
            float *values = rtk_arena_allocate(context, &motion->arena, motion->key_count, sizeof(float[7]));
            if (!values) {
                return false;
            }
            tracks[node].rotation = (rtk_channel){values, 4};
            tracks[node].translation = (rtk_channel){values + (size_t)motion->key_count * 4, 3};
        }
    }
    return true;
}

static void make_constant_if_still(rtk_channel *channel, uint32_t key_count) {
    bool is_still = true;
    for (size_t i = channel->stride; i < key_count * channel->stride; i++) {
        is_still &= channel->values[i] == channel->values[i - channel->stride];
    }
    channel->stride = is_still ? 0 : channel->stride;
}

static void add_rounding(const rtk_placement *exact, const rtk_placement *rounded,
                         const rtk_node_findings *before, rtk_node_findings *after) {
    double shift = rtk_dvec3_length(rtk_dvec3_sub(exact->position, rounded->position));
    after->rounding_shift = fmax(after->rounding_shift, before->rounding_shift + shift);
    after->rounding_angle = fmax(
        after->rounding_angle, before->rounding_angle + rtk_dquat_angle(exact->rotation, rounded->rotation));
}

bool rtk_take_out_root_path(rtk_context *context, const rtk_found_path *path, const rtk_timeline *timeline,
                            rtk_baked_clip *baked) {
    rtk_motion *motion = &baked->motion;
    size_t count = motion->node_count;
    rtk_track *tracks = rtk_arena_allocate(context, &motion->arena, count, sizeof *tracks);
    rtk_node_findings *findings = rtk_arena_allocate(context, &motion->arena, count, sizeof *findings);
    rtk_placement *exact = rtk_arena_allocate(context, &motion->arena, count, 2 * sizeof *exact);
    if (!tracks || !findings || !exact || !make_room(context, motion, path, tracks)) {
        return false;
    }
    rtk_placement *rounded = exact + count;
    memcpy(findings, baked->findings, count * sizeof *findings);
    for (uint32_t key = 0; key < motion->key_count; key++) {
        place_key(motion, motion->tracks, key, true, exact);
        for (uint32_t node = 0; node < count; node++) {
            exact[node] = path->rides[node] ? exact[node] : in_place(path, key, exact[node]);
            if (is_rewritten(motion, path, node)) {
                write_key(parent_in(motion, exact, node), &exact[node], key, &tracks[node]);
            }
        }
        place_key(motion, tracks, key, true, rounded);
        for (uint32_t node = 0; node < count; node++) {
            add_rounding(&exact[node], &rounded[node], &baked->findings[node], &findings[node]);
        }
    }
    for (uint32_t node = 0; node < count; node++) {
        if (is_rewritten(motion, path, node)) {
            rtk_mend_signs(timeline, motion->rest[node].rotation, &tracks[node].rotation);
            make_constant_if_still(&tracks[node].rotation, motion->key_count);
            make_constant_if_still(&tracks[node].translation, motion->key_count);
        }
    }
    motion->tracks = tracks;
    baked->findings = findings;
    return true;
}
