/* A child for the tests of platform/process.h and platform/program.h. Its first word says how it behaves. */
#include "platform/child.h"
#include "platform/module.h"
#include "platform/process.h"
#include "platform/program.h"
#include "sleep.h"

#include <stdlib.h>
#include <string.h>

enum {
    PULSE_MILLISECONDS = 10,
    LIFE_PULSES = 6000
};

static void echo(FILE *reply) {
    uint32_t size = 0;
    char *data = fread(&size, sizeof size, 1, stdin) ? malloc(size) : NULL;
    if (data && fread(data, 1, size, stdin) == size) {
        fwrite(data, 1, size, reply);
    }
    free(data);
}

static void hang(void) {
    sleep_for(PULSE_MILLISECONDS * LIFE_PULSES);
}

/* A file that grows shows that this process lives. */
static void pulse(void) {
    FILE *file = fopen("pulses", "wb");
    for (int i = 0; file && i < LIFE_PULSES && fputc('.', file) != EOF && fflush(file) == 0; i++) {
        sleep_for(PULSE_MILLISECONDS);
    }
    if (file) {
        fclose(file);
    }
}

static void tell_surroundings(FILE *reply) {
    rtk_path places[2] = {{""}, {""}};
    rtk_module_folder(&places[0]);
    rtk_environment_path("ROTRACK_STAND_IN", &places[1]);
    fwrite(places, sizeof places, 1, reply);
}

static bool is_fbx(const char *word) {
    return strcmp(rtk_path_extension(word), ".fbx") == 0;
}

static int print_words(char **words_of_main) {
    rtk_program_start();
    for (char **word = rtk_program_arguments(words_of_main, is_fbx) + 1; *word; word++) {
        if (rtk_program_write(stdout, *word, strlen(*word)) || rtk_program_write(stdout, "\n", 1)) {
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}

/* Keeps a sanitizer from turning the crash into a report. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the sanitizer chose the name */
RTK_API const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "handle_segv=0";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

int main(int count, char **words) {
    const char *mode = count > 1 ? words[1] : "";
    if (strcmp(mode, "print") == 0) {
        return print_words(words);
    }
    FILE *reply = rtk_child_begin();
    if (!reply || puts("noise") < 0 || fflush(stdout) != 0) {
        return EXIT_FAILURE;
    }
    rtk_process child;
    if (strcmp(mode, "echo") == 0) {
        echo(reply);
    } else if (strcmp(mode, "surroundings") == 0) {
        tell_surroundings(reply);
    } else if (strcmp(mode, "crash") == 0) {
        *(volatile char *)"read-only" = 0;
    } else if (strcmp(mode, "abort") == 0) {
        abort();
    } else if (strcmp(mode, "pulse") == 0) {
        pulse();
    } else if (strcmp(mode, "hang") == 0 ||
               (strcmp(mode, "parent") == 0 && !rtk_process_start(&child, STAND_IN, "pulse", 1))) {
        hang();
    }
    return fclose(reply) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
