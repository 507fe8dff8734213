/* The section that lets a verification repeat an import: what the skeleton and the clips do not record. */
#ifndef RTK_IMPORT_RECIPE_H
#define RTK_IMPORT_RECIPE_H

#include "encode/container_writer.h"
#include "runtime/container.h"

#include <rotrack/import.h>

/* What an import left out of its source. */
typedef struct rtk_left_out {
    const uint8_t *scene_nodes; /* NULL, or each node's index in the source if some were left out */
    bool some_clips;
} rtk_left_out;

bool rtk_recipe_write(rtk_container_writer *writer, uint32_t node_count, const rtk_left_out *left_out,
                      const rtk_import_options *options);

/* Sets the method, the curves and the node rules of `options`. A file without the section was made with the
 * defaults. */
bool rtk_recipe_read(rtk_context *context, rtk_arena *arena, const rtk_file *file,
                     rtk_import_options *options, rtk_left_out *left_out);

/* For this section and the others that only the importer reads. */
bool rtk_recipe_find_section(const rtk_file *file, const char *tag, rtk_section *section);
bool rtk_recipe_fail_damaged(rtk_context *context);

#endif
