/* The joints of a BVH file: each has an offset from its parent, and names the channels that it takes from a
 * frame's row of numbers. */
#include "formats/bvh/reader.h"

#include <string.h>

static const char end_site_prefix[] = "EndSite_";

/* A name runs to the end of its line, or to a brace that is no part of a word. */
static size_t name_length(const rtk_bvh_reader *in) {
    size_t length = 0;
    for (const char *at = in->at; at < in->end && !rtk_bvh_is_line_end(*at); at++) {
        if (*at == '{' &&
            (at == in->at || rtk_bvh_is_space(at[-1]) || at + 1 == in->end || rtk_bvh_is_space(at[1]))) {
            break;
        }
        length = rtk_bvh_is_space(*at) ? length : (size_t)(at - in->at) + 1;
    }
    return length;
}

static const char *read_name(rtk_bvh_reader *in) {
    rtk_bvh_skip_space(in);
    size_t length = name_length(in);
    char *name = rtk_arena_copy_text(in->context, in->description.arena, in->at, length);
    for (size_t i = 0; name && i < length; i++) {
        name[i] = (char)(rtk_bvh_is_space(name[i]) ? ' ' : name[i]);
    }
    in->at += length;
    return name;
}

/* What follows the word End, which is mostly "Site", is no name. */
static const char *name_end_site(rtk_bvh_reader *in, int32_t parent) {
    const char *parent_name = in->description.nodes.items[parent].name;
    size_t size = strlen(parent_name) + 1;
    char *name = rtk_arena_allocate(in->context, in->description.arena, sizeof end_site_prefix + size, 1);
    if (name) {
        memcpy(name, end_site_prefix, sizeof end_site_prefix);
        memcpy(name + strlen(end_site_prefix), parent_name, size);
    }
    rtk_bvh_skip_space(in);
    in->at += name_length(in);
    return name;
}

static bool open_joint(rtk_bvh_reader *in, const char *name, int32_t *open) {
    rtk_description *description = &in->description;
    rtk_described_node node = {.name = name,
                               .parent = *open,
                               .rest = RTK_AFFINE_IDENTITY,
                               .rest_parts = {.rotation = RTK_DQUAT_IDENTITY, .scale = {1, 1, 1}}};
    *open = (int32_t)description->nodes.count;
    return name &&
           rtk_within_limit(in->context, RTK_LIMIT_NODES, (double)description->nodes.count + 1,
                            "the hierarchy") &&
           RTK_PUSH(in->context, description->arena, &description->nodes, node) &&
           (rtk_bvh_accept(in, "{") || rtk_bvh_fail_expecting(in, "'{'"));
}

static bool read_offset(rtk_bvh_reader *in, rtk_described_node *node) {
    double read[3];
    float offset[3];
    for (size_t axis = 0; axis < 3; axis++) {
        if (!rtk_bvh_read_number(in, "a finite number", &read[axis])) {
            return false;
        }
        offset[axis] = rtk_bvh_narrow(read[axis]); /* like the keys, so that a key can equal it */
    }
    node->rest.origin = node->rest_parts.translation = rtk_dvec3_load(offset);
    return true;
}

static bool read_channel(rtk_bvh_reader *in, uint32_t node) {
    static const char *const names[RTK_KEYED_PART_COUNT][3] = {{"xposition", "yposition", "zposition"},
                                                               {"xrotation", "yrotation", "zrotation"},
                                                               {"xscale", "yscale", "zscale"}};
    for (unsigned part = 0; part < RTK_KEYED_PART_COUNT; part++) {
        for (unsigned axis = 0; axis < 3; axis++) {
            if (rtk_bvh_accept(in, names[part][axis])) {
                return RTK_PUSH(in->context, NULL, &in->channels,
                                (rtk_bvh_channel){node, (rtk_keyed_part)part, axis});
            }
        }
    }
    return rtk_bvh_fail_expecting(in, "a position, rotation or scale channel");
}

static bool read_channels(rtk_bvh_reader *in, uint32_t node) {
    double count;
    bool ok = rtk_bvh_read_count(in, "a count of channels", &count);
    for (size_t i = 0; ok && (double)i < count; i++) {
        ok = read_channel(in, node);
    }
    return ok;
}

static bool read_in_joint(rtk_bvh_reader *in, int32_t *open) {
    rtk_described_node *node = &in->description.nodes.items[*open];
    bool has_children = (size_t)*open + 1 < in->description.nodes.count;
    if (rtk_bvh_accept(in, "}")) {
        *open = node->parent;
        return true;
    }
    if (rtk_bvh_accept(in, "joint")) {
        return open_joint(in, read_name(in), open);
    }
    if (rtk_bvh_accept(in, "end")) {
        return open_joint(in, name_end_site(in, *open), open);
    }
    if (rtk_bvh_accept(in, "offset")) {
        return read_offset(in, node);
    }
    /* After a child, nothing says whose columns come first. */
    if (!has_children && rtk_bvh_accept(in, "channels")) {
        return read_channels(in, (uint32_t)*open);
    }
    return rtk_bvh_fail_expecting(in, has_children ? "a joint or '}'" : "OFFSET, CHANNELS, a joint or '}'");
}

bool rtk_bvh_read_hierarchy(rtk_bvh_reader *in) {
    bool ok = rtk_bvh_accept(in, "hierarchy") || rtk_bvh_fail_expecting(in, "HIERARCHY");
    for (int32_t open = -1; ok;) {
        if (open >= 0) {
            ok = read_in_joint(in, &open);
        } else if (rtk_bvh_accept(in, "root")) {
            ok = open_joint(in, read_name(in), &open);
        } else if (!in->description.nodes.count) {
            ok = rtk_bvh_fail_expecting(in, "ROOT");
        } else {
            return rtk_bvh_accept(in, "motion") || rtk_bvh_fail_expecting(in, "MOTION");
        }
    }
    return false;
}
