/* The COLLADA curve reader: nodes, transform stacks and curves as authored. */
#ifndef RTK_FORMATS_COLLADA_COLLADA_H
#define RTK_FORMATS_COLLADA_COLLADA_H

#include "base/buffer.h"
#include "scene/scene.h"

/* Whether these bytes, which may be only a file's start, look like a .dae or a .zae. */
bool rtk_collada_probe(const uint8_t *data, size_t size);

/* Fills a zeroed scene, which does not point into `data`. A file without animation gives no clips.
 * `stripped_document`, unless NULL, receives the document for Assimp: plain UTF-8 without namespace prefixes,
 * with only nodes, meshes and skins. So it lacks the animations, over which Assimp takes quadratic time. */
bool rtk_collada_read(rtk_context *context, const uint8_t *data, size_t size, rtk_scene *scene,
                      rtk_buffer *stripped_document);

/* The same, but gives the file's pages back as it goes, so that a long capture is never in memory twice. What
 * `file` holds is undefined afterwards. */
bool rtk_collada_consume(rtk_context *context, const rtk_buffer *file, rtk_scene *scene,
                         rtk_buffer *stripped_document);

#endif
