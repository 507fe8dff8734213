/* The game's side: what the character does when. It walks, fades into a turn, and greets while it turns. */
#ifndef SAMPLE_ANIMATOR_H
#define SAMPLE_ANIMATOR_H

#include <rotrack/pose.h>

enum {
    MOST_NODES = 256,
    MOST_FLOATS = 256
};

typedef struct animator {
    const rtk_file *file;
    rtk_clip walk, turn, greet;
    float upper_body[MOST_NODES]; /* 1 from the spine up, else 0 */

    double time;
    mat4 place; /* of the character in the world */

    /* What animator_pose gives. */
    mat4 world[MOST_NODES];
    float floats[MOST_FLOATS];
} animator;

/* Returns NULL, or what went wrong. */
const char *animator_start(animator *self, const rtk_file *file);

/* Moves the character by its clips' root motion. */
void animator_advance(animator *self, double seconds);

void animator_pose(animator *self);

#endif
