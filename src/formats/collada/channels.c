/* Sorts the channels by what they drive, and makes a curve of each that drives a transform. */
#include "formats/collada/sampler.h"
#include "formats/collada/source.h"
#include "formats/collada/target.h"
#include "formats/collada/words.h"

typedef struct channel_pass {
    rtk_dae_reader *reader;
    size_t other_count; /* channels that cannot move a node */
    const char *first_other;
    RTK_LIST(size_t) doubly_indexed; /* curves whose target ends in (i)(j) */
} channel_pass;

static bool is_transform(const rtk_dae_element *element) {
    return element && rtk_dae_is(element->parent, "node") && rtk_dae_kind_named(element->name);
}

/* Exporters animate these without writing an element for them, or under an id that they spell another way. */
static bool names_known_property(const char *address) {
    static const char *const properties[] = {"visibility",
                                             "xfov",
                                             "yfov",
                                             "xmag",
                                             "ymag",
                                             "znear",
                                             "zfar",
                                             "color",
                                             "intensity",
                                             "falloff_angle",
                                             "fall_off_angle",
                                             "fall_off_exponent",
                                             "falloff_exponent",
                                             "blender_dist"};
    const char *slash = strrchr(address, '/');
    for (size_t i = 0; slash && i < RTK_COUNT_OF(properties); i++) {
        if (rtk_dae_spells(slash + 1, strcspn(slash + 1, ".("), properties[i])) {
            return true;
        }
    }
    return false;
}

static bool cannot_move_a_node(const rtk_dae_target *target, const char *address) {
    if (target->element) {
        return !is_transform(target->element) && !rtk_dae_is(target->element, "node");
    }
    if (names_known_property(address)) {
        return true;
    }
    return target->head && !rtk_dae_is(target->head, "node") && !rtk_dae_is(target->head, "visual_scene");
}

/* Such a channel still counts towards the length of a clip, as far as its times can be read. */
static bool keep_times(rtk_dae_reader *reader, rtk_dae_element *channel) {
    const rtk_dae_element *sampler = rtk_dae_follow(&reader->document, channel, "source", "sampler");
    const rtk_dae_element *input = sampler ? rtk_dae_input_of(reader, sampler, "INPUT") : NULL;
    const rtk_dae_element *times = rtk_dae_child(input, "float_array");
    const char *stride = rtk_dae_attribute_of(rtk_dae_descendant(input, "accessor"), "stride");
    if (times && times->numbers && times->count && !times->bad_word &&
        (!stride || strcmp(stride, "1") == 0)) {
        channel->numbers = times->numbers;
        channel->count = times->count;
    }
    return rtk_dae_spend_on_walk(reader, sampler) && rtk_dae_spend_on_walk(reader, input);
}

static void warn_of_target(rtk_dae_reader *reader, const rtk_dae_element *channel, const char *address,
                           const rtk_dae_target *target) {
    if (is_transform(target->element) && !target->element->slot) {
        rtk_dae_warn(reader, channel, target->element->parent, RTK_DAE_ABOUT_TARGETS,
                     "it is animated but not in the scene that <scene> names, so its motion is left out");
    } else {
        rtk_dae_warn(
            reader, channel, rtk_dae_is(target->head, "node") ? target->head : NULL, RTK_DAE_ABOUT_TARGETS,
            "the channel target '%s' resolves to nothing, so its motion is left out; export with baked "
            "transforms",
            address);
    }
}

static bool add_curve(channel_pass *pass, rtk_dae_element *channel, const rtk_dae_target *target,
                      rtk_dae_sampling *sampling) {
    rtk_dae_reader *reader = pass->reader;
    rtk_context *context = reader->context;
    if (!sampling->sampler) {
        return rtk_fail(context, RTK_ERROR_MALFORMED,
                        "line %zu: the <channel> for '%s' names no sampler of this document; export the file "
                        "again",
                        channel->line, rtk_dae_name_of(sampling->node));
    }
    if (rtk_dae_is_driven(sampling->sampler)) {
        rtk_dae_warn(reader, channel, sampling->node, RTK_DAE_ABOUT_DRIVERS,
                     "a driven key moves it, which is not evaluated; bake the animation");
        return rtk_dae_spend_on_walk(reader, sampling->sampler);
    }
    if (!rtk_dae_read_sampler(sampling)) {
        return false;
    }
    if (!sampling->curve.keys.count) {
        return true;
    }
    size_t index = reader->motion->curves.count;
    channel->slot = index + 1;
    channel->numbers = sampling->curve.keys.times;
    channel->count = sampling->curve.keys.count;
    return RTK_PUSH(context, &reader->scene->arena, &reader->motion->curves, sampling->curve) &&
           rtk_dae_push(context, &reader->document.arena, &reader->channels, channel) &&
           (!strstr(target->selector, ")(") ||
            RTK_PUSH(context, &reader->document.arena, &pass->doubly_indexed, index));
}

