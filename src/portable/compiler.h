/* What C has no words for, in each compiler's dialect. A compiler without them gets the same results. */
#ifndef RTK_PORTABLE_COMPILER_H
#define RTK_PORTABLE_COMPILER_H

/* clang-cl has GCC's extensions, but does not define __GNUC__. */
#if (defined(__GNUC__) || defined(__clang__)) && !defined(__TINYC__)
#define RTK_GNU_DIALECT 1
#elif defined(_MSC_VER)
#define RTK_MSVC_DIALECT 1
#endif

#if (defined(RTK_GNU_DIALECT) || defined(RTK_MSVC_DIALECT)) && (defined(__x86_64__) || defined(_M_X64)) &&   \
    !defined(_M_ARM64EC)
#define RTK_X86_INTRINSICS 1
#endif

#ifdef RTK_GNU_DIALECT
#define RTK_INLINE static inline __attribute__((always_inline))
#define RTK_NO_INLINE __attribute__((noinline))
#define RTK_TARGET(features) __attribute__((target(features)))
#define RTK_ALIGNED(bytes) __attribute__((aligned(bytes)))
#define RTK_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define RTK_TARGET(features)
#define RTK_UNLIKELY(condition) (condition)
#ifdef RTK_MSVC_DIALECT
#define RTK_INLINE static __forceinline
#define RTK_NO_INLINE __declspec(noinline)
#define RTK_ALIGNED(bytes) __declspec(align(bytes))
#else
#define RTK_INLINE static inline
#define RTK_NO_INLINE
#define RTK_ALIGNED(bytes)
#endif
#endif

/* Before a loop of up to 16 rounds. GCC vectorises a short loop only if it has not unrolled it first. */
#if defined(__clang__)
#define RTK_UNROLLED
#define RTK_ROLLED
#elif defined(RTK_GNU_DIALECT)
#define RTK_UNROLLED _Pragma("GCC unroll 16")
#define RTK_ROLLED _Pragma("GCC unroll 1")
#else
#define RTK_UNROLLED
#define RTK_ROLLED
#endif

#if defined(RTK_GNU_DIALECT)
#define RTK_PREFETCH(address) __builtin_prefetch(address)
#elif defined(RTK_X86_INTRINSICS)
#include <xmmintrin.h>
#define RTK_PREFETCH(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#else
#define RTK_PREFETCH(address) ((void)(address))
#endif

#endif
