#include "platform/native.h"

#include <stdio.h>
#include <string.h>

void rtk_native_describe(int number, rtk_system_error *described) {
    char spare[sizeof described->text] = "";
#if defined(__GLIBC__) && defined(_GNU_SOURCE)
    const char *text = strerror_r(number, spare, sizeof spare);
#else
    const char *text = strerror_r(number, spare, sizeof spare) == 0 ? spare : "unknown error";
#endif
    snprintf(described->text, sizeof described->text, "%s", text);
}
