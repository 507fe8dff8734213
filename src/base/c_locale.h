/* snprintf and vsnprintf with a decimal point, whatever the host's locale. */
#ifndef RTK_BASE_C_LOCALE_H
#define RTK_BASE_C_LOCALE_H

#include <stdarg.h>
#include <stddef.h>

/* Has the compiler check the format at `index` against the arguments from `first` on, or alone for 0. */
#if defined(__MINGW32__) && !defined(__clang__)
#define RTK_CHECK_FORMAT(index, first) __attribute__((format(gnu_printf, index, first)))
#elif defined(__GNUC__) || defined(__clang__)
#define RTK_CHECK_FORMAT(index, first) __attribute__((format(printf, index, first)))
#else
#define RTK_CHECK_FORMAT(index, first)
#endif
#define RTK_VPRINTF(format_index) RTK_CHECK_FORMAT(format_index, 0)

void rtk_c_vsnprintf(char *text, size_t size, const char *format, va_list arguments) RTK_VPRINTF(3);
void rtk_c_snprintf(char *text, size_t size, const char *format, ...) RTK_CHECK_FORMAT(3, 4);

#endif
