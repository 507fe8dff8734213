/* The search behind rotrack-fit-allocations. */
#include "support/allocation_fit.h"
#include "support/suite.h"

START_TEST(sizes_are_the_formats) {
    for (int code = 0; code < RTK_BIT_ALLOCATIONS; code++) {
        field_widths widths;
        memcpy(widths.of, rtk_bit_allocations[code].widths, sizeof widths.of);
        ck_assert_uint_eq(allocation_bytes(&widths), rtk_record_bytes[code]);
    }
}
END_TEST

/* Two needs fit one byte together, and two others fit three. No need is itself either of those allocations.
 */
START_TEST(each_cluster_of_needs_gets_its_envelope) {
    record_need items[] = {
        {{{4, 2, 1}}, 30, 0}, {{{4, 3, 0}}, 30, 0}, {{{8, 6, 4, 2, 2}}, 9, 0}, {{{8, 7, 5, 2, 0}}, 9, 0}};
    const need_list needs = {items, sizeof items / sizeof *items};
    field_widths table[4];
    fit_allocations(&needs, table, 4);
    ck_assert_uint_eq(price_needs(&needs, table, 4), 60 * 1 + 18 * 3);
    const field_widths expected[] = {{{0}}, {{4, 3, 1}}, {{8, 7, 5, 2, 2}}};
    ck_assert_mem_eq(table, expected, sizeof expected);
    ck_assert_uint_eq(table[3].of[RTK_FIELDS - 1], RTK_WIDEST_COEFFICIENT);
}
END_TEST

TEST_SUITE("allocation_fit", sizes_are_the_formats, each_cluster_of_needs_gets_its_envelope)
