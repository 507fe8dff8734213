#include "assimp/program/import.h"

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_WARNINGS = 10,
    LONGEST_WARNING = 400
};

typedef struct warning_log {
    uint32_t flags; /* of the request */
    size_t count;
    char lines[MOST_WARNINGS][LONGEST_WARNING];
} warning_log;

typedef struct outcome {
    const struct aiScene *scene;
    warning_log log;
} outcome;

static bool bears_on_request(const warning_log *log, const char *text) {
    static const struct {
        uint32_t flags;
        const char *stem; /* without its first letter, which may be in either case */
    } topics[] = {{RTK_REQUEST_KEYS, "nimation"},  {RTK_REQUEST_KEYS, "eyframe"},
                  {RTK_REQUEST_KEYS, "nterpolat"}, {RTK_REQUEST_KEYS, "keleton"},
                  {RTK_REQUEST_SKINS, " bone"},    {RTK_REQUEST_SKINS, " joint"},
                  {RTK_REQUEST_SKINS, " weight"}};
    for (size_t i = 0; i < RTK_COUNT_OF(topics); i++) {
        if ((log->flags & topics[i].flags) && strstr(text, topics[i].stem)) {
            return true;
        }
    }
    return false;
}

/* A line looks like "Warn,  T0: text\n". */
static void hear(const char *line, char *user) {
    warning_log *log = (warning_log *)(void *)user;
    const char *text = strstr(line, ": ");
    bool is_warning = strncmp(line, "Warn", 4) == 0 || strncmp(line, "Error", 5) == 0;
    if (!is_warning || !text || log->count == MOST_WARNINGS || !bears_on_request(log, text)) {
        return;
    }
    char *kept = log->lines[log->count];
    snprintf(kept, LONGEST_WARNING, "%.*s", (int)strcspn(text + 2, "\r\n"), text + 2);
    size_t first = 0;
    while (strcmp(log->lines[first], kept) != 0) {
        first++;
    }
    log->count += first == log->count;
}

static struct aiPropertyStore *make_settings(uint32_t flags, rtk_collada_naming naming) {
    bool wants_model = flags & RTK_REQUEST_MODEL;
    const struct {
        const char *name;
        int value;
    } rows[] = {
        {AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1},
        {AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, (flags & RTK_REQUEST_KEYS) != 0},
        {AI_CONFIG_IMPORT_FBX_READ_WEIGHTS, wants_model || (flags & RTK_REQUEST_SKINS)},
        {AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 0},
        {AI_CONFIG_IMPORT_FBX_READ_ALL_GEOMETRY_LAYERS, wants_model},
        {AI_CONFIG_IMPORT_FBX_READ_MATERIALS, wants_model},
        {AI_CONFIG_IMPORT_FBX_READ_TEXTURES, wants_model},
        {AI_CONFIG_IMPORT_FBX_EMBEDDED_TEXTURES_LEGACY_NAMING, 1},
        {AI_CONFIG_IMPORT_FBX_READ_CAMERAS, 0},
        {AI_CONFIG_IMPORT_FBX_READ_LIGHTS, 0},
        {AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, naming == RTK_COLLADA_BY_NAME},
    };
    struct aiPropertyStore *settings = aiCreatePropertyStore();
    for (size_t i = 0; i < RTK_COUNT_OF(rows); i++) {
        aiSetImportPropertyInteger(settings, rows[i].name, rows[i].value);
    }
    return settings;
}

