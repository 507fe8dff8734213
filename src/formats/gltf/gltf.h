/* Reads glTF 2.0's nodes, samplers and skins, which Assimp cannot pass on whole: it drops interpolation, and
 * knows nodes only by name. This runs in the loader program, since cJSON has global state and its own memory.
 */
#ifndef RTK_FORMATS_GLTF_GLTF_H
#define RTK_FORMATS_GLTF_GLTF_H

#include "formats/keyed/description.h"
#include "formats/keyed/request.h"

/* Appends a file that the source refers to. */
typedef bool rtk_gltf_file_reader(rtk_context *context, void *user, const char *path, rtk_buffer *contents);

bool rtk_gltf_describe(rtk_context *context, const rtk_request *request, rtk_gltf_file_reader *read_file,
                       void *user, rtk_description *description);

/* Of the scene that is shown; 0 if the file cannot be read. */
size_t rtk_gltf_count_roots(const uint8_t *data, size_t size);

#endif
