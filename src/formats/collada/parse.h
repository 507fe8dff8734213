/* Builds a document's tree in one pass over its XML. */
#ifndef RTK_FORMATS_COLLADA_PARSE_H
#define RTK_FORMATS_COLLADA_PARSE_H

#include "base/buffer.h"
#include "formats/collada/document.h"
#include "formats/collada/xml.h"

/* Of geometry, materials and the like, only the elements that a channel could name are kept, without their
 * content. Lists go into `list_arena`, so that curves can use them in place. `stripped_document` may be NULL.
 */
bool rtk_dae_parse(rtk_context *context, rtk_xml_input input, rtk_arena *list_arena,
                   rtk_dae_document *document, rtk_buffer *stripped_document);

#endif
