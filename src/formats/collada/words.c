/* Text is split into words as it arrives, so no list is ever held as text. A word that a piece cuts in
 * two waits for the next piece. */
#include "formats/collada/words.h"

#include "base/number.h"
#include "formats/collada/curve.h"

#include <float.h>

static int upper(char c) {
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

bool rtk_dae_spells(const char *text, size_t length, const char *word) {
    size_t i = 0;
    while (i < length && word[i] && upper(text[i]) == upper(word[i])) {
        i++;
    }
    return i == length && !word[i];
}

bool rtk_dae_parse_scalar(const char *text, double *value) {
    if (!text) {
        return false;
    }
    text += strspn(text, " \t\r\n");
    const char *rest = rtk_parse_number(text, text + strlen(text), value);
    return rest && !rest[strspn(rest, " \t\r\n")];
}

void rtk_dae_words_begin(rtk_dae_words *words, rtk_dae_content content, size_t line) {
    words->content = content;
    words->line = line;
    words->numbers.count = 0;
    words->interpolations.count = 0;
    words->names.count = 0;
    words->name_count = 0;
    words->pending_length = 0;
    words->bad_word.text[0] = 0;
}

static void remember_bad_word(rtk_dae_words *words, const char *word, size_t length, size_t index) {
    if (!words->bad_word.text[0]) {
        words->bad_word = (rtk_dae_bad_word){.index = index, .line = words->line};
        size_t room = sizeof words->bad_word.text - 1;
        memcpy(words->bad_word.text, word, length < room ? length : room);
    }
}

static bool take_interpolation(rtk_context *context, rtk_dae_words *words, const char *word, size_t length) {
    static const struct {
        const char *word;
        uint8_t meaning;
    } known[] = {{"LINEAR", RTK_DAE_LINEAR},
                 {"BEZIER", RTK_DAE_BEZIER},
                 {"STEP", RTK_DAE_STEP},
                 {"HERMITE", RTK_DAE_HERMITE},
                 {"CARDINAL", RTK_DAE_HERMITE}}; /* its tension is already in its tangents */
    for (size_t i = 0; i < RTK_COUNT_OF(known); i++) {
        if (rtk_dae_spells(word, length, known[i].word)) {
            return RTK_PUSH(context, NULL, &words->interpolations, known[i].meaning);
        }
    }
    remember_bad_word(words, word, length, words->interpolations.count);
    return RTK_PUSH(context, NULL, &words->interpolations, RTK_DAE_UNKNOWN_INTERPOLATION);
}

static bool take_name(rtk_context *context, rtk_dae_words *words, const char *word, size_t length) {
    if (!rtk_reserve(context, NULL, &words->names.items, &words->names.capacity,
                     words->names.count + length + 1, 1)) {
        return false;
    }
    memcpy(words->names.items + words->names.count, word, length);
    words->names.count += length;
    words->names.items[words->names.count++] = 0;
    words->name_count++;
    return true;
}

static bool take_word(rtk_context *context, rtk_dae_words *words, const char *word, size_t length) {
    if (words->content == RTK_DAE_NAMES) {
        return take_name(context, words, word, length);
    }
    if (words->content == RTK_DAE_INTERPOLATIONS) {
        return take_interpolation(context, words, word, length);
    }
    double value = 0;
    if (length >= sizeof words->pending || rtk_parse_number(word, word + length, &value) != word + length) {
        remember_bad_word(words, word, length, words->numbers.count);
    }
    return RTK_PUSH(context, NULL, &words->numbers, value);
}

static void hold(rtk_dae_words *words, const char *text, size_t length) {
    size_t room = sizeof words->pending - words->pending_length;
    length = length < room ? length : room;
    memcpy(words->pending + words->pending_length, text, length);
    words->pending_length += length;
}

static bool take_pending(rtk_context *context, rtk_dae_words *words) {
    size_t length = words->pending_length;
    words->pending_length = 0;
    return !length || take_word(context, words, words->pending, length);
}

static bool split(rtk_context *context, rtk_dae_words *words, const char *at, const char *end) {
    while (at < end) {
        const char *word = at;
        while (at < end && !rtk_dae_is_space(*at)) {
            at++;
        }
        size_t length = (size_t)(at - word);
        if (at == end || words->pending_length) {
            hold(words, word, length);
            length = 0;
        }
        if (at == end) {
            break;
        }
        if (!(length ? take_word(context, words, word, length) : take_pending(context, words))) {
            return false;
        }
        words->line += *at++ == '\n';
    }
    return true;
}

bool rtk_dae_words_add(rtk_context *context, rtk_dae_words *words, const char *text, size_t length) {
    if (words->content == RTK_DAE_TEXT) {
        for (; length && !words->pending_length && rtk_dae_is_space(*text); length--) {
            text++;
        }
        hold(words, text, length);
        return true;
    }
    return words->content == RTK_DAE_NO_CONTENT || split(context, words, text, text + length);
}

static void *keep(rtk_context *context, rtk_arena *arena, const void *items, size_t count, size_t size) {
    void *copy = rtk_arena_allocate(context, arena, count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

static bool are_many_matrices(const double *numbers, size_t count) {
    bool could_be = count % RTK_DAE_MOST_VALUES == 0 && count / RTK_DAE_MOST_VALUES >= RTK_DAE_LONG_LIST;
    for (size_t i = 0; could_be && i < count; i++) {
        size_t slot = i % RTK_DAE_MOST_VALUES;
        could_be = slot < 12 ? fabs(numbers[i]) <= FLT_MAX : numbers[i] == (slot == 15);
    }
    return could_be;
}

static bool is_rising(const double *numbers, size_t count) {
    for (size_t i = 1; i < count; i++) {
        if (numbers[i] <= numbers[i - 1]) {
            return false;
        }
    }
    return true;
}

/* A long capture repeats its key times for every channel, and its matrices were floats before they were text.
 */
static bool keep_numbers(rtk_context *context, rtk_dae_words *words, rtk_arena *arena,
                         rtk_dae_element *element) {
    const double *numbers = words->numbers.items;
    size_t count = element->count = words->numbers.count;
    const rtk_dae_element *last = words->last_times;
    if (last && last->count == count &&
        memcmp((const void *)last->numbers, (const void *)numbers, count * sizeof *numbers) == 0) {
        element->numbers = last->numbers;
        return true;
    }
    if (are_many_matrices(numbers, count)) {
        float *matrices = rtk_arena_allocate(context, arena, count, sizeof *matrices);
        for (size_t i = 0; matrices && i < count; i++) {
            matrices[i] = (float)numbers[i];
        }
        element->matrices = matrices;
        return matrices != NULL;
    }
    element->numbers = keep(context, arena, numbers, count, sizeof *numbers);
    if (element->numbers && count >= RTK_DAE_LONG_LIST && is_rising(numbers, count)) {
        words->last_times = element;
    }
    return element->numbers != NULL;
}

static bool keep_interpolations(rtk_context *context, rtk_dae_words *words, rtk_arena *arena,
                                rtk_dae_element *element) {
    size_t count = element->count = words->interpolations.count;
    const rtk_dae_element *last = words->last_interpolations;
    bool repeats =
        last && last->count == count && memcmp(last->interpolations, words->interpolations.items, count) == 0;
    element->interpolations =
        repeats ? last->interpolations : keep(context, arena, words->interpolations.items, count, 1);
    words->last_interpolations = count >= RTK_DAE_LONG_LIST ? element : last;
    return element->interpolations != NULL;
}

static bool end_list(rtk_context *context, rtk_dae_words *words, rtk_arena *arena, rtk_dae_element *element) {
    if (!take_pending(context, words)) {
        return false;
    }
    if (words->content == RTK_DAE_NAMES) {
        element->count = words->name_count;
        element->text = rtk_arena_copy_text(context, arena, words->names.items, words->names.count);
        return element->text != NULL;
    }
    return (words->content == RTK_DAE_NUMBERS ? keep_numbers : keep_interpolations)(context, words, arena,
                                                                                    element);
}

bool rtk_dae_words_end(rtk_context *context, rtk_dae_words *words, rtk_arena *arena, rtk_arena *list_arena,
                       rtk_dae_element *element) {
    if (words->content == RTK_DAE_NO_CONTENT) {
        return true;
    }
    if (words->content == RTK_DAE_TEXT) {
        size_t length = words->pending_length;
        while (length && rtk_dae_is_space(words->pending[length - 1])) {
            length--;
        }
        element->text = length ? rtk_arena_copy_text(context, arena, words->pending, length) : "";
        return element->text != NULL;
    }
    if (!end_list(context, words, list_arena, element)) {
        return false;
    }
    if (words->bad_word.text[0]) {
        element->bad_word = keep(context, arena, &words->bad_word, 1, sizeof words->bad_word);
        return element->bad_word != NULL;
    }
    return true;
}

void rtk_dae_words_release(const rtk_context *context, rtk_dae_words *words) {
    rtk_release(context, words->numbers.items);
    rtk_release(context, words->names.items);
    rtk_release(context, words->interpolations.items);
}

/* NaN and infinity as C libraries print them, or a number too large for a double. */
static bool is_not_finite(const char *word) {
    word += *word == '-' || *word == '+';
    size_t length = strlen(word);
    size_t digits = strspn(word, "0123456789.");
    bool overflows = digits && upper(word[digits]) == 'E' && word[digits + 1] &&
                     digits + 1 + strspn(word + digits + 1, "+0123456789") == length;
    return overflows || strstr(word, ".#") ||
           (length >= 3 && (rtk_dae_spells(word, 3, "NAN") || rtk_dae_spells(word, 3, "INF")));
}

bool rtk_dae_require_numbers(rtk_context *context, const rtk_dae_element *element, const char *owner) {
    const rtk_dae_bad_word *bad = element->bad_word;
    if (!bad) {
        return true;
    }
    rtk_status status = RTK_ERROR_MALFORMED;
    const char *cause = "is not a number; export the file again";
    if (is_not_finite(bad->text)) {
        status = RTK_ERROR_NOT_FINITE;
        cause = "is not a finite number; mend that value in the scene and export it again";
    } else if (strchr(bad->text, ',')) {
        cause = "has a comma, where COLLADA needs decimal points and spaces between numbers; if these are "
                "decimal commas, export again with an English number format";
    }
    return rtk_fail(context, status, "line %zu: value %zu of the <%s> for '%s', '%s', %s", bad->line,
                    bad->index + 1, element->name, owner, bad->text, cause);
}
