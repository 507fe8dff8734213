#include "cli/announce.h"

#include "cli/console.h"
#include "text/escape.h"
#include "text/print.h"

void rtk_print_announcement(rtk_buffer *out, const char *input, const char *output, uint32_t node_count,
                            uint32_t clip_count, size_t bytes) {
    rtk_print_escaped(out, input);
    rtk_print_text(out, " -> ");
    rtk_print_escaped(out, output);
    rtk_print(out, ": %u clip%s, %u node%s, %zu bytes\n", clip_count, rtk_plural(clip_count), node_count,
              rtk_plural(node_count), bytes);
}

void rtk_output_announce(rtk_invocation *call, const char *output, uint32_t node_count, uint32_t clip_count,
                         size_t bytes) {
    if (call->is_quiet || rtk_path_identify(output).kind == RTK_PATH_SPECIAL) {
        return;
    }
    rtk_buffer line = {.context = &call->context};
    rtk_print_announcement(&line, call->operands.items[0], output, node_count, clip_count, bytes);
    rtk_console_write(stdout, &line);
    rtk_buffer_release(&line);
}
