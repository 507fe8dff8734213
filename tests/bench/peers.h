/* Results of other compressors, from a tab-separated peers.tsv in a clip's folder. */
#ifndef RTK_TESTS_BENCH_PEERS_H
#define RTK_TESTS_BENCH_PEERS_H

#include "bench/bench.h"

/* The value in `column` of the row with the clip's file name, less its extension, this precision in metres,
 * and the clip's numbers of nodes and frames. With trs, the row has the whole file name and the clip's name,
 * and stands for the default precision. NaN if there is none. */
double bench_peer_value(const bench_clip *clip, double precision, const char *column);

#endif
