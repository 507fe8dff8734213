/* Whole characters, with translations and scales: their bytes beside ACL's, and then their sampling. */
#include "bench/clips.h"
#include "bench/peers.h"
#include "bench/table.h"

#include <stdio.h>

static bool print_row(bench *b, const bench_clip *clip, bench_table *table) {
    rtk_clip_report reports[2];
    for (int i = 0; i < 2; i++) {
        bench_imported imported;
        if (!bench_import_clip(b, clip, i ? RTK_PROFILE_ARCHIVE : RTK_PROFILE_RUNTIME, bench_precision(b),
                               &imported)) {
            return false;
        }
        reports[i] = *imported.report;
        rtk_result_free(imported.result);
    }
    double runtime = (double)reports[0].bytes;
    double archive = (double)reports[1].bytes;
    double acl = bench_peer_value(clip, bench_precision(b), "acl_bytes");
    bench_table_row(table, clip->label,
                    (double[]){clip->job.motion->node_count, clip->job.motion->key_count, runtime, archive,
                               acl, runtime / acl, archive / acl,
                               1000 * fmax(reports[0].worst_error, reports[1].worst_error),
                               bench_peer_value(clip, bench_precision(b), "acl_error_mm")});
    return true;
}

static bool print_sizes(bench *b) {
    bench_table table = {.label_title = "clip",
                         .columns = {{"nodes", 0, false},
                                     {"frames", 0, false},
                                     {"runtime bytes", 0, false},
                                     {"archive bytes", 0, false},
                                     {"ACL bytes", 0, false},
                                     {"runtime over ACL", 2, true},
                                     {"archive over ACL", 2, true},
                                     {"error mm", 3, true},
                                     {"ACL error mm", 3, true}}};
    bench_table_begin(&table);
    for (size_t i = 0; i < b->clips.count; i++) {
        if (!print_row(b, &b->clips.items[i], &table)) {
            return false;
        }
    }
    bench_table_means(&table);
    puts("");
    return true;
}

/* Works on a copy of the run, as the other modes' clips have rotations alone. */
bool bench_characters(bench *b) {
    bench whole = {.context = b->context, .options = b->options, .paths = b->paths};
    whole.options.channels = RTK_CHANNELS_TRS;
    bool is_done = bench_load_clips(&whole) && print_sizes(&whole) && bench_sample(&whole);
    rtk_arena_release(b->context, &whole.arena);
    return is_done;
}