/* Assimp trusts a known extension over the content, so `suffix` steers it. */
static bool attempt(rtk_files *files, const char *suffix, rtk_collada_naming naming, outcome *result) {
    size_t size = strlen(files->request->name) + strlen(suffix) + 1;
    char *alias = rtk_arena_allocate(files->context, files->description->arena, size, 1);
    if (!alias) {
        return false;
    }
    snprintf(alias, size, "%s%s", files->request->name, suffix);
    files->source_alias = alias;
    result->log = (warning_log){.flags = naming == RTK_COLLADA_BY_NAME ? files->request->flags : 0};
    const struct aiLogStream stream = {.callback = hear, .user = (char *)&result->log};
    struct aiFileIO system = rtk_files_for_assimp(files);
    struct aiPropertyStore *settings = make_settings(files->request->flags, naming);
    aiAttachLogStream(&stream);
    unsigned steps = files->request->flags & RTK_REQUEST_MODEL ? aiProcess_Triangulate : 0;
    const struct aiScene *scene = aiImportFileExWithProperties(alias, steps, &system, settings);
    aiDetachLogStream(&stream);
    aiReleasePropertyStore(settings);
    result->scene = scene && scene->mRootNode ? scene : NULL;
    return result->scene != NULL;
}

static void explain_refusal(const rtk_files *files, rtk_error *refusal) {
    const char *reason = aiGetErrorString();
    const char *hint = files->was_denied && (files->request->flags & RTK_REQUEST_KEYS)
                           ? "; it needs other files, so import it by path"
                           : "";
    refusal->status = RTK_ERROR_MALFORMED;
    if (strstr(reason, "bad_alloc")) {
        refusal->status = RTK_ERROR_LOADER;
        reason = "it ran out of the memory allowed for a file of this size";
    }
    if (strstr(reason, "No suitable reader")) {
        *refusal = (rtk_error){RTK_ERROR_UNSUPPORTED,
                               "unknown format: neither FBX, COLLADA, glTF, BVH nor any other "
                               "that Assimp reads; export the animation as one of those"};
        return;
    }
    size_t alias_length = strlen(files->source_alias);
    bool names_line = strncmp(reason, files->source_alias, alias_length) == 0 && reason[alias_length] == ':';
    reason += names_line ? alias_length + 1 : 0;
    size_t length = strcspn(reason, "\r\n");
    length -= length && reason[length - 1] == '.';
    snprintf(refusal->message, sizeof refusal->message, "Assimp refuses the file: %s%.*s%s",
             names_line ? "line " : "", (int)length, reason, hint);
}

/* By extension first. Assimp's guesses from content are loose, so one counts only if it finds animation. */
static void import_other(rtk_files *files, outcome *result, rtk_error *refusal) {
    rtk_source_format claimed = rtk_format_of_name(files->request->name);
    if (claimed != RTK_SOURCE_OTHER) {
        refusal->status = RTK_ERROR_UNSUPPORTED;
        snprintf(
            refusal->message, sizeof refusal->message,
            "unknown format: the name says %s but the content does not; if the file is truncated or damaged, "
            "export or copy it again",
            rtk_format_title(claimed));
    } else if (!attempt(files, "", RTK_COLLADA_BY_NAME, result)) {
        explain_refusal(files, refusal);
    }
    outcome guess = {0};
    if (!(result->scene && result->scene->mNumAnimations) &&
        attempt(files, ".unknown", RTK_COLLADA_BY_NAME, &guess) && guess.scene->mNumAnimations) {
        *result = guess;
    }
}

static const char *extension_for(const rtk_request *request) {
    switch (request->format) {
    case RTK_SOURCE_FBX:
        return ".fbx";
    case RTK_SOURCE_COLLADA:
        return request->size >= 2 && memcmp(request->data, "PK", 2) == 0 ? ".zae" : ".dae";
    default:
        return request->size >= 4 && memcmp(request->data, "glTF", 4) == 0 ? ".glb" : ".gltf";
    }
}

const struct aiScene *rtk_assimp_import(rtk_files *files, rtk_collada_naming naming) {
    rtk_error refusal = {0};
    outcome result = {0};
    if (files->request->format == RTK_SOURCE_OTHER) {
        import_other(files, &result, &refusal);
    } else if (!attempt(files, extension_for(files->request), naming, &result)) {
        explain_refusal(files, &refusal);
    }
    if (!result.scene) {
        rtk_record_failure(files->context, refusal.status, "%s", refusal.message);
    }
    for (size_t i = 0; result.scene && i < result.log.count; i++) {
        rtk_warn(files->context, "Assimp warns: %s", result.log.lines[i]);
    }
    return result.scene;
}
