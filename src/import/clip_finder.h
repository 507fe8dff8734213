/* Lends a clip by its name: one of any source, and even one that is not kept. */
#ifndef RTK_IMPORT_CLIP_FINDER_H
#define RTK_IMPORT_CLIP_FINDER_H

#include "bake/rig.h"
#include "import/takes/cut.h"

typedef struct rtk_clip_visitor {
    void *user;
    /* The rig's scene is open during the call only. */
    bool (*visit)(void *user, rtk_context *context, const rtk_rig *rig, size_t scene_clip);
} rtk_clip_visitor;

typedef struct rtk_clip_finder {
    void *self;
    /* Fails if there is no such clip. It may read sources again, so keep what the visitor learns. */
    bool (*find)(void *self, rtk_context *context, const char *name, rtk_clip_visitor visitor);
} rtk_clip_finder;

/* `rig` is on `scene`, or on one that wraps it. */
static inline bool rtk_visit_cut(rtk_context *context, rtk_scene *scene, const rtk_rig *rig, rtk_cut cut,
                                 rtk_clip_visitor visitor) {
    rtk_cut_swap(scene, &cut);
    bool done = visitor.visit(visitor.user, context, rig, cut.take);
    rtk_cut_swap(scene, &cut);
    return done;
}

#endif
