#include "import/recipe.h"

enum {
    RECIPE_METHOD = 0,
    RECIPE_CURVES = 1,
    RECIPE_LEFT_OUT = 2,
    RECIPE_RULE_COUNT = 3,
    RECIPE_HEAD_BYTES = 7,
    RULE_HEAD_BYTES = 3 * sizeof(double)
};

#define SOME_NODES 1U
#define SOME_CLIPS 2U

bool rtk_recipe_write(rtk_container_writer *writer, uint32_t node_count, const rtk_left_out *left_out,
                      const rtk_import_options *options) {
    unsigned flags = (left_out->scene_nodes ? SOME_NODES : 0) | (left_out->some_clips ? SOME_CLIPS : 0);
    if (!flags && !options->method && !options->curves && !options->node_rule_count) {
        return true;
    }
    rtk_buffer *out = &writer->out;
    rtk_section_begin(writer, RTK_TAG_RECIPE);
    rtk_buffer_write_u8(out, (uint8_t)options->method);
    rtk_buffer_write_u8(out, (uint8_t)options->curves);
    rtk_buffer_write_u8(out, (uint8_t)flags);
    rtk_buffer_write_u32(out, (uint32_t)options->node_rule_count);
    rtk_buffer_write(out, left_out->scene_nodes, left_out->scene_nodes ? node_count * sizeof(uint32_t) : 0);
    for (size_t i = 0; i < options->node_rule_count; i++) {
        const rtk_node_rule *rule = &options->node_rules[i];
        rtk_buffer_write_f64(out, rule->precision);
        rtk_buffer_write_f64(out, rule->shell);
        rtk_buffer_write_f64(out, rule->max_angle);
        rtk_buffer_write(out, rule->pattern, strlen(rule->pattern) + 1);
    }
    return rtk_section_end(writer);
}

bool rtk_recipe_find_section(const rtk_file *file, const char *tag, rtk_section *section) {
    for (size_t offset = RTK_HEADER_BYTES; rtk_section_next(file, &offset, section);) {
        if (rtk_section_is(section, tag)) {
            return true;
        }
    }
    return false;
}

bool rtk_recipe_fail_damaged(rtk_context *context) {
    return rtk_fail(context, RTK_ERROR_MALFORMED,
                    "the .rtk's record of its import options is damaged; import it again");
}

static bool is_amount(double value) {
    return value >= 0 && isfinite(value);
}

static bool read_rules(rtk_context *context, rtk_arena *arena, const uint8_t *at, const uint8_t *end,
                       rtk_import_options *options) {
    if (options->node_rule_count > (size_t)(end - at) / RULE_HEAD_BYTES) {
        return rtk_recipe_fail_damaged(context);
    }
    rtk_node_rule *rules = rtk_arena_allocate(context, arena, options->node_rule_count, sizeof *rules);
    for (size_t i = 0; rules && i < options->node_rule_count; i++) {
        size_t left = (size_t)(end - at);
        const uint8_t *pattern_end =
            left > RULE_HEAD_BYTES ? memchr(at + RULE_HEAD_BYTES, 0, left - RULE_HEAD_BYTES) : NULL;
        if (!pattern_end) {
            return rtk_recipe_fail_damaged(context);
        }
        rtk_node_rule *rule = &rules[i];
        *rule = (rtk_node_rule){.pattern = (const char *)at + RULE_HEAD_BYTES,
                                .precision = rtk_read_f64(at),
                                .shell = rtk_read_f64(at + sizeof(double)),
                                .max_angle = rtk_read_f64(at + 2 * sizeof(double))};
        if (!is_amount(rule->precision) || !is_amount(rule->max_angle) ||
            !(is_amount(rule->shell) || rule->shell == RTK_SHELL_SKIN)) {
            return rtk_recipe_fail_damaged(context);
        }
        at = pattern_end + 1;
    }
    options->node_rules = rules;
    return rules;
}

bool rtk_recipe_read(rtk_context *context, rtk_arena *arena, const rtk_file *file,
                     rtk_import_options *options, rtk_left_out *left_out) {
    options->method = RTK_METHOD_LIBELEA;
    options->curves = RTK_CURVES_NATIVE;
    options->node_rule_count = 0;
    *left_out = (rtk_left_out){0};
    rtk_section section;
    if (!rtk_recipe_find_section(file, RTK_TAG_RECIPE, &section)) {
        return true;
    }
    const uint8_t *head = section.body;
    if (section.size < RECIPE_HEAD_BYTES || head[RECIPE_METHOD] > RTK_METHOD_LIBELEA_DIRECT ||
        head[RECIPE_CURVES] > RTK_CURVES_ASSIMP) {
        return rtk_recipe_fail_damaged(context);
    }
    size_t index_bytes = head[RECIPE_LEFT_OUT] & SOME_NODES ? file->node_count * sizeof(uint32_t) : 0;
    if (index_bytes > section.size - RECIPE_HEAD_BYTES) {
        return rtk_recipe_fail_damaged(context);
    }
    options->method = (rtk_method)head[RECIPE_METHOD];
    options->curves = (rtk_curves)head[RECIPE_CURVES];
    options->node_rule_count = rtk_read_u32(head + RECIPE_RULE_COUNT);
    *left_out =
        (rtk_left_out){index_bytes ? head + RECIPE_HEAD_BYTES : NULL, head[RECIPE_LEFT_OUT] & SOME_CLIPS};
    return read_rules(context, arena, head + RECIPE_HEAD_BYTES + index_bytes, head + section.size, options);
}
