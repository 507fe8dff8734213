#include "formats/collada/collada.h"
#include "formats/collada/encoding.h"
#include "formats/collada/words.h"
#include "formats/collada/zae.h"

enum {
    NEARBY = 4096 /* characters */
};

/* Text in any encoding, read as if it were ASCII. */
typedef struct cursor {
    const uint8_t *data;
    size_t size, at, step;
} cursor;

static int peek(const cursor *text, size_t ahead) {
    size_t at = text->at + ahead * text->step;
    return at < text->size ? text->data[at] : 0;
}

static bool accept(cursor *text, const char *word) {
    size_t length = 0;
    for (; word[length]; length++) {
        if (peek(text, length) != word[length]) {
            return false;
        }
    }
    text->at += length * text->step;
    return true;
}

static void skip_past(cursor *text, const char *word) {
    while (text->at < text->size && !accept(text, word)) {
        text->at += text->step;
    }
}

static bool skip_spaces(cursor *text) {
    size_t start = text->at;
    while (rtk_dae_is_space(peek(text, 0))) {
        text->at += text->step;
    }
    return text->at != start;
}

static bool is_collada_name(cursor *text) {
    for (size_t i = 0; peek(text, i) > ' ' && peek(text, i) != '>'; i++) {
        if (peek(text, i) == ':') {
            text->at += (i + 1) * text->step;
            break;
        }
    }
    return accept(text, "COLLADA") && (peek(text, 0) <= ' ' || strchr(">/[", peek(text, 0)));
}

/* After stray text or a misnamed document type, the reader's message is the helpful one. */
static bool has_root_nearby(cursor *text) {
    for (size_t i = 0; i < NEARBY && text->at < text->size; i++, text->at += text->step) {
        if (accept(text, "<COLLADA")) {
            return true;
        }
    }
    return false;
}

bool rtk_collada_probe(const uint8_t *data, size_t size) {
    if (rtk_zae_is_archive(data, size)) {
        return rtk_zae_mentions_document(data, size);
    }
    rtk_dae_signature signature = rtk_dae_signature_of(data, size);
    cursor text = {data, size, signature.mark_size + signature.low_byte, signature.unit_size};
    for (;;) {
        if (accept(&text, "<?")) {
            skip_past(&text, "?>");
        } else if (accept(&text, "<!--")) {
            skip_past(&text, "-->");
        } else if (accept(&text, "<!DOCTYPE")) {
            skip_spaces(&text);
            return is_collada_name(&text) || has_root_nearby(&text);
        } else if (!skip_spaces(&text)) {
            return accept(&text, "<") ? is_collada_name(&text) : has_root_nearby(&text);
        }
    }
}
