#ifndef RTK_PLATFORM_SYSTEM_ERROR_H
#define RTK_PLATFORM_SYSTEM_ERROR_H

typedef struct rtk_system_error {
    char text[128];
} rtk_system_error;

/* An errno value, or a failure that a function of this folder returned, as "cause; remedy", in English for
 * the common ones whatever the locale. */
rtk_system_error rtk_system_error_describe(int number);

#endif
