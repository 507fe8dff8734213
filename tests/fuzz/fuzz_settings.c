#include "options/settings.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static void require_sound(const rtk_import_options *options) {
    require(options->precision >= 0 && options->rate >= 0 && options->effort <= RTK_MAX_EFFORT);
    require(!options->loader_path);
    for (size_t i = 0; i < options->clip_count; i++) {
        require(strlen(options->clips[i]) > 0);
    }
    for (size_t i = 0; i < options->node_count; i++) {
        require(strlen(options->nodes[i]) > 0);
    }
    for (size_t i = 0; i < options->range_count; i++) {
        require(strlen(options->ranges[i].name) > 0 && options->ranges[i].first <= options->ranges[i].last);
    }
    for (size_t i = 0; i < options->clip_rule_count; i++) {
        require(strlen(options->clip_rules[i].pattern) > 0 && options->clip_rules[i].precision >= 0);
    }
    for (size_t i = 0; i < options->node_rule_count; i++) {
        require(strlen(options->node_rules[i].pattern) > 0 && options->node_rules[i].precision >= 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    rtk_context context;
    rtk_context_init(&context, "fuzz", &(rtk_context_settings){.threads = 1});
    rtk_settings settings = {0};
    bool is_read = rtk_settings_parse(&context, &settings, data, size);
    require(is_read == (context.error.status == RTK_OK));
    if (is_read) {
        require_sound(&settings.options);
        rtk_arena arena = {0};
        rtk_import_options own;
        if (rtk_settings_for_sources(&context, &settings, &arena, &(rtk_merge_source){.path = "art/walk.fbx"},
                                     1, &own)) {
            require_sound(&own);
        }
        rtk_arena_release(&context, &arena);
    }
    rtk_settings_release(&context, &settings);
    return 0;
}
