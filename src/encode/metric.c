#include "encode/metric.h"

#include "encode/lanes.h"
#include "platform/threads.h"
#include "runtime/tracks.h"

enum {
    NODE_KEYS_PER_TASK = 1 << 16
};

typedef struct worker {
    rtk_pose poses; /* one after another, one a lane */
    rtk_lane_placements *source, *decoded;
    rtk_measurement found; /* its angle is a squared chord until the end */
} worker;

typedef struct measuring {
    const rtk_motion *source;
    const rtk_bound *bounds;
    rtk_profile profile;
    const struct rtk_tracks *decoded;
    float *distances;
    size_t keys_per_task;
    worker *workers;
} measuring;

/* Ties go to the earliest key and node, so that the order of the work does not show. */
static void keep_worst(rtk_worst *worst, rtk_worst other) {
    if (other.value > worst->value ||
        (other.value == worst->value &&
         (other.key < worst->key || (other.key == worst->key && other.node < worst->node)))) {
        *worst = other;
    }
}

static double angle_of_chord(double chord_squared) {
    return 4 * asin(sqrt(chord_squared) / 2);
}

/* The lanes past `count` repeat the last key. */
typedef struct key_run {
    uint32_t first, count;
    uint32_t keys[RTK_LANES], places[RTK_LANES]; /* in the source, and among the worker's poses */
} key_run;

static void place_node(const measuring *job, worker *own, uint32_t node, const key_run *run) {
    int32_t parent = job->source->parents[node];
    size_t count = job->source->node_count;
    rtk_lane_transforms local;
    rtk_load_track_lanes(&job->source->tracks[node], run->keys, &local);
    rtk_place_lanes(parent < 0 ? rtk_world_lanes() : &own->source[parent], &local, &own->source[node]);
    rtk_load_lanes(&(rtk_channel){own->poses.rotations[node], 4 * count}, 4, run->places, &local.rotation);
    if (job->decoded->has_trs) {
        rtk_load_lanes(&(rtk_channel){own->poses.translations[node], 3 * count}, 3, run->places,
                       &local.translation);
        rtk_load_lanes(&(rtk_channel){own->poses.scales[node], 3 * count}, 3, run->places, &local.scale);
    }
    rtk_place_lanes(parent < 0 ? rtk_world_lanes() : &own->decoded[parent], &local, &own->decoded[node]);
}

static rtk_worst worst_of(const double *values, uint32_t node, const key_run *run) {
    rtk_worst worst = {0, node, run->first};
    for (uint32_t l = 0; l < run->count; l++) {
        worst.key = values[l] > worst.value ? run->first + l : worst.key;
        worst.value = values[l] > worst.value ? values[l] : worst.value;
    }
    return worst;
}

static void measure_node(const measuring *job, worker *own, uint32_t node, const key_run *run) {
    const rtk_bound *bound = &job->bounds[node];
    place_node(job, own, node, run);
    rtk_lane_errors errors;
    rtk_compare_lanes(&own->source[node], &own->decoded[node], bound->shell, &errors);
    rtk_worst distance = worst_of(errors.distance, node, run);
    distance.value = sqrt(distance.value);
    rtk_worst chord = worst_of(errors.chord, node, run);
    keep_worst(&own->found.distance, distance);
    keep_worst(&own->found.angle, chord);
    keep_worst(&own->found.bound_used, (rtk_worst){distance.value / bound->precision, node, distance.key});
    if (bound->max_angle > 0) {
        keep_worst(&own->found.bound_used,
                   (rtk_worst){angle_of_chord(chord.value) / bound->max_angle, node, chord.key});
    }
    for (uint32_t l = 0; job->distances && l < run->count; l++) {
        job->distances[(size_t)run->keys[l] * job->source->node_count + node] =
            (float)sqrt(errors.distance[l]);
    }
}

static void measure_run(const measuring *job, worker *own, uint32_t first) {
    uint32_t left = job->source->key_count - first;
    key_run run = {.first = first, .count = left < RTK_LANES ? left : RTK_LANES};
    for (uint32_t l = 0; l < RTK_LANES; l++) {
        run.places[l] = l < run.count ? l : run.count - 1;
        run.keys[l] = first + run.places[l];
    }
    for (uint32_t l = 0; l < run.count; l++) {
        size_t start = (size_t)l * job->source->node_count;
        const rtk_pose pose = {own->poses.rotations + start, own->poses.translations + start,
                               own->poses.scales + start};
        rtk_tracks_sample(job->decoded, job->profile, first + l, 0, &pose);
    }
    for (uint32_t node = 0; node < job->source->node_count; node++) {
        measure_node(job, own, node, &run);
    }
}

static bool prepare_worker(rtk_context *context, worker *own, size_t nodes) {
    if (!own->source) {
        own->source = rtk_allocate_unzeroed(context, nodes,
                                            2 * sizeof *own->source + RTK_LANES * sizeof(rtk_transform));
    }
    if (!own->source) {
        return false;
    }
    own->decoded = own->source + nodes;
    own->poses.rotations = (float(*)[4])(own->decoded + nodes);
    own->poses.translations = (float(*)[3])(own->poses.rotations + nodes * RTK_LANES);
    own->poses.scales = own->poses.translations + nodes * RTK_LANES;
    return true;
}

static bool measure_task(rtk_context *context, void *shared, size_t index, uint32_t worker_index) {
    const measuring *job = shared;
    worker own = job->workers[worker_index]; /* a copy, so that threads share no cache line */
    if (!prepare_worker(context, &own, job->source->node_count)) {
        return false;
    }
    size_t end = (index + 1) * job->keys_per_task;
    for (size_t key = index * job->keys_per_task; key < end && key < job->source->key_count;
         key += RTK_LANES) {
        measure_run(job, &own, (uint32_t)key);
    }
    job->workers[worker_index] = own;
    return true;
}

bool rtk_measure(rtk_context *context, const rtk_motion *source, const rtk_bound *bounds, rtk_profile profile,
                 const struct rtk_tracks *decoded, rtk_measurement *measurement, float *distances) {
    measuring job = {.source = source, .bounds = bounds, .profile = profile, .decoded = decoded};
    job.distances = distances;
    job.keys_per_task = (NODE_KEYS_PER_TASK / RTK_LANES / ((size_t)source->node_count + 1) + 1) * RTK_LANES;
    size_t task_count = (source->key_count + job.keys_per_task - 1) / job.keys_per_task;
    uint32_t worker_count = rtk_worker_count(context);
    job.workers = rtk_allocate(context, worker_count, sizeof *job.workers);
    bool done = job.workers && rtk_parallel_for(context, task_count, measure_task, &job);
    *measurement = (rtk_measurement){0};
    for (uint32_t i = 0; job.workers && i < worker_count; i++) {
        keep_worst(&measurement->distance, job.workers[i].found.distance);
        keep_worst(&measurement->angle, job.workers[i].found.angle);
        keep_worst(&measurement->bound_used, job.workers[i].found.bound_used);
        rtk_release(context, job.workers[i].source);
    }
    measurement->angle.value = angle_of_chord(measurement->angle.value);
    rtk_release(context, job.workers);
    return done;
}
