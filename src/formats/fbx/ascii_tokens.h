/* The tokens of an ASCII file. Blanks and comments, from `;` to the end of the line, lie between them. */
#ifndef RTK_FORMATS_FBX_ASCII_TOKENS_H
#define RTK_FORMATS_FBX_ASCII_TOKENS_H

#include "formats/fbx/document.h"

typedef enum rtk_fbx_token_kind {
    RTK_FBX_TOKEN_END,
    RTK_FBX_TOKEN_NAME,   /* a word or string, and a colon; the text lacks the colon */
    RTK_FBX_TOKEN_WORD,   /* a number, a bare letter, or an array's `*count` */
    RTK_FBX_TOKEN_STRING, /* the text lacks the quotes; one that is never closed gives END */
    RTK_FBX_TOKEN_COMMA,
    RTK_FBX_TOKEN_OPEN,
    RTK_FBX_TOKEN_CLOSE
} rtk_fbx_token_kind;

typedef struct rtk_fbx_token {
    rtk_fbx_token_kind kind;
    rtk_fbx_text text;
} rtk_fbx_token;

typedef struct rtk_fbx_scanner {
    const char *at, *end;
} rtk_fbx_scanner;

static inline rtk_fbx_scanner rtk_fbx_scan(rtk_fbx_text text) {
    return (rtk_fbx_scanner){text.start, text.start + text.length};
}

rtk_fbx_token rtk_fbx_next_token(rtk_fbx_scanner *scanner);

/* Moves past the brace that closes the one just read. Returns false if there is none. */
bool rtk_fbx_skip_block(rtk_fbx_scanner *scanner);

#endif
