/* libxml2's SAX parser pulls the text in small pieces. Between them this polls for cancellation, and
 * stops the inputs on which libxml2 would take quadratic time. */
#include "formats/collada/xml.h"

#include "formats/collada/encoding.h"
#include "platform/pages.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

enum {
    BYTES_BETWEEN_POLLS = 4 << 20,
    /* libxml2 takes quadratic time over one tag's attributes, the namespaces in scope, and distinct names. */
    MOST_QUOTES_IN_A_TAG = 4096,
    MOST_NAMESPACES = 256,
    MOST_NAMES = 50000,
    /* Elements that are not nodes, around and inside the deepest node. */
    OTHER_LEVELS = 64,
    FIELDS_PER_ATTRIBUTE = 5
};

/* Stands in for the file's own declaration, so that libxml2 never switches encoding. */
static const char declaration[] = "<?xml version=\"1.0\"?>";

typedef struct stream {
    rtk_context *context;
    const rtk_xml_listener *listener;
    xmlParserCtxtPtr parser;
    rtk_dae_text text;
    size_t declaration_sent, sent, next_poll, discarded;
    bool may_discard;
    size_t quotes;
    bool has_heard_event, has_failed;
    RTK_LIST(int) namespaces; /* how many are in scope at each open element */
    RTK_LIST(rtk_xml_attribute) attributes;
} stream;

static size_t line_of(const stream *in) {
    int line = xmlSAX2GetLineNumber(in->parser);
    return in->text.lines_before + (size_t)(line > 0 ? line : 1);
}

static void go_on_if(stream *in, bool is_fine) {
    in->has_heard_event = true;
    if (!is_fine) {
        in->has_failed = true;
        xmlStopParser(in->parser);
    }
}

static bool refuse_crowded_tag(stream *in) {
    return rtk_fail(in->context, RTK_ERROR_MALFORMED,
                    "line %zu: a tag has hundreds of attributes or namespaces, which COLLADA never needs; "
                    "export the file again",
                    line_of(in));
}

static bool may_send(stream *in, const char *piece, size_t length) {
    if (in->sent >= in->next_poll) {
        in->next_poll = in->sent + BYTES_BETWEEN_POLLS;
        if (in->may_discard) {
            rtk_memory_discard((char *)in->text.start + in->discarded, in->sent - in->discarded);
            in->discarded = in->sent;
        }
        if (!rtk_keep_going(in->context)) {
            return false;
        }
    }
    if (in->parser && xmlDictSize(in->parser->dict) > MOST_NAMES) {
        return rtk_fail(in->context, RTK_ERROR_MALFORMED,
                        "line %zu: the XML has over %d different names of elements and attributes, which "
                        "COLLADA never needs; export the file again",
                        line_of(in), MOST_NAMES);
    }
    if (in->has_heard_event) {
        in->has_heard_event = false;
        in->quotes = 0;
        return true;
    }
    for (size_t i = 0; i < length; i++) {
        in->quotes = piece[i] == '<' ? 0 : in->quotes + (piece[i] == '"' || piece[i] == '\'');
    }
    return in->quotes <= MOST_QUOTES_IN_A_TAG || refuse_crowded_tag(in);
}

/* Ends the input instead of failing, because libxml2 would print a read error. */
static int send_text(void *user, char *out, int room) {
    stream *in = user;
    bool is_declaring = in->declaration_sent < sizeof declaration - 1;
    size_t *sent = is_declaring ? &in->declaration_sent : &in->sent;
    const char *piece = (is_declaring ? declaration : in->text.start) + *sent;
    size_t length = (is_declaring ? sizeof declaration - 1 : in->text.size) - *sent;
    length = length < (size_t)room ? length : (size_t)room;
    if (in->has_failed || !may_send(in, piece, length)) {
        in->has_failed = true;
        return 0;
    }
    memcpy(out, piece, length);
    *sent += length;
    return (int)length;
}

static bool descend(stream *in, int new_namespaces) {
    size_t depth = in->namespaces.count;
    int in_scope = new_namespaces + (depth ? in->namespaces.items[depth - 1] : 0);
    if (depth > OTHER_LEVELS &&
        !rtk_within_limit(in->context, RTK_LIMIT_DEPTH, (double)(depth - OTHER_LEVELS), "the XML elements")) {
        return false;
    }
    return in_scope <= MOST_NAMESPACES ? RTK_PUSH(in->context, NULL, &in->namespaces, in_scope)
                                       : refuse_crowded_tag(in);
}

