/* The floats of the file being made: those of every source that --floats keeps, in the order first seen. */
#ifndef RTK_IMPORT_FLOAT_TABLE_H
#define RTK_IMPORT_FLOAT_TABLE_H

#include "encode/container_writer.h"

#include <rotrack/import.h>

typedef struct rtk_named_float {
    const char *name;
    float value;
} rtk_named_float;

typedef RTK_LIST(rtk_named_float) rtk_named_floats;

/* The first of that name, looking from `*hint` on and round; NULL if there is none. Moves `*hint` past it, so
 * that lookups in the list's own order are quick, and tell floats of one name apart. */
const rtk_named_float *rtk_named_floats_find(const rtk_named_floats *list, const char *name, size_t *hint);

/* Copies the name into `arena`. */
bool rtk_named_floats_add(rtk_context *context, rtk_arena *arena, rtk_named_floats *list, const char *name,
                          double value);

/* Starts zeroed. Release its arena. */
typedef struct rtk_float_table {
    rtk_arena arena;
    rtk_named_floats kept;     /* with their rest values */
    rtk_named_floats left_out; /* those that are animated */
} rtk_float_table;

/* Adds the floats of a skeleton. */
bool rtk_float_table_add(rtk_context *context, rtk_float_table *table, const rtk_scene *scene,
                         const rtk_import_options *options);

/* The same for a source of clips, whose curves count: it passes on the reader's findings for the floats that
 * are kept, and remembers the animated ones that are not. */
bool rtk_float_table_add_source(rtk_context *context, rtk_float_table *table, const rtk_scene *scene,
                                const rtk_import_options *options);

/* After the last source: tells of what was left out, and of patterns that match nothing. */
void rtk_float_table_remark(rtk_context *context, const rtk_float_table *table,
                            const rtk_import_options *options);

/* Writes nothing if no float is kept. */
bool rtk_float_table_write(const rtk_float_table *table, rtk_container_writer *writer);

bool rtk_float_table_read(rtk_context *context, rtk_float_table *table, const rtk_file *file);

#endif
