/* Writes the container that runtime/container.h lays out. Clips go into a writer of their own first, which
 * starts as `{.out.context = context}`, since what comes before them in the file is known only after the
 * last.
 */
#ifndef RTK_ENCODE_CONTAINER_WRITER_H
#define RTK_ENCODE_CONTAINER_WRITER_H

#include "bake/rig.h"
#include "bake/timeline.h"

typedef struct rtk_container_writer {
    rtk_buffer out;
    size_t section_start;
    size_t clip_count;
} rtk_container_writer;

/* The header and the skeleton. */
bool rtk_container_begin(rtk_context *context, rtk_container_writer *writer, const rtk_rig *rig);

/* Around the body of any other section, which the caller appends to `out`. */
void rtk_section_begin(rtk_container_writer *writer, const char *tag);
bool rtk_section_end(rtk_container_writer *writer);

/* Begins a clip's section. The caller appends the tracks and ends it. Timing comes from `timeline`. */
void rtk_container_begin_clip(rtk_container_writer *writer, const rtk_clip_info *info,
                              const rtk_timeline *timeline);

/* Takes back the clip that was begun last. */
void rtk_container_drop_clip(rtk_container_writer *writer);

/* Appends the index, and all that `clips` holds. */
bool rtk_container_add_clips(rtk_container_writer *writer, const rtk_container_writer *clips);

/* Fills in the index and the header, with the oldest version that holds the file's sections. */
void rtk_container_finish(rtk_container_writer *writer);

#endif
