#include "import/takes/clip_register.h"

#include "base/text.h"

#include <stdlib.h>

static int compare_clips(const void *one, const void *other) {
    const rtk_registered_clip *a = one;
    const rtk_registered_clip *b = other;
    int order = strcmp(a->name, b->name);
    return order ? order : (a->order > b->order) - (a->order < b->order);
}

static bool refuse_namesakes(rtk_context *context, rtk_clip_register *self) {
    rtk_registered_clip *clips = self->kept.items;
    if (self->kept.count) {
        qsort(clips, self->kept.count, sizeof *clips, compare_clips);
    }
    for (size_t i = 1; i < self->kept.count; i++) {
        if (strcmp(clips[i - 1].name, clips[i].name) == 0) {
            const char *earlier = clips[i - 1].source;
            bool is_elsewhere = earlier && earlier != clips[i].source;
            return rtk_fail(
                context, RTK_ERROR_ARGUMENT,
                "two clips would be named '%s'%s%s; rename one, or give --clip-name '{file}_{clip}'",
                clips[i].name, is_elsewhere ? ", here and in " : "", is_elsewhere ? earlier : "");
        }
    }
    return true;
}

static bool plan_matches(const rtk_clip_plan *plan, const char *pattern) {
    for (size_t i = 0; i < plan->cuts.count; i++) {
        if (rtk_cut_matches(&plan->cuts.items[i], pattern)) {
            return true;
        }
    }
    return false;
}

static void warn_of_pattern(rtk_context *context, const char *pattern) {
    rtk_warn(context, "no clip matches --clip '%s'; check its spelling", pattern);
}

static void tick_patterns(rtk_context *context, rtk_clip_register *self, const rtk_clip_plan *plan,
                          const rtk_import_options *own) {
    for (size_t i = 0; i < own->clip_count; i++) {
        bool is_used = plan_matches(plan, own->clips[i]);
        if (own->clips == self->options->clips && i < self->options->clip_count) {
            self->is_pattern_used[i] |= is_used;
        } else if (!is_used) {
            warn_of_pattern(context, own->clips[i]);
        }
    }
}

static bool add_cut(rtk_context *context, rtk_clip_register *self, const rtk_cut *cut) {
    const char *name = cut->clip.name;
    rtk_name_sample_add(&self->seen, name);
    for (size_t i = 0; i < self->options->clip_rule_count; i++) {
        self->is_rule_used[i] |= rtk_pattern_matches(self->options->clip_rules[i].pattern, name);
    }
    if (!cut->is_kept) {
        return true;
    }
    rtk_registered_clip clip = {rtk_arena_copy_text(context, &self->arena, name, strlen(name)),
                                context->source_name, self->kept.count};
    return clip.name && RTK_PUSH(context, &self->arena, &self->kept, clip);
}

bool rtk_register_clips(rtk_context *context, rtk_clip_register *self, const rtk_clip_plan *plan,
                        const rtk_import_options *own) {
    if (!self->is_pattern_used) {
        self->is_pattern_used =
            rtk_arena_allocate(context, &self->arena, self->options->clip_count, sizeof(bool));
        self->is_rule_used =
            rtk_arena_allocate(context, &self->arena, self->options->clip_rule_count, sizeof(bool));
    }
    if (!self->is_pattern_used || !self->is_rule_used) {
        return false;
    }
    tick_patterns(context, self, plan, own);
    for (size_t i = 0; i < plan->cuts.count; i++) {
        if (!add_cut(context, self, &plan->cuts.items[i])) {
            return false;
        }
    }
    return refuse_namesakes(context, self);
}

bool rtk_clip_register_finish(rtk_context *context, const rtk_clip_register *self) {
    const rtk_import_options *options = self->options;
    if (options->clip_count && self->seen.count && !self->kept.count) {
        return rtk_fail(context, RTK_ERROR_NO_ANIMATION, "no clip matches --clip '%s'; the %s %s",
                        options->clips[0], options->merge ? "files have" : "file has", self->seen.text);
    }
    for (size_t i = 0; i < options->clip_count; i++) {
        if (!self->is_pattern_used[i]) {
            warn_of_pattern(context, options->clips[i]);
        }
    }
    /* Only a note: one settings file often serves a folder with one clip a file. */
    for (size_t i = 0; i < options->clip_rule_count; i++) {
        if (!self->is_rule_used[i]) {
            rtk_note(context, "the settings for clip '%s' match no clip here",
                     options->clip_rules[i].pattern);
        }
    }
    return true;
}
