#include "export/report/capture.h"

#include "import/observe.h"

#include <string.h>

static void *keep(rtk_capture *capture, const void *items, size_t count, size_t size) {
    void *copy = rtk_arena_allocate(capture->context, &capture->arena, count, size);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

static bool keep_channel(rtk_capture *capture, rtk_channel *channel, size_t key_count, size_t width) {
    channel->values =
        keep(capture, channel->values, (key_count - 1) * channel->stride + width, sizeof(float));
    return channel->values != NULL;
}

static bool keep_motion(rtk_capture *capture, const rtk_motion *from, rtk_motion *to) {
    uint32_t keys = from->key_count;
    *to = (rtk_motion){.node_count = from->node_count, .key_count = keys};
    to->parents = keep(capture, from->parents, from->node_count, sizeof *from->parents);
    to->rest = keep(capture, from->rest, from->node_count, sizeof *from->rest);
    to->tracks = keep(capture, from->tracks, from->node_count, sizeof *from->tracks);
    to->is_frame = from->is_frame ? keep(capture, from->is_frame, keys, sizeof *from->is_frame) : NULL;
    bool done = to->parents && to->rest && to->tracks && (to->is_frame || !from->is_frame);
    for (uint32_t node = 0; done && node < from->node_count; node++) {
        rtk_track *track = &to->tracks[node];
        done = keep_channel(capture, &track->rotation, keys, 4) &&
               keep_channel(capture, &track->translation, keys, 3) &&
               keep_channel(capture, &track->scale, keys, 3);
    }
    return done;
}

static bool see_clip(void *user, rtk_context *context, const rtk_observed_clip *seen) {
    rtk_capture *capture = user;
    uint32_t count = seen->job->motion->node_count;
    rtk_captured_clip clip = {0};
    clip.bounds = keep(capture, seen->job->bounds, count, sizeof *clip.bounds);
    clip.findings = keep(capture, seen->findings, count, sizeof *clip.findings);
    clip.track_bytes = keep(capture, seen->track_bytes, count, sizeof *clip.track_bytes);
    return (clip.bounds && clip.findings && clip.track_bytes &&
            keep_motion(capture, seen->job->motion, &clip.source) &&
            RTK_PUSH(capture->context, &capture->arena, &capture->clips, clip)) ||
           rtk_fail(context, RTK_ERROR_MEMORY, "out of memory");
}

static const rtk_host *host_of(void *user) {
    return &((rtk_capture *)user)->context->host;
}

static bool show_progress(void *user, double fraction) {
    return host_of(user)->progress(host_of(user)->user, fraction);
}

static void log_message(void *user, rtk_severity severity, const char *text) {
    rtk_capture *capture = user;
    rtk_captured_message message = {severity, keep(capture, text, strlen(text) + 1, 1)};
    if (message.text && RTK_PUSH(capture->context, &capture->arena, &capture->messages, message) &&
        host_of(user)->log) {
        host_of(user)->log(host_of(user)->user, severity, text);
    }
}

bool rtk_capture_import(rtk_capture *capture, const char *path, const rtk_import_options *options,
                        rtk_result **result) {
    rtk_context *context = capture->context;
    rtk_import_options own = *options;
    own.host = (rtk_host){.user = capture, .log = log_message};
    own.host.progress = context->host.progress ? show_progress : NULL;
    rtk_error error;
    if (rtk_import_observed(path, &own, &(rtk_observer){capture, see_clip}, result, &error) != RTK_OK) {
        context->error = error;
    }
    return context->error.status == RTK_OK;
}
