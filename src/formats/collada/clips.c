/* Binds curves to clips: those that the document defines, or else its takes. */
#include "formats/collada/reader.h"
#include "formats/collada/words.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct clip_draft {
    rtk_dae_clip bindings;
    double first_key, last_key;
    bool needs_floats; /* the document, or this take of it, drives no transform */
} clip_draft;

static const clip_draft empty_draft = {.first_key = HUGE_VAL, .last_key = -HUGE_VAL};

static void cover(clip_draft *draft, const double *times, size_t count) {
    draft->first_key = fmin(draft->first_key, times[0]);
    draft->last_key = fmax(draft->last_key, times[count - 1]);
}

static bool bind_curve(rtk_dae_reader *reader, const rtk_dae_curve *curves, size_t slot,
                       rtk_dae_bindings *bindings) {
    return !slot || RTK_PUSH(reader->context, &reader->scene->arena, bindings,
                             (rtk_dae_binding){curves[slot - 1].transform, slot - 1});
}

static void make_float_clip(const rtk_dae_reader *reader, clip_draft *draft) {
    draft->needs_floats = true;
    for (size_t i = 0; i < draft->bindings.floats.count; i++) {
        const rtk_key_times *keys =
            &reader->motion->float_curves.items[draft->bindings.floats.items[i].curve].keys;
        cover(draft, keys->times, keys->count);
    }
}

/* Takes the channels below `top`. A clip that names an animation twice plays it once. */
static bool gather(rtk_dae_reader *reader, const rtk_dae_element *top, clip_draft *draft) {
    size_t mark = reader->scene->clips.count + 1;
    for (rtk_dae_element *at = top->first_child; at; at = rtk_dae_following(at, top)) {
        if (!rtk_dae_spend(reader, 1, sizeof *at)) {
            return false;
        }
        if (!rtk_dae_is(at, "channel") || at->visit == mark) {
            continue;
        }
        at->visit = mark;
        if (at->count) {
            cover(draft, at->numbers, at->count);
        }
        if (!bind_curve(reader, reader->motion->curves.items, at->slot, &draft->bindings.transforms) ||
            !bind_curve(reader, reader->motion->float_curves.items, at->float_slot,
                        &draft->bindings.floats)) {
            return false;
        }
    }
    return true;
}

static int compare_bindings(const void *left, const void *right) {
    const rtk_dae_binding *a = left;
    const rtk_dae_binding *b = right;
    if (a->transform != b->transform) {
        return a->transform < b->transform ? -1 : 1;
    }
    return (a->curve > b->curve) - (a->curve < b->curve);
}

static void warn_of_rivals(rtk_dae_reader *reader, const rtk_dae_bindings *bindings) {
    uint32_t driven = 0;
    for (size_t b = 0; b < bindings->count; b++) {
        rtk_dae_binding binding = bindings->items[b];
        const rtk_dae_curve *curve = &reader->motion->curves.items[binding.curve];
        uint32_t own = 0;
        for (size_t i = 0; i < curve->width; i++) {
            own |= 1U << curve->slots[i];
        }
        driven = b && bindings->items[b - 1].transform == binding.transform ? driven : 0;
        if (driven & own) {
            rtk_dae_warn(reader, reader->channels.items[binding.curve],
                         rtk_dae_node_of_curve(reader, binding.curve), RTK_DAE_ABOUT_RIVALS,
                         "several channels of one clip drive the same value, and the last wins; export one "
                         "action at a time, or with an <animation_clip> for each");
        }
        driven |= own;
    }
}

static bool add_clip(rtk_dae_reader *reader, const char *name, double start, double end, clip_draft *draft) {
    rtk_context *context = reader->context;
    rtk_scene *scene = reader->scene;
    rtk_dae_bindings *bindings = &draft->bindings.transforms;
    if (bindings->count) {
        qsort(bindings->items, bindings->count, sizeof *bindings->items, compare_bindings);
    }
    warn_of_rivals(reader, bindings);
    if (!rtk_scene_add_clip(context, scene, name, strlen(name), start, end) ||
        !RTK_PUSH(context, &scene->arena, &reader->motion->clips, draft->bindings)) {
        return false;
    }
    for (size_t i = 0; i < bindings->count; i++) {
        const rtk_dae_curve *curve = &reader->motion->curves.items[bindings->items[i].curve];
        if (!rtk_scene_add_curve(context, scene, scene->clips.count - 1, curve->keys)) {
            return false;
        }
    }
    rtk_scene_clip *added = &scene->clips.items[scene->clips.count - 1];
    added->needs_floats = draft->needs_floats;
    for (size_t i = 0; i < draft->bindings.floats.count; i++) {
        const rtk_dae_curve *curve =
            &reader->motion->float_curves.items[draft->bindings.floats.items[i].curve];
        if (!RTK_PUSH(context, &scene->arena, &added->float_curves, curve->keys)) {
            return false;
        }
    }
    return true;
}

