/* The compressed tracks of the runtime and archive profiles. They know keys, not times.
 *
 * The caller fills all of `struct rtk_tracks` but `layout` and `kernel`. The rest arrays hold 4, 3 and 3
 * floats a node. No pointer is aligned, and no byte outside [data, data + size) may be read. Functions that
 * judge bytes return NULL if they are sound, else what is wrong, in a few words. */
#ifndef RTK_RUNTIME_PACKED_PACKED_H
#define RTK_RUNTIME_PACKED_PACKED_H

#include <rotrack/runtime.h>

/* Checks runtime-profile tracks, so that sampling stays in bounds and finite, and readies them. */
const char *rtk_packed_open(struct rtk_tracks *tracks);

/* Readies tracks whose bytes rtk_packed_open has accepted before, in constant time. Keeps the kernel. */
void rtk_packed_ready(struct rtk_tracks *tracks);

/* The pose `blend` of the way from `key` to the next. `blend` is in [0, 1), and 0 at the last key.
 * Translations and scales are written where the tracks have them and the pose asks for them. */
void rtk_packed_sample(const struct rtk_tracks *tracks, uint32_t key, float blend, const rtk_pose *pose);
void rtk_packed_sample_node(const struct rtk_tracks *tracks, uint32_t node, uint32_t key, float blend,
                            rtk_transform *transform);

/* Checks the head of archive-profile tracks, and tells the size of the buffer that unpacking them needs. */
const char *rtk_archive_inspect(const struct rtk_tracks *archive, size_t *unpack_size);

/* Writes runtime-profile tracks into `buffer`, of the inspected size, and opens them as `unpacked`. */
const char *rtk_archive_unpack(const struct rtk_tracks *archive, uint8_t *buffer,
                               struct rtk_tracks *unpacked);

#endif
