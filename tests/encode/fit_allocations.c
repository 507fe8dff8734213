/* rotrack-fit-allocations FILE.rtk...: prints a table of bit allocations fitted to the files' coefficients,
 * in the form of bit_allocation_list.h, and compares it with the format's. Give it archives, whose
 * coefficients were chosen without regard to any table. */
#include "platform/file.h"
#include "runtime/packed/layout.h"
#include "support/allocation_fit.h"

#include <inttypes.h>
#include <stdio.h>

typedef RTK_LIST(record_need) growing_needs;

static record_need need_of(const uint8_t *records, uint8_t code, uint32_t channel_count) {
    rtk_piece piece;
    rtk_piece_read(records, code, channel_count, &piece);
    record_need need = {.count = channel_count};
    for (int k = 0; k < RTK_FIELDS; k++) {
        uint32_t folded = 0;
        for (uint32_t c = 0; c < channel_count; c++) {
            folded |= rtk_folded(piece.fields[c][k]);
        }
        need.widths.of[k] = (uint8_t)rtk_bit_count(folded);
    }
    return need;
}

static bool add_segment(rtk_context *context, const rtk_bundle *bundle, uint32_t segment,
                        growing_needs *needs) {
    rtk_cursor cursor = rtk_cursor_at(bundle, segment);
    const uint8_t *records = cursor.records;
    for (size_t track = 0; track < bundle->moving_count; track++) {
        uint8_t code = cursor.codes[track];
        uint32_t channel_count = rtk_track_channels(bundle->counts, track);
        if (code && code < RTK_BIT_ALLOCATIONS &&
            !RTK_PUSH(context, NULL, needs, need_of(records, code, channel_count))) {
            return false;
        }
        records += (size_t)channel_count * rtk_record_bytes[code];
    }
    return true;
}

static bool add_tracks(rtk_context *context, const struct rtk_tracks *tracks, growing_needs *needs) {
    rtk_segmentation segmentation = rtk_segmentation_of(tracks->key_count);
    const uint8_t *data = tracks->data;
    bool done = true;
    for (size_t first = 0; first < tracks->node_count;
         first += RTK_BUNDLE_NODES, data += rtk_read_u32(data)) {
        rtk_bundle bundle = rtk_bundle_at(data, &segmentation);
        for (uint32_t segment = 0; done && bundle.moving_count && segment < segmentation.segment_count;
             segment++) {
            done = add_segment(context, &bundle, segment, needs);
        }
    }
    return done;
}

static bool add_file(rtk_context *context, const char *path, growing_needs *needs) {
    rtk_buffer contents = {.context = context};
    rtk_file file;
    rtk_clip_info info;
    bool done = rtk_file_read(context, path, &contents) &&
                rtk_file_open(&file, contents.data, contents.size, &context->error) == RTK_OK;
    for (uint32_t i = 0; done && rtk_clip_describe(&file, i, &info); i++) {
        rtk_clip clip;
        void *buffer = rtk_allocate(context, info.unpack_size, 1);
        done = buffer &&
               rtk_clip_open(&clip, &file, i, buffer, info.unpack_size, &context->error) == RTK_OK &&
               (info.profile == RTK_PROFILE_RAW || add_tracks(context, &clip.internal.tracks, needs));
        rtk_release(context, buffer);
    }
    rtk_buffer_release(&contents);
    return done;
}

static void fit_and_print(const need_list *needs) {
    field_widths table[RTK_BIT_ALLOCATIONS];
    for (int code = 0; code < RTK_BIT_ALLOCATIONS; code++) {
        memcpy(table[code].of, rtk_bit_allocations[code].widths, sizeof table[code].of);
    }
    uint64_t before = price_needs(needs, table, RTK_BIT_ALLOCATIONS);
    fit_allocations(needs, table, RTK_BIT_ALLOCATIONS);
    for (int code = 0; code < RTK_BIT_ALLOCATIONS; code++) {
        printf("%sX(%3d, 0x", code % 4 ? " " : "    ", code);
        for (int k = 0; k < RTK_FIELDS; k++) {
            printf("%X", table[code].of[k]);
        }
        fputs(code % 4 < 3 ? ")" : code + 1 < RTK_BIT_ALLOCATIONS ? ") \\\n" : ")\n", stdout);
    }
    fprintf(stderr,
            "the records take %" PRIu64 " bytes with the format's table, and %" PRIu64 " with this one\n",
            before, price_needs(needs, table, RTK_BIT_ALLOCATIONS));
}

int main(int argc, char **argv) {
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    growing_needs needs = {0};
    int status = 0;
    for (int i = 1; !status && i < argc; i++) {
        if (!add_file(&context, argv[i], &needs)) {
            fprintf(stderr, "%s: %s\n", argv[i], context.error.message);
            status = 1;
        }
    }
    if (!status && !needs.count) {
        fputs("usage: rotrack-fit-allocations FILE.rtk...  (archives with some motion)\n", stderr);
        status = 2;
    }
    if (!status) {
        fit_and_print(&(need_list){needs.items, needs.count});
    }
    rtk_release(&context, needs.items);
    return status;
}
