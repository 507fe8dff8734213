#include "runtime/packed/layout.h"

static inline rtk_segmentation rtk_tracks_segmentation(const struct rtk_tracks *tracks) {
    return rtk_segmentation_of(tracks->key_count);
}
