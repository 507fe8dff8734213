/* Compacts keys that a program already has, with no source file: an arm that turns once in two seconds.
 *
 *   rotrack-sample-compact-keys OUT.rtk */
#include <rotrack/import.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NODES = 2,
    RATE = 30,
    FRAMES = 2 * RATE + 1
};

static rtk_status compact_arm(rtk_result **result, rtk_error *error) {
    float rotations[FRAMES][NODES][4] = {0};
    for (int frame = 0; frame < FRAMES; frame++) {
        double half_angle = acos(-1.0) * frame / (FRAMES - 1);
        rotations[frame][0][2] = (float)sin(half_angle); /* the shoulder turns about Z */
        rotations[frame][0][3] = (float)cos(half_angle);
        rotations[frame][1][3] = 1; /* the hand is still */
    }
    const float offsets[NODES][3] = {{0, 0, 0}, {0.5F, 0, 0}};

    rtk_key_clip clip = {
        .name = "turn", .rate = RATE, .frame_count = FRAMES, .keys = {.rotations = (const float *)rotations}};
    rtk_keys keys = {.struct_size = sizeof keys,
                     .node_count = NODES,
                     .parents = (const int32_t[]){-1, 0},
                     .names = (const char *const[]){"shoulder", "hand"},
                     .rest = {.translations = (const float *)offsets},
                     .clip_count = 1,
                     .clips = &clip,
                     .coordinates = {.metres_per_unit = 1}};
    rtk_import_options options = {.struct_size = sizeof options, .precision = 0.0001 /* metres */};
    return rtk_import_keys(&keys, &options, result, error);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: rotrack-sample-compact-keys OUT.rtk\n");
        return 2;
    }
    rtk_result *result;
    rtk_error error;
    if (compact_arm(&result, &error) != RTK_OK) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    FILE *file = fopen(argv[1], "wb");
    bool written = file && fwrite(result->data, result->size, 1, file) == 1;
    written = file && fclose(file) == 0 && written;
    if (written) {
        const rtk_clip_report *report = result->clips[0];
        printf("%llu bytes of floats became %llu, at most %.3f mm off\n",
               (unsigned long long)report->float_bytes, (unsigned long long)report->bytes,
               report->worst_error * 1000);
    } else {
        perror(argv[1]);
    }
    rtk_result_free(result);
    return written ? EXIT_SUCCESS : EXIT_FAILURE;
}
