/* Each check that the reader makes of compressed tracks, with the last value that passes and the first that
 * does not. Bundles are written field by field from docs/format-packed.md. */
#include "encode/archive/archive.h"
#include "runtime/packed/packed.h"
#include "support/forged.h"
#include "support/test_host.h"

#include <float.h>

static forged f;

/* Up to two tracks of one form, with at most one segment, whose records are zeros. */
typedef struct bundle {
    uint8_t form, count, nodes[2];
    float constant[4];        /* the last track's; the rest are identities */
    uint8_t quantiser, width; /* of the last channel and the last row */
    uint8_t code;             /* 0, or that of plain keys */
    int segments, size_error, anchor_size_error, offset_error;
} bundle;

static void put_moving_parts(bytes *out, size_t start, bundle b) {
    size_t rows = b.form == 5 ? 4 : 3;
    for (int track = 0; b.form < 7 && track < b.count; track++) {
        PUT(out, int8_t, 0, 0, 0, 1);
    }
    put(out, NULL, rows * b.count - 1);
    PUT(out, uint8_t, b.quantiser);
    put(out, NULL, rows - 1);
    PUT(out, uint8_t, b.width);
    size_t anchor_size = ((size_t)b.count * b.width + 7) / 8 + (size_t)b.anchor_size_error;
    memcpy(out->data + start + 4, &(uint16_t){(uint16_t)anchor_size}, 2);
    size_t segments = b.segments ? (size_t)b.segments : 1;
    size_t record_size = b.code ? (15 * ((size_t)b.code - 128) + 7) / 8 : 0;
    size_t first = out->size - start + 4 * segments + (segments + 1) * anchor_size;
    for (size_t segment = 0; segment < segments; segment++) {
        size_t offset = first + segment * b.count * (2 + rows * record_size);
        PUT(out, uint32_t, (uint32_t)(offset + (segment + 1 == segments ? (size_t)b.offset_error : 0)));
    }
    put(out, NULL, (segments + 1) * anchor_size);
    for (size_t segment = 0; segment < segments; segment++) {
        put(out, (uint8_t[]){192, 192}, b.count);
        put(out, (uint8_t[]){b.code, b.code}, b.count);
        put(out, NULL, b.count * rows * record_size);
    }
}

/* Takes the place of the zeros that end the tracks, and ends them again. */
static void add_bundle(bundle b) {
    bytes *out = &f.tracks;
    size_t start = out->size -= 32;
    put(out, NULL, 15);
    out->data[start + 6 + b.form] = b.count;
    put(out, b.nodes, b.count);
    const size_t constant_sizes[] = {4, 8, 16, 12, 12};
    for (int track = 1; b.form < 5 && track <= b.count; track++) {
        put(out, track == b.count ? b.constant : (float[]){0, 0, 0, 1}, constant_sizes[b.form]);
    }
    if (b.form >= 5) {
        put_moving_parts(out, start, b);
    }
    resize(out, b.size_error);
    memcpy(out->data + start, &(uint32_t){(uint32_t)(out->size - start)}, 4);
    put(out, NULL, 32);
}

static void only_bundle(bundle b) {
    f.tracks.size = 32;
    add_bundle(b);
}

#define ONLY(...) only_bundle((bundle){__VA_ARGS__})

static const char too_soon[] = "packed tracks that end too soon";

START_TEST(the_sizes_of_bundles) {
    ACCEPTED(ONLY(.count = 0));
    REFUSED(too_soon, f.tracks.size = 31);
    REFUSED(too_soon, f.tracks.size = 32);
    REFUSED(too_soon, f.tracks.size--);
    REFUSED(too_soon, ONLY(.size_error = -1));
    REFUSED("bytes after the packed tracks", f.tracks.size++);
    REFUSED("do not fill their bundle", ONLY(.size_error = 1));
    ACCEPTED(ONLY(.form = 3, .count = 1));
    REFUSED(too_soon, ONLY(.form = 3, .count = 1, .size_error = -1));
    ACCEPTED(f.node_count = 255);
    REFUSED(too_soon, f.node_count = 256);
    ACCEPTED(f.node_count = 256, add_bundle((bundle){0}));
}
END_TEST

