/* Little-endian fields at any alignment. */
#ifndef RTK_PORTABLE_BYTES_H
#define RTK_PORTABLE_BYTES_H

#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "rotrack needs a little-endian machine"
#endif

#define RTK_DEFINE_READ(name, type)                                                                          \
    static inline type name(const uint8_t *at) {                                                             \
        type value;                                                                                          \
        memcpy(&value, at, sizeof value);                                                                    \
        return value;                                                                                        \
    }

RTK_DEFINE_READ(rtk_read_u16, uint16_t)
RTK_DEFINE_READ(rtk_read_u32, uint32_t)
RTK_DEFINE_READ(rtk_read_i32, int32_t)
RTK_DEFINE_READ(rtk_read_u64, uint64_t)
RTK_DEFINE_READ(rtk_read_f32, float)
RTK_DEFINE_READ(rtk_read_f64, double)

#endif
