#include "bench/clips.h"
#include "options/values.h"
#include "platform/threads.h"

#include <stdio.h>
#include <string.h>

typedef struct mode {
    const char *name;
    bool (*run)(bench *b);
    bool needs_clips;
    const char *help;
} mode;

/* `sample` is last so that its ratio ends a run of all. */
static const mode MODES[] = {
    {"stability", bench_stability, false, "jumps of each matrix conversion over full turns"},
    {"convert", bench_convert, false, "batch matrix conversion against cglm"},
    {"import", bench_import, false, "the whole program against FBX2glTF"},
    {"scale", bench_scale, true, "time and peak memory at one and ten times the input"},
    {"size", bench_size, true, "bytes against meshoptimizer, and the peers in a peers.tsv beside the files"},
    {"encode", bench_encode, true, "compression on one thread"},
    {"unpack", bench_unpack, true, "opening an archive clip"},
    {"characters", bench_characters, false, "size and sampling with translations and scales"},
    {"sample", bench_sample, true, "a pose, warm and cold, against uncompressed keys; one node; each kernel"},
};

static const char *const SAMPLES[] = {SAMPLES_DIR "/character.fbx", SAMPLES_DIR "/character.dae",
                                      SAMPLES_DIR "/sheared_rig.dae"};

static void print_help(void) {
    puts("usage: rotrack-bench [MODE] [OPTION...] [FILE...]\n\n"
         "Without a mode all are run, and without files the project's samples are used.\n\nmodes:");
    for (size_t i = 0; i < RTK_COUNT_OF(MODES); i++) {
        printf("  %-10s %s\n", MODES[i].name, MODES[i].help);
    }
    puts("\noptions:\n"
         "  --precision, --effort, --rate, --tracks           as for rotrack import\n"
         "  --plot FILE.svg                                   size: sweep the precision and draw the result\n"
         "  --fbx2gltf PROGRAM                                import: where FBX2glTF is, if not on PATH");
}

static bool is_import_flag(const char *flag) {
    static const char *const FLAGS[] = {"--precision", "--effort", "--rate", "--tracks"};
    bool is_known = false;
    for (size_t i = 0; i < RTK_COUNT_OF(FLAGS); i++) {
        is_known |= !strcmp(flag, FLAGS[i]);
    }
    return is_known;
}

static bool read_option(bench *b, const char *flag, const char *value) {
    const char **text = !strcmp(flag, "--plot")       ? &b->plot
                        : !strcmp(flag, "--fbx2gltf") ? &b->fbx2gltf
                                                      : NULL;
    if (!text && !is_import_flag(flag)) {
        return rtk_fail(b->context, RTK_ERROR_ARGUMENT, "%s: no such option; see --help", flag);
    }
    if (!value) {
        return rtk_fail(b->context, RTK_ERROR_ARGUMENT, "%s: needs a value; see --help", flag);
    }
    if (text) {
        *text = value;
        return true;
    }
    const rtk_option *option = rtk_option_find(flag + 2);
    return rtk_value_parse(b->context, option, value, flag, (char *)&b->options + option->offset);
}

static const mode *find_mode(const char *name) {
    for (size_t i = 0; i < RTK_COUNT_OF(MODES); i++) {
        if (!strcmp(name, MODES[i].name)) {
            return &MODES[i];
        }
    }
    return NULL;
}

/* `words` ends with NULL. */
static bool read_arguments(bench *b, char **words, const mode **chosen) {
    if (*words && **words != '-') {
        *chosen = find_mode(*words);
        if (!*chosen && !strpbrk(*words, "./")) {
            return rtk_fail(b->context, RTK_ERROR_ARGUMENT, "%s: no such mode; see --help", *words);
        }
        words += *chosen != NULL;
    }
    for (; *words; words++) {
        bool is_option = **words == '-';
        if (!(is_option ? read_option(b, words[0], words[1])
                        : RTK_PUSH(b->context, &b->arena, &b->paths, *words))) {
            return false;
        }
        words += is_option;
    }
    bool use_samples = !b->paths.count;
    for (size_t i = 0; use_samples && i < RTK_COUNT_OF(SAMPLES); i++) {
        if (!RTK_PUSH(b->context, &b->arena, &b->paths, SAMPLES[i])) {
            return false;
        }
    }
    return true;
}

static bool run_mode(bench *b, const mode *m) {
    return (!m->needs_clips || b->clips.count || bench_load_clips(b)) && m->run(b);
}

static bool run_all(bench *b) {
    for (size_t i = 0; i < RTK_COUNT_OF(MODES); i++) {
        printf("%s## %s: %s\n\n", i ? "\n" : "", MODES[i].name, MODES[i].help);
        if (!run_mode(b, &MODES[i])) {
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (!strcmp(argv[i], "--help") || !strcmp(argv[i], "-h")) {
            print_help();
            return 0;
        }
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    rtk_context context;
    rtk_context_init(&context, NULL, &(rtk_context_settings){.threads = rtk_core_count()});
    bench b = {.context = &context};
    const mode *chosen = NULL;
    int status = 2;
    if (read_arguments(&b, argv + 1, &chosen)) {
        status = (chosen ? run_mode(&b, chosen) : run_all(&b)) ? 0 : 1;
    }
    if (status) {
        fprintf(stderr, "rotrack-bench: %s\n", context.error.message);
    }
    rtk_arena_release(&context, &b.arena);
    return status;
}
