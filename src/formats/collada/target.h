/* Finds what a channel's target names: an id, a path of sids, and a member or indices. */
#ifndef RTK_FORMATS_COLLADA_TARGET_H
#define RTK_FORMATS_COLLADA_TARGET_H

#include "formats/collada/reader.h"

typedef struct rtk_dae_target {
    rtk_dae_element *head;    /* what the id names; NULL: nothing */
    rtk_dae_element *element; /* what the whole path names; NULL: nothing */
    const char *selector;     /* what follows the path: "", ".X" or "(3)(0)" */
    bool is_ambiguous;        /* several placed nodes have that id and path */
} rtk_dae_target;

/* False only on failure, not when nothing is found. */
bool rtk_dae_resolve(rtk_dae_reader *reader, const char *address, rtk_dae_target *target);

/* Whether it is a morph's weights, or a custom property of a placed node. */
bool rtk_dae_is_float_target(const rtk_dae_element *channel, const rtk_dae_target *target);

/* The value that a member name selects; false if there is none. */
bool rtk_dae_member_slot(const rtk_dae_kind *kind, const char *member, uint8_t *slot);

/* The same for a selector that is not empty. Two indices are a column and then a row. */
bool rtk_dae_selected_slot(const rtk_dae_kind *kind, const char *selector, uint8_t *slot);

#endif
