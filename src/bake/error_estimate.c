/* Most intervals of a sparse clip are smooth, and a pose costs far more than a curve's value. A node is off
 * by no more than its angles leave their straight lines, plus what even straight angles differ from a blend
 * of quaternions, plus what its parent is off. Only where that sum is large must poses be probed. */
#include "bake/error_estimate.h"

#include "bake/resampling_error.h"
#include "scene/key_search.h"

/* A parabola leaves its chord by this much more in the middle than at the outer probes. */
#define MIDDLE_OVER_OUTER 1.5

/* How far a curve rises over the interval, and how far it leaves that straight line. */
static rtk_turn_estimate measure_curve(const rtk_driver *driver, double start, double end, double *first) {
    *first = driver->value_at(driver->curve, start);
    double rise = driver->value_at(driver->curve, end) - *first;
    double off = 0;
    for (int side = 0; side < 2; side++) {
        double share = side ? 1 - RTK_OUTER_PROBE : RTK_OUTER_PROBE;
        double value = driver->value_at(driver->curve, start + share * (end - start));
        off = fmax(off, MIDDLE_OVER_OUTER * fabs(value - *first - share * rise));
    }
    rtk_turn_estimate change = {.turn = fabs(rise)};
    size_t before = rtk_key_before(driver->times, driver->key_count, start);
    for (size_t key = before; key < driver->key_count && driver->times[key] < end; key++) {
        double share = (driver->times[key] - start) / (end - start);
        double apart = fabs(driver->key_value(driver->curve, key) - *first - share * rise);
        if (share > 0 && apart > change.apex_error) {
            change.apex_error = apart;
            change.apex_time = driver->times[key];
        }
    }
    /* Repeats have keys that are not listed. */
    bool repeats = driver->is_extrapolated && (start < driver->times[0] - RTK_TIME_SLACK ||
                                               end > driver->times[driver->key_count - 1] + RTK_TIME_SLACK);
    change.error = repeats ? INFINITY : fmax(off, change.apex_error);
    return change;
}

/* A scale turns the nodes below it by fewer radians than the share by which it changes. */
static double radians_a_unit(const rtk_driver *driver, double first, rtk_turn_estimate change) {
    if (driver->kind == RTK_DRIVER_ROTATION) {
        return RTK_RADIANS_PER_DEGREE;
    }
    double least = fabs(first) - change.turn - change.error;
    return least > 0 ? 1 / least : INFINITY;
}

double rtk_estimate_resampling_error(const rtk_clip_keying *keying, const uint8_t *keyings, double start,
                                     double end, rtk_turn_estimate *estimates) {
    const rtk_scene *scene = keying->scene;
    if (!scene->list_drivers) {
        return INFINITY;
    }
    for (size_t node = 0; node < scene->nodes.count; node++) {
        estimates[node] = (rtk_turn_estimate){0};
    }
    for (size_t i = 0; i < keying->drivers.count; i++) {
        const rtk_driver *driver = &keying->drivers.items[i];
        if (driver->kind == RTK_DRIVER_TRANSLATION || keyings[driver->node] < RTK_KEYING_SUBFRAME) {
            continue;
        }
        if (!driver->value_at) {
            return INFINITY;
        }
        double first;
        rtk_turn_estimate change = measure_curve(driver, start, end, &first);
        double factor = radians_a_unit(driver, first, change);
        if (!isfinite(factor)) {
            return INFINITY;
        }
        rtk_turn_estimate *sum = &estimates[driver->node];
        sum->turn += factor * change.turn;
        sum->error += factor * change.error;
        if (factor * change.apex_error > sum->apex_error) {
            sum->apex_error = factor * change.apex_error;
            sum->apex_time = change.apex_time;
        }
    }
    double worst = 0;
    for (size_t node = 0; node < scene->nodes.count; node++) {
        int32_t parent = scene->nodes.items[node].parent;
        double turn = estimates[node].turn;
        /* Straight angles a, b and c leave the shortest way by (ab + bc + ca) / 8, which is at most their sum
         * squared over 24. A blend of quaternions runs unevenly along it, by the turn cubed over 250. */
        estimates[node].error +=
            turn * turn * (1.0 / 24 + turn / 250) + (parent < 0 ? 0 : estimates[parent].error);
        worst = fmax(worst, estimates[node].error);
    }
    return worst;
}
