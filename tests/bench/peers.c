#include "bench/peers.h"

#include "bench/clips.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LINE_SIZE 4096
#define SEPARATORS "\t\r\n"

static bool field_is(const char *field, const char *text, size_t length) {
    return field && strcspn(field, SEPARATORS) == length && !strncmp(field, text, length);
}

static const char *next_field(const char *field) {
    const char *tab = strchr(field, '\t');
    return tab ? tab + 1 : NULL;
}

static const char *find_field(const char *header, const char *row, const char *column) {
    while (header && row && !field_is(header, column, strlen(column))) {
        header = next_field(header);
        row = next_field(row);
    }
    return header ? row : NULL;
}

static double find_number(const char *header, const char *row, const char *column) {
    const char *field = find_field(header, row, column);
    return field && strcspn(field, SEPARATORS) ? strtod(field, NULL) : NAN;
}

/* A whole character's row names the source file, perhaps with folders, and the clip in it. */
static bool describes_character(const char *header, const char *row, const bench_clip *clip,
                                double precision) {
    const char *path = find_field(header, row, "file");
    char text[LINE_SIZE];
    snprintf(text, sizeof text, "%.*s", path ? (int)strcspn(path, SEPARATORS) : 0, path ? path : "");
    return !strcmp(bench_file_name(text), bench_file_name(clip->path)) &&
           precision == RTK_DEFAULT_PRECISION &&
           field_is(find_field(header, row, "clip"), clip->job.clip_name, strlen(clip->job.clip_name)) &&
           find_number(header, row, "nodes") <= clip->job.motion->node_count;
}

static bool describes_rotations(const char *header, const char *row, const bench_clip *clip,
                                double precision) {
    const char *name = bench_file_name(clip->path);
    const char *extension = strrchr(name, '.');
    return field_is(find_field(header, row, "clip"), name,
                    extension ? (size_t)(extension - name) : strlen(name)) &&
           fabs(find_number(header, row, "precision_mm") / (1000 * precision) - 1) < 1e-6 &&
           find_number(header, row, "nodes") == clip->job.motion->node_count &&
           find_number(header, row, "frames") == clip->job.motion->key_count;
}

double bench_peer_value(const bench_clip *clip, double precision, const char *column) {
    char path[LINE_SIZE];
    snprintf(path, sizeof path, "%.*speers.tsv", (int)(bench_file_name(clip->path) - clip->path), clip->path);
    FILE *file = fopen(path, "r");
    if (!file) {
        return NAN;
    }
    char header[LINE_SIZE];
    char row[LINE_SIZE];
    double value = NAN;
    bool has_header = fgets(header, sizeof header, file);
    while (has_header && fgets(row, sizeof row, file)) {
        if ((clip->job.has_trs ? describes_character : describes_rotations)(header, row, clip, precision)) {
            value = find_number(header, row, column);
        }
    }
    fclose(file);
    return value;
}
