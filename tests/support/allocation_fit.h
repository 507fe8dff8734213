/* Fits a table of bit allocations, like the format's, to the records that it should hold. */
#ifndef RTK_TESTS_SUPPORT_ALLOCATION_FIT_H
#define RTK_TESTS_SUPPORT_ALLOCATION_FIT_H

#include "runtime/packed/record.h"

#include <stddef.h>

typedef struct field_widths {
    uint8_t of[RTK_MAX_SPAN]; /* in bits; the last is 0 */
} field_widths;

/* The widths that a track's records in one segment need, and how many records they are. */
typedef struct record_need {
    field_widths widths;
    uint32_t count;
    uint32_t bytes; /* of the smallest allocation that holds it, as last priced */
} record_need;

typedef struct need_list {
    record_need *items;
    size_t count;
} need_list;

/* The size of a record with these widths, by the format's rules for placing fields. */
uint32_t allocation_bytes(const field_widths *widths);

/* Prices each need by `table`, one of whose allocations holds it. Returns the bytes of all their records. */
uint64_t price_needs(const need_list *needs, const field_widths *table, size_t size);

/* Fills `table` by rising size, from the empty allocation to the widest. `size` is at least 2, and there is a
 * need. */
void fit_allocations(const need_list *needs, field_widths *table, size_t size);

#endif
