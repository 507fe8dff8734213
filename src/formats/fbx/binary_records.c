/* The nesting of a binary file. A record is: the offset of its end, the count and the size of its values, its
 * name, the values, and its children, which a zeroed header closes. */
#include "formats/fbx/binary_fields.h"
#include "formats/fbx/syntax.h"

enum {
    BYTE_ORDER_OFFSET = 22,
    VERSION_OFFSET = 23,
    FILE_HEADER_SIZE = 27,
    FIRST_VERSION_WITH_WIDE_OFFSETS = 7500
};

typedef struct binary_parser {
    rtk_fbx_tree tree;
    size_t at;
    size_t ends[RTK_FBX_TREE_DEPTH]; /* of the parent at each depth */
    size_t field_size;
} binary_parser;

bool rtk_fbx_binary_probe(rtk_fbx_text file) {
    return rtk_fbx_starts_with(file, "Kaydara FBX Binary");
}

static bool fail_truncated(const rtk_fbx_document *document) {
    return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "byte %zu: the file ends inside a record, so it is truncated or damaged; copy or export "
                    "it again",
                    document->file.length);
}

static bool fail_overrun(const binary_parser *parser, uint64_t claimed_end) {
    const rtk_fbx_document *document = parser->tree.document;
    if (parser->tree.depth == 0 && claimed_end > document->file.length) {
        return fail_truncated(document);
    }
    return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                    "byte %zu: a record's sizes disagree with its place, so the file is damaged; copy it as "
                    "binary, or export it again",
                    parser->at);
}

static bool read_record(binary_parser *parser) {
    rtk_fbx_tree *tree = &parser->tree;
    const rtk_fbx_document *document = tree->document;
    size_t limit = parser->ends[tree->depth];
    size_t header_size = 3 * parser->field_size + 1;
    if (limit - parser->at < header_size) {
        return fail_overrun(parser, parser->at + header_size);
    }
    const char *header = document->file.start + parser->at;
    uint64_t end = rtk_fbx_field(document, header, parser->field_size);
    uint64_t values_size = rtk_fbx_field(document, header + 2 * parser->field_size, parser->field_size);
    rtk_fbx_text name = {header + header_size, (uint8_t)header[header_size - 1]};
    if (end == 0 && name.length == 0) {
        parser->at = limit;
        return true;
    }
    size_t values_start = parser->at + header_size + name.length;
    if (values_start > limit || values_size > limit - values_start) {
        return fail_overrun(parser, end);
    }
    size_t values_end = values_start + (size_t)values_size;
    end = end ? end : values_end; /* some writers leave it 0 in a record without children */
    if (end < values_end || end > limit) {
        return fail_overrun(parser, end);
    }
    if (!rtk_fbx_tree_add(tree, name, (rtk_fbx_text){name.start + name.length, (size_t)values_size})) {
        return false;
    }
    if (end > values_end && rtk_fbx_tree_enter(tree)) {
        parser->ends[tree->depth] = (size_t)end;
        parser->at = values_end;
    } else {
        parser->at = (size_t)end;
    }
    return true;
}

static bool read_file_header(rtk_fbx_document *document) {
    const char *file = document->file.start;
    if (document->file.length < FILE_HEADER_SIZE) {
        return fail_truncated(document);
    }
    if (memcmp(file + BYTE_ORDER_OFFSET - 2, "\0\x1A", 2) != 0 || (uint8_t)file[BYTE_ORDER_OFFSET] > 1) {
        return rtk_fail(document->context, RTK_ERROR_MALFORMED,
                        "byte 20: the binary FBX header is damaged, as by a text editor; copy the file as "
                        "binary, or export it again");
    }
    document->is_big_endian = file[BYTE_ORDER_OFFSET];
    document->version = (uint32_t)rtk_fbx_field(document, file + VERSION_OFFSET, 4);
    return rtk_fbx_require_version(document);
}

bool rtk_fbx_binary_parse(rtk_fbx_document *document) {
    if (!read_file_header(document)) {
        return false;
    }
    binary_parser parser = {.tree = {.document = document},
                            .at = FILE_HEADER_SIZE,
                            .ends = {document->file.length},
                            .field_size = document->version >= FIRST_VERSION_WITH_WIDE_OFFSETS ? 8 : 4};
    while (parser.at < document->file.length) {
        if (parser.at == parser.ends[parser.tree.depth]) {
            parser.tree.depth--;
        } else if (!read_record(&parser)) {
            return false;
        }
    }
    return true;
}
