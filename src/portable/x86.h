/* The x86-64 intrinsics, and which of them this processor can run. Empty unless RTK_X86_INTRINSICS. */
#ifndef RTK_PORTABLE_X86_H
#define RTK_PORTABLE_X86_H

#include "portable/compiler.h"

#include <stdbool.h>

#ifdef RTK_X86_INTRINSICS
#include <immintrin.h>

/* clang-cl's immintrin.h leaves out what the command line does not turn on. The order matters. */
#if defined(__clang__) && defined(_MSC_VER)
// clang-format off
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <fmaintrin.h>
// clang-format on
#endif

typedef struct rtk_x86_features {
    bool sse4, avx2, fma; /* SSE4.1; AVX2 with BMI and BMI2, which came with it */
} rtk_x86_features;

#ifdef _MSC_VER
#include <intrin.h>

/* The system must save the upper halves of the registers. */
RTK_TARGET("xsave") static inline bool rtk_x86_keeps_avx_state(void) {
#ifdef __clang__
    return (__builtin_ia32_xgetbv(0) & 6) == 6;
#else
    return (_xgetbv(0) & 6) == 6;
#endif
}

/* Takes microseconds in a virtual machine, so keep the answer. */
static inline rtk_x86_features rtk_x86_detect(void) {
    int basic[4];
    int extended[4] = {0, 0, 0, 0};
    __cpuid(basic, 1);
    const int xsave_and_avx = 3 << 27;
    const int avx2_and_bmi = 1 << 3 | 1 << 5 | 1 << 8;
    bool has_avx = (basic[2] & xsave_and_avx) == xsave_and_avx && rtk_x86_keeps_avx_state();
    if (has_avx) {
        __cpuidex(extended, 7, 0);
    }
    rtk_x86_features features = {(basic[2] & 1 << 19) != 0, (extended[1] & avx2_and_bmi) == avx2_and_bmi,
                                 has_avx && (basic[2] & 1 << 12) != 0};
    return features;
}
#else
static inline rtk_x86_features rtk_x86_detect(void) {
    rtk_x86_features features = {__builtin_cpu_supports("sse4.1") != 0,
                                 __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                                     __builtin_cpu_supports("bmi2"),
                                 __builtin_cpu_supports("fma") != 0};
    return features;
}
#endif

#endif
#endif
