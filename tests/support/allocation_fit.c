/* This is facility location, solved by local search. Each new allocation starts at the need that wastes the
 * most bytes, and climbs to the widths that save the most over all needs. Then each in turn
 * is taken out and climbs again from where it was, as a code word does in Lloyd's algorithm. */
#include "support/allocation_fit.h"

#include <stdlib.h>

enum {
    REFINING_PASSES = 2,
    ENVELOPES_TRIED = 32,
    NO_FIELD = RTK_FIELDS
};

uint32_t allocation_bytes(const field_widths *widths) {
    uint32_t end = 0;
    for (int k = 0; k < RTK_FIELDS; k++) {
        bool starts_a_byte = k == 8 || end % 8 + widths->of[k] > 16;
        end = (starts_a_byte ? (end + 7) / 8 * 8 : end) + widths->of[k];
    }
    return (end + 7) / 8;
}

static bool holds(const field_widths *allocation, const field_widths *need) {
    uint8_t too_wide = 0;
    for (int k = 0; k < RTK_MAX_SPAN; k++) {
        too_wide |= need->of[k] > allocation->of[k];
    }
    return !too_wide;
}

uint64_t price_needs(const need_list *needs, const field_widths *table, size_t size) {
    for (size_t i = 0; i < size; i++) {
        uint32_t bytes = allocation_bytes(&table[i]);
        for (record_need *need = needs->items; need < needs->items + needs->count; need++) {
            need->bytes = i == 0 ? UINT32_MAX : need->bytes;
            need->bytes = bytes < need->bytes && holds(&table[i], &need->widths) ? bytes : need->bytes;
        }
    }
    uint64_t total = 0;
    for (size_t i = 0; i < needs->count; i++) {
        total += (uint64_t)needs->items[i].bytes * needs->items[i].count;
    }
    return total;
}

static uint64_t saving_of(const need_list *needs, const field_widths *allocation) {
    uint32_t bytes = allocation_bytes(allocation);
    uint64_t saving = 0;
    for (const record_need *need = needs->items; need < needs->items + needs->count; need++) {
        if (need->bytes > bytes && holds(allocation, &need->widths)) {
            saving += (uint64_t)(need->bytes - bytes) * need->count;
        }
    }
    return saving;
}

/* Widens one field, narrows one, or both. */
static field_widths with_bit_moved(field_widths widths, int wider, int narrower) {
    if (widths.of[wider] < RTK_WIDEST_COEFFICIENT) {
        widths.of[wider]++;
    }
    if (widths.of[narrower] > 0) {
        widths.of[narrower]--;
    }
    widths.of[NO_FIELD] = 0;
    return widths;
}

static field_widths envelope(field_widths a, const field_widths *b) {
    for (int k = 0; k < RTK_FIELDS; k++) {
        a.of[k] = b->of[k] > a.of[k] ? b->of[k] : a.of[k];
    }
    return a;
}

/* A move shifts a bit, or takes in one of some needs spread over the list. */
static field_widths climb(const need_list *needs, field_widths best) {
    uint64_t most = saving_of(needs, &best);
    const int bit_moves = (NO_FIELD + 1) * (NO_FIELD + 1);
    const int move_count = bit_moves + ENVELOPES_TRIED;
    for (int move = 0, failures = 0; failures < move_count; move = (move + 1) % move_count, failures++) {
        field_widths tried =
            move < bit_moves
                ? with_bit_moved(best, move % (NO_FIELD + 1), move / (NO_FIELD + 1))
                : envelope(best,
                           &needs->items[(size_t)(move - bit_moves) * needs->count / ENVELOPES_TRIED].widths);
        uint64_t saving = saving_of(needs, &tried);
        if (saving > most) {
            best = tried;
            most = saving;
            failures = 0;
        }
    }
    return best;
}

static field_widths most_wasteful(const need_list *needs) {
    field_widths worst = {0};
    uint64_t most = 0;
    for (const record_need *need = needs->items; need < needs->items + needs->count; need++) {
        uint32_t least = allocation_bytes(&need->widths);
        uint64_t waste = need->bytes > least ? (uint64_t)(need->bytes - least) * need->count : 0;
        worst = waste > most ? need->widths : worst;
        most = waste > most ? waste : most;
    }
    return worst;
}

static int compare_sizes(const void *a, const void *b) {
    int difference = (int)allocation_bytes(a) - (int)allocation_bytes(b);
    return difference ? difference : memcmp(a, b, sizeof(field_widths));
}

void fit_allocations(const need_list *needs, field_widths *table, size_t size) {
    table[0] = table[1] = (field_widths){0};
    memset(table[1].of, RTK_WIDEST_COEFFICIENT, RTK_FIELDS);
    for (size_t i = 2; i < size; i++) {
        price_needs(needs, table, i);
        table[i] = climb(needs, most_wasteful(needs));
    }
    for (int pass = 0; pass < REFINING_PASSES; pass++) {
        for (size_t i = 2; i < size; i++) {
            field_widths taken_out = table[i];
            table[i] = table[0];
            price_needs(needs, table, size);
            table[i] = climb(needs, taken_out);
        }
    }
    qsort(table, size, sizeof *table, compare_sizes);
}
