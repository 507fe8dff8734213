/* FBX 6, where it differs from FBX 7 in more than spelling. */
#ifndef RTK_FORMATS_FBX_LEGACY_H
#define RTK_FORMATS_FBX_LEGACY_H

#include "formats/fbx/reader.h"

/* Raises only the counts of objects and connections, by the room that the next call needs. */
void rtk_fbx_count_legacy_takes(const rtk_fbx_document *document, rtk_fbx_graph *counts);
void rtk_fbx_add_legacy_takes(const rtk_fbx_document *document, rtk_fbx_graph *graph);

/* Fills the key times, values and runs from a Channel record. It may have no keys. */
bool rtk_fbx_read_legacy_keys(rtk_fbx_reader *reader, const rtk_fbx_record *channel,
                              const rtk_fbx_curve_label *label, rtk_fbx_curve *curve);

#endif
