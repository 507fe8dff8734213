/* A host that uses only the plugin's header: lists the plugin's options, or imports a file with it.
 *
 *   rotrack-sample-host PLUGIN [SOURCE OUT.rtk [NAME=VALUE...]] */
#include <rotrack/plugin.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>

static rtk_plugin_entry *load_entry(const char *path) {
    HMODULE module = LoadLibraryA(path);
    FARPROC symbol = module ? GetProcAddress(module, RTK_PLUGIN_SYMBOL) : NULL;
    if (!symbol) {
        fprintf(stderr, "%s: cannot load the plugin: Windows error %lu\n", path, GetLastError());
    }
    return (rtk_plugin_entry *)(void (*)(void))symbol;
}
#else
#include <dlfcn.h>

static rtk_plugin_entry *load_entry(const char *path) {
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    void *symbol = module ? dlsym(module, RTK_PLUGIN_SYMBOL) : NULL;
    if (!symbol) {
        fprintf(stderr, "%s\n", dlerror()); /* NOLINT(concurrency-mt-unsafe): this host has one thread */
    }
    rtk_plugin_entry *entry;
    memcpy(&entry, &symbol, sizeof entry); /* ISO C has no cast from data to function pointers */
    return entry;
}
#endif

/* An editor would draw a dialog from these. */
static int list_options(const rtk_plugin *plugin) {
    printf("%s %s reads", plugin->name, plugin->version);
    for (const char *const *extension = plugin->extensions; *extension; extension++) {
        printf(" .%s", *extension);
    }
    printf("\n");
    rtk_plugin_option option = {.struct_size = sizeof option};
    for (uint32_t i = 0; plugin->describe_option(i, &option); i++) {
        printf("\n%s=%s", option.name, option.default_value);
        for (size_t c = 0; option.choices && option.choices[c]; c++) {
            printf("%s%s", c ? " | " : "    ", option.choices[c]);
        }
        printf("\n    %s\n", option.help);
    }
    return EXIT_SUCCESS;
}

static void print_message(void *user, rtk_severity severity, const char *message) {
    fprintf(user, "%s: %s\n", severity == RTK_SEVERITY_WARNING ? "warning" : "note", message);
}

static int import_to(const rtk_plugin *plugin, const rtk_plugin_request *request, const char *path) {
    rtk_plugin_output output = {.struct_size = sizeof output};
    rtk_error error;
    if (plugin->import_source(request, &output, &error) != RTK_OK) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    FILE *file = fopen(path, "wb");
    bool written = file && fwrite(output.data, output.size, 1, file) == 1;
    written = file && fclose(file) == 0 && written;
    if (written) {
        printf("%s: %zu bytes\n", path, output.size);
    } else {
        perror(path);
    }
    plugin->release_output(&output);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run_import(const rtk_plugin *plugin, const char *source, const char *path, char **words,
                      size_t count) {
    rtk_plugin_value *values = calloc(count + 1, sizeof *values);
    if (!values) {
        perror(source);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < count; i++) {
        char *equals = strchr(words[i], '=');
        values[i] = (rtk_plugin_value){words[i], equals ? equals + 1 : "true"};
        if (equals) {
            *equals = '\0';
        }
    }
    rtk_plugin_request request = {.struct_size = sizeof request,
                                  .path = source,
                                  .values = values,
                                  .value_count = count,
                                  .host = {.user = stderr, .log = print_message}};
    int status = import_to(plugin, &request, path);
    free(values);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc == 3) {
        fprintf(stderr, "usage: rotrack-sample-host PLUGIN [SOURCE OUT.rtk [NAME=VALUE...]]\n");
        return 2;
    }
    rtk_plugin_entry *entry = load_entry(argv[1]);
    if (!entry) {
        return EXIT_FAILURE;
    }
    const rtk_plugin *plugin = entry(RTK_PLUGIN_ABI);
    int status = EXIT_FAILURE;
    if (!plugin) {
        fprintf(stderr, "%s does not offer version %d of the interface\n", argv[1], RTK_PLUGIN_ABI);
    } else if (argc == 2) {
        status = list_options(plugin);
    } else {
        status = run_import(plugin, argv[2], argv[3], argv + 4, (size_t)argc - 4);
    }
    return status;
}