START_TEST(the_nodes_of_tracks) {
    const char *bad = "without a place in the pose";
    for (uint8_t form = 0; form < 9; form++) {
        ACCEPTED(ONLY(.form = form, .count = 2, .nodes = {0, 1}, .constant = {1}));
        REFUSED(bad, ONLY(.form = form, .count = 2, .nodes = {0, 2}, .constant = {1}));
        REFUSED(bad, ONLY(.form = form, .count = 2, .nodes = {1, 1}, .constant = {1}));
        bool is_rotation = form < 3 || form == 5 || form == 6;
        JUDGED(is_rotation ? !said.status : !!strstr(said.message, bad), f.channels = 1,
               ONLY(.form = form, .count = 1, .constant = {1}));
    }
    ACCEPTED(f.node_count = 256, ONLY(.form = 3, .count = 1, .nodes = {254}),
             add_bundle((bundle){3, 1, .nodes = {0}}));
    REFUSED(bad, f.node_count = 256, ONLY(.form = 3, .count = 1, .nodes = {255}), add_bundle((bundle){0}));
    REFUSED(bad, f.node_count = 256, add_bundle((bundle){3, 1, .nodes = {1}}));
}
END_TEST

START_TEST(the_constants) {
    const char *bad = "bad number in a constant";
    ACCEPTED(ONLY(.form = 2, .count = 2, .nodes = {0, 1}, .constant = {0, 0, 0, 1 + 4.9e-5F}));
    REFUSED(bad, ONLY(.form = 2, .count = 2, .nodes = {0, 1}, .constant = {0, 0, 0, 1 + 5.1e-5F}));
    for (uint8_t form = 3; form <= 4; form++) {
        ACCEPTED(ONLY(.form = form, .count = 2, .nodes = {0, 1}, .constant = {0, 0, FLT_MAX}));
        REFUSED(bad, ONLY(.form = form, .count = 2, .nodes = {0, 1}, .constant = {0, 0, INFINITY}));
    }
}
END_TEST

START_TEST(the_rows) {
    for (uint8_t form = 5; form < 9; form++) {
        uint8_t coarsest = form < 7 ? 180 : 190;
        ACCEPTED(ONLY(.form = form, .count = 2, .nodes = {0, 1}, .quantiser = coarsest));
        REFUSED("too large a quantiser step",
                ONLY(.form = form, .count = 2, .nodes = {0, 1}, .quantiser = (uint8_t)(coarsest + 1)));
    }
    for (uint8_t width = 0; width <= 34; width++) {
        bool is_sound = width % 2 == 0 && (width <= 28 || width == 32);
        JUDGED(is_sound ? !said.status : !!strstr(said.message, "bad width"),
               ONLY(.form = 6, .count = 1, .width = width));
    }
    REFUSED("disagree with their widths", ONLY(.form = 6, .count = 1, .width = 8, .anchor_size_error = 1));
    REFUSED("disagree with their widths", ONLY(.form = 6, .count = 1, .width = 8, .anchor_size_error = -1));
}
END_TEST

static void last_frame(uint32_t frame) {
    f.frame_count = frame + 1;
    f.duration = frame;
}

