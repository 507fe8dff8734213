#include "cli/outcome.h"

#include "cli/summary.h"
#include "options/values.h"
#include "text/json.h"

#include <string.h>

/* Each is a byte for the severity, and a text with its NUL. */
void rtk_log_add(void *log, rtk_severity severity, const char *message) {
    size_t size = strlen(message) + 1;
    uint8_t *entry = rtk_buffer_extend(log, 1 + size);
    if (entry) {
        entry[0] = (uint8_t)severity;
        memcpy(entry + 1, message, size);
    }
}

static const char *message_at(const rtk_log *log, size_t at) {
    return (const char *)log->data + at + 1;
}

static size_t entry_after(const rtk_log *log, size_t at) {
    return at + strlen(message_at(log, at)) + 2;
}

void rtk_log_digest(const rtk_log *log, rtk_digest *digest, const rtk_host *host) {
    for (size_t at = 0; at < log->size; at = entry_after(log, at)) {
        rtk_digest_add(digest, host, (rtk_severity)log->data[at], message_at(log, at));
    }
}

void rtk_print_log_json(rtk_buffer *out, const char *key, const rtk_log *log, rtk_severity severity) {
    out->failed |= log->failed;
    rtk_json_open(out, key, '[');
    for (size_t at = 0; at < log->size; at = entry_after(log, at)) {
        if (log->data[at] == severity) {
            rtk_json_string(out, NULL, message_at(log, at));
        }
    }
    rtk_json_close(out, ']');
}

static const char *status_name(rtk_status status) {
    static const char *const names[] = {
        [RTK_OK] = "ok",
        [RTK_ERROR_ARGUMENT] = "argument",
        [RTK_ERROR_MEMORY] = "memory",
        [RTK_ERROR_IO] = "io",
        [RTK_ERROR_UNSUPPORTED] = "unsupported",
        [RTK_ERROR_MALFORMED] = "malformed",
        [RTK_ERROR_NO_ANIMATION] = "no_animation",
        [RTK_ERROR_LIMIT] = "limit",
        [RTK_ERROR_NOT_FINITE] = "not_finite",
        [RTK_ERROR_PRECISION] = "precision",
        [RTK_ERROR_LOADER] = "loader",
        [RTK_ERROR_STRICT] = "strict",
        [RTK_ERROR_CANCELLED] = "cancelled",
        [RTK_ERROR_MISMATCH] = "mismatch",
    };
    return (size_t)status < RTK_COUNT_OF(names) ? names[status] : "unknown";
}

static void print_clip_json(rtk_buffer *out, const rtk_result *result, const rtk_clip_report *clip) {
    rtk_json_open(out, NULL, '{');
    rtk_json_string(out, "name", clip->name);
    rtk_json_number(out, "start", clip->start);
    rtk_json_number(out, "duration", clip->duration);
    rtk_json_number(out, "rate", clip->rate);
    rtk_json_integer(out, "bytes", (int64_t)clip->bytes);
    rtk_json_integer(out, "frames", clip->frame_count);
    rtk_json_string(out, "profile", rtk_value_choice_name("profile", (int)clip->profile));
    rtk_json_string(out, "tracks", rtk_value_choice_name("tracks", (int)clip->channels));
    rtk_json_integer(out, "moving_tracks", clip->moving_tracks);
    rtk_json_integer(out, "float_bytes", (int64_t)clip->float_bytes);
    rtk_json_number(out, "ratio", rtk_clip_report_ratio(clip));
    rtk_json_number(out, "worst_error", clip->worst_error);
    rtk_json_string(out, "worst_error_node", rtk_result_node_name(result, clip->worst_error_node));
    rtk_json_number(out, "worst_error_time", clip->worst_error_time);
    rtk_json_number(out, "worst_angle", clip->worst_angle);
    rtk_json_string(out, "worst_angle_node", rtk_result_node_name(result, clip->worst_angle_node));
    rtk_json_number(out, "bound_used", clip->bound_used);
    rtk_json_string(out, "bound_used_node", rtk_result_node_name(result, clip->bound_used_node));
    rtk_json_number(out, "worst_shear", clip->worst_shear);
    rtk_json_string(out, "worst_shear_node", rtk_result_node_name(result, clip->worst_shear_node));
    rtk_json_number(out, "dropped_motion", clip->dropped_motion);
    rtk_json_string(out, "dropped_motion_node", rtk_result_node_name(result, clip->dropped_motion_node));
    rtk_json_integer(out, "sign_flips", (int64_t)clip->sign_flips);
    rtk_json_close(out, '}');
}

void rtk_print_names_json(rtk_buffer *out, const char *key, const char *const *names, size_t count) {
    rtk_json_open(out, key, '[');
    for (size_t i = 0; i < count; i++) {
        rtk_json_string(out, NULL, names[i]);
    }
    rtk_json_close(out, ']');
}

void rtk_print_outcome_json(rtk_buffer *out, const rtk_error *error, const rtk_log *log,
                            const rtk_result *result) {
    static const rtk_result nothing;
    result = result ? result : &nothing;
    rtk_json_bool(out, "ok", error->status == RTK_OK);
    rtk_json_string(out, "status", status_name(error->status));
    rtk_json_string(out, "error", error->status == RTK_OK ? NULL : error->message);
    rtk_print_log_json(out, "warnings", log, RTK_SEVERITY_WARNING);
    rtk_print_log_json(out, "notes", log, RTK_SEVERITY_NOTE);
    rtk_json_integer(out, "node_count", result->node_count);
    rtk_print_names_json(out, "dependencies", result->dependencies, result->dependency_count);
    rtk_json_open(out, "clips", '[');
    for (uint32_t i = 0; i < result->clip_count; i++) {
        print_clip_json(out, result, result->clips[i]);
    }
    rtk_json_close(out, ']');
}
