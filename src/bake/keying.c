/* An exporter that bakes writes the pose on every frame, and means nothing by the curve between two of them:
 * there, Euler angles may flip through any rotation. It often drops the keys of a hold, or adds a few between
 * frames. An artist's curves are the motion itself. So the two are told apart for each node and each frame,
 * by where the keys lie. */
#include "bake/keying.h"

#include "scene/frame_rate.h"
#include "scene/key_search.h"

#include <string.h>

/* Degrees a frame. An angle that key reduction left this slow is part of the baked turn beside it. */
#define GENTLE_SPEED 20

/* An angle that gains this much on so many frames in a row is no flip, which is over in one. */
#define SPIN_DEGREES 120
#define SPIN_FRAMES 3

enum {
    HAS_BAKED_ROTATION = 1,
    HAS_SUBFRAME_ROTATION = 2,
    HAS_SPARSE_ROTATION = 4,
    HAS_LESSER_CURVE = 8 /* a sparse one that gives way to a baked rotation */
};

static double gain_after(const rtk_driver *driver, size_t key) {
    return driver->key_value(driver->curve, key + 1) - driver->key_value(driver->curve, key);
}

/* Whether the angle really goes the long way round from `key` to the next, as a propeller's does. */
static bool spins(const rtk_driver *driver, size_t key) {
    double gain = driver->key_value ? gain_after(driver, key) : 0;
    if (fabs(gain) < 180) {
        return false;
    }
    double sign = copysign(1, gain);
    size_t first = key;
    size_t end = key + 1;
    while (end - first < SPIN_FRAMES && first > 0 && sign * gain_after(driver, first - 1) > SPIN_DEGREES) {
        first--;
    }
    while (end - first < SPIN_FRAMES && end + 1 < driver->key_count &&
           sign * gain_after(driver, end) > SPIN_DEGREES) {
        end++;
    }
    return end - first == SPIN_FRAMES || (driver->is_extrapolated && end - first + 1 == driver->key_count);
}

/* Where key times lie about the interval from one frame to the next. */
typedef struct key_span {
    const double *times;
    size_t first, last; /* the last keys that its start and its end have reached */
    bool is_outside;    /* all keys are before it, or after it */
    bool is_keyed;      /* on both frames */
    bool is_one_segment;
    double frames; /* the length of that segment */
} key_span;

static key_span find_span(const rtk_driver *driver, double start, double end) {
    const double *times = driver->times;
    size_t count = driver->key_count;
    double near = RTK_NEAR_A_FRAME * (end - start);
    key_span span = {.times = times,
                     .first = rtk_key_before(times, count, start + near),
                     .is_outside =
                         times[0] >= end - RTK_TIME_SLACK || times[count - 1] <= start + RTK_TIME_SLACK};
    span.last = span.first + rtk_key_before(times + span.first, count - span.first, end + near);
    bool ends_on_key = fabs(times[span.last] - end) <= near;
    span.is_keyed = ends_on_key && fabs(times[span.first] - start) <= near;
    span.is_one_segment = span.last == span.first + ends_on_key && span.first + 1 < count;
    span.frames = span.is_one_segment ? (times[span.first + 1] - times[span.first]) / (end - start) : 0;
    return span;
}

static uint8_t flags_of(const rtk_driver *driver, const key_span *span) {
    bool is_rotation = driver->kind == RTK_DRIVER_ROTATION;
    if (span->is_outside ? !driver->is_extrapolated : span->is_keyed && !is_rotation) {
        return 0;
    }
    if (!is_rotation || span->is_outside) {
        return is_rotation ? HAS_SPARSE_ROTATION : HAS_LESSER_CURVE;
    }
    if (span->is_keyed) {
        return !span->is_one_segment        ? HAS_SUBFRAME_ROTATION
               : spins(driver, span->first) ? HAS_SPARSE_ROTATION
                                            : HAS_BAKED_ROTATION;
    }
    bool is_gentle = driver->key_value && span->is_one_segment &&
                     fabs(gain_after(driver, span->first)) <= GENTLE_SPEED * span->frames;
    return is_gentle ? HAS_LESSER_CURVE : HAS_SPARSE_ROTATION;
}

static rtk_keying keying_of(unsigned flags) {
    return flags & HAS_SPARSE_ROTATION     ? RTK_KEYING_SPARSE
           : flags & HAS_SUBFRAME_ROTATION ? RTK_KEYING_SUBFRAME
           : flags & HAS_BAKED_ROTATION    ? RTK_KEYING_BAKED
           : flags & HAS_LESSER_CURVE      ? RTK_KEYING_SPARSE
                                           : RTK_KEYING_NONE;
}

void rtk_keying_after_frame(const rtk_clip_keying *keying, double frame, uint8_t *nodes) {
    const rtk_scene *scene = keying->scene;
    if (!scene->list_drivers) {
        memset(nodes, keying->is_baked_throughout ? RTK_KEYING_BAKED : RTK_KEYING_SPARSE, scene->nodes.count);
        return;
    }
    memset(nodes, 0, scene->nodes.count);
    double start = rtk_keying_time_of(keying, frame);
    double end = rtk_keying_time_of(keying, frame + 1);
    key_span span = {0};
    for (size_t i = 0; i < keying->drivers.count; i++) {
        const rtk_driver *driver = &keying->drivers.items[i];
        if (driver->kind == RTK_DRIVER_TRANSLATION) {
            continue;
        }
        if (driver->times != span.times) { /* neighbours mostly share them */
            span = find_span(driver, start, end);
            span.is_keyed &= rtk_clip_has_sure_frames(scene, keying->clip);
        }
        nodes[driver->node] |= flags_of(driver, &span);
    }
    for (size_t node = 0; node < scene->nodes.count; node++) {
        int32_t parent = scene->nodes.items[node].parent;
        /* A parent's stretch turns even a still node. */
        bool is_carried = !nodes[node] && parent >= 0 && nodes[parent] == RTK_KEYING_SPARSE;
        nodes[node] = (uint8_t)(is_carried ? RTK_KEYING_SPARSE : keying_of(nodes[node]));
    }
}

static bool any_spins(const rtk_driver_list *drivers) {
    for (size_t i = 0; i < drivers->count; i++) {
        const rtk_driver *driver = &drivers->items[i];
        bool is_angle = driver->kind == RTK_DRIVER_ROTATION && driver->key_value;
        for (size_t key = 0; is_angle && key + 1 < driver->key_count; key++) {
            if (spins(driver, key)) {
                return true;
            }
        }
    }
    return false;
}

bool rtk_keying_find(rtk_context *context, const rtk_scene *scene, size_t clip, rtk_clip_keying *keying) {
    *keying = (rtk_clip_keying){.scene = scene, .clip = clip};
    if (scene->list_drivers && !scene->list_drivers(context, scene, clip, &keying->drivers)) {
        return false;
    }
    keying->is_baked_throughout =
        scene->clips.items[clip].is_keyed_on_every_frame && !any_spins(&keying->drivers);
    return true;
}

void rtk_keying_release(const rtk_context *context, rtk_clip_keying *keying) {
    rtk_release(context, keying->drivers.items);
    keying->drivers = (rtk_driver_list){0};
}

double rtk_keying_frame_at(const rtk_clip_keying *keying, double time) {
    const rtk_scene_clip *clip = &keying->scene->clips.items[keying->clip];
    return floor((time + RTK_TIME_SLACK - clip->start) * clip->rate);
}

double rtk_keying_time_of(const rtk_clip_keying *keying, double frame) {
    const rtk_scene_clip *clip = &keying->scene->clips.items[keying->clip];
    return clip->start + frame / clip->rate;
}
