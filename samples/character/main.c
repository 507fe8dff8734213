/* A whole character, as docs/characters.md builds it: plays for some seconds, then prints its mesh as OBJ.
 *
 *   rotrack-sample-character HERO.rtk HERO.fbx SECONDS > pose.obj */
#include "animator.h"
#include "model.h"

#include <math.h>
#include <stdlib.h>

#define TICKS_A_SECOND 60
#define MOST_SECONDS 3600
#define MOST_BYTES (1 << 24)

static int fail(const char *subject, const char *problem) {
    fprintf(stderr, "%s: %s\n", subject, problem);
    return EXIT_FAILURE;
}

static int play(const rtk_file *file, const char *rtk_path, const char *mesh_path, double seconds) {
    static animator character;
    static model meshes;
    const char *problem = animator_start(&character, file);
    if (problem) {
        return fail(rtk_path, problem);
    }
    problem = model_load(&meshes, mesh_path, file);
    if (!problem) {
        for (long tick = 0; tick < lround(seconds * TICKS_A_SECOND); tick++) {
            animator_advance(&character, 1.0 / TICKS_A_SECOND);
        }
        /* A game would do this on every tick, and draw. */
        animator_pose(&character);
        model_pose(&meshes, character.world, character.floats);
        model_write_obj(&meshes, stdout);
    }
    int status = problem ? fail(mesh_path, problem) : EXIT_SUCCESS;
    model_release(&meshes);
    return status;
}

int main(int argc, char **argv) {
    char *end = NULL;
    double seconds = argc == 4 ? strtod(argv[3], &end) : -1;
    if (!(seconds >= 0 && seconds <= MOST_SECONDS) || *end) {
        fprintf(stderr, "usage: rotrack-sample-character HERO.rtk HERO.fbx SECONDS > pose.obj\n");
        return 2;
    }
    FILE *stream = fopen(argv[1], "rb");
    if (!stream) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    static char data[MOST_BYTES];
    size_t size = fread(data, 1, sizeof data, stream);
    fclose(stream);
    rtk_file file;
    rtk_error error;
    return rtk_file_open(&file, data, size, &error) == RTK_OK ? play(&file, argv[1], argv[2], seconds)
                                                              : fail(argv[1], error.message);
}