START_TEST(the_segments) {
    ACCEPTED(last_frame(1), ONLY(.form = 6, .count = 1));
    REFUSED("a clip of one key", last_frame(0), ONLY(.form = 6, .count = 1));
    ACCEPTED(last_frame(16), ONLY(.form = 6, .count = 1));
    ACCEPTED(last_frame(17), ONLY(.form = 6, .count = 1, .segments = 2));
    REFUSED("segment out of place", last_frame(17),
            ONLY(.form = 6, .count = 1, .segments = 2, .offset_error = 1));
    REFUSED("segment out of place", ONLY(.form = 6, .count = 1, .offset_error = -1));
    REFUSED(too_soon, ONLY(.form = 6, .count = 1, .size_error = -1));
    ACCEPTED(ONLY(.form = 5, .count = 2, .nodes = {0, 1}, .code = 160));
    REFUSED("unknown kind", ONLY(.form = 5, .count = 2, .nodes = {0, 1}, .code = 161));
    REFUSED("do not fill their bundle", ONLY(.form = 6, .count = 1, .code = 129, .size_error = -1));
    REFUSED("do not fill their bundle", ONLY(.form = 6, .count = 1, .code = 129, .size_error = 1));
}
END_TEST

static void put_count(bytes *out, uint64_t count) {
    for (; count >= 0x80; count >>= 7) {
        PUT(out, uint8_t, (uint8_t)(count | 0x80));
    }
    PUT(out, uint8_t, (uint8_t)count);
}

/* An archive of `size` bytes with this head, and then zeros. */
static void archive_head(uint64_t track_size, uint64_t channels, uint64_t raw_size, size_t size) {
    f.profile = 2;
    f.tracks.size = 0;
    put_count(&f.tracks, track_size);
    put_count(&f.tracks, channels);
    put_count(&f.tracks, raw_size);
    resize(&f.tracks, (int)size - (int)f.tracks.size);
}

/* Only a fault that unpacking finds names the clip by its number. */
#define HEAD_PASSES(...) JUDGED(!said.status || strstr(said.message, "clip 0: "), __VA_ARGS__)

START_TEST(the_head_of_an_archive) {
    const char *cut = "an archive that ends too soon";
    HEAD_PASSES(archive_head(32, 0, 0, 3));
    REFUSED(cut, archive_head(32, 0, 0, 2));
    HEAD_PASSES(archive_head(32, 0, 7, 10));
    REFUSED(cut, archive_head(32, 0, 8, 10));
    const char *impossible = "impossible size";
    REFUSED(impossible, archive_head(UINT32_MAX, 0, 0, 10));
    REFUSED(cut, archive_head(UINT32_MAX + UINT64_C(1), 0, 0, 10));
    HEAD_PASSES(archive_head(32, 0, 0, 10), memcpy(f.tracks.data, "\xA0\x80\x80\x80", 5));
    REFUSED(cut, archive_head(32, 0, 0, 10), memcpy(f.tracks.data, "\xA0\x80\x80\x80\x80", 6));
    REFUSED(impossible, archive_head(31, 0, 0, 10));
    HEAD_PASSES(archive_head(2560, 2550, 0, 10));
    REFUSED(impossible, archive_head(2561, 0, 0, 10));
    REFUSED(impossible, archive_head(2560, 2551, 0, 10));
    HEAD_PASSES(archive_head(32, 32, 0, 10));
    REFUSED(impossible, archive_head(32, 33, 0, 10));
}
END_TEST

/* Turns the tracks into an archive, whose head then claims less room than they need. */
static void archive(int missing_bytes, uint8_t missing_channels) {
    test_host host = {0};
    rtk_context context = test_host_context(&host);
    rtk_buffer out = {.context = &context};
    static const float rest[255][4];
    struct rtk_tracks tracks = {.data = f.tracks.data,
                                .size = f.tracks.size,
                                .rest_rotations = (const uint8_t *)rest,
                                .rest_translations = (const uint8_t *)rest,
                                .rest_scales = (const uint8_t *)rest,
                                .node_count = f.node_count,
                                .key_count = f.frame_count,
                                .has_trs = true};
    ck_assert_ptr_null(rtk_packed_open(&tracks));
    ck_assert(rtk_archive_write(&context, &tracks, f.tracks.data, &out));
    size_t channels_at = tracks.size < 0x80 ? 1 : 2;
    out.data[channels_at] -= missing_channels;
    f.profile = 2;
    f.tracks.size = 0;
    put_count(&f.tracks, tracks.size - (size_t)missing_bytes);
    put(&f.tracks, out.data + channels_at, out.size - channels_at);
    rtk_buffer_release(&out);
}

