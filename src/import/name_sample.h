/* The first few of many names, for a message. */
#ifndef RTK_IMPORT_NAME_SAMPLE_H
#define RTK_IMPORT_NAME_SAMPLE_H

#include <stdio.h>
#include <string.h>

/* Starts zeroed. */
typedef struct rtk_name_sample {
    char text[512];
    size_t count;
} rtk_name_sample;

static inline void rtk_name_sample_add(rtk_name_sample *sample, const char *name) {
    enum {
        NAMES_SHOWN = 8
    };
    size_t used = strlen(sample->text);
    if (sample->count < NAMES_SHOWN) {
        (void)snprintf(sample->text + used, sizeof sample->text - used, "%s'%s'", used ? ", " : "", name);
    } else if (sample->count == NAMES_SHOWN) {
        (void)snprintf(sample->text + used, sizeof sample->text - used, " and more");
    }
    sample->count++;
}

#endif
