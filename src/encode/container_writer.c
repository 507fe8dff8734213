#include "encode/container_writer.h"

#include "runtime/container.h"

void rtk_section_begin(rtk_container_writer *writer, const char *tag) {
    writer->section_start = writer->out.size;
    rtk_buffer_write(&writer->out, tag, RTK_TAG_BYTES);
    rtk_buffer_write_u32(&writer->out, 0);
}

bool rtk_section_end(rtk_container_writer *writer) {
    if (writer->out.failed) {
        return false;
    }
    size_t size = writer->out.size - writer->section_start - RTK_SECTION_HEAD_BYTES;
    if (size > UINT32_MAX) {
        return rtk_fail(writer->out.context, RTK_ERROR_LIMIT,
                        "a clip takes %zu bytes, and a .rtk holds 4 GiB a clip; "
                        "use --profile runtime, a lower --rate or fewer --nodes",
                        size);
    }
    rtk_buffer_patch_u32(&writer->out, writer->section_start + RTK_TAG_BYTES, (uint32_t)size);
    return true;
}

static void write_nodes(rtk_buffer *out, const rtk_rig *rig) {
    uint32_t count = rig->node_count;
    rtk_buffer_write(out, rig->parents, count * sizeof *rig->parents);
    for (size_t node = 0, offset = 0; node < count; offset += strlen(rig->names[node++]) + 1) {
        rtk_buffer_write_u32(out, (uint32_t)offset);
    }
    for (uint32_t node = 0; node < count; node++) {
        rtk_buffer_write(out, rig->rest[node].rotation, sizeof rig->rest->rotation);
    }
    for (uint32_t node = 0; node < count; node++) {
        rtk_buffer_write(out, rig->rest[node].translation, sizeof rig->rest->translation);
    }
    for (uint32_t node = 0; node < count; node++) {
        rtk_buffer_write(out, rig->rest[node].scale, sizeof rig->rest->scale);
    }
    for (uint32_t node = 0; node < count; node++) {
        rtk_buffer_write(out, rig->names[node], strlen(rig->names[node]) + 1);
    }
}

bool rtk_container_begin(rtk_context *context, rtk_container_writer *writer, const rtk_rig *rig) {
    *writer = (rtk_container_writer){.out = {.context = context}};
    rtk_buffer *out = &writer->out;
    rtk_buffer_write(out, RTK_MAGIC, sizeof RTK_MAGIC - 1);
    rtk_buffer_write_u16(out, RTK_FORMAT_MAJOR);
    rtk_buffer_extend(out, RTK_HEADER_BYTES - RTK_HEADER_MINOR);

    const rtk_coordinates *coordinates = &rig->axes.result;
    rtk_section_begin(writer, RTK_TAG_SKELETON);
    rtk_buffer_write_f64(out, coordinates->metres_per_unit);
    rtk_buffer_write_u8(out, (uint8_t)coordinates->up);
    rtk_buffer_write_u8(out, (uint8_t)coordinates->front);
    rtk_buffer_write_u8(out, (uint8_t)coordinates->handedness);
    rtk_buffer_write_u8(out, (uint8_t)rig->space);
    rtk_buffer_write_u32(out, rig->node_count);
    write_nodes(out, rig);
    return rtk_section_end(writer);
}

static bool write_index(rtk_container_writer *writer, size_t clip_count) {
    rtk_section_begin(writer, RTK_TAG_INDEX);
    rtk_buffer_extend(&writer->out, clip_count * RTK_INDEX_ENTRY_BYTES);
    return rtk_section_end(writer);
}

void rtk_container_begin_clip(rtk_container_writer *writer, const rtk_clip_info *info,
                              const rtk_timeline *timeline) {
    rtk_buffer *out = &writer->out;
    writer->clip_count++;
    rtk_section_begin(writer, RTK_TAG_CLIP);
    rtk_buffer_write_f64(out, timeline->start);
    rtk_buffer_write_f64(out, timeline->duration);
    rtk_buffer_write_f64(out, timeline->rate);
    rtk_buffer_write_u32(out, timeline->map.frame_count);
    rtk_buffer_write_u32(out, timeline->map.step_count);
    rtk_buffer_write_f32(out, info->precision);
    rtk_buffer_write_f32(out, info->shell);
    rtk_buffer_write_f32(out, info->max_angle);
    rtk_buffer_write_u8(out, (uint8_t)info->profile);
    rtk_buffer_write_u8(out, (uint8_t)info->channels);
    rtk_buffer_write(out, info->name, strlen(info->name) + 1);
    rtk_buffer_write(out, timeline->map.steps, (size_t)timeline->map.step_count * RTK_STEP_BYTES);
}

void rtk_container_drop_clip(rtk_container_writer *writer) {
    writer->out.size = writer->section_start;
    writer->clip_count--;
}

bool rtk_container_add_clips(rtk_container_writer *writer, const rtk_container_writer *clips) {
    if (!write_index(writer, clips->clip_count)) {
        return false;
    }
    rtk_buffer_write(&writer->out, clips->out.data, clips->out.size);
    return !writer->out.failed;
}

static void patch_u64(rtk_buffer *out, size_t offset, uint64_t value) {
    memcpy(out->data + offset, &value, sizeof value);
}

static bool needs_version_1_1(const rtk_section *section) {
    return rtk_section_is(section, RTK_TAG_FLOAT_NAMES) || rtk_section_is(section, RTK_TAG_ADDITIVE) ||
           rtk_section_is(section, RTK_TAG_ROOT_MOTION);
}

void rtk_container_finish(rtk_container_writer *writer) {
    rtk_buffer *out = &writer->out;
    const rtk_file written = {.internal = {.data = out->data, .size = out->size}};
    size_t offset = RTK_HEADER_BYTES;
    size_t index_entry = 0;
    rtk_section section;
    for (size_t start = offset; rtk_section_next(&written, &offset, &section); start = offset) {
        if (rtk_section_is(&section, RTK_TAG_INDEX)) {
            index_entry = start + RTK_SECTION_HEAD_BYTES;
        } else if (rtk_section_is(&section, RTK_TAG_CLIP)) {
            patch_u64(out, index_entry, start);
            index_entry += RTK_INDEX_ENTRY_BYTES;
        } else if (needs_version_1_1(&section)) {
            out->data[RTK_HEADER_MINOR] = 1;
        }
    }
    patch_u64(out, RTK_HEADER_FILE_SIZE, out->size);
    rtk_buffer_patch_u32(out, RTK_HEADER_CHECKSUM, rtk_file_checksum(out->data, out->size));
}
