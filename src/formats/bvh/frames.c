/* The frames of a BVH file, each turned into keys as it is read. A frame is one line, and columns past its
 * channels belong to nothing. Only where the first line shows that the writer breaks lines elsewhere are the
 * numbers read as one stream. */
#include "base/number.h"
#include "formats/bvh/read.h"
#include "formats/bvh/reader.h"
#include "scene/warnings.h"

#include <string.h>

enum {
    FRAMES_BETWEEN_POLLS = 4096
};

typedef struct frame_reader {
    rtk_bvh_reader *in;
    size_t frames;
    rtk_keyed_clip clip;
    float **keys_of_channel; /* those of its track */
    double *row;
    bool is_by_row;
} frame_reader;

/* Moves to the end of the line, and counts the words on the way. `are_numbers` may be NULL. */
static size_t pass_line(rtk_bvh_reader *in, bool *are_numbers) {
    size_t words = 0;
    while (in->at < in->end && !rtk_bvh_is_line_end(*in->at)) {
        const char *word = in->at;
        while (in->at < in->end && !rtk_bvh_is_space(*in->at)) {
            in->at++;
        }
        if (in->at == word) {
            in->at++;
            continue;
        }
        words++;
        double unused;
        if (are_numbers && rtk_parse_number(word, in->at, &unused) != in->at) {
            *are_numbers = false;
        }
    }
    return words;
}

/* The same for the next line that is not empty; 0 at the end of the file. */
static size_t pass_next_line(rtk_bvh_reader *in, bool *are_numbers) {
    rtk_bvh_skip_space(in);
    return pass_line(in, are_numbers);
}

static bool is_by_row(const frame_reader *self) {
    rtk_bvh_reader ahead = *self->in;
    size_t channels = ahead.channels.count;
    size_t columns = pass_next_line(&ahead, NULL);
    if (columns <= channels || !channels || columns % channels) {
        return columns >= channels;
    }
    size_t lines = 1; /* which tell several frames on a line from as many extra columns */
    while (lines < self->frames && pass_next_line(&ahead, NULL)) {
        lines++;
    }
    return lines == self->frames;
}

static bool fail_count(const frame_reader *self, const char *first, const char *remedy) {
    rtk_bvh_reader *in = self->in;
    size_t count = 0;
    for (in->at = first; in->at < in->end;) {
        count += pass_next_line(in, NULL);
    }
    return rtk_fail(in->context, RTK_ERROR_MALFORMED,
                    "the motion: %zu frames of %zu channels need %.0f values, but there are %zu; %s",
                    self->frames, in->channels.count, (double)self->frames * (double)in->channels.count,
                    count, remedy);
}

static bool fail_truncated(const frame_reader *self, const char *first) {
    return fail_count(self, first, "the file may be truncated, so export or copy it again");
}

static bool add_tracks(frame_reader *self, double rate) {
    rtk_bvh_reader *in = self->in;
    rtk_description *description = &in->description;
    double *times = rtk_arena_allocate(in->context, description->arena, self->frames, sizeof *times);
    bool ok = times && RTK_PUSH(in->context, description->arena, &description->timelines,
                                (rtk_keyed_times){times, self->frames});
    for (size_t frame = 1; ok && frame < self->frames; frame++) {
        self->clip.end = times[frame] = (double)frame / rate;
    }
    float *keys[RTK_KEYED_PART_COUNT] = {0};
    for (size_t i = 0; ok && i < in->channels.count; i++) {
        const rtk_bvh_channel *channel = &in->channels.items[i];
        if (i && channel[-1].node != channel->node) {
            keys[RTK_KEYED_TRANSLATION] = keys[RTK_KEYED_ROTATION] = keys[RTK_KEYED_SCALE] = NULL;
        }
        if (!keys[channel->part]) {
            keys[channel->part] = rtk_arena_allocate(in->context, description->arena, self->frames,
                                                     rtk_keyed_width(channel->part) * sizeof(float));
            ok = keys[channel->part] &&
                 RTK_PUSH(in->context, description->arena, &self->clip.tracks,
                          (rtk_keyed_track){
                              .node = channel->node, .part = channel->part, .values = keys[channel->part]});
        }
        self->keys_of_channel[i] = keys[channel->part];
    }
    return ok;
}

