/* The conversation between the library and rotrack-assimp, which come from one build and share a machine.
 *
 *   request: rtk_request_header, the name, the path to read, then the file's bytes if that path is empty
 *   reply:   rtk_reply_header, then an encoded description or model (model.h), or the message of a failure */
#ifndef RTK_ASSIMP_PROTOCOL_H
#define RTK_ASSIMP_PROTOCOL_H

#include "formats/keyed/description.h"
#include "formats/keyed/request.h"

#define RTK_LOADER_NAME "rotrack-assimp"
#define RTK_LOADER_ARGUMENT "--serve-2" /* the number rises with any change to what is sent */
#define RTK_REPLY_MAGIC 0x4C4B5452U     /* "RTKL" */

typedef struct rtk_request_header {
    uint32_t format; /* rtk_source_format */
    uint32_t flags;
    rtk_limits limits;
    uint64_t name_size, path_size, data_size;
} rtk_request_header;

typedef struct rtk_reply_header {
    uint32_t magic;
    uint32_t status; /* rtk_status */
    uint64_t size;
} rtk_reply_header;

/* Hands over the encoding piece by piece, so that long clips are never held twice. */
typedef void rtk_byte_sink(void *user, const void *bytes, size_t size);
void rtk_description_encode(const rtk_description *description, rtk_byte_sink *sink, void *user);

/* Checks every count and index, since Assimp may have trampled the loader's memory; the numbers are checked
 * when they become a scene. `description` has its arena and is otherwise zero. */
bool rtk_description_decode(rtk_context *context, const uint8_t *data, size_t size,
                            rtk_description *description);

/* Always false. */
bool rtk_fail_garbled_reply(rtk_context *context);

#endif
