/* Finds the takes of a document that has no <animation_clip>. Two animations that drive the same value cannot
 * play together, so they belong to different takes. Exporters write takes in two ways:
 *   - whole: one <animation> for each take, as Assimp does;
 *   - in parts: one <animation> for each node or channel of each take. The first part that drives a value is
 *     then in the first take, the second in the second, and so on. */
#include "formats/collada/reader.h"

#include <stdio.h>

typedef struct unit {
    rtk_dae_element *animation;
    size_t take, value_count;
} unit;

/* What is known of one value of a transform, or of one float. */
typedef struct value_use {
    size_t last_pass;  /* the walk that last met it */
    size_t take_count; /* the takes up to the last that drives it */
} value_use;

typedef struct take_finder {
    rtk_dae_reader *reader;
    value_use *uses;
    size_t pass;
    RTK_LIST(unit) units;
    RTK_LIST(size_t) driven; /* the values of the animation that was last walked */
} take_finder;

static bool list_curve(take_finder *self, const rtk_dae_curve *curve, bool is_float) {
    rtk_dae_reader *reader = self->reader;
    size_t first_float = reader->motion->transforms.count * RTK_DAE_MOST_VALUES;
    for (size_t i = 0; i < curve->width; i++) {
        size_t value = is_float ? first_float + curve->transform + i
                                : curve->transform * RTK_DAE_MOST_VALUES + curve->slots[i];
        if (!RTK_PUSH(reader->context, &reader->document.arena, &self->driven, value)) {
            return false;
        }
    }
    return true;
}

/* Floats count only in an animation without transforms, so that they never part what moves nodes. */
static bool list_driven(take_finder *self, const rtk_dae_element *top) {
    const rtk_dae_motion *motion = self->reader->motion;
    bool ok = rtk_dae_spend_on_walk(self->reader, top);
    self->driven.count = 0;
    for (const rtk_dae_element *at = top; ok && at; at = rtk_dae_following(at, top)) {
        ok = !rtk_dae_is(at, "channel") || !at->slot ||
             list_curve(self, &motion->curves.items[at->slot - 1], false);
    }
    for (const rtk_dae_element *at = self->driven.count ? NULL : top; ok && at;
         at = rtk_dae_following(at, top)) {
        ok = !rtk_dae_is(at, "channel") || !at->float_slot ||
             list_curve(self, &motion->float_curves.items[at->float_slot - 1], true);
    }
    return ok;
}

static bool drives_a_value_twice(take_finder *self) {
    self->pass++;
    for (size_t i = 0; i < self->driven.count; i++) {
        value_use *use = &self->uses[self->driven.items[i]];
        if (use->last_pass == self->pass) {
            return true;
        }
        use->last_pass = self->pass;
    }
    return false;
}

static bool add_unit(take_finder *self, rtk_dae_element *animation) {
    unit added = {animation, 0, self->driven.count};
    for (size_t i = 0; i < self->driven.count; i++) {
        size_t taken = self->uses[self->driven.items[i]].take_count;
        added.take = taken > added.take ? taken : added.take;
    }
    for (size_t i = 0; i < self->driven.count; i++) {
        self->uses[self->driven.items[i]].take_count = added.take + 1;
    }
    return RTK_PUSH(self->reader->context, &self->reader->document.arena, &self->units, added);
}

/* The outermost animations, but for those that only wrap several takes. */
static bool find_units(take_finder *self) {
    const rtk_dae_element *root = self->reader->document.root;
    for (rtk_dae_element *at = root->first_child; at;) {
        if (rtk_dae_is(at, "animation") && !list_driven(self, at)) {
            return false;
        }
        if (!rtk_dae_is(at, "animation") || (!rtk_dae_child(at, "channel") && drives_a_value_twice(self))) {
            at = rtk_dae_following(at, root);
            continue;
        }
        if (!add_unit(self, at)) {
            return false;
        }
        while (at != root && !at->next) {
            at = at->parent;
        }
        at = at == root ? NULL : at->next;
    }
    return true;
}

static bool starts_with(const char *text, const char *start) {
    return start && *start && strncmp(text, start, strlen(start)) == 0;
}

/* Whether the animation, which was walked last and drives transforms, is of one node or is named after one.
 */
static bool is_part(const take_finder *self, const rtk_dae_element *animation) {
    rtk_dae_element *const *owners = self->reader->owners.items;
    const rtk_dae_element *node = owners[self->driven.items[0] / RTK_DAE_MOST_VALUES];
    const char *name = rtk_dae_attribute_of(animation, "name");
    bool is_of_one_node = true;
    for (size_t i = 1; i < self->driven.count; i++) {
        is_of_one_node &= owners[self->driven.items[i] / RTK_DAE_MOST_VALUES] == node;
    }
    if (is_of_one_node && (!name || starts_with(name, node->id) || starts_with(name, rtk_dae_label(node)))) {
        return true;
    }
    while (name && rtk_dae_is(node, "node") && strcmp(name, rtk_dae_name_of(node)) != 0) {
        node = node->parent;
    }
    return name && rtk_dae_is(node, "node");
}