/* A position replaces the offset on its axis. Rotations multiply in the order in which they are listed. */
static void store_frame(const frame_reader *self, size_t frame) {
    static const rtk_dvec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const rtk_bvh_reader *in = self->in;
    rtk_dquat turn = RTK_DQUAT_IDENTITY;
    double vectors[RTK_KEYED_PART_COUNT][3] = {0};
    for (size_t i = 0; i < in->channels.count; i++) {
        const rtk_bvh_channel *channel = &in->channels.items[i];
        if (!i || channel[-1].node != channel->node) {
            rtk_dvec3 offset = in->description.nodes.items[channel->node].rest.origin;
            turn = RTK_DQUAT_IDENTITY;
            memcpy(vectors, (double[][3]){{offset.x, offset.y, offset.z}, {0}, {1, 1, 1}}, sizeof vectors);
        }
        float *key = self->keys_of_channel[i] + frame * rtk_keyed_width(channel->part);
        if (channel->part == RTK_KEYED_ROTATION) {
            turn = rtk_dquat_mul(
                turn, rtk_dquat_from_axis_angle(axes[channel->axis], self->row[i] * RTK_RADIANS_PER_DEGREE));
            memcpy(key, (float[]){(float)turn.x, (float)turn.y, (float)turn.z, (float)turn.w},
                   4 * sizeof *key);
            continue;
        }
        vectors[channel->part][channel->axis] = self->row[i];
        for (size_t axis = 0; axis < 3; axis++) {
            key[axis] = rtk_bvh_narrow(vectors[channel->part][axis]);
        }
    }
}

static bool read_row(const frame_reader *self, const char *first) {
    rtk_bvh_reader *in = self->in;
    for (size_t i = 0; i < in->channels.count; i++) {
        const char *after_last = in->at;
        bool has_new_line = false;
        for (; in->at < in->end && rtk_bvh_is_space(*in->at); in->at++) {
            has_new_line |= rtk_bvh_is_line_end(*in->at);
        }
        if (in->at == in->end) {
            return fail_truncated(self, first);
        }
        if (i && has_new_line && self->is_by_row) {
            return rtk_fail(
                in->context, RTK_ERROR_MALFORMED,
                "line %zu: this frame has %zu values, but the joints have %zu channels; mend it, or "
                "export again",
                rtk_bvh_line_of(in, after_last), i, in->channels.count);
        }
        if (!rtk_bvh_read_number(in, "a finite number", &self->row[i])) {
            return false;
        }
    }
    return true;
}

/* Whole frames there mean a wrong count. Second Life's tools leave other numbers, and some writers a text. */
static bool check_trailer(const frame_reader *self, const char *first, size_t columns, bool ends_at_lines) {
    rtk_bvh_reader *in = self->in;
    size_t numbers = 0;
    rtk_bvh_skip_space(in);
    const char *trailer = in->at;
    for (bool is_frame = true; is_frame && in->at < in->end;) {
        size_t words = pass_next_line(in, &is_frame);
        is_frame &= !self->is_by_row || words == columns;
        numbers += is_frame ? words : 0;
    }
    if (numbers && columns && numbers % columns == 0) {
        rtk_scene_warn(
            in->context, in->scene, RTK_NO_NODE,
            "the motion: it holds %zu frames but states %zu, so the rest were dropped; correct its "
            "Frames: line",
            self->frames + numbers / columns, self->frames);
    } else if (numbers && !ends_at_lines) {
        return fail_count(self, first, "correct its Frames: line, or export again");
    } else if (trailer < in->end) {
        rtk_note(in->context, "line %zu: what follows the last frame is left out",
                 rtk_bvh_line_of(in, trailer));
    }
    return true;
}

