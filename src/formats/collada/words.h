/* An element's text, which arrives in pieces of any size, read as numbers, interpolations, names or plain
 * text. */
#ifndef RTK_FORMATS_COLLADA_WORDS_H
#define RTK_FORMATS_COLLADA_WORDS_H

#include "formats/collada/document.h"

typedef enum rtk_dae_content {
    RTK_DAE_NO_CONTENT,
    RTK_DAE_TEXT,
    RTK_DAE_NUMBERS,
    RTK_DAE_INTERPOLATIONS,
    RTK_DAE_NAMES
} rtk_dae_content;

/* From this many keys on, lists are stored so as to save memory. */
#define RTK_DAE_LONG_LIST 4096

/* Starts zeroed, and serves one element after another. */
typedef struct rtk_dae_words {
    rtk_dae_content content;
    size_t line;
    RTK_LIST(double) numbers;
    RTK_LIST(uint8_t) interpolations;
    RTK_LIST(char) names;
    size_t name_count;
    const rtk_dae_element *last_times, *last_interpolations; /* long lists, which the next may repeat */
    char pending[1024]; /* the text so far, or the word that the last piece ended in */
    size_t pending_length;
    rtk_dae_bad_word bad_word;
} rtk_dae_words;

static inline bool rtk_dae_is_space(int c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

/* Whether `text` is `word`, ignoring the case of ASCII letters. */
bool rtk_dae_spells(const char *text, size_t length, const char *word);

/* Whether `text`, which may be NULL or padded, is one finite number. */
bool rtk_dae_parse_scalar(const char *text, double *value);

void rtk_dae_words_begin(rtk_dae_words *words, rtk_dae_content content, size_t line);
bool rtk_dae_words_add(rtk_context *context, rtk_dae_words *words, const char *text, size_t length);
/* Gives the element its content: lists in `list_arena`, the rest in `arena`. */
bool rtk_dae_words_end(rtk_context *context, rtk_dae_words *words, rtk_arena *arena, rtk_arena *list_arena,
                       rtk_dae_element *element);
void rtk_dae_words_release(const rtk_context *context, rtk_dae_words *words);

/* Fails, naming the word and its line, if the element holds one that is not a finite number. `owner` is the
 * node that the list is for. */
bool rtk_dae_require_numbers(rtk_context *context, const rtk_dae_element *element, const char *owner);

#endif
