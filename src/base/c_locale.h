/* snprintf and vsnprintf with a decimal point, whatever the host's locale. */
#ifndef RTK_BASE_C_LOCALE_H
#define RTK_BASE_C_LOCALE_H

#include <stdarg.h>
#include <stddef.h>

__attribute__((format(printf, 3, 0))) void rtk_c_vsnprintf(char *text, size_t size, const char *format,
                                                           va_list arguments);
__attribute__((format(printf, 3, 4))) void rtk_c_snprintf(char *text, size_t size, const char *format, ...);

#endif