/* Leaves `time` as it is if the attribute is absent. */
static bool read_time(rtk_context *context, const rtk_dae_element *clip, const char *attribute,
                      double *time) {
    const char *text = rtk_dae_attribute_of(clip, attribute);
    return !text || rtk_dae_parse_scalar(text, time) ||
           rtk_fail(context, RTK_ERROR_MALFORMED,
                    "line %zu: the %s of the clip '%s', '%s', is not a finite number with a decimal point; "
                    "correct it, or export again with an English number format",
                    clip->line, attribute, rtk_dae_name_of(clip), text);
}

static bool gather_instances(rtk_dae_reader *reader, const rtk_dae_element *clip, clip_draft *draft) {
    for (const rtk_dae_element *instance = clip->first_child; instance; instance = instance->next) {
        bool is_formula = rtk_dae_is(instance, "instance_formula");
        if (!is_formula && !rtk_dae_is(instance, "instance_animation")) {
            continue;
        }
        const rtk_dae_element *animation = rtk_dae_follow(&reader->document, instance, "url", "animation");
        const char *url = rtk_dae_attribute_of(instance, "url");
        if (!animation) {
            rtk_dae_warn(
                reader, instance, NULL, RTK_DAE_ABOUT_CLIPS,
                "the clip '%s' plays '%s', which is no <animation> of this document, and is left out; "
                "export again with the animation baked into one file",
                rtk_dae_name_of(clip), url ? url : "");
        } else if (!gather(reader, animation, draft)) {
            return false;
        }
    }
    return true;
}

static bool read_clip(rtk_dae_reader *reader, const rtk_dae_element *clip) {
    rtk_context *context = reader->context;
    clip_draft draft = empty_draft;
    double start = 0;
    if (!gather_instances(reader, clip, &draft) || !read_time(context, clip, "start", &start)) {
        return false;
    }
    if (!reader->motion->curves.count) {
        make_float_clip(reader, &draft);
    }
    double end = fmax(start, draft.last_key);
    if (!read_time(context, clip, "end", &end)) {
        return false;
    }
    if (end < start) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: the clip '%s' ends at %g s, before its start at %g s; correct its range",
                        clip->line, rtk_dae_name_of(clip), end, start);
    }
    char numbered[32];
    (void)snprintf(numbered, sizeof numbered, "clip%zu", reader->scene->clips.count + 1);
    const char *name = rtk_dae_label(clip);
    return add_clip(reader, name ? name : numbered, start, end, &draft);
}

/* A take runs from its first key to its last. One that drives nothing is no clip. */
static bool add_take(rtk_dae_reader *reader, const rtk_dae_take *take) {
    clip_draft draft = empty_draft;
    for (size_t i = 0; i < take->animations.count; i++) {
        if (!gather(reader, take->animations.items[i], &draft)) {
            return false;
        }
    }
    if (!draft.bindings.transforms.count) {
        make_float_clip(reader, &draft);
    }
    return (draft.needs_floats && !draft.bindings.floats.count) ||
           add_clip(reader, take->name, draft.first_key, draft.last_key, &draft);
}

static bool add_takes(rtk_dae_reader *reader) {
    rtk_dae_take_list takes = {0};
    bool ok = rtk_dae_find_takes(reader, &takes);
    if (ok && !takes.count) {
        return add_take(reader, &(rtk_dae_take){"default", {.items = &reader->document.root, .count = 1}});
    }
    for (size_t i = 0; ok && i < takes.count; i++) {
        ok = add_take(reader, &takes.items[i]);
    }
    return ok;
}

bool rtk_dae_read_clips(rtk_dae_reader *reader) {
    const rtk_dae_element *root = reader->document.root;
    if (!reader->motion->curves.count && !reader->motion->float_curves.count) {
        return true;
    }
    for (const rtk_dae_element *at = root->first_child; at; at = rtk_dae_following(at, root)) {
        if (rtk_dae_is(at, "animation_clip") && !read_clip(reader, at)) {
            return false;
        }
    }
    if (!reader->scene->clips.count) {
        return add_takes(reader);
    }
    for (size_t i = 0; i < reader->channels.count; i++) {
        if (!reader->channels.items[i]->visit) {
            rtk_dae_warn(reader, reader->channels.items[i], rtk_dae_node_of_curve(reader, i),
                         RTK_DAE_ABOUT_CLIPS,
                         "an animation of it is in no <animation_clip>, and is left out; add it to a clip");
        }
    }
    return true;
}
