#include "import/rules.h"

#include "base/text.h"
#include "import/selection.h"
#include "import/skeleton/skin_reach.h"

static double overridden(double value, double by) {
    return by != 0 ? by : value;
}

rtk_clip_info rtk_clip_settings(const rtk_import_options *options, const char *name) {
    /* The bounds are rounded here as the file stores them, so that a verification holds to the very same. */
    rtk_clip_info clip = {.name = name,
                          .profile = options->profile,
                          .channels = options->channels,
                          .rate = options->rate,
                          .precision = (float)options->precision,
                          .shell = (float)options->shell,
                          .max_angle = (float)options->max_angle};
    for (size_t i = 0; i < options->clip_rule_count; i++) {
        const rtk_clip_rule *rule = &options->clip_rules[i];
        if (rtk_pattern_matches(rule->pattern, name)) {
            clip.profile = rule->profile ? rule->profile : clip.profile;
            clip.channels = rule->channels ? rule->channels : clip.channels;
            clip.rate = overridden(clip.rate, rule->rate);
            clip.precision = (float)overridden(clip.precision, rule->precision);
            clip.shell = (float)overridden(clip.shell, rule->shell);
            clip.max_angle = (float)overridden(clip.max_angle, rule->max_angle);
        }
    }
    return clip;
}

static const char *overridden_name(const char *name, const char *by) {
    if (!by) {
        return name;
    }
    return *by ? by : NULL;
}

rtk_clip_extras rtk_clip_extras_of(const rtk_import_options *options, const char *name) {
    rtk_clip_extras extras = {overridden_name(NULL, options->root_motion),
                              overridden_name(NULL, options->additive), options->float_precision};
    for (size_t i = 0; i < options->clip_rule_count; i++) {
        const rtk_clip_rule *rule = &options->clip_rules[i];
        if (rtk_pattern_matches(rule->pattern, name)) {
            extras = (rtk_clip_extras){overridden_name(extras.root_motion, rule->root_motion),
                                       overridden_name(extras.additive, rule->additive),
                                       overridden(extras.float_precision, rule->float_precision)};
        }
    }
    return extras;
}

static double skin_reach_metres(const rtk_rig *rig, uint32_t node) {
    return rig->scene->nodes.items[rig->scene_nodes[node]].skin_reach *
           rig->scene->coordinates.metres_per_unit;
}

rtk_bound *rtk_node_bounds(rtk_context *context, rtk_arena *arena, const rtk_rig *rig,
                           const rtk_clip_info *clip, const rtk_import_options *options) {
    rtk_bound *bounds = rtk_arena_allocate(context, arena, rig->node_count, sizeof *bounds);
    for (uint32_t node = 0; bounds && node < rig->node_count; node++) {
        rtk_bound bound = {clip->precision, clip->shell, clip->max_angle};
        for (size_t i = 0; i < options->node_rule_count; i++) {
            const rtk_node_rule *rule = &options->node_rules[i];
            if (rtk_pattern_matches(rule->pattern, rig->names[node])) {
                bound.precision = overridden(bound.precision, rule->precision);
                bound.shell = overridden(bound.shell, rule->shell);
                bound.max_angle = overridden(bound.max_angle, rule->max_angle);
            }
        }
        if (bound.shell == RTK_SHELL_SKIN) {
            bound.shell = overridden(RTK_DEFAULT_SHELL, skin_reach_metres(rig, node));
        }
        double unit = rig->axes.result.metres_per_unit;
        bounds[node] =
            (rtk_bound){bound.precision / unit, bound.shell / unit, bound.max_angle * RTK_RADIANS_PER_DEGREE};
    }
    return bounds;
}

bool rtk_options_have_skin_shell(const rtk_import_options *options) {
    bool wants = options->shell == RTK_SHELL_SKIN;
    for (size_t i = 0; i < options->clip_rule_count; i++) {
        wants |= options->clip_rules[i].shell == RTK_SHELL_SKIN;
    }
    for (size_t i = 0; i < options->node_rule_count; i++) {
        wants |= options->node_rules[i].shell == RTK_SHELL_SKIN;
    }
    return wants;
}

bool rtk_options_want_skins(const rtk_import_options *options) {
    return options->deforming_only || rtk_options_have_skin_shell(options);
}

void rtk_remark_on_rules(rtk_context *context, const rtk_rig *rig, const rtk_import_options *options) {
    for (size_t i = 0; i < options->node_rule_count; i++) {
        if (!rtk_any_node_matches(rig->scene, options->node_rules[i].pattern)) {
            (options->unmatched == RTK_UNMATCHED_NOTE ? rtk_note : rtk_warn)(
                context, "the settings for node '%s' match no node and have no effect; check the pattern",
                options->node_rules[i].pattern);
        }
    }
    if (rtk_options_have_skin_shell(options) && !rtk_rig_has_skin(rig)) {
        rtk_warn(
            context,
            "--shell skin: no node moves a vertex, so the shell is %g cm; export the mesh too, give its file "
            "as --skeleton, or give --shell a length",
            RTK_DEFAULT_SHELL * 100);
    }
}