/* Each bundle ends with another of its parts, so that each part's check is the last chance. */
START_TEST(the_room_of_an_archive) {
    const char *bad = "overflows its size";
    const bundle bundles[] = {{0},
                              {3, 2, .nodes = {0, 1}},
                              {6, 1, .width = 8},
                              {6, 1, .code = 129},
                              {6, 1, .code = 129, .segments = 2}};
    const bundle b = bundles[_i];
    forged_start(&f);
    last_frame(b.segments ? 32 : 16);
    only_bundle(b);
    /* A segment has 8 bytes here. One that is all zeros would unpack to a shorter record. */
    for (size_t segment = 0; b.code && segment < f.frame_count / 16; segment++) {
        f.tracks.data[f.tracks.size - 32 - 8 * segment - 2] = 1;
    }
    static forged sound;
    sound = f;
    ACCEPTED(f = sound, archive(0, 0));
    for (int missing = 1; missing <= (int)sound.tracks.size - 32; missing++) {
        REFUSED(bad, f = sound, archive(missing, 0));
    }
    if (b.form == 6) {
        REFUSED(bad, f = sound, archive(0, 1));
    }
}
END_TEST

static void many_constants(void) {
    f.node_count = 255;
    f.tracks.size = 0;
    PUT(&f.tracks, uint32_t, 15 + 255 * 13);
    PUT(&f.tracks, uint8_t, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0);
    for (int node = 0; node < 255; node++) {
        PUT(&f.tracks, uint8_t, (uint8_t)node);
    }
    for (int node = 0; node < 255; node++) {
        PUT(&f.tracks, float, 0.1F, 0.1F, 0.1F);
    }
    put(&f.tracks, NULL, 32);
}

/* The tracks' closing zeros would hide a small overrun. */
START_TEST(a_long_list_stops_at_the_room) {
    ACCEPTED(many_constants(), archive(0, 0));
    REFUSED("overflows its size", many_constants(), archive(255 * 12, 0));
    REFUSED("overflows its size", many_constants(), archive(255 * 13, 0));
}
END_TEST

/* The widest field holds -8192, and one bit away from its code is that of 8192. */
START_TEST(a_coefficient_must_fit_some_record) {
    static forged widest;
    forged_start(&f);
    last_frame(16);
    ONLY(.form = 7, .count = 1, .code = 128 + 16);
    uint8_t *records = f.tracks.data + f.tracks.size - 32 - 90;
    records[-1] = 127; /* sines, in records of the same size */
    records[1] = 0x20;
    archive(-500, 0);
    widest = f;
    int overflows = 0;
    for (size_t bit = 0; bit < (size_t)8 * widest.tracks.data[3]; bit++) {
        JUDGED(!strstr(said.message, "unknown kind"), f = widest,
               f.tracks.data[4 + bit / 8] ^= (uint8_t)(1 << bit % 8));
        overflows += strstr(verdict(&f).message, "overflows its size") != NULL;
    }
    ck_assert_int_gt(overflows, 0);
}
END_TEST

Suite *test_suite(void) {
    const TTest *const tests[] = {the_sizes_of_bundles,
                                  the_nodes_of_tracks,
                                  the_constants,
                                  the_rows,
                                  the_segments,
                                  the_head_of_an_archive,
                                  a_long_list_stops_at_the_room,
                                  a_coefficient_must_fit_some_record};
    Suite *suite = suite_of("packed guards", tests, sizeof tests / sizeof(const TTest *));
    suite_add_loop(suite, the_room_of_an_archive, 0, 4);
    return suite;
}
