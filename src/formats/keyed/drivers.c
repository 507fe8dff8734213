#include "formats/keyed/drivers.h"

#include "formats/keyed/scene.h"

bool rtk_keyed_list_drivers(rtk_context *context, const rtk_scene *scene, size_t clip,
                            rtk_driver_list *drivers) {
    static const rtk_driver_kind kinds[] = {[RTK_KEYED_TRANSLATION] = RTK_DRIVER_TRANSLATION,
                                            [RTK_KEYED_ROTATION] = RTK_DRIVER_ROTATION,
                                            [RTK_KEYED_SCALE] = RTK_DRIVER_SCALE};
    const rtk_description *description = scene->motion;
    const rtk_keyed_clip *played = &description->clips.items[clip];
    bool ok = true;
    for (size_t i = 0; ok && i < played->tracks.count; i++) {
        const rtk_keyed_track *track = &played->tracks.items[i];
        const rtk_keyed_times *keys = &description->timelines.items[track->timeline];
        ok = RTK_PUSH(context, NULL, drivers,
                      (rtk_driver){.node = track->node,
                                   .times = keys->times,
                                   .key_count = keys->count,
                                   .kind = kinds[track->part]});
    }
    return ok;
}
