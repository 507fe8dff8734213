/* A sampler's <source>: an array, seen through its accessor as rows of values. */
#ifndef RTK_FORMATS_COLLADA_SOURCE_H
#define RTK_FORMATS_COLLADA_SOURCE_H

#include "formats/collada/reader.h"

/* A time and a value for each entry of a matrix. */
#define RTK_DAE_WIDEST_ROW 32

typedef struct rtk_dae_source {
    const rtk_dae_element *element; /* NULL if the sampler has no such input */
    const rtk_dae_element *array;
    size_t offset, stride, rows;
    /* The columns that the accessor's params pick, which may be more than are listed. */
    size_t width;
    size_t columns[RTK_DAE_WIDEST_ROW];
    const char *names[RTK_DAE_WIDEST_ROW]; /* NULL where unnamed */
} rtk_dae_source;

/* One <input> of a sampler or of a morph's <targets>, or NULL. */
const rtk_dae_element *rtk_dae_input_element(const rtk_dae_element *sampler, const char *semantic);

/* The <source> of one input, or NULL. */
rtk_dae_element *rtk_dae_input_of(const rtk_dae_reader *reader, const rtk_dae_element *sampler,
                                  const char *semantic);

/* Checks that every row lies in the array, and that all its numbers are finite. `owner` names the node. */
bool rtk_dae_open_source(rtk_dae_reader *reader, const rtk_dae_element *sampler, const char *semantic,
                         const char *owner, rtk_dae_source *source);

/* Makes the source `rows` rows of `width` values, if its params or its plain layout can be read so. */
bool rtk_dae_fit_source(rtk_dae_source *source, size_t rows, size_t width);

static inline size_t rtk_dae_position(const rtk_dae_source *source, size_t row, size_t column) {
    return source->offset + row * source->stride + source->columns[column];
}

static inline double rtk_dae_number_at(const rtk_dae_source *source, size_t row, size_t column) {
    return rtk_dae_number(source->array, rtk_dae_position(source, row, column));
}

#endif
