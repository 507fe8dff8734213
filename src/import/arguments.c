#include "import/arguments.h"

#include "base/text.h"
#include "options/clip_template.h"
#include "options/context.h"
#include "options/options.h"
#include "options/ranges.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Wide, yet all that follows from such values fits a float. */
#define SMALLEST_AMOUNT 1e-20
#define LARGEST_AMOUNT 1e20
#define LARGEST_SHARE 0.1

bool rtk_copy_sized_struct(void *own, size_t own_size, size_t first_size, const void *given) {
    size_t size;
    memcpy(&size, given, sizeof size);
    size = size ? size : first_size;
    for (size_t at = own_size; at < size; at++) {
        if (((const uint8_t *)given)[at]) {
            return false;
        }
    }
    if (size < first_size) {
        return false;
    }
    memset(own, 0, own_size);
    memcpy(own, given, size < own_size ? size : own_size);
    return true;
}

bool rtk_check_reserved(rtk_context *context, const char *name, const void *reserved, size_t size) {
    for (size_t at = 0; at < size; at++) {
        if (((const uint8_t *)reserved)[at]) {
            return rtk_fail(context, RTK_ERROR_ARGUMENT,
                            "%s: a field that rotrack " RTK_VERSION_STRING
                            " does not know is set; zero the struct first, or update the library",
                            name);
        }
    }
    return true;
}

static bool check_amount(rtk_context *context, const char *name, double value) {
    return value == 0 || (value >= SMALLEST_AMOUNT && value <= LARGEST_AMOUNT) ||
           rtk_fail(context, RTK_ERROR_ARGUMENT, "option %s: %g is out of range; give a number from %g to %g",
                    name, value, SMALLEST_AMOUNT, LARGEST_AMOUNT);
}

static bool check_share(rtk_context *context, const char *name, double value) {
    return value == 0 || (value >= SMALLEST_AMOUNT && value <= LARGEST_SHARE) ||
           rtk_fail(context, RTK_ERROR_ARGUMENT, "option %s: %g is out of range; give a share up to %g", name,
                    value, LARGEST_SHARE);
}

static bool check_choice(rtk_context *context, const char *name, int64_t value, int64_t highest) {
    return (value >= 0 && value <= highest) ||
           rtk_fail(context, RTK_ERROR_ARGUMENT,
                    "option %s: %" PRId64 " is not one of its values; see rotrack/import.h", name, value);
}

static bool check_given(rtk_context *context, const char *name, bool is_given) {
    return is_given ||
           rtk_fail(context, RTK_ERROR_ARGUMENT, "option %s: it is NULL, or holds a NULL pattern", name);
}

static bool check_bound(rtk_context *context, double precision, double shell, double max_angle) {
    return check_amount(context, "precision", precision) && check_amount(context, "max_angle", max_angle) &&
           (shell == RTK_SHELL_SKIN || check_amount(context, "shell", shell));
}

static bool check_encoding(rtk_context *context, rtk_profile profile, rtk_channels channels, double rate) {
    return check_choice(context, "profile", profile, RTK_PROFILE_RAW) &&
           check_choice(context, "channels", channels, RTK_CHANNELS_TRS) &&
           check_amount(context, "rate", rate);
}

static bool check_patterns(rtk_context *context, const char *name, const char *const *patterns,
                           size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!check_given(context, name, patterns && patterns[i])) {
            return false;
        }
    }
    return true;
}

static bool check_rules(rtk_context *context, const rtk_import_options *options) {
    for (size_t i = 0; i < options->clip_rule_count; i++) {
        const rtk_clip_rule *rule = options->clip_rules ? &options->clip_rules[i] : NULL;
        if (!check_given(context, "clip_rules", rule && rule->pattern) ||
            !rtk_check_reserved(context, "option clip_rules", rule->reserved, sizeof rule->reserved) ||
            !check_encoding(context, rule->profile, rule->channels, rule->rate) ||
            !check_share(context, "float_precision", rule->float_precision) ||
            !check_bound(context, rule->precision, rule->shell, rule->max_angle)) {
            return false;
        }
    }
    for (size_t i = 0; i < options->node_rule_count; i++) {
        const rtk_node_rule *rule = options->node_rules ? &options->node_rules[i] : NULL;
        if (!check_given(context, "node_rules", rule && rule->pattern) ||
            !rtk_check_reserved(context, "option node_rules", rule->reserved, sizeof rule->reserved) ||
            !check_bound(context, rule->precision, rule->shell, rule->max_angle)) {
            return false;
        }
    }
    return true;
}

/* It becomes part of a clip's name. */
static bool check_text(rtk_context *context, const char *name, const char *text) {
    return rtk_utf8_is_valid((const uint8_t *)text, strlen(text)) ||
           rtk_fail(context, RTK_ERROR_ARGUMENT, "option %s: '%.80s' is not UTF-8; give it as UTF-8", name,
                    text);
}

static bool check_clips(rtk_context *context, const rtk_import_options *options) {
    for (size_t i = 0; i < options->range_count; i++) {
        const rtk_range *ranges = options->ranges;
        if (!check_given(context, "ranges", ranges) ||
            !rtk_check_reserved(context, "option ranges", ranges[i].reserved, sizeof ranges[i].reserved) ||
            !rtk_range_check_last(context, ranges, i + 1, "option ranges") ||
            !check_text(context, "ranges", ranges[i].name)) {
            return false;
        }
    }
    return check_patterns(context, "clips", options->clips, options->clip_count) &&
           check_choice(context, "span", options->span, RTK_SPAN_ZERO) &&
           (!options->clip_name ||
            (check_text(context, "clip_name", options->clip_name) &&
             rtk_clip_template_check(context, options->clip_name, "option clip_name")));
}

