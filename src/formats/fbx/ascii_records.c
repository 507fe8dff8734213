/* The nesting of an ASCII file. A record is `Name: value, value { children }`, or for an array
 * `Name: *count { a: number, number }`. */
#include "formats/fbx/ascii_tokens.h"
#include "formats/fbx/syntax.h"

enum {
    WIDE_PROBE_LENGTH = 64
};

static rtk_fbx_text drop(rtk_fbx_text text, size_t count) {
    return (rtk_fbx_text){text.start + count, text.length - count};
}

static rtk_fbx_text without_byte_order_marks(rtk_fbx_text text) {
    while (rtk_fbx_starts_with(text, "\xEF\xBB\xBF")) {
        text = drop(text, 3);
    }
    return text;
}

static rtk_fbx_text without_leading(rtk_fbx_text text, const char *characters) {
    while (text.length && *text.start && strchr(characters, *text.start)) {
        text = drop(text, 1);
    }
    return text;
}

/* From the first line, "; FBX 7.4.0 project file"; 0 without one. */
static uint32_t version_in_comment(rtk_fbx_text text) {
    text = without_leading(text, " \t\r\n");
    if (!rtk_fbx_starts_with(text, ";")) {
        return 0;
    }
    text = without_leading(text, "; \t");
    if (!rtk_fbx_starts_with(text, "FBX ") || text.length < 7 || text.start[5] != '.') {
        return 0;
    }
    uint32_t major = (uint32_t)(text.start[4] - '0');
    uint32_t minor = (uint32_t)(text.start[6] - '0');
    return major <= 9 && minor <= 9 ? major * 1000 + minor * 100 : 0;
}

static bool starts_like_fbx(rtk_fbx_text text) {
    rtk_fbx_scanner scanner = rtk_fbx_scan(text);
    rtk_fbx_token first = rtk_fbx_next_token(&scanner);
    return version_in_comment(text) ||
           (first.kind == RTK_FBX_TOKEN_NAME && rtk_fbx_is(first.text, "FBXHeaderExtension"));
}

/* UTF-16 or UTF-32, in which FBX is never written but an editor may save it. */
static bool is_wide_fbx(rtk_fbx_text file) {
    if (file.length < 4 || !memchr(file.start, 0, 4)) {
        return false;
    }
    char narrow[WIDE_PROBE_LENGTH];
    size_t length = 0;
    for (size_t i = 0; i < file.length && i < 4 * sizeof narrow && length < sizeof narrow; i++) {
        if (file.start[i] && (uint8_t)file.start[i] < 0xFE) {
            narrow[length++] = file.start[i];
        }
    }
    return starts_like_fbx((rtk_fbx_text){narrow, length});
}

bool rtk_fbx_ascii_probe(rtk_fbx_text file) {
    return starts_like_fbx(without_byte_order_marks(file)) || is_wide_fbx(file);
}

static bool fail_truncated(const rtk_fbx_document *document) {
    return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "%s: the file ends inside a record, so it is truncated or damaged; copy or "
                    "export it again",
                    rtk_fbx_place_of(document, document->file.start + document->file.length).text);
}

/* Reads the record called `*token`, and leaves there the token after its values or its opening brace. */
static bool read_record(rtk_fbx_tree *tree, rtk_fbx_scanner *scanner, rtk_fbx_token *token) {
    rtk_fbx_text name = token->text;
    const char *start = scanner->at;
    const char *end = start;
    *token = rtk_fbx_next_token(scanner);
    if (token->kind == RTK_FBX_TOKEN_END) {
        return fail_truncated(tree->document);
    }
    bool is_array = token->kind == RTK_FBX_TOKEN_WORD && rtk_fbx_starts_with(token->text, "*");
    while (token->kind == RTK_FBX_TOKEN_WORD || token->kind == RTK_FBX_TOKEN_STRING ||
           token->kind == RTK_FBX_TOKEN_COMMA) {
        end = scanner->at;
        *token = rtk_fbx_next_token(scanner);
    }
    bool has_block = token->kind == RTK_FBX_TOKEN_OPEN;
    if (has_block && is_array) {
        if (!rtk_fbx_skip_block(scanner)) {
            return fail_truncated(tree->document);
        }
        end = scanner->at;
    }
    if (!rtk_fbx_tree_add(tree, name, (rtk_fbx_text){start, (size_t)(end - start)})) {
        return false;
    }
    if (has_block && !is_array && !rtk_fbx_tree_enter(tree) && !rtk_fbx_skip_block(scanner)) {
        return fail_truncated(tree->document);
    }
    if (has_block) {
        *token = rtk_fbx_next_token(scanner);
    }
    return true;
}

static bool read_records(rtk_fbx_document *document, rtk_fbx_text text) {
    rtk_fbx_tree tree = {.document = document};
    rtk_fbx_scanner scanner = rtk_fbx_scan(text);
    rtk_fbx_token token = rtk_fbx_next_token(&scanner);
    while (token.kind != RTK_FBX_TOKEN_END) {
        if (token.kind == RTK_FBX_TOKEN_NAME) {
            if (!read_record(&tree, &scanner, &token)) {
                return false;
            }
        } else if (token.kind == RTK_FBX_TOKEN_CLOSE && tree.depth > 0) {
            tree.depth--;
            token = rtk_fbx_next_token(&scanner);
        } else if (scanner.at == scanner.end && tree.depth > 0) {
            return fail_truncated(document);
        } else {
            return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                            "%s: '%.*s' stands where a record such as 'Name:' belongs; mend that line, or "
                            "export the file again",
                            rtk_fbx_place_of(document, token.text.start).text, RTK_FBX_SHOW(token.text));
        }
    }
    return (tree.depth == 0 && token.text.length == 0) || fail_truncated(document);
}

bool rtk_fbx_ascii_parse(rtk_fbx_document *document) {
    if (is_wide_fbx(document->file)) {
        return rtk_fail(document->context, RTK_ERROR_UNSUPPORTED,
                        "this ASCII FBX was saved as UTF-16 or UTF-32, which FBX does not allow; save it as "
                        "UTF-8");
    }
    rtk_fbx_text text = without_byte_order_marks(document->file);
    document->version = version_in_comment(text);
    if ((document->version && !rtk_fbx_require_version(document)) || !read_records(document, text)) {
        return false;
    }
    if (document->version) {
        return true;
    }
    const rtk_fbx_record *header = rtk_fbx_child(&document->root, "FBXHeaderExtension");
    document->version = (uint32_t)rtk_fbx_child_value(document, header, "FBXVersion").integer;
    if (!document->version) {
        return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "the file states no FBX version, so it is not FBX or its header is "
                        "damaged; " RTK_FBX_EXPORT_AGAIN);
    }
    return rtk_fbx_require_version(document);
}