/* Sets whether any two units clash, and whether one of those is a whole take. */
static bool judge_clashes(take_finder *self, bool *has_clash, bool *has_whole_take) {
    const rtk_dae_motion *motion = self->reader->motion;
    size_t first_float = motion->transforms.count * RTK_DAE_MOST_VALUES;
    for (size_t u = 0; u < self->units.count; u++) {
        const rtk_dae_element *animation = self->units.items[u].animation;
        if (!list_driven(self, animation)) {
            return false;
        }
        for (size_t i = 0; i < self->driven.count; i++) {
            bool is_float = self->driven.items[i] >= first_float;
            if (self->uses[self->driven.items[i]].take_count > 1 && (!is_float || !motion->curves.count)) {
                *has_clash = true;
                *has_whole_take |= !is_float && !is_part(self, animation);
                break;
            }
        }
    }
    return true;
}

/* The start that the ids of a take's channels share, such as Blender's OBJECT_ACTION. */
static size_t shared_id_length(const rtk_dae_take *take, const char **first_id) {
    size_t length = 0;
    for (size_t i = 0; i < take->animations.count; i++) {
        const rtk_dae_element *top = take->animations.items[i];
        for (const rtk_dae_element *at = top; at; at = rtk_dae_following(at, top)) {
            const char *id = rtk_dae_is(at, "channel") ? at->parent->id : NULL;
            if (id && !*first_id) {
                *first_id = id;
                length = strlen(id);
            }
            size_t same = 0;
            while (id && same < length && id[same] == (*first_id)[same]) {
                same++;
            }
            length = id ? same : length;
        }
    }
    while (length && (*first_id)[length] && !strchr("_-.", (*first_id)[length])) {
        length--;
    }
    return length;
}

static bool name_take(rtk_dae_reader *reader, rtk_dae_take *take, size_t index, bool is_whole) {
    const char *label = rtk_dae_label(take->animations.items[0]);
    const char *id = NULL;
    size_t length = shared_id_length(take, &id);
    if (label && (is_whole || (!length && take->animations.count == 1))) {
        take->name = label;
        return true;
    }
    char numbered[32];
    int numbered_length = snprintf(numbered, sizeof numbered, "take%zu", index + 1);
    take->name = rtk_arena_copy_text(reader->context, &reader->document.arena, length ? id : numbered,
                                     length ? length : (size_t)numbered_length);
    return take->name != NULL;
}

/* Parts are takes only if those come out about equal. Otherwise one channel was written twice. */
static bool are_plausible_takes(take_finder *self, const rtk_dae_take_list *takes,
                                const size_t *value_counts) {
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t i = 0; i < takes->count; i++) {
        least = value_counts[i] < least ? value_counts[i] : least;
        most = value_counts[i] > most ? value_counts[i] : most;
    }
    if (least == most || takes->count == self->units.count) {
        return true;
    }
    if (2 * least < most) {
        return false;
    }
    rtk_dae_warn(self->reader, self->units.items[0].animation, NULL, RTK_DAE_ABOUT_CLIPS,
                 "the animations make %zu takes of different nodes, and which play together was guessed from "
                 "their order; export one action at a time, or with an <animation_clip> for each",
                 takes->count);
    return true;
}

static bool group_units(take_finder *self, bool are_whole, rtk_dae_take_list *takes) {
    rtk_context *context = self->reader->context;
    rtk_arena *arena = &self->reader->document.arena;
    takes->items = rtk_arena_allocate(context, arena, self->units.count, sizeof *takes->items);
    size_t *value_counts = rtk_arena_allocate(context, arena, self->units.count, sizeof *value_counts);
    bool ok = takes->items && value_counts;
    for (size_t u = 0; ok && u < self->units.count; u++) {
        const unit *member = &self->units.items[u];
        size_t take = are_whole ? u : member->take;
        takes->count = take < takes->count ? takes->count : take + 1;
        value_counts[take] += member->value_count;
        ok = rtk_dae_push(context, arena, &takes->items[take].animations, member->animation);
    }
    if (ok && !are_plausible_takes(self, takes, value_counts)) {
        takes->count = 0;
    }
    for (size_t i = 0; ok && i < takes->count; i++) {
        ok = name_take(self->reader, &takes->items[i], i, are_whole);
    }
    return ok;
}

bool rtk_dae_find_takes(rtk_dae_reader *reader, rtk_dae_take_list *takes) {
    size_t value_count = reader->motion->transforms.count * RTK_DAE_MOST_VALUES + reader->scene->floats.count;
    take_finder self = {.reader = reader,
                        .uses = rtk_allocate(reader->context, value_count, sizeof(value_use))};
    bool has_clash = false;
    bool has_whole_take = false;
    bool ok = self.uses && find_units(&self) && judge_clashes(&self, &has_clash, &has_whole_take) &&
              (!has_clash || group_units(&self, has_whole_take, takes));
    rtk_release(reader->context, self.uses);
    return ok;
}
