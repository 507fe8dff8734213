/* XML as a stream of events. All use of libxml2 is behind this header. */
#ifndef RTK_FORMATS_COLLADA_XML_H
#define RTK_FORMATS_COLLADA_XML_H

#include "base/context.h"

typedef struct rtk_xml_attribute {
    const char *name;
    const char *value; /* not NUL-terminated */
    size_t length;
} rtk_xml_attribute;

/* Names come without their namespace prefix, and attributes that have one are left out. */
typedef struct rtk_xml_tag {
    const char *name;
    const rtk_xml_attribute *attributes;
    size_t attribute_count;
    size_t line;
} rtk_xml_tag;

/* Each returns false, with the reason in the context, to stop. Text is UTF-8, in pieces of any size. */
typedef struct rtk_xml_listener {
    void *user;
    bool (*open)(void *user, const rtk_xml_tag *tag);
    bool (*text)(void *user, const char *text, size_t length);
    bool (*close)(void *user, const char *name);
} rtk_xml_listener;

typedef struct rtk_xml_input {
    const uint8_t *data;
    size_t size;
    bool may_discard; /* the bytes are in a block that nobody reads again, so their pages go as they are
                         parsed */
} rtk_xml_input;

/* Takes any encoding. Opens no file and no connection: a document that declares entities is refused. */
bool rtk_xml_parse(rtk_context *context, rtk_xml_input input, const rtk_xml_listener *listener);

#endif
