#include "formats/fbx/ascii_tokens.h"

static const bool is_punctuation[256] = {
    ['"'] = true, [','] = true, [':'] = true, [';'] = true, ['{'] = true, ['}'] = true};

static const bool matters_when_skipping[256] = {['"'] = true, [';'] = true, ['{'] = true, ['}'] = true};

static bool is_blank(char c) {
    return (uint8_t)c <= ' ';
}

static const char *end_of_line(const char *at, const char *end) {
    while (at < end && *at != '\n' && *at != '\r') {
        at++;
    }
    return at;
}

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end && (is_blank(*at) || *at == ';')) {
        at = *at == ';' ? end_of_line(at, end) : at + 1;
    }
    return at;
}

static rtk_fbx_token read_string(rtk_fbx_scanner *scanner) {
    const char *start = scanner->at + 1;
    const char *quote = memchr(start, '"', (size_t)(scanner->end - start));
    if (!quote) {
        scanner->at = scanner->end;
        return (rtk_fbx_token){RTK_FBX_TOKEN_END, {start, (size_t)(scanner->end - start)}};
    }
    scanner->at = quote + 1;
    return (rtk_fbx_token){RTK_FBX_TOKEN_STRING, {start, (size_t)(quote - start)}};
}

static rtk_fbx_token read_word(rtk_fbx_scanner *scanner) {
    const char *start = scanner->at;
    const char *at = start;
    while (at < scanner->end && !is_blank(*at) && !is_punctuation[(uint8_t)*at]) {
        at++;
    }
    scanner->at = at;
    return (rtk_fbx_token){RTK_FBX_TOKEN_WORD, {start, (size_t)(at - start)}};
}

rtk_fbx_token rtk_fbx_next_token(rtk_fbx_scanner *scanner) {
    scanner->at = skip_blanks(scanner->at, scanner->end);
    if (scanner->at == scanner->end) {
        return (rtk_fbx_token){RTK_FBX_TOKEN_END, {scanner->end, 0}};
    }
    switch (*scanner->at) {
    case ',':
        return (rtk_fbx_token){RTK_FBX_TOKEN_COMMA, {scanner->at++, 1}};
    case '{':
        return (rtk_fbx_token){RTK_FBX_TOKEN_OPEN, {scanner->at++, 1}};
    case '}':
        return (rtk_fbx_token){RTK_FBX_TOKEN_CLOSE, {scanner->at++, 1}};
    default:
        break;
    }
    rtk_fbx_token token = *scanner->at == '"' ? read_string(scanner) : read_word(scanner);
    scanner->at = skip_blanks(scanner->at, scanner->end);
    if (scanner->at < scanner->end && *scanner->at == ':') {
        scanner->at++;
        token.kind = RTK_FBX_TOKEN_NAME;
    }
    return token;
}

bool rtk_fbx_skip_block(rtk_fbx_scanner *scanner) {
    for (size_t depth = 1; depth > 0;) {
        const char *at = scanner->at;
        while (at < scanner->end && !matters_when_skipping[(uint8_t)*at]) {
            at++;
        }
        scanner->at = at;
        rtk_fbx_token_kind kind = rtk_fbx_next_token(scanner).kind;
        if (kind == RTK_FBX_TOKEN_END) {
            return false;
        }
        depth += kind == RTK_FBX_TOKEN_OPEN;
        depth -= kind == RTK_FBX_TOKEN_CLOSE;
    }
    return true;
}