static bool read_channel(channel_pass *pass, rtk_dae_element *channel) {
    rtk_dae_reader *reader = pass->reader;
    const char *address = rtk_dae_attribute_of(channel, "target");
    address = address ? address : "";
    rtk_dae_target target;
    if (!rtk_dae_resolve(reader, address, &target)) {
        return false;
    }
    if (rtk_dae_is_float_target(channel, &target)) {
        return rtk_dae_push(reader->context, &reader->document.arena, &reader->float_channels, channel) &&
               (!target.element || keep_times(reader, channel));
    }
    if (cannot_move_a_node(&target, address)) {
        pass->first_other = pass->other_count++ ? pass->first_other : address;
        return keep_times(reader, channel);
    }
    if (!is_transform(target.element) || !target.element->slot) {
        warn_of_target(reader, channel, address, &target);
        return true;
    }
    size_t transform = target.element->slot - 1;
    rtk_dae_sampling sampling = {.reader = reader,
                                 .sampler = rtk_dae_follow(&reader->document, channel, "source", "sampler"),
                                 .node = target.element->parent,
                                 .kind = reader->motion->transforms.items[transform].kind,
                                 .curve = {.transform = transform, .width = *target.selector != 0}};
    if (*target.selector && !rtk_dae_selected_slot(sampling.kind, target.selector, sampling.curve.slots)) {
        warn_of_target(reader, channel, address, &target);
        return true;
    }
    if (target.is_ambiguous) {
        rtk_dae_warn(reader, channel, sampling.node, RTK_DAE_ABOUT_IDS,
                     "other nodes share its id, and their channels all move this one; give each its own name "
                     "and export again");
    }
    return add_curve(pass, channel, &target, &sampling);
}

static bool is_zero(const rtk_dae_curve *curve) {
    return !curve->keys.moves && rtk_dae_key_value(curve, 0, 0) == 0;
}

/* ColladaMaya, ColladaMax and the conformance suite write (column)(row), but others the reverse. Those give
 * themselves away by moving the last row, where nothing but zeros belongs. */
static void settle_index_order(channel_pass *pass) {
    rtk_dae_curve *curves = pass->reader->motion->curves.items;
    bool moves_last_row = false;
    bool moves_last_column = false;
    for (size_t i = 0; i < pass->doubly_indexed.count; i++) {
        const rtk_dae_curve *curve = &curves[pass->doubly_indexed.items[i]];
        bool is_in_last_row = curve->slots[0] / 4 == 3;
        bool is_in_last_column = curve->slots[0] % 4 == 3;
        moves_last_row |= is_in_last_row && !is_in_last_column && !is_zero(curve);
        moves_last_column |= is_in_last_column && !is_in_last_row && !is_zero(curve);
    }
    for (size_t i = 0; moves_last_row && !moves_last_column && i < pass->doubly_indexed.count; i++) {
        uint8_t *slot = curves[pass->doubly_indexed.items[i]].slots;
        *slot = (uint8_t)(*slot % 4 * 4 + *slot / 4);
    }
}

static void check_last_rows(rtk_dae_reader *reader) {
    for (size_t c = 0; c < reader->motion->curves.count; c++) {
        const rtk_dae_curve *curve = &reader->motion->curves.items[c];
        for (size_t i = 0; i < curve->width; i++) {
            for (size_t key = 0; curve->slots[i] >= 12 && key < curve->keys.count; key++) {
                rtk_dae_check_affine(reader, reader->channels.items[c], rtk_dae_node_of_curve(reader, c),
                                     curve->slots[i], rtk_dae_key_value(curve, key, i));
            }
        }
    }
}

bool rtk_dae_read_channels(rtk_dae_reader *reader) {
    channel_pass pass = {.reader = reader};
    const rtk_dae_element *root = reader->document.root;
    for (rtk_dae_element *at = root->first_child; at; at = rtk_dae_following(at, root)) {
        if (rtk_dae_is(at, "channel") && rtk_dae_is(at->parent, "animation") &&
            !(rtk_keep_going(reader->context) && read_channel(&pass, at))) {
            return false;
        }
    }
    settle_index_order(&pass);
    check_last_rows(reader);
    if (pass.other_count) {
        rtk_note(reader->context, "channels that move no node are left out: %zu, such as '%s'",
                 pass.other_count, pass.first_other);
    }
    return true;
}