static bool check_nodes(rtk_context *context, const rtk_import_options *options) {
    return check_patterns(context, "nodes", options->nodes, options->node_count) &&
           check_patterns(context, "subtrees", options->subtrees, options->subtree_count) &&
           check_patterns(context, "excluded_nodes", options->excluded_nodes, options->excluded_node_count) &&
           check_choice(context, "unmatched", options->unmatched, RTK_UNMATCHED_NOTE) &&
           (options->skeleton_data || !options->skeleton_size ||
            rtk_fail(context, RTK_ERROR_ARGUMENT, "option skeleton_data: it is NULL but has a size"));
}

static bool check_options(rtk_context *context, const rtk_import_options *options) {
    if (!options->host.allocate != !options->host.release) {
        return rtk_fail(context, RTK_ERROR_ARGUMENT,
                        "option host: give both allocate and release, or neither");
    }
    return rtk_check_reserved(context, "option host", (const void *)options->host.reserved,
                              sizeof options->host.reserved) &&
           rtk_check_reserved(context, "option limits", options->limits.reserved,
                              sizeof options->limits.reserved) &&
           check_encoding(context, options->profile, options->channels, options->rate) &&
           check_bound(context, options->precision, options->shell, options->max_angle) &&
           check_choice(context, "space", options->space, RTK_SPACE_WORLD) &&
           check_choice(context, "method", options->method, RTK_METHOD_LIBELEA_DIRECT) &&
           check_choice(context, "curves", options->curves, RTK_CURVES_ASSIMP) &&
           check_choice(context, "up", llabs(options->up), RTK_AXIS_Z) &&
           check_choice(context, "handedness", options->handedness, RTK_HANDEDNESS_LEFT) &&
           check_choice(context, "effort", options->effort, RTK_MAX_EFFORT) &&
           check_amount(context, "tween_angle", options->tween_angle) &&
           check_amount(context, "max_rate", options->max_rate) &&
           check_amount(context, "metres_per_unit", options->metres_per_unit) &&
           check_amount(context, "loader_seconds", options->limits.loader_seconds) &&
           check_share(context, "float_precision", options->float_precision) &&
           check_patterns(context, "floats", options->floats, options->float_count) &&
           check_clips(context, options) && check_nodes(context, options) && check_rules(context, options);
}

static void set_defaults(rtk_import_options *options) {
    options->profile = options->profile ? options->profile : RTK_PROFILE_RUNTIME;
    options->channels = options->channels ? options->channels : RTK_CHANNELS_R;
    options->precision = options->precision != 0 ? options->precision : RTK_DEFAULT_PRECISION;
    options->shell = options->shell != 0 ? options->shell : RTK_DEFAULT_SHELL;
    options->tween_angle = options->tween_angle != 0 ? options->tween_angle : RTK_DEFAULT_TWEEN_ANGLE;
    options->max_rate = options->max_rate != 0 ? options->max_rate : RTK_DEFAULT_MAX_RATE;
    options->effort = options->effort ? options->effort : RTK_DEFAULT_EFFORT;
    options->float_precision =
        options->float_precision != 0 ? options->float_precision : RTK_DEFAULT_FLOAT_PRECISION;
    options->clip_name = options->clip_name && *options->clip_name ? options->clip_name : NULL;
}

static bool copy_options(const rtk_import_options *given, rtk_import_options *options) {
    *options = (rtk_import_options){0};
    bool is_copied =
        !given || rtk_copy_sized_struct(options, sizeof *options,
                                        RTK_SIZE_THROUGH(rtk_import_options, loader_path), given);
    options->struct_size = sizeof *options;
    set_defaults(options);
    return is_copied;
}

static bool refuse_size(rtk_context *context) {
    return rtk_fail(context, RTK_ERROR_ARGUMENT,
                    "the options have a wrong struct_size, or set fields that "
                    "rotrack " RTK_VERSION_STRING
                    " does not know; set it to their sizeof, or update the library");
}

bool rtk_accept_options(rtk_context *context, const char *source_name, const rtk_import_options *given,
                        rtk_import_options *options) {
    bool is_copied = copy_options(given, options);
    rtk_context_from_options(context, source_name, options);
    return is_copied ? check_options(context, options) : refuse_size(context);
}

bool rtk_accept_source_options(rtk_context *context, const rtk_import_options *general,
                               const rtk_import_options *given, rtk_import_options *options) {
    *options = *general;
    if (!given) {
        return true;
    }
    rtk_import_options own;
    if (!copy_options(given, &own)) {
        return refuse_size(context);
    }
    for (const rtk_option *option = rtk_options; option < rtk_options + RTK_OPTION_COUNT; option++) {
        memcpy((char *)options + option->offset, (char *)&own + option->offset, option->source_size);
    }
    options->clip_count = own.clip_count;
    options->range_count = own.range_count;
    options->clip_rules = own.clip_rules;
    options->clip_rule_count = own.clip_rule_count;
    return check_options(context, options);
}

bool rtk_check_sources(rtk_context *context, const rtk_merge_source *sources, size_t count) {
    bool are_given = sources && count;
    for (size_t i = 0; are_given && i < count; i++) {
        are_given = sources[i].data || (sources[i].path && !sources[i].size);
        if (!rtk_check_reserved(context, "sources", sources[i].reserved, sizeof sources[i].reserved)) {
            return false;
        }
    }
    return are_given || rtk_fail(context, RTK_ERROR_ARGUMENT, "the path, data or keys to import are NULL");
}
