/* The numbers, strings and arrays of an ASCII record. */
#include "base/number.h"
#include "formats/fbx/ascii_tokens.h"
#include "formats/fbx/syntax.h"

enum {
    FIRST_VERSION_WITH_FLOATS_AS_BITS = 7200
};

/* Exact for identifiers, which some writers print as unsigned. */
static bool parse_integer(rtk_fbx_text word, rtk_fbx_value *value) {
    bool is_negative = word.start[0] == '-';
    size_t first = is_negative || word.start[0] == '+';
    uint64_t magnitude = 0;
    for (size_t i = first; i < word.length; i++) {
        uint64_t digit = (uint64_t)(word.start[i] - '0');
        if (digit > 9 || magnitude > UINT64_MAX / 10 || magnitude * 10 > UINT64_MAX - digit) {
            return false;
        }
        magnitude = magnitude * 10 + digit;
    }
    *value = rtk_fbx_integer((int64_t)(is_negative ? 0 - magnitude : magnitude));
    value->real = is_negative ? -(double)magnitude : (double)magnitude;
    return first < word.length;
}

/* As C libraries print them: nan, -nan(ind), Inf, Infinity, 1.#QNAN, -1.#IND, 1.#INF. */
static bool spells_non_finite(rtk_fbx_text word) {
    char start[4] = {0};
    size_t first = word.start[0] == '-' || word.start[0] == '+';
    for (size_t i = 0; i < 3 && first + i < word.length; i++) {
        start[i] = (char)(word.start[first + i] | ' '); /* to lower case */
    }
    return strcmp(start, "nan") == 0 || strcmp(start, "inf") == 0 || strcmp(start, "1.#") == 0;
}

static rtk_fbx_value value_of(rtk_fbx_token token) {
    rtk_fbx_value value = {.kind = RTK_FBX_STRING, .text = token.text};
    if (token.kind != RTK_FBX_TOKEN_WORD || parse_integer(token.text, &value)) {
        return value;
    }
    const char *end = token.text.start + token.text.length;
    double real;
    if (rtk_parse_number(token.text.start, end, &real) == end) {
        return rtk_fbx_real(real);
    }
    if (spells_non_finite(token.text)) {
        return rtk_fbx_real(NAN);
    }
    return (rtk_fbx_value){.kind = RTK_FBX_OTHER, .text = token.text};
}

static rtk_fbx_token next_value(rtk_fbx_scanner *scanner) {
    rtk_fbx_token token;
    do {
        token = rtk_fbx_next_token(scanner);
    } while (token.kind == RTK_FBX_TOKEN_COMMA);
    return token;
}

bool rtk_fbx_ascii_next_value(rtk_fbx_text *rest, rtk_fbx_value *value) {
    rtk_fbx_scanner scanner = rtk_fbx_scan(*rest);
    rtk_fbx_token token = next_value(&scanner);
    *rest = (rtk_fbx_text){scanner.at, (size_t)(scanner.end - scanner.at)};
    if (token.kind != RTK_FBX_TOKEN_END) {
        *value = value_of(token);
    }
    return token.kind != RTK_FBX_TOKEN_END;
}

static size_t count_values(rtk_fbx_text text) {
    rtk_fbx_scanner scanner = rtk_fbx_scan(text);
    size_t count = 0;
    while (next_value(&scanner).kind != RTK_FBX_TOKEN_END) {
        count++;
    }
    return count;
}

static bool fail_count(const rtk_fbx_document *document, const rtk_fbx_array *array) {
    size_t found = count_values(array->bytes);
    return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "%s: the array %.*s has a count of %zu but holds %zu numbers%s; " RTK_FBX_EXPORT_AGAIN,
                    rtk_fbx_place_of(document, array->record->name.start).text,
                    RTK_FBX_SHOW(array->record->name), array->count, found,
                    found > array->count ? ", perhaps because they have decimal commas" : "");
}

bool rtk_fbx_ascii_find_array(const rtk_fbx_document *document, rtk_fbx_array *array) {
    rtk_fbx_scanner scanner = rtk_fbx_scan(array->record->values);
    rtk_fbx_token first = rtk_fbx_next_token(&scanner);
    if (!rtk_fbx_starts_with(first.text, "*")) { /* a plain list, as before FBX 7 */
        array->bytes = array->record->values;
        array->count = count_values(array->bytes);
        return true;
    }
    rtk_fbx_text digits = {first.text.start + 1, first.text.length - 1};
    rtk_fbx_value count;
    if (!digits.length || !parse_integer(digits, &count) || count.real < 0 || count.real > UINT32_MAX ||
        rtk_fbx_next_token(&scanner).kind != RTK_FBX_TOKEN_OPEN) {
        return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "%s: the array %.*s does not start with a count and a brace; " RTK_FBX_EXPORT_AGAIN,
                        rtk_fbx_place_of(document, first.text.start).text, RTK_FBX_SHOW(array->record->name));
    }
    const char *start = scanner.at;
    if (rtk_fbx_next_token(&scanner).kind == RTK_FBX_TOKEN_NAME) {
        start = scanner.at;
    }
    array->count = (size_t)count.integer;
    array->bytes = (rtk_fbx_text){start, start < scanner.end ? (size_t)(scanner.end - 1 - start) : 0};
    bool is_possible = array->count ? array->count <= array->bytes.length : !count_values(array->bytes);
    return is_possible || fail_count(document, array);
}

bool rtk_fbx_ascii_decode_array(const rtk_fbx_document *document, const rtk_fbx_array *array,
                                rtk_fbx_element element, void *out) {
    if (element == RTK_FBX_FLOAT_BITS && document->version < FIRST_VERSION_WITH_FLOATS_AS_BITS) {
        element = RTK_FBX_FLOAT;
    }
    rtk_fbx_scanner scanner = rtk_fbx_scan(array->bytes);
    for (size_t i = 0; i < array->count; i++) {
        rtk_fbx_token token = next_value(&scanner);
        if (token.kind == RTK_FBX_TOKEN_END) {
            return fail_count(document, array);
        }
        rtk_fbx_value number = value_of(token);
        if (!rtk_fbx_store_element(&number, element, out, i)) {
            return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                            "%s: '%.*s' in the array %.*s is not a usable number; mend it, or export the "
                            "file again",
                            rtk_fbx_place_of(document, token.text.start).text, RTK_FBX_SHOW(token.text),
                            RTK_FBX_SHOW(array->record->name));
        }
    }
    return next_value(&scanner).kind == RTK_FBX_TOKEN_END || fail_count(document, array);
}
