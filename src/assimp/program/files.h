/* The only files that the loader reads: the request's, and those it refers to if the request allows. */
#ifndef RTK_ASSIMP_PROGRAM_FILES_H
#define RTK_ASSIMP_PROGRAM_FILES_H

#include "assimp/protocol.h"

#include <assimp/cfileio.h>

typedef struct rtk_files {
    rtk_context *context;
    const rtk_request *request;
    rtk_description *description; /* collects the dependencies */
    const char *source_alias;     /* the name under which Assimp is given the source */
    double input_bytes;           /* of all files so far */
    bool was_denied;              /* Assimp asked for a file during an import from memory */
} rtk_files;

/* Lets the process have the memory that this many more bytes of input may need. */
void rtk_files_allow_for(rtk_files *files, size_t size);

/* Reads a file that the source refers to. `user` is an rtk_files; `context` takes the failure. */
bool rtk_files_read(rtk_context *context, void *user, const char *path, rtk_buffer *contents);

struct aiFileIO rtk_files_for_assimp(rtk_files *files);

#endif
