/* The importer as a shared object, rotrack-plugin.so, for hosts that load it with dlopen and link nothing.
 *
 * Structs start with their size and grow only at their ends, so hosts and plugins of different releases work
 * together. All text is UTF-8. Every function may be called from many threads at once. */
#ifndef ROTRACK_PLUGIN_H
#define ROTRACK_PLUGIN_H

#include "host.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Changes only if growing a struct is not enough. */
#define RTK_PLUGIN_ABI 1

/* The one exported symbol, an rtk_plugin_entry. */
#define RTK_PLUGIN_SYMBOL "rtk_plugin_get"

/* Whether a struct filled by a plugin, maybe of an older release, reaches as far as `field`. */
#define RTK_PLUGIN_HAS(type, object, field)                                                                  \
    ((object)->struct_size >= offsetof(type, field) + sizeof((object)->field))

/* Every value is passed as text; the type says which control to draw. Show an unknown type as text. */
typedef enum rtk_plugin_type {
    RTK_PLUGIN_TEXT = 0,
    RTK_PLUGIN_BOOLEAN = 1,  /* "true" or "false" */
    RTK_PLUGIN_CHOICE = 2,   /* one of `choices` */
    RTK_PLUGIN_INTEGER = 3,  /* from 1 to `maximum` */
    RTK_PLUGIN_NUMBER = 4,   /* such as "29.97", with a point in every locale */
    RTK_PLUGIN_LENGTH = 5,   /* a number and a unit, such as "0.1mm" */
    RTK_PLUGIN_PATTERNS = 6, /* name patterns, such as "walk*,run"; each use adds to the list */
    RTK_PLUGIN_PATH = 7      /* a file */
} rtk_plugin_type;

typedef struct rtk_plugin_option {
    size_t struct_size;
    const char *name; /* the flag of `rotrack import`, without its dashes */
    rtk_plugin_type type;
    const char *default_value;  /* "" for a list or a path */
    const char *help;           /* one sentence */
    const char *group;          /* a heading; the options of a group are adjacent */
    const char *const *choices; /* ends with NULL; NULL but for RTK_PLUGIN_CHOICE */
    const char *syntax;         /* a hint for a text field, such as "DEGREES|none"; may be NULL */
    const char *keyword;        /* a word that may stand for the number, such as "none"; may be NULL */
    uint64_t maximum;           /* of an integer; 0: none */
} rtk_plugin_option;

/* An empty value leaves the option as it is, so a dialog can send all of its fields. */
typedef struct rtk_plugin_value {
    const char *name, *value;
} rtk_plugin_value;

/* A further file of a merge. The fields are as in the request. */
typedef struct rtk_plugin_source {
    const char *path;
    const void *data;
    size_t size;
} rtk_plugin_source;

/* Zero it, then set `struct_size` and a source. Fields past `struct_size` count as zero. An older plugin
 * refuses a request that uses a field it does not know. */
typedef struct rtk_plugin_request {
    size_t struct_size;
    const char *path; /* the file to read; with `data`, only a name for messages, and then it may be NULL */
    const void *data; /* the file's contents, or NULL to read `path` */
    size_t size;
    const rtk_plugin_value *values; /* applied in order, after the settings */
    size_t value_count;
    const void *settings; /* the contents of a settings file, or NULL */
    size_t settings_size;
    rtk_host host;
    const rtk_plugin_source *more_sources; /* merged with the first, in this order */
    size_t more_source_count;
    const void *skeleton; /* the contents of the skeleton's file, or NULL to read the option `skeleton` */
    size_t skeleton_size;
} rtk_plugin_request;

/* Set `struct_size`. The plugin writes nothing past it, and lowers it to the part that it filled. */
typedef struct rtk_plugin_output {
    size_t struct_size;
    void *internal;
    const void *data; /* the .rtk */
    size_t size;
    uint32_t warning_count;
    uint32_t dependency_count;
    const char *const *dependencies; /* other files that were read: the skeleton, a glTF's buffers */
} rtk_plugin_output;

/* Constant, and valid until the plugin is unloaded. */
typedef struct rtk_plugin {
    size_t struct_size;
    uint32_t abi;
    const char *name;
    const char *version;           /* the release, such as "1.0.0" */
    const char *const *extensions; /* lower case, without the dot; ends with NULL */

    /* Whether these bytes look like a format that the plugin reads. A file's first 4096 are enough. */
    bool (*probe)(const void *data, size_t size);

    /* Fills `option`, whose `struct_size` is set as an output's is. Returns false past the last option. */
    bool (*describe_option)(uint32_t index, rtk_plugin_option *option);

    /* Fills `output`, or leaves it empty and fills `error`, which may be NULL. */
    rtk_status (*import_source)(const rtk_plugin_request *request, rtk_plugin_output *output,
                                rtk_error *error);

    /* Frees what `output` points to, through the import's host, and leaves it empty. Takes an empty one. */
    void (*release_output)(rtk_plugin_output *output);
} rtk_plugin;

/* Give it RTK_PLUGIN_ABI. Returns NULL if the plugin does not offer that version. */
typedef const rtk_plugin *rtk_plugin_entry(uint32_t abi);
RTK_API rtk_plugin_entry rtk_plugin_get;

#ifdef __cplusplus
}
#endif
#endif
