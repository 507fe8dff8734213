/* Prints a hash of the bits of many poses of each .rtk given. Every platform must print the same. */
#include <rotrack/runtime.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_BYTES = 1 << 20,
    MOST_NODES = 1024,
    POSES = 199
};

/* FNV-1a. */
static uint32_t add_bytes(uint32_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const uint8_t *)data)[i]) * 16777619U;
    }
    return hash;
}

static bool add_clip(const rtk_file *file, uint32_t index, uint32_t *hash) {
    static uint8_t unpacked[MOST_BYTES];
    static float rotations[MOST_NODES][4], translations[MOST_NODES][3], scales[MOST_NODES][3];
    rtk_clip clip;
    if (file->node_count > MOST_NODES || rtk_clip_open(&clip, file, index, unpacked, sizeof unpacked, NULL)) {
        return false;
    }
    for (int i = 0; i <= POSES; i++) {
        rtk_clip_sample(&clip, clip.info.duration * i / POSES, RTK_WRAP_CLAMP,
                        &(rtk_pose){rotations, translations, scales});
        *hash = add_bytes(*hash, rotations, file->node_count * sizeof *rotations);
        *hash = add_bytes(*hash, translations, file->node_count * sizeof *translations);
        *hash = add_bytes(*hash, scales, file->node_count * sizeof *scales);
    }
    return true;
}

static bool print_digest(const char *path) {
    static uint8_t bytes[MOST_BYTES];
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        return false;
    }
    size_t size = fread(bytes, 1, sizeof bytes, stream);
    fclose(stream);
    rtk_file file;
    uint32_t hash = 2166136261U;
    bool is_sound = rtk_file_open(&file, bytes, size, NULL) == RTK_OK;
    for (uint32_t i = 0; is_sound && i < file.clip_count; i++) {
        is_sound = add_clip(&file, i, &hash);
    }
    printf("%08lx %s\n", (unsigned long)hash, path);
    return is_sound;
}

int main(int count, char **paths) {
    for (int i = 1; i < count; i++) {
        if (!print_digest(paths[i])) {
            fprintf(stderr, "cannot sample %s\n", paths[i]);
            return EXIT_FAILURE;
        }
    }
    return count > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