static bool read_frames(frame_reader *self) {
    rtk_bvh_reader *in = self->in;
    const char *first = in->at;
    const char *first_long_row = NULL;
    size_t long_rows = 0;
    size_t extra = 0;
    bool ends_at_lines = true;
    for (size_t frame = 0; frame < self->frames; frame++) {
        if ((frame % FRAMES_BETWEEN_POLLS == 0 && !rtk_keep_going(in->context)) || !read_row(self, first)) {
            return false;
        }
        store_frame(self, frame);
        if (self->is_by_row) {
            extra = pass_line(in, NULL);
            first_long_row = extra && !long_rows++ ? in->at : first_long_row;
        } else if (ends_at_lines) {
            rtk_bvh_reader ahead = *in;
            ends_at_lines = !pass_line(&ahead, NULL);
        }
    }
    if (long_rows) {
        rtk_scene_warn(
            in->context, in->scene, RTK_NO_NODE,
            "line %zu: %zu of the %zu frames have more values than the joints' %zu channels, and the "
            "extra columns were left out; check the CHANNELS lines",
            rtk_bvh_line_of(in, first_long_row), long_rows, self->frames, in->channels.count);
    }
    return check_trailer(self, first, in->channels.count + extra, ends_at_lines);
}

static bool expect_label(rtk_bvh_reader *in, const char *keyword, const char *shown) {
    bool is_there = rtk_bvh_accept(in, keyword) || rtk_bvh_fail_expecting(in, shown);
    (void)rtk_bvh_accept(in, ":");
    return is_there;
}

static bool read_timing(rtk_bvh_reader *in, size_t *frame_count) {
    double frames;
    double frame_time;
    (void)rtk_bvh_accept(in, ":");
    if (!expect_label(in, "frames", "Frames:") || !rtk_bvh_read_count(in, "a count of frames", &frames) ||
        !rtk_within_limit(in->context, RTK_LIMIT_FRAMES, frames, "the motion") ||
        !rtk_within_limit(in->context, RTK_LIMIT_NODE_FRAMES, frames * (double)in->description.nodes.count,
                          "the motion") ||
        !expect_label(in, "frame", "Frame Time:") || !expect_label(in, "time", "Time:")) {
        return false;
    }
    const char *before = in->at;
    if (!rtk_bvh_read_number(in, "a frame time", &frame_time)) {
        return false;
    }
    bool is_usable = frame_time > 0 && isfinite(1 / frame_time);
    *frame_count = (size_t)frames;
    in->description.stated_rate = is_usable ? rtk_bvh_rate(frame_time) : 0;
    if (is_usable || frames <= 1) {
        return true;
    }
    in->at = before;
    return rtk_bvh_fail_expecting(in, "a frame time above zero");
}

bool rtk_bvh_read_motion(rtk_bvh_reader *in) {
    frame_reader self = {.in = in, .clip.name = "Motion"};
    size_t channels = in->channels.count;
    if (!read_timing(in, &self.frames)) {
        return false;
    }
    if (!self.frames || !channels) {
        return true;
    }
    /* So no memory is taken for frames that the file is too short to hold. */
    if (2 * (double)self.frames * (double)channels > (double)(in->end - in->at)) {
        return fail_truncated(&self, in->at);
    }
    self.is_by_row = is_by_row(&self);
    self.row = rtk_allocate(in->context, channels, sizeof *self.row);
    self.keys_of_channel = rtk_allocate(in->context, channels, sizeof *self.keys_of_channel);
    bool ok = self.row && self.keys_of_channel && add_tracks(&self, in->description.stated_rate) &&
              read_frames(&self);
    rtk_release(in->context, self.row);
    rtk_release(in->context, self.keys_of_channel);
    return ok && RTK_PUSH(in->context, in->description.arena, &in->description.clips, self.clip);
}
