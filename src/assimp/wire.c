#include "assimp/wire.h"

#include <string.h>

void rtk_wire_put(const rtk_wire_writer *out, const void *bytes, size_t size) {
    if (size) {
        out->sink(out->user, bytes, size);
    }
}

void rtk_wire_put_number(const rtk_wire_writer *out, uint64_t number) {
    rtk_wire_put(out, &number, sizeof number);
}

void rtk_wire_put_text(const rtk_wire_writer *out, const char *text) {
    rtk_wire_put_number(out, strlen(text));
    rtk_wire_put(out, text, strlen(text));
}

void rtk_wire_count_bytes(void *total, const void *bytes, size_t size) {
    (void)bytes;
    *(uint64_t *)total += size;
}

void rtk_wire_take(rtk_wire_reader *in, void *out, size_t size) {
    if (rtk_wire_require(in, size <= in->left) && size) {
        memcpy(out, in->at, size);
        in->at += size;
        in->left -= size;
    }
}

size_t rtk_wire_take_below(rtk_wire_reader *in, uint64_t bound) {
    uint64_t number = 0;
    rtk_wire_take(in, &number, sizeof number);
    return rtk_wire_require(in, number < bound) ? (size_t)number : 0;
}

size_t rtk_wire_take_count(rtk_wire_reader *in) {
    return rtk_wire_take_below(in, in->left);
}

void *rtk_wire_take_array(rtk_wire_reader *in, uint64_t count, size_t size) {
    if (!rtk_wire_require(in, count <= in->left / size)) {
        return NULL;
    }
    void *array = rtk_arena_allocate(in->context, in->arena, (size_t)count + 1, size);
    in->ok = array != NULL;
    if (array) {
        rtk_wire_take(in, array, (size_t)count * size);
    }
    return array;
}

const char *rtk_wire_take_text(rtk_wire_reader *in) {
    return rtk_wire_take_array(in, rtk_wire_take_count(in), 1);
}
