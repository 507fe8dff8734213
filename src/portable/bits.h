/* Counting and reordering the bits of a word. */
#ifndef RTK_PORTABLE_BITS_H
#define RTK_PORTABLE_BITS_H

#include "portable/compiler.h"

#include <stdint.h>

#if defined(RTK_MSVC_DIALECT) && defined(_WIN64)
#include <intrin.h>
#endif

/* The number of the highest set bit: floor(log2(word)). `word` is not 0. */
static inline uint32_t rtk_highest_bit(uint64_t word) {
#if defined(RTK_GNU_DIALECT)
    return 63 - (uint32_t)__builtin_clzll(word);
#elif defined(RTK_MSVC_DIALECT) && defined(_WIN64)
    unsigned long bit;
    _BitScanReverse64(&bit, word);
    return bit;
#else
    uint32_t bit = 0;
    for (uint32_t half = 32; half; half /= 2) {
        bit += word >> (bit + half) ? half : 0;
    }
    return bit;
#endif
}

/* The number of the lowest set bit, which is the count of trailing zeros. `word` is not 0. */
static inline uint32_t rtk_lowest_bit(uint64_t word) {
#ifdef RTK_GNU_DIALECT
    return (uint32_t)__builtin_ctzll(word);
#else
    return rtk_highest_bit(word & (0 - word));
#endif
}

/* Optimising compilers make one instruction of this. */
static inline uint64_t rtk_swap_bytes(uint64_t word) {
    const uint64_t even_bytes = UINT64_C(0x00FF00FF00FF00FF);
    const uint64_t even_pairs = UINT64_C(0x0000FFFF0000FFFF);
    word = (word & even_bytes) << 8 | (word >> 8 & even_bytes);
    word = (word & even_pairs) << 16 | (word >> 16 & even_pairs);
    return word << 32 | word >> 32;
}

#endif
