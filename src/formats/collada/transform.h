/* The six transform elements, and their matrices. */
#ifndef RTK_FORMATS_COLLADA_TRANSFORM_H
#define RTK_FORMATS_COLLADA_TRANSFORM_H

#include "math/linear.h"

#include <stdbool.h>
#include <stddef.h>

/* A <matrix> has the most values: four rows of four. */
#define RTK_DAE_MOST_VALUES 16

typedef struct rtk_dae_kind {
    const char *name;
    size_t value_count;
    const char *members[9]; /* the names by which a channel selects one value */
    rtk_affine (*matrix_of)(const double *values);
} rtk_dae_kind;

/* NULL if the element is no transform. */
const rtk_dae_kind *rtk_dae_kind_named(const char *name);

/* The same for one element, whose sid may reveal an exporter's own reading. */
const rtk_dae_kind *rtk_dae_kind_of(const char *name, const char *sid);

/* rtk_affine_blend for matrices given as rows. Writes the first three. */
void rtk_dae_blend_matrices(const double *from, const double *to, double fraction, double *rows);

/* Tangents on a matrix's entries cannot carry it round more than a right angle without shrinking it. Over
 * such a span, `rows` from the tangents keep their translation, and only set the pace of a blend. */
void rtk_dae_round_wide_turn(const double *from, const double *to, double *rows);

#endif
