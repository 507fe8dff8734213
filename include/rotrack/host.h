/* What a host program may lend to an import: memory, a log and a progress display; and its limits. */
#ifndef ROTRACK_HOST_H
#define ROTRACK_HOST_H

#include "common.h"

typedef enum rtk_severity {
    RTK_SEVERITY_NOTE = 0,   /* a consequence of the options, worth knowing */
    RTK_SEVERITY_WARNING = 1 /* something was dropped or guessed */
} rtk_severity;

/* Any callback may be NULL. */
typedef struct rtk_host {
    void *user;
    /* Give both or neither. Blocks are aligned as malloc's. Called from worker threads too. */
    void *(*allocate)(void *user, size_t size);
    void (*release)(void *user, void *block);
    /* These two are called on the importing thread only. `fraction` rises from 0 to 1; false cancels. */
    void (*log)(void *user, rtk_severity severity, const char *message);
    bool (*progress)(void *user, double fraction);
    void *reserved[4]; /* zero */
} rtk_host;

#define RTK_DEFAULT_MAX_FILE_BYTES (8ULL << 30)
#define RTK_DEFAULT_MAX_UNPACKED_BYTES (4ULL << 30)
#define RTK_DEFAULT_MAX_NODES 65535
#define RTK_DEFAULT_MAX_DEPTH 1024
#define RTK_DEFAULT_MAX_FRAMES 4000000
#define RTK_DEFAULT_MAX_NODE_FRAMES 200000000
#define RTK_DEFAULT_LOADER_SECONDS 60.0

/* Zero means the default above. */
typedef struct rtk_limits {
    uint64_t file_bytes;
    uint64_t unpacked_bytes; /* decompressed from one file; the default is lower for a small file */
    uint64_t nodes;
    uint64_t depth;
    uint64_t frames;       /* of one clip */
    uint64_t node_frames;  /* nodes times frames, over all clips */
    double loader_seconds; /* until Assimp counts as hung; the default grows with the file's size */
    uint64_t reserved[4];  /* zero */
} rtk_limits;

#endif
