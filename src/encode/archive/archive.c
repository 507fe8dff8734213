/* The writing end of an archive's two streams: raw bits, and a range coder (Martin, "Range Encoding", 1979)
 * that carries into the bytes already written. What they hold is the walk that the reader shares. */
#include "encode/archive/archive.h"

#include "portable/bits.h"
#include "runtime/packed/archive/syntax.h"

typedef struct writer {
    rtk_archive_sink sink; /* first, so that its address is the writer's */
    rtk_buffer symbols, raw;
    uint64_t low, range;
    uint64_t pending_bits;
    uint32_t pending_count;
} writer;

/* Moves the top bytes of `low` out, after carrying into those that went before. */
static void shift_out(writer *self) {
    for (size_t at = self->symbols.size;
         self->low >= RTK_WHOLE_RANGE && at && ++self->symbols.data[--at] == 0;) {
    }
    uint64_t big_endian = rtk_swap_bytes(self->low << (64 - 8 * RTK_RANGE_BYTES));
    rtk_buffer_write(&self->symbols, &big_endian, RTK_REFILL_BYTES);
    self->low = self->low % RTK_LEAST_RANGE << 8 * RTK_REFILL_BYTES;
    self->range <<= 8 * RTK_REFILL_BYTES;
}

static void put_symbol(rtk_archive_sink *sink, uint32_t start, uint32_t chances) {
    writer *self = (writer *)sink;
    uint64_t unit = self->range >> RTK_CHANCE_BITS;
    self->low += unit * start;
    self->range = unit * chances;
    if (self->range < RTK_LEAST_RANGE) {
        shift_out(self);
    }
}

static void put_bits(rtk_archive_sink *sink, uint32_t count, uint32_t bits) {
    writer *self = (writer *)sink;
    self->pending_bits |= (uint64_t)bits << self->pending_count;
    self->pending_count += count;
    if (self->pending_count >= 32) {
        rtk_buffer_write_u32(&self->raw, (uint32_t)self->pending_bits);
        self->pending_bits >>= 32;
        self->pending_count -= 32;
    }
}

static bool keep_going(rtk_archive_sink *sink) {
    return rtk_keep_going(((writer *)sink)->raw.context);
}

/* A reader goes on with zeros, so the code is the first number in the range whose low bytes are zero. */
static void finish(writer *self) {
    self->low += RTK_LEAST_RANGE - 1;
    shift_out(self);
    rtk_buffer_write(&self->raw, &self->pending_bits, (self->pending_count + 7) / 8);
}

static void write_count(rtk_buffer *out, size_t count) {
    for (; count >= 0x80; count >>= 7) {
        rtk_buffer_write_u8(out, (uint8_t)(count | 0x80));
    }
    rtk_buffer_write_u8(out, (uint8_t)count);
}

static size_t most_channels(const struct rtk_tracks *tracks) {
    rtk_segmentation segmentation = rtk_segmentation_of(tracks->key_count);
    size_t most = 0;
    for (size_t at = 0; at < tracks->size - RTK_TAIL_BYTES; at += rtk_read_u32(tracks->data + at)) {
        size_t count = rtk_bundle_at(tracks->data + at, &segmentation).channel_count;
        most = count > most ? count : most;
    }
    return most;
}

static void write_archive(const writer *self, size_t track_bytes, size_t channel_count, rtk_buffer *out) {
    size_t least_end = out->size + (track_bytes + RTK_MOST_EXPANSION - 1) / RTK_MOST_EXPANSION;
    write_count(out, track_bytes);
    write_count(out, channel_count);
    write_count(out, self->raw.size);
    rtk_buffer_write(out, self->raw.data, self->raw.size);
    rtk_buffer_write(out, self->symbols.data, self->symbols.size);
    if (out->size < least_end) {
        rtk_buffer_extend(out, least_end - out->size);
    }
}

bool rtk_archive_write(rtk_context *context, const struct rtk_tracks *tracks, uint8_t *data,
                       rtk_buffer *out) {
    writer self = {.sink = {put_symbol, put_bits, keep_going},
                   .symbols = {.context = context},
                   .raw = {.context = context},
                   .range = RTK_WHOLE_RANGE};
    rtk_walk walk = {.coder = {.sink = &self.sink}, .history_count = most_channels(tracks)};
    walk.histories = rtk_allocate(context, walk.history_count, sizeof *walk.histories);
    bool done = walk.histories && rtk_walk_tracks(&walk, tracks, data);
    if (done) {
        finish(&self);
        write_archive(&self, tracks->size, walk.history_count, out);
    }
    done = done && !self.symbols.failed && !self.raw.failed && !out->failed;
    rtk_release(context, walk.histories);
    rtk_buffer_release(&self.symbols);
    rtk_buffer_release(&self.raw);
    return done;
}
