/* The kernels behind the batch conversions of rotrack/quat.h. */
#ifndef RTK_MATH_BATCH_H
#define RTK_MATH_BATCH_H

#include "portable/compiler.h"

#include <rotrack/common.h>

typedef struct rtk_matrix_batch {
    const float *matrices;
    size_t order; /* 3 for mat3, 4 for mat4 */
    size_t count;
    rtk_method method;
    float *rotations;
} rtk_matrix_batch;

/* Converts `count` matrices from `first` on, in double. False if one of them is not finite. */
bool rtk_batch_convert_portable(const rtk_matrix_batch *batch, size_t first, size_t count);

#if defined(RTK_X86_INTRINSICS) && !defined(RTK_SIMD_NONE) && !defined(RTK_SIMD_SSE4_AT_MOST)
#define RTK_BATCH_AVX2 1

/* Whether this processor has AVX2 and FMA, and the batch is long enough for them. */
bool rtk_batch_suits_avx2(const rtk_matrix_batch *batch);

/* Converts all of such a batch, in float where that is accurate enough. Returns as the portable kernel does.
 */
bool rtk_batch_convert_avx2(const rtk_matrix_batch *batch);
#endif

#endif
