#include "import/takes/clip_plan.h"

#include "base/text.h"
#include "import/name_sample.h"
#include "import/takes/movement.h"
#include "options/clip_template.h"

#include <string.h>

typedef struct take_state {
    bool is_usable; /* false if it drives only floats, and none are kept */
    bool moves;     /* taken for granted where it does not matter */
    bool is_cut;
} take_state;

typedef struct planner {
    rtk_context *context;
    rtk_scene *scene;
    const char *path;
    const rtk_import_options *options;
    take_state *takes;
    size_t moving_count;
    rtk_clip_plan *plan;
} planner;

static const char *take_name(const planner *self, size_t take) {
    return self->scene->clips.items[take].name;
}

static bool survey_takes(planner *self) {
    const rtk_import_options *options = self->options;
    for (size_t take = 0; take < self->scene->clips.count; take++) {
        const rtk_scene_clip *clip = &self->scene->clips.items[take];
        take_state *state = &self->takes[take];
        state->is_usable = !clip->needs_floats || options->float_count;
        state->moves = state->is_usable && ((!options->merge && !options->range_count) ||
                                            (options->float_count && rtk_floats_move(clip)));
        if (state->is_usable && !state->moves &&
            !rtk_take_moves(self->context, self->scene, take, &state->moves)) {
            return false;
        }
        self->moving_count += state->moves;
    }
    return true;
}

static bool is_chosen(const planner *self, size_t take) {
    return rtk_any_pattern_matches(self->options->clips, self->options->clip_count, take_name(self, take));
}

static bool find_named_take(const planner *self, const rtk_range *range, size_t *found) {
    rtk_name_sample names = {0};
    for (*found = 0; *found < self->scene->clips.count; ++*found) {
        if (strcmp(take_name(self, *found), range->take) == 0) {
            return true;
        }
        rtk_name_sample_add(&names, take_name(self, *found));
    }
    return rtk_fail(self->context, RTK_ERROR_NO_ANIMATION,
                    "range '%s': there is no take '%s'; the file has %s", range->name, range->take,
                    names.text);
}

/* The one that moves, or else the first: among those that the option `clips` chooses, if it chooses any.
 * SIZE_MAX if there is none. */
static bool find_only_take(const planner *self, const rtk_range *range, size_t *found) {
    bool has_choice = false;
    for (size_t take = 0; take < self->scene->clips.count; take++) {
        has_choice |= is_chosen(self, take);
    }
    rtk_name_sample moving = {0};
    *found = SIZE_MAX;
    for (size_t take = 0; take < self->scene->clips.count; take++) {
        if (!self->takes[take].is_usable || (has_choice && !is_chosen(self, take))) {
            continue;
        }
        if (self->takes[take].moves) {
            rtk_name_sample_add(&moving, take_name(self, take));
        }
        *found = self->takes[take].moves || *found == SIZE_MAX ? take : *found;
    }
    return moving.count <= 1 ||
           rtk_fail(
               self->context, RTK_ERROR_ARGUMENT,
               "range '%s': the file has several takes, %s; choose one with --clip, or write %s=%g:%g@TAKE",
               range->name, moving.text, range->name, range->first, range->last);
}

bool rtk_cut_matches(const rtk_cut *cut, const char *pattern) {
    return rtk_pattern_matches(pattern, cut->clip.name) || rtk_pattern_matches(pattern, cut->take_name) ||
           (cut->range && rtk_pattern_matches(pattern, cut->range->name));
}

static bool name_cut(const planner *self, rtk_cut *cut) {
    const char *name_template = self->options->clip_name;
    bool is_the_only_one =
        self->moving_count == 1 ? self->takes[cut->take].moves : !self->moving_count && !cut->take;
    if (!name_template && self->options->merge && self->path && !cut->range && is_the_only_one) {
        name_template = "{file}";
    }
    if (name_template) {
        cut->clip.name = rtk_clip_template_fill(self->context, &self->scene->arena, name_template, self->path,
                                                cut->clip.name);
        self->plan->is_plain = false;
    }
    return cut->clip.name;
}

static bool add_cut(const planner *self, size_t take, const rtk_range *range) {
    const rtk_import_options *options = self->options;
    rtk_cut cut = rtk_cut_take(self->scene, take, options->span, range);
    if (!name_cut(self, &cut)) {
        return false;
    }
    cut.is_kept = !options->clip_count;
    for (size_t i = 0; !cut.is_kept && i < options->clip_count; i++) {
        cut.is_kept = rtk_cut_matches(&cut, options->clips[i]);
    }
    self->plan->is_filtered |= !cut.is_kept;
    if (cut.is_kept && !range && !self->takes[take].moves) {
        rtk_note(
            self->context,
            "take '%s': nothing moves in it, so it is left out; a --range of one frame keeps it as a pose",
            cut.take_name);
        cut.is_kept = false;
    }
    self->plan->kept_count += cut.is_kept;
    return RTK_PUSH(self->context, &self->scene->arena, &self->plan->cuts, cut);
}

static bool add_range(const planner *self, const rtk_range *range) {
    /* Ranges for all sources of a merge are not meant for the mesh file among them. */
    if (self->options->merge && !self->moving_count && range->last > range->first) {
        return true;
    }
    size_t take;
    if (!(range->take ? find_named_take(self, range, &take) : find_only_take(self, range, &take))) {
        return false;
    }
    if (take == SIZE_MAX) {
        return true;
    }
    self->takes[take].is_cut = true;
    return add_cut(self, take, range);
}

bool rtk_plan_clips(rtk_context *context, rtk_scene *scene, const char *path,
                    const rtk_import_options *options, rtk_clip_plan *plan) {
    *plan = (rtk_clip_plan){.is_plain = !options->merge && !options->range_count && !options->span};
    planner self = {.context = context, .scene = scene, .path = path, .options = options, .plan = plan};
    self.takes = rtk_arena_allocate(context, &scene->arena, scene->clips.count, sizeof *self.takes);
    bool done = self.takes && survey_takes(&self);
    for (size_t i = 0; done && scene->clips.count && i < options->range_count; i++) {
        done = add_range(&self, &options->ranges[i]);
    }
    for (size_t take = 0; done && take < scene->clips.count; take++) {
        done = self.takes[take].is_cut || !self.takes[take].is_usable || add_cut(&self, take, NULL);
    }
    return done;
}
