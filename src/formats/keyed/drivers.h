#ifndef RTK_FORMATS_KEYED_DRIVERS_H
#define RTK_FORMATS_KEYED_DRIVERS_H

#include "scene/drivers.h"

bool rtk_keyed_list_drivers(rtk_context *context, const rtk_scene *scene, size_t clip,
                            rtk_driver_list *drivers);

#endif
