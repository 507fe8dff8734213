#include "platform/module.h"

#include "platform/windows/system.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_VARIABLE = 32768
};

static const wchar_t landmark = 1;

bool rtk_module_folder(rtk_path *folder) {
    HMODULE module;
    DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    rtk_wide_path file;
    DWORD length = GetModuleHandleExW(flags, &landmark, &module)
                       ? GetModuleFileNameW(module, file.text, RTK_WIDE_PATH_LENGTH)
                       : 0;
    if (!length || length >= RTK_WIDE_PATH_LENGTH) {
        return false;
    }
    rtk_wide_path_follow(&file);
    char *separator = rtk_path_narrow(file.text, folder) ? strrchr(folder->text, '\\') : NULL;
    if (separator) {
        *separator = '\0';
    }
    return separator != NULL;
}

/* A relative entry must not run a program from among the assets. */
static bool is_program_in(const wchar_t *entry, const char *name, rtk_path *program) {
    rtk_path folder;
    return rtk_path_narrow(entry, &folder) && rtk_path_is_absolute(folder.text) &&
           (size_t)snprintf(program->text, sizeof program->text, "%s\\%s", folder.text, name) <
               sizeof program->text &&
           rtk_file_is_program(program->text);
}

bool rtk_module_find_program(rtk_context *context, const char *name, rtk_path *program) {
    wchar_t *entries = rtk_allocate(context, LONGEST_VARIABLE + 1, sizeof *entries);
    if (!entries) {
        return false;
    }
    DWORD length = GetEnvironmentVariableW(L"PATH", entries, LONGEST_VARIABLE);
    bool is_found = false;
    for (wchar_t *entry = entries; !is_found && length < LONGEST_VARIABLE && entry < entries + length;) {
        size_t entry_length = wcscspn(entry, L";");
        entry[entry_length] = L'\0';
        is_found = is_program_in(entry, name, program);
        entry += entry_length + 1;
    }
    rtk_release(context, entries);
    return is_found;
}

bool rtk_file_is_program(const char *path) {
    return rtk_file_is_regular(path);
}

bool rtk_environment_path(const char *name, rtk_path *value) {
    wchar_t wide_name[64];
    rtk_wide_path wide;
    DWORD length = MultiByteToWideChar(CP_UTF8, 0, name, -1, wide_name, RTK_COUNT_OF(wide_name))
                       ? GetEnvironmentVariableW(wide_name, wide.text, RTK_WIDE_PATH_LENGTH)
                       : 0;
    return length && length < RTK_WIDE_PATH_LENGTH && rtk_path_narrow(wide.text, value);
}
