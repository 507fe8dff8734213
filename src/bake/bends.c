#include "bake/bends.h"

#include "scene/key_search.h"

static bool push_bends(rtk_context *context, rtk_arena *arena, const rtk_scene_clip *clip,
                       const rtk_driver *driver, rtk_time_list *list) {
    size_t last = rtk_key_before(driver->times, driver->key_count, clip->end);
    for (size_t key = rtk_key_before(driver->times, driver->key_count, clip->start); key <= last; key++) {
        double position = (driver->times[key] - clip->start) * clip->rate;
        if (fabs(position - rint(position)) > RTK_TIME_SLACK * clip->rate &&
            !RTK_PUSH(context, arena, list, driver->times[key])) {
            return false;
        }
    }
    return true;
}

static bool list(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying,
                 bool only_translations, rtk_time_list *times) {
    const double *listed = NULL;
    for (size_t i = 0; i < keying->drivers.count; i++) {
        const rtk_driver *driver = &keying->drivers.items[i];
        if (driver->times == listed || (only_translations && driver->kind != RTK_DRIVER_TRANSLATION)) {
            continue;
        }
        listed = driver->times;
        if (!push_bends(context, arena, &keying->scene->clips.items[keying->clip], driver, times)) {
            return false;
        }
    }
    rtk_time_list_sort(times);
    return true;
}

bool rtk_list_bends(rtk_context *context, rtk_arena *arena, const rtk_clip_keying *keying, rtk_bends *bends) {
    return list(context, arena, keying, false, &bends->of_any) &&
           (!bends->of_any.count || list(context, arena, keying, true, &bends->of_translations));
}
