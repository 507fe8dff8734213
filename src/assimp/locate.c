#include "assimp/locate.h"

#include "assimp/protocol.h"
#include "platform/module.h"

#include <stdio.h>

#define LOADER_FILE RTK_LOADER_NAME RTK_PROGRAM_EXTENSION
#define USUAL_FOLDER "../libexec/rotrack"
#ifndef RTK_LOADER_FROM_BINDIR
#define RTK_LOADER_FROM_BINDIR USUAL_FOLDER
#endif
#ifndef RTK_LOADER_FROM_LIBDIR
#define RTK_LOADER_FROM_LIBDIR USUAL_FOLDER
#endif

static bool is_in(const char *folder, const char *relative, rtk_path *program) {
    int length = snprintf(program->text, sizeof program->text, "%s/%s/" LOADER_FILE, folder, relative);
    return (size_t)length < sizeof program->text && rtk_file_is_program(program->text);
}

bool rtk_locate_loader(rtk_context *context, const char *chosen, rtk_path *program) {
    static const char *const relatives[] = {".", RTK_LOADER_FROM_BINDIR, RTK_LOADER_FROM_LIBDIR,
                                            USUAL_FOLDER};
    if (chosen && chosen[0]) {
        snprintf(program->text, sizeof program->text, "%s", chosen);
        return true;
    }
    if (rtk_environment_path("ROTRACK_LOADER", program)) {
        return true;
    }
    rtk_path folder = {""};
    bool knows_folder = rtk_module_folder(&folder);
    for (size_t i = 0; knows_folder && i < RTK_COUNT_OF(relatives); i++) {
        if (is_in(folder.text, relatives[i], program)) {
            return true;
        }
    }
    if (rtk_module_find_program(context, LOADER_FILE, program)) {
        return true;
    }
#ifdef RTK_LOADER_DIRECTORY
    if (is_in(RTK_LOADER_DIRECTORY, ".", program)) {
        return true;
    }
#endif
    return rtk_fail(context, RTK_ERROR_LOADER,
                    "cannot find the program " LOADER_FILE
                    "; put it in '%s', or set ROTRACK_LOADER to its path",
                    folder.text);
}
