/* The pieces of which the loader program's answers are made. */
#ifndef RTK_ASSIMP_WIRE_H
#define RTK_ASSIMP_WIRE_H

#include "assimp/protocol.h"

typedef struct rtk_wire_writer {
    rtk_byte_sink *sink;
    void *user;
} rtk_wire_writer;

/* `bytes` may be NULL if `size` is 0. */
void rtk_wire_put(const rtk_wire_writer *out, const void *bytes, size_t size);
void rtk_wire_put_number(const rtk_wire_writer *out, uint64_t number);
void rtk_wire_put_text(const rtk_wire_writer *out, const char *text);

/* A sink whose user is a uint64_t, to which it adds the sizes. */
void rtk_wire_count_bytes(void *total, const void *bytes, size_t size);

/* After a failure, which is in the context, every read gives zero or NULL. */
typedef struct rtk_wire_reader {
    rtk_context *context;
    rtk_arena *arena;
    const uint8_t *at;
    size_t left;
    bool ok;
} rtk_wire_reader;

/* Fails the answer as garbled unless `condition` holds. Returns whether all is well so far. */
static inline bool rtk_wire_require(rtk_wire_reader *in, bool condition) {
    if (in->ok && !condition) {
        in->ok = false;
        (void)rtk_fail_garbled_reply(in->context);
    }
    return in->ok;
}

void rtk_wire_take(rtk_wire_reader *in, void *out, size_t size);
size_t rtk_wire_take_below(rtk_wire_reader *in, uint64_t bound);
/* Every element takes at least a byte, so no true count is larger than what is left. */
size_t rtk_wire_take_count(rtk_wire_reader *in);
/* A zero element follows the array, to end a text. */
void *rtk_wire_take_array(rtk_wire_reader *in, uint64_t count, size_t size);
const char *rtk_wire_take_text(rtk_wire_reader *in);

#define RTK_WIRE_KEEP(in, list, item)                                                                        \
    ((in)->ok = (in)->ok && RTK_PUSH((in)->context, (in)->arena, list, item))

#endif