static bool report_tag(stream *in, const xmlChar *name, int count, const xmlChar **fields) {
    in->attributes.count = 0;
    for (int i = 0; i < count; i++, fields += FIELDS_PER_ATTRIBUTE) {
        rtk_xml_attribute attribute = {(const char *)fields[0], (const char *)fields[3],
                                       (size_t)(fields[4] - fields[3])};
        bool has_prefix = fields[1] != NULL;
        if (!has_prefix && !RTK_PUSH(in->context, NULL, &in->attributes, attribute)) {
            return false;
        }
    }
    rtk_xml_tag tag = {(const char *)name, in->attributes.items, in->attributes.count, line_of(in)};
    return in->listener->open(in->listener->user, &tag);
}

static void on_open(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                    int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted_count,
                    const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespaces, (void)defaulted_count;
    stream *in = user;
    go_on_if(in, !in->has_failed && descend(in, namespace_count) &&
                     report_tag(in, name, attribute_count, attributes));
}

static void on_close(void *user, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)prefix, (void)uri;
    stream *in = user;
    if (!in->has_failed) {
        in->namespaces.count--;
        go_on_if(in, in->listener->close(in->listener->user, (const char *)name));
    }
}

/* Only marks a failure: libxml2 2.9 goes on reading its input after this call, which stopping would free. */
static void on_text(void *user, const xmlChar *text, int length) {
    stream *in = user;
    in->has_heard_event = true;
    in->has_failed =
        in->has_failed || !in->listener->text(in->listener->user, (const char *)text, (size_t)length);
}

static void on_error(void *user, reported_error *error) {
    stream *in = user;
    if (in->has_failed || (error->level != XML_ERR_FATAL && error->code != XML_WAR_UNDECLARED_ENTITY)) {
        return;
    }
    in->has_failed = true;
    const char *message = error->message ? error->message : "";
    size_t line = in->text.lines_before + (size_t)(error->line > 0 ? error->line : 1);
    if (error->code == XML_ERR_NO_MEMORY) {
        rtk_record_failure(in->context, RTK_ERROR_MEMORY, "line %zu: out of memory; free some", line);
    } else {
        rtk_record_failure(in->context, RTK_ERROR_MALFORMED,
                           "line %zu: the XML is damaged or cut short (%.*s); export or copy the file again",
                           line, (int)strcspn(message, "\n"), message);
    }
}

/* Declarations in a document type can name other files, and multiply a document's size. */
static void on_document_type(void *user, const xmlChar *name, const xmlChar *public_id,
                             const xmlChar *system_id) {
    (void)name, (void)public_id, (void)system_id;
    stream *in = user;
    bool has_declarations = *in->parser->input->cur == '[';
    go_on_if(in,
             !has_declarations ||
                 rtk_fail(in->context, RTK_ERROR_UNSUPPORTED,
                          "line %zu: the <!DOCTYPE> declares XML entities or other markup, which is never "
                          "read; remove it, or export the file again",
                          line_of(in)));
}

static bool run(stream *in) {
    xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                             .internalSubset = on_document_type,
                             .startElementNs = on_open,
                             .endElementNs = on_close,
                             .characters = on_text,
                             .ignorableWhitespace = on_text,
                             .cdataBlock = on_text,
                             .serror = on_error};
    xmlInitParser(); /* locks, and does nothing the second time; cleaning up is the host's right */
    in->parser = xmlCreateIOParserCtxt(&handler, in, send_text, NULL, in, XML_CHAR_ENCODING_NONE);
    if (!in->parser) {
        return rtk_fail(in->context, RTK_ERROR_MEMORY, "out of memory for the XML parser; free some");
    }
    /* No entity can be declared, so NOENT only expands &amp; and its kin. */
    xmlCtxtUseOptions(in->parser, XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_HUGE);
    bool is_well_formed = xmlParseDocument(in->parser) == 0;
    xmlFreeParserCtxt(in->parser);
    return !in->has_failed &&
           (is_well_formed ||
            rtk_fail(in->context, RTK_ERROR_MALFORMED, "the XML is damaged; export or copy the file again"));
}

bool rtk_xml_parse(rtk_context *context, rtk_xml_input input, const rtk_xml_listener *listener) {
    rtk_buffer converted = {.context = context};
    stream in = {.context = context, .listener = listener};
    bool is_done = rtk_dae_decode(context, input.data, input.size, &converted, &in.text);
    in.may_discard = input.may_discard || converted.size;
    is_done = is_done && run(&in);
    rtk_release(context, in.namespaces.items);
    rtk_release(context, in.attributes.items);
    rtk_buffer_release(&converted);
    return is_done;
}
