/* A host of the single-file runtime. Prints every number of some poses of each .rtk given, one a line, to the
 * last bit. Some of the times are not finite. */
#include "rotrack_runtime.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST_BYTES = 1 << 20,
    MOST_NODES = 1024
};

static void print_floats(const float *floats, size_t count) {
    for (size_t i = 0; i < count; i++) {
        printf("%.9g\n", floats[i]);
    }
}

static void print_pose(const rtk_clip *clip, double time, rtk_wrap wrap) {
    static float rotations[MOST_NODES][4], translations[MOST_NODES][3], scales[MOST_NODES][3];
    rtk_clip_sample(clip, time, wrap, &(rtk_pose){rotations, translations, scales});
    for (uint32_t node = 0; node < clip->node_count; node++) {
        rtk_transform one;
        rtk_clip_sample_node(clip, node, time, wrap, &one);
        print_floats(one.rotation, 4);
        print_floats(rotations[node], 4);
        print_floats(translations[node], 3);
        print_floats(scales[node], 3);
    }
}

static bool print_file(const char *path) {
    static uint8_t bytes[MOST_BYTES], unpacked[MOST_BYTES];
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        return false;
    }
    size_t size = fread(bytes, 1, sizeof bytes, stream);
    fclose(stream);
    rtk_file file;
    if (rtk_file_open(&file, bytes, size, NULL) != RTK_OK || file.node_count > MOST_NODES) {
        return false;
    }
    for (uint32_t index = 0; index < file.clip_count; index++) {
        rtk_clip clip;
        if (rtk_clip_open(&clip, &file, index, unpacked, sizeof unpacked, NULL) != RTK_OK) {
            return false;
        }
        const double shares[] = {0, 0.13, 0.5, 0.77, 0.999, 1, 2.4, -0.3, NAN, INFINITY, -INFINITY};
        for (size_t i = 0; i < 2 * sizeof shares / sizeof *shares; i++) {
            print_pose(&clip, shares[i / 2] * clip.info.duration, i % 2 ? RTK_WRAP_LOOP : RTK_WRAP_CLAMP);
        }
    }
    return true;
}

int main(int count, char **paths) {
    for (int i = 1; i < count; i++) {
        if (!print_file(paths[i])) {
            return 1;
        }
    }
    return count > 1 ? 0 : 1;
}
