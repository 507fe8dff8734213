/* What main is given has lost every character that the system's code page lacks. */
#include "platform/program.h"

#include "platform/windows/system.h"

#include <shellapi.h>
#include <stdlib.h>
#include <string.h>

/* Lasts as long as the program. */
typedef struct word_list {
    char **words;
    size_t count;
    bool has_failed;
    bool (*is_file_name)(const char *word);
    const char *pattern;
} word_list;

/* Takes `word`, which is NULL after a failure. */
static bool add(word_list *list, char *word) {
    char **grown = word ? realloc(list->words, (list->count + 2) * sizeof *grown) : NULL;
    if (!grown) {
        free(word);
        list->has_failed = true;
        return false;
    }
    grown[list->count++] = word;
    grown[list->count] = NULL;
    list->words = grown;
    return true;
}

static bool add_match(void *user, const char *name) {
    word_list *list = user;
    if (name[0] == '.' || !list->is_file_name(name)) { /* *.fbx also matches the short name of a.fbx~ */
        return true;
    }
    size_t folder_length = (size_t)(rtk_path_last_name(list->pattern) - list->pattern);
    char *path = malloc(folder_length + strlen(name) + 1);
    if (path) {
        memcpy(path, list->pattern, folder_length);
        memcpy(path + folder_length, name, strlen(name) + 1);
    }
    return add(list, path);
}

static int compare_words(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Returns whether `word` is a pattern that matched. */
static bool add_matches(word_list *list, const char *word) {
    size_t first = list->count;
    if (word[0] != '-' && strpbrk(rtk_path_last_name(word), "*?") && list->is_file_name(word)) {
        list->pattern = word;
        (void)rtk_list_matches(word, add_match,
                               list); /* a pattern that stays is reported as a file would be */
    }
    if (list->count > first) {
        qsort(list->words + first, list->count - first, sizeof *list->words, compare_words);
    }
    return list->count > first;
}

static char *narrowed(const wchar_t *wide) {
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *word = size > 0 ? malloc((size_t)size) : NULL;
    if (word) {
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, word, size, NULL, NULL);
    }
    return word;
}

char **rtk_program_arguments(char **words_of_main, bool (*is_file_name)(const char *word)) {
    (void)words_of_main;
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    word_list list = {
        .words = calloc(1, sizeof *list.words), .has_failed = !wide, .is_file_name = is_file_name};
    for (int i = 1; i < count && !list.has_failed; i++) {
        char *word = narrowed(wide[i]);
        if (word && add_matches(&list, word)) {
            free(word);
        } else {
            add(&list, word);
        }
    }
    LocalFree(wide);
    if (!list.has_failed) {
        return list.words;
    }
    while (list.count) {
        free(list.words[--list.count]);
    }
    free(list.words);
    return NULL;
}
