#ifndef RTK_ENCODE_PACKED_NODE_BYTES_H
#define RTK_ENCODE_PACKED_NODE_BYTES_H

#include <rotrack/runtime.h>

/* Divides `total` bytes among the nodes, as their bytes stand to each other in opened runtime tracks. */
void rtk_count_node_bytes(const struct rtk_tracks *tracks, size_t total, double *node_bytes);

#endif
