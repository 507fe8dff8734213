#include "import/margins.h"

#include "base/c_locale.h"

static double distance_of(const rtk_margins *margins, uint32_t node) {
    const rtk_node_findings *seen = &margins->findings[node];
    return seen->rounding_shift + seen->rounding_angle * margins->whole[node].shell;
}

static double share_of_angle(const rtk_margins *margins, uint32_t node) {
    double max_angle = margins->whole[node].max_angle;
    return max_angle > 0 ? margins->findings[node].rounding_angle / max_angle : 0;
}

static double share_of(const rtk_margins *margins, uint32_t node) {
    return fmax(distance_of(margins, node) / margins->whole[node].precision, share_of_angle(margins, node));
}

static double share_left(const rtk_margins *margins, uint32_t node) {
    double share = share_of(margins, node);
    return share < 1 ? 1 - share : 1;
}

static void keep_larger(rtk_worst *worst, rtk_worst other) {
    *worst = other.value > worst->value ? other : *worst;
}

bool rtk_margins_find(rtk_context *context, rtk_baked_clip *baked, const rtk_bound *bounds,
                      rtk_margins *margins) {
    uint32_t count = baked->motion.node_count;
    *margins = (rtk_margins){.findings = baked->findings, .whole = bounds};
    margins->inner = rtk_arena_allocate(context, &baked->motion.arena, count, sizeof *margins->inner);
    for (uint32_t node = 0; margins->inner && node < count; node++) {
        double left = share_left(margins, node);
        margins->inner[node] =
            (rtk_bound){bounds[node].precision * left, bounds[node].shell, bounds[node].max_angle * left};
        keep_larger(&margins->worst.distance, (rtk_worst){distance_of(margins, node), node, 0});
        keep_larger(&margins->worst.angle, (rtk_worst){baked->findings[node].rounding_angle, node, 0});
        keep_larger(&margins->worst.bound_used, (rtk_worst){share_of(margins, node), node, 0});
    }
    return margins->inner;
}

bool rtk_margins_check(rtk_context *context, const rtk_margins *margins, const rtk_compress_job *job) {
    const rtk_worst *used = &margins->worst.bound_used;
    if (used->value < 1) {
        return true;
    }
    const rtk_bound *bound = &margins->whole[used->node];
    bool is_angle = share_of_angle(margins, used->node) == used->value;
    double asked =
        is_angle ? bound->max_angle / RTK_RADIANS_PER_DEGREE : bound->precision * job->metres_per_unit * 1000;
    const double headroom = 4; /* for the compression */
    const char *unit = is_angle ? " degrees" : "mm";
    rtk_error line;
    rtk_c_snprintf(line.message, sizeof line.message,
                   "clip '%.200s', node '%.200s': 32-bit floats cannot hold a %s of %g%s here, and are off "
                   "by %.2g%s; give %s %g%s%s",
                   job->clip_name, job->node_names[used->node], is_angle ? "max angle" : "precision", asked,
                   unit, asked * used->value, unit, is_angle ? "--max-angle" : "--precision",
                   pow(10, ceil(log10(asked * used->value * headroom))), is_angle ? "" : unit,
                   job->has_trs && !is_angle ? ", or move the scene nearer to the origin" : "");
    if (job->profile != RTK_PROFILE_RAW) {
        return rtk_fail(context, RTK_ERROR_PRECISION, "%s", line.message);
    }
    rtk_warn(context, "%s", line.message);
    return true;
}

void rtk_margins_add(const rtk_margins *margins, rtk_measurement *measurement) {
    rtk_worst *used = &measurement->bound_used;
    used->value = used->value * share_left(margins, used->node) + share_of(margins, used->node);
    measurement->distance.value += distance_of(margins, measurement->distance.node);
    measurement->angle.value += margins->findings[measurement->angle.node].rounding_angle;
    keep_larger(used, margins->worst.bound_used);
    keep_larger(&measurement->distance, margins->worst.distance);
    keep_larger(&measurement->angle, margins->worst.angle);
}
