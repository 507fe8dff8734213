/* An FBX file as a tree of records, the same for binary and ASCII. It points into the file, decodes values
 * only when asked, and leaves out the contents of what cannot be animated. */
#ifndef RTK_FORMATS_FBX_DOCUMENT_H
#define RTK_FORMATS_FBX_DOCUMENT_H

#include "base/memory.h"
#include "formats/fbx/inflate.h"

#include <string.h>

#define RTK_FBX_EXPORT_AGAIN "export the file again"

/* Not NUL-terminated. */
typedef struct rtk_fbx_text {
    const char *start;
    size_t length;
} rtk_fbx_text;

/* The arguments for "%.*s". */
#define RTK_FBX_SHOW(text) (int)((text).length < 120 ? (text).length : 120), (text).start ? (text).start : ""

typedef struct rtk_fbx_record {
    rtk_fbx_text name;
    rtk_fbx_text values; /* as they stand in the file */
    const struct rtk_fbx_record *children, *next;
} rtk_fbx_record;

typedef enum rtk_fbx_value_kind {
    RTK_FBX_OTHER,
    RTK_FBX_INTEGER,
    RTK_FBX_REAL, /* may be NaN or infinite */
    RTK_FBX_STRING
} rtk_fbx_value_kind;

typedef struct rtk_fbx_value {
    rtk_fbx_value_kind kind;
    int64_t integer; /* both are set for any number */
    double real;
    rtk_fbx_text text;
} rtk_fbx_value;

typedef struct rtk_fbx_document {
    rtk_context *context;
    rtk_fbx_text file;
    bool is_binary, is_big_endian;
    uint32_t version; /* 7400 for FBX 7.4 */
    rtk_fbx_record root;
    rtk_arena arena; /* for all that is needed only while reading */
    rtk_fbx_inflater inflater;
    double unpacked_bytes;
} rtk_fbx_document;

typedef struct rtk_fbx_place {
    char text[32];
} rtk_fbx_place;

/* Close the document even if opening it fails. */
bool rtk_fbx_open(rtk_context *context, const uint8_t *data, size_t size, rtk_fbx_document *document);
void rtk_fbx_close(rtk_fbx_document *document);

/* "line 12" or "byte 3456". It counts lines, so it is for errors only. */
rtk_fbx_place rtk_fbx_place_of(const rtk_fbx_document *document, const char *at);

/* The first child of that name, or NULL. `parent` may be NULL. */
const rtk_fbx_record *rtk_fbx_child(const rtk_fbx_record *parent, const char *name);
const rtk_fbx_record *rtk_fbx_first_child(const rtk_fbx_record *parent);

/* Decodes a record's first values, zeroes those it lacks, and returns how many it decoded. `record` may be
 * NULL. */
size_t rtk_fbx_values(const rtk_fbx_document *document, const rtk_fbx_record *record, rtk_fbx_value *values,
                      size_t capacity);

/* Decodes the value at the start of `rest`, and moves past it; false at the end. A letter has its `text`. */
bool rtk_fbx_next_value(const rtk_fbx_document *document, rtk_fbx_text *rest, rtk_fbx_value *value);

/* The first value of the child of that name. */
rtk_fbx_value rtk_fbx_child_value(const rtk_fbx_document *document, const rtk_fbx_record *parent,
                                  const char *name);

/* FBX 6 knows objects by name, and keeps its keys in the Takes section. */
static inline bool rtk_fbx_is_legacy(const rtk_fbx_document *document) {
    return document->version < 7000;
}

static inline rtk_fbx_text rtk_fbx_text_of(const char *text) {
    return (rtk_fbx_text){text, strlen(text)};
}

static inline bool rtk_fbx_is_number(const rtk_fbx_value *value) {
    return value->kind == RTK_FBX_INTEGER || value->kind == RTK_FBX_REAL;
}

static inline bool rtk_fbx_starts_with(rtk_fbx_text text, const char *prefix) {
    size_t i = 0;
    while (prefix[i] && i < text.length && text.start[i] == prefix[i]) {
        i++;
    }
    return !prefix[i];
}

static inline bool rtk_fbx_is(rtk_fbx_text text, const char *word) {
    return rtk_fbx_starts_with(text, word) && text.length == strlen(word);
}

/* An order for searching, in which shorter texts come first. */
static inline int rtk_fbx_compare_texts(rtk_fbx_text a, rtk_fbx_text b) {
    if (a.length != b.length) {
        return a.length < b.length ? -1 : 1;
    }
    return a.length ? memcmp(a.start, b.start, a.length) : 0;
}

static inline bool rtk_fbx_same_text(rtk_fbx_text a, rtk_fbx_text b) {
    return rtk_fbx_compare_texts(a, b) == 0;
}

#endif
