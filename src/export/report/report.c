#include "export/report/report.h"

#include "base/text.h"
#include "export/report/clip_data.h"
#include "export/view_axes.h"
#include "platform/path.h"
#include "text/json.h"

#include <stdio.h>
#include <string.h>

/* Made from page/ by cmake/report_page.cmake. */
static const uint8_t page_head[] = {
#include "report_head.inc"
};
static const uint8_t page_tail[] = {
#include "report_tail.inc"
};

/* The page is passed around, so it names the file without its folder. */
static void put_source_name(rtk_buffer *json, const char *path) {
    char name[512];
    snprintf(name, sizeof name, "%s", rtk_path_last_name(path));
    rtk_text_make_one_line(name);
    rtk_json_string(json, "source", name);
}

static void put_message(rtk_buffer *json, rtk_severity severity, const char *text) {
    rtk_json_open(json, NULL, '{');
    rtk_json_bool(json, "isWarning", severity == RTK_SEVERITY_WARNING);
    rtk_json_string(json, "text", text);
    rtk_json_close(json, '}');
}

static const char *without_path(const char *message, const char *path) {
    char prefix[sizeof(rtk_error)];
    snprintf(prefix, sizeof prefix, "%s: ", path);
    rtk_text_make_one_line(prefix);
    return strncmp(message, prefix, strlen(prefix)) == 0 ? message + strlen(prefix) : message;
}

static void put_messages(rtk_buffer *json, const rtk_capture *capture, const char *path, uint32_t stride) {
    rtk_json_open(json, "messages", '[');
    for (size_t i = 0; i < capture->messages.count; i++) {
        const rtk_captured_message *message = &capture->messages.items[i];
        put_message(json, message->severity, without_path(message->text, path));
    }
    if (stride > 1) {
        char note[256];
        snprintf(
            note, sizeof note,
            "to stay small, this page plays one frame in %u, though errors and pops cover them all; choose "
            "less with --clip or --nodes to see every frame",
            stride);
        put_message(json, RTK_SEVERITY_NOTE, note);
    }
    rtk_json_close(json, ']');
}

static void put_skeleton(rtk_buffer *json, const rtk_file *file) {
    rtk_dvec3 axes[3];
    rtk_view_axes(&file->coordinates, axes);
    rtk_json_open(json, "viewAxes", '[');
    for (int i = 0; i < 3; i++) {
        rtk_json_floats(json, NULL, (const float[]){(float)axes[i].x, (float)axes[i].y, (float)axes[i].z}, 3);
    }
    rtk_json_close(json, ']');
    rtk_json_number(json, "metresPerUnit", file->coordinates.metres_per_unit);
    rtk_json_bool(json, "isWorld", file->space == RTK_SPACE_WORLD);
    rtk_json_open(json, "nodes", '[');
    for (uint32_t node = 0; node < file->node_count; node++) {
        rtk_json_open(json, NULL, '{');
        rtk_json_string(json, "name", rtk_node_name(file, node));
        rtk_json_number(json, "parent", rtk_node_parent(file, node));
        rtk_json_close(json, '}');
    }
    rtk_json_close(json, ']');
    rtk_json_open(json, "floats", '[');
    for (uint32_t index = 0; index < rtk_float_count(file); index++) {
        rtk_json_string(json, NULL, rtk_float_name(file, index));
    }
    rtk_json_close(json, ']');
}

static uint32_t choose_stride(const rtk_result *result, size_t node_frames) {
    double total = 0;
    for (uint32_t i = 0; i < result->clip_count; i++) {
        total += (double)result->node_count * result->clips[i]->frame_count;
    }
    return (uint32_t)fmin(ceil(total / (double)node_frames), INT32_MAX);
}

static bool put_data(rtk_buffer *json, const rtk_capture *capture, const char *path, const rtk_result *result,
                     uint32_t stride) {
    rtk_file file;
    if (rtk_file_open(&file, result->data, result->size, &capture->context->error) != RTK_OK) {
        return false;
    }
    rtk_json_open(json, NULL, '{');
    put_source_name(json, path);
    rtk_json_string(json, "version", RTK_VERSION_STRING);
    rtk_json_integer(json, "bytes", (int64_t)result->size);
    put_skeleton(json, &file);
    put_messages(json, capture, path, stride);
    rtk_json_open(json, "clips", '[');
    for (uint32_t i = 0; i < capture->clips.count; i++) {
        if (!rtk_report_put_clip(json, &file, i, result->clips[i], &capture->clips.items[i], stride)) {
            return false;
        }
    }
    rtk_json_close(json, ']');
    rtk_json_close(json, '}');
    return !json->failed;
}

/* Only a `<` could end the script element that holds the data, and JSON has one only inside a string. */
static bool write_page(rtk_buffer *html, const rtk_buffer *json) {
    rtk_buffer_write(html, page_head, sizeof page_head);
    const uint8_t *end = json->data + json->size;
    const uint8_t *at = json->data;
    for (const uint8_t *bracket; (bracket = memchr(at, '<', (size_t)(end - at))); at = bracket + 1) {
        rtk_buffer_write(html, at, (size_t)(bracket - at));
        rtk_buffer_write(html, "\\u003c", 6);
    }
    rtk_buffer_write(html, at, (size_t)(end - at));
    rtk_buffer_write(html, page_tail, sizeof page_tail);
    return !html->failed;
}

bool rtk_export_report(rtk_context *context, const char *path, const rtk_import_options *options,
                       size_t node_frames, rtk_buffer *html, rtk_result **result) {
    rtk_capture capture = {.context = context};
    rtk_buffer json = {.context = context};
    bool done = rtk_capture_import(&capture, path, options, result) &&
                put_data(&json, &capture, path, *result, choose_stride(*result, node_frames)) &&
                write_page(html, &json);
    rtk_buffer_release(&json);
    rtk_arena_release(context, &capture.arena);
    return done;
}
