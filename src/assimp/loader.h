/* One run of rotrack-assimp: start, ask, then finish or abandon. */
#ifndef RTK_ASSIMP_LOADER_H
#define RTK_ASSIMP_LOADER_H

#include "assimp/model.h"
#include "platform/process.h"

/* A failure stays in the loader's own context, without the source's name, since the import may outlive it.
 * Steps after a failure do nothing. */
typedef struct rtk_loader {
    rtk_context context;
    rtk_process process;
    const char *reader; /* whom messages blame */
    double seconds;
} rtk_loader;

/* Returns at once, while the program loads. `chosen_program` may be NULL. */
void rtk_loader_start(const rtk_context *context, rtk_loader *loader, const char *chosen_program,
                      size_t input_size);

/* `path`, unless NULL, is where the request's bytes came from: reading them again beats sending them. */
void rtk_loader_ask(rtk_loader *loader, const rtk_request *request, const char *path);

/* Waits for the answer and ends the program. `description` has its arena and is otherwise zero. */
bool rtk_loader_finish(rtk_loader *loader, rtk_description *description);
/* The same, for a request with RTK_REQUEST_MODEL. */
bool rtk_loader_finish_model(rtk_loader *loader, rtk_model *model);

void rtk_loader_abandon(rtk_loader *loader);

/* Makes the loader's failure the import's. Always false. */
bool rtk_loader_pass_on_failure(rtk_context *context, const rtk_loader *loader);

#endif
