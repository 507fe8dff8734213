/* An archive's two streams: range-coded symbols, and raw bits.
 *
 * The syntax is written once, for both directions. Each rtk_code_ function takes a value and returns it: a
 * writer writes the one it is given, and a reader ignores that and returns what it read. */
#ifndef RTK_RUNTIME_PACKED_ARCHIVE_CODER_H
#define RTK_RUNTIME_PACKED_ARCHIVE_CODER_H

#include "portable/bits.h"
#include "portable/bytes.h"

#include <stdbool.h>

enum {
    RTK_SYMBOLS = 16,
    RTK_CHANCE_BITS = 15,
    RTK_CERTAIN = 1 << RTK_CHANCE_BITS,
    RTK_RANGE_BYTES = 7, /* the width of a whole range */
    RTK_REFILL_BYTES = 3,
    RTK_SETTLED = 128 /* a model forgets no more slowly than over this many symbols */
};

#define RTK_WHOLE_RANGE (UINT64_C(1) << 8 * RTK_RANGE_BYTES)
#define RTK_LEAST_RANGE (RTK_WHOLE_RANGE >> 8 * RTK_REFILL_BYTES)

/* Symbol s has the chances from starts[s] to the next start. */
typedef struct rtk_symbol_model {
    uint16_t starts[RTK_SYMBOLS + 1];
    uint16_t age;
} rtk_symbol_model;

typedef struct rtk_archive_sink {
    void (*put_symbol)(struct rtk_archive_sink *sink, uint32_t start, uint32_t chances);
    void (*put_bits)(struct rtk_archive_sink *sink, uint32_t count, uint32_t bits);
    bool (*keep_going)(struct rtk_archive_sink *sink);
} rtk_archive_sink;

/* Both streams go on with zeros past the end of `data`. Its functions are inlined, so that a reader's state
 * stays in registers. */
typedef struct rtk_coder {
    rtk_archive_sink *sink; /* NULL in a reader */
    const uint8_t *data;
    size_t size;
    uint64_t next_bit, next_symbol_byte;
    uint64_t range, position; /* of the code within the range */
} rtk_coder;

RTK_INLINE uint64_t rtk_coder_peek(const rtk_coder *coder, uint64_t offset) {
    if (offset + sizeof(uint64_t) <= coder->size) {
        return rtk_read_u64(coder->data + offset);
    }
    uint64_t word = 0;
    for (uint64_t at = offset; at < coder->size; at++) {
        word |= (uint64_t)coder->data[at] << 8 * (at - offset);
    }
    return word;
}

RTK_INLINE void rtk_coder_refill(rtk_coder *coder, uint32_t byte_count) {
    uint64_t big_endian = rtk_swap_bytes(rtk_coder_peek(coder, coder->next_symbol_byte));
    coder->position = coder->position << 8 * byte_count | big_endian >> (64 - 8 * byte_count);
    coder->range <<= 8 * byte_count;
    coder->next_symbol_byte += byte_count;
}

/* Up to 32 bits. */
RTK_INLINE uint32_t rtk_code_bits(rtk_coder *coder, uint32_t count, uint32_t bits) {
    uint32_t mask = (uint32_t)((UINT64_C(1) << count) - 1);
    if (coder->sink) {
        coder->sink->put_bits(coder->sink, count, bits & mask);
        return bits & mask;
    }
    uint64_t word = rtk_coder_peek(coder, coder->next_bit / 8) >> coder->next_bit % 8;
    coder->next_bit += count;
    return (uint32_t)word & mask;
}

/* So many zeros and then a one; from `most` on, which is below 32, only `most` zeros. Returns at most that.
 */
RTK_INLINE uint32_t rtk_code_unary(rtk_coder *coder, uint32_t most, uint32_t count) {
    if (!coder->sink) {
        count =
            rtk_lowest_bit(rtk_coder_peek(coder, coder->next_bit / 8) >> coder->next_bit % 8 | 1U << most);
    }
    count = count < most ? count : most;
    rtk_code_bits(coder, count + (count < most), 1U << count);
    return count;
}

/* Moves the starts towards those of a model that is sure of `symbol` but leaves the others one chance each.
 */
RTK_INLINE void rtk_model_learn(rtk_symbol_model *model, uint32_t symbol) {
    static const int16_t numbers[RTK_SYMBOLS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    uint32_t slowness = rtk_highest_bit(model->age) & 7;
    model->age = (uint16_t)(model->age + (model->age < RTK_SETTLED));
    RTK_ROLLED
    for (int s = 0; s < RTK_SYMBOLS; s++) {
        int16_t goal = (int16_t)(numbers[s] + (numbers[s] > (int16_t)symbol ? RTK_CERTAIN - RTK_SYMBOLS : 0));
        model->starts[s] = (uint16_t)(model->starts[s] + ((int16_t)(goal - model->starts[s]) >> slowness));
    }
}

RTK_INLINE uint32_t rtk_read_symbol(rtk_coder *coder, const rtk_symbol_model *model) {
    uint64_t unit = coder->range >> RTK_CHANCE_BITS;
    uint64_t quotient = coder->position / unit;
    int16_t chance = (int16_t)(quotient < RTK_CERTAIN ? quotient : RTK_CERTAIN - 1);
    int16_t above = 0;
    RTK_ROLLED
    for (int s = 0; s < RTK_SYMBOLS; s++) {
        above = (int16_t)(above + ((int16_t)model->starts[s] > chance));
    }
    uint32_t symbol = (uint32_t)(RTK_SYMBOLS - 1 - above);
    coder->position -= unit * model->starts[symbol];
    coder->range = unit * (uint32_t)(model->starts[symbol + 1] - model->starts[symbol]);
    if (coder->range < RTK_LEAST_RANGE) {
        rtk_coder_refill(coder, RTK_REFILL_BYTES);
    }
    return symbol;
}

RTK_INLINE uint32_t rtk_code_symbol(rtk_coder *coder, rtk_symbol_model *model, uint32_t symbol) {
    if (coder->sink) {
        uint32_t start = model->starts[symbol];
        coder->sink->put_symbol(coder->sink, start, model->starts[symbol + 1] - start);
    } else {
        symbol = rtk_read_symbol(coder, model);
    }
    rtk_model_learn(model, symbol);
    return symbol;
}

#endif
