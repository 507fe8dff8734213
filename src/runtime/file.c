/* Opens a file: the header, then each section in turn. */
#include "runtime/container.h"

#include <stdarg.h>
#include <stdio.h>

#define REMEDY "copy the file again, or import it again from its source"

const char *rtk_version(void) {
    return RTK_VERSION_STRING;
}

rtk_status rtk_runtime_error(rtk_error *error, rtk_status status, const char *format, ...) {
    if (error) {
        error->status = status;
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return status;
}

static rtk_status check_header(const uint8_t *data, size_t size, rtk_error *error) {
    size_t magic_bytes = size < sizeof RTK_MAGIC - 1 ? size : sizeof RTK_MAGIC - 1;
    if (memcmp(data, RTK_MAGIC, magic_bytes) != 0) {
        return rtk_runtime_error(
            error, RTK_ERROR_UNSUPPORTED,
            "byte 0: not a .rtk file, or one copied as text; make one with `rotrack import`");
    }
    if (size < RTK_HEADER_BYTES) {
        return rtk_runtime_error(error, RTK_ERROR_MALFORMED, "truncated at byte %zu, in the header; " REMEDY,
                                 size);
    }
    unsigned major = rtk_read_u16(data + RTK_HEADER_MAJOR);
    if (major > RTK_FORMAT_MAJOR) {
        return rtk_runtime_error(
            error, RTK_ERROR_UNSUPPORTED,
            "format version %u is newer than this reader's %d; update rotrack, or import "
            "the source again with this release",
            major, RTK_FORMAT_MAJOR);
    }
    unsigned long long stated = rtk_read_u64(data + RTK_HEADER_FILE_SIZE);
    if (stated != size) {
        return rtk_runtime_error(error, RTK_ERROR_MALFORMED,
                                 "%s: %zu bytes where the header says %llu; " REMEDY,
                                 size < stated ? "truncated" : "too long", size, stated);
    }
    if (major == 0 || rtk_read_u32(data + RTK_HEADER_CHECKSUM) != rtk_file_checksum(data, size)) {
        return rtk_runtime_error(error, RTK_ERROR_MALFORMED, "damaged: the checksum does not match; " REMEDY);
    }
    return RTK_OK;
}

static const char *open_index(rtk_file *file, const rtk_section *section) {
    if (file->internal.clip_offsets || section->size % RTK_INDEX_ENTRY_BYTES) {
        return "a bad clip index";
    }
    file->internal.clip_offsets = section->body;
    file->clip_count = (uint32_t)(section->size / RTK_INDEX_ENTRY_BYTES);
    return NULL;
}

static const char *check_listed_clip(const rtk_file *file, const rtk_section *section, uint32_t index,
                                     size_t *offset) {
    if (!file->internal.nodes || index >= file->clip_count ||
        rtk_read_u64(file->internal.clip_offsets + (size_t)index * RTK_INDEX_ENTRY_BYTES) !=
            (uint64_t)(section->tag - file->internal.data)) {
        return "a clip that the index does not list, or one before the skeleton";
    }
    return rtk_clip_check(file, section, offset);
}

static rtk_status damaged(rtk_error *error, size_t offset, const char *fault) {
    return rtk_runtime_error(error, RTK_ERROR_MALFORMED, "section at byte %zu: %s; " REMEDY, offset, fault);
}

static rtk_status open_sections(rtk_file *file, rtk_error *error) {
    uint32_t clips_seen = 0;
    size_t offset = RTK_HEADER_BYTES;
    rtk_section section;
    for (size_t start = offset; rtk_section_next(file, &offset, &section); start = offset) {
        const char *fault = NULL;
        if (rtk_section_is(&section, RTK_TAG_SKELETON)) {
            fault = file->internal.nodes ? "a second skeleton" : rtk_skeleton_open(file, &section);
        } else if (rtk_section_is(&section, RTK_TAG_INDEX)) {
            fault = open_index(file, &section);
        } else if (rtk_section_is(&section, RTK_TAG_CLIP)) {
            fault = check_listed_clip(file, &section, clips_seen++, &offset);
        } else if (rtk_section_is(&section, RTK_TAG_FLOAT_NAMES)) {
            fault = file->internal.floats.names || clips_seen ? "float names twice, or after a clip"
                                                              : rtk_float_names_open(file, &section);
        } else if (rtk_section_is(&section, RTK_TAG_ADDITIVE) ||
                   rtk_section_is(&section, RTK_TAG_ROOT_MOTION) ||
                   rtk_section_is(&section, RTK_TAG_FLOATS)) {
            fault = "a part of a clip that is out of place";
        } else if (section.tag[0] < 'a' || section.tag[0] > 'z') {
            return rtk_runtime_error(error, RTK_ERROR_UNSUPPORTED,
                                     "section at byte %zu: the file needs a feature that this reader lacks; "
                                     "update rotrack",
                                     start);
        }
        if (fault) {
            return damaged(error, start, fault);
        }
    }
    if (offset != file->internal.size) {
        return damaged(error, offset, "it runs past the end of the file");
    }
    if (!file->internal.nodes || !file->internal.clip_offsets || clips_seen != file->clip_count) {
        return damaged(error, offset, "the skeleton, the clip index or a listed clip is missing");
    }
    return RTK_OK;
}

rtk_status rtk_file_open(rtk_file *file, const void *data, size_t size, rtk_error *error) {
    if (!file || (!data && size)) {
        return rtk_runtime_error(error, RTK_ERROR_ARGUMENT, "rtk_file_open: `file` or `data` is NULL");
    }
    *file = (rtk_file){0};
    if (size == 0) {
        return rtk_runtime_error(error, RTK_ERROR_MALFORMED, "the file is empty; " REMEDY);
    }
    const uint8_t *bytes = (const uint8_t *)data;
    rtk_status status = check_header(bytes, size, error);
    if (status != RTK_OK) {
        return status;
    }
    rtk_file opened = {.format_major = rtk_read_u16(bytes + RTK_HEADER_MAJOR),
                       .format_minor = rtk_read_u16(bytes + RTK_HEADER_MINOR),
                       .internal = {.data = bytes, .size = size}};
    status = open_sections(&opened, error);
    if (status == RTK_OK) {
        *file = opened;
    }
    return status;
}
