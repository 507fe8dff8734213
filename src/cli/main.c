#include "cli/console.h"
#include "cli/dispatch.h"
#include "cli/path_names.h"
#include "platform/program.h"

int main(int word_count, char **words) {
    (void)word_count;
    rtk_program_start();
    char **arguments = rtk_program_arguments(words, rtk_path_is_source_name);
    if (!arguments) {
        rtk_console_error("out of memory");
        return RTK_EXIT_FAILED;
    }
    return (int)rtk_dispatch(arguments, NULL);
}
