/* A node scaled to a line or a point has no rotation, but its track needs one. An even turn across the gap is
 * invisible, costs few bytes, and leaves no pop where the node grows again. */
#include "bake/collapse.h"

#include "math/linear.h"

static void bridge(const rtk_timeline *timeline, rtk_channel *rotations, size_t first, size_t end) {
    const rtk_key_time *keys = timeline->keys.items;
    size_t from = first > 0 ? first - 1 : end;
    size_t to = end < timeline->keys.count ? end : from;
    rtk_dquat a = rtk_dquat_normalize(rtk_dquat_load(rtk_channel_key(rotations, from)));
    rtk_dquat b = rtk_dquat_normalize(rtk_dquat_load(rtk_channel_key(rotations, to)));
    double span = keys[to].time - keys[from].time;
    for (size_t key = first; key < end; key++) {
        rtk_dquat q = rtk_dquat_slerp(a, b, span > 0 ? (keys[key].time - keys[from].time) / span : 0);
        float *out = rotations->values + key * rotations->stride;
        out[0] = (float)q.x;
        out[1] = (float)q.y;
        out[2] = (float)q.z;
        out[3] = (float)q.w;
    }
}

void rtk_bridge_collapses(const rtk_timeline *timeline, const bool *is_collapsed, rtk_channel *rotations) {
    size_t count = timeline->keys.count;
    for (size_t first = 0, end = 0; rotations->stride && first < count; first = end + 1) {
        for (end = first; end < count && is_collapsed[end];) {
            end++;
        }
        if (end > first && end - first < count) {
            bridge(timeline, rotations, first, end);
        }
    }
}
