#include "options/context.h"

#include "platform/threads.h"

void rtk_context_from_options(rtk_context *context, const char *source_name,
                              const rtk_import_options *options) {
    rtk_context_init(
        context, source_name,
        &(rtk_context_settings){.host = options->host,
                                .limits = options->limits,
                                .threads = options->threads ? options->threads : rtk_core_count(),
                                .strict = options->strict});
}
