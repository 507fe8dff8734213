/* The buffer that an archive unpacks into holds the runtime-profile tracks, and then the walk's histories. */
#include "runtime/packed/archive/syntax.h"
#include "runtime/packed/packed.h"

typedef struct archive_head {
    uint32_t track_bytes, channel_count, raw_bytes;
    size_t size;
} archive_head;

/* Seven bits a byte, lowest first; a byte's top bit says that another follows. */
static bool read_count(const struct rtk_tracks *archive, size_t *at, uint32_t *count) {
    uint64_t value = 0;
    for (uint32_t shift = 0; shift < 32 && *at < archive->size; shift += 7) {
        uint8_t byte = archive->data[(*at)++];
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            *count = (uint32_t)value;
            return value <= UINT32_MAX;
        }
    }
    return false;
}

static const char *read_archive_head(const struct rtk_tracks *archive, archive_head *head,
                                     size_t *unpack_size) {
    *head = (archive_head){0};
    if (!read_count(archive, &head->size, &head->track_bytes) ||
        !read_count(archive, &head->size, &head->channel_count) ||
        !read_count(archive, &head->size, &head->raw_bytes) || head->raw_bytes > archive->size - head->size) {
        return "an archive that ends too soon";
    }
    uint64_t size =
        head->track_bytes + RTK_HISTORY_ALIGNMENT + (uint64_t)head->channel_count * sizeof(rtk_history);
    if (head->track_bytes < RTK_TAIL_BYTES ||
        head->track_bytes > (uint64_t)archive->size * RTK_MOST_EXPANSION ||
        head->channel_count > RTK_MOST_CHANNELS || head->channel_count > head->track_bytes ||
        size != (size_t)size) {
        return "an archive that claims an impossible size";
    }
    *unpack_size = (size_t)size;
    return NULL;
}

const char *rtk_archive_inspect(const struct rtk_tracks *archive, size_t *unpack_size) {
    archive_head head;
    return read_archive_head(archive, &head, unpack_size);
}

const char *rtk_archive_unpack(const struct rtk_tracks *archive, uint8_t *buffer,
                               struct rtk_tracks *unpacked) {
    archive_head head;
    size_t unpack_size = 0;
    const char *fault = read_archive_head(archive, &head, &unpack_size);
    if (fault) {
        return fault;
    }
    uint8_t *scratch = buffer + head.track_bytes;
    scratch += (0 - (uintptr_t)scratch) % RTK_HISTORY_ALIGNMENT;
    rtk_walk walk = {.coder = {.data = archive->data + head.size,
                               .size = archive->size - head.size,
                               .next_symbol_byte = head.raw_bytes,
                               .range = 1},
                     .histories = (rtk_history *)(void *)scratch,
                     .history_count = head.channel_count};
    rtk_coder_refill(&walk.coder, RTK_RANGE_BYTES);
    *unpacked = *archive;
    memset(buffer, 0, head.track_bytes);
    unpacked->data = buffer;
    unpacked->size = head.track_bytes;
    return rtk_walk_tracks(&walk, unpacked, buffer) ? rtk_packed_open(unpacked)
                                                    : "an archive that overflows its size";
}
