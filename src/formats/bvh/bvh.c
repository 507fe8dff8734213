#include "formats/bvh/bvh.h"

#include "base/number.h"
#include "formats/format.h"

#include <float.h>
#include <string.h>

enum {
    LONGEST_QUOTE = 80
};

typedef struct word {
    char *start;
    int length; /* 0 at the end of the text */
} word;

typedef struct scanner {
    rtk_context *context;
    rtk_arena *arena;
    rtk_bvh_motion *motion;
    char *at, *end;
    size_t line;
} scanner;

typedef struct hierarchy {
    size_t nodes, channels;
} hierarchy;

static bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* A long word is cut short, as no keyword or number is. */
static word next_word(scanner *in) {
    for (; in->at < in->end && is_space(*in->at); in->at++) {
        in->line += *in->at == '\n';
    }
    char *start = in->at;
    while (in->at < in->end && !is_space(*in->at)) {
        in->at++;
    }
    return (word){start, in->at - start < LONGEST_QUOTE ? (int)(in->at - start) : LONGEST_QUOTE};
}

static bool is(word found, const char *text) {
    return (size_t)found.length == strlen(text) && memcmp(found.start, text, strlen(text)) == 0;
}

static bool fail_expecting(const scanner *in, word found, const char *wanted) {
    if (!found.length) {
        return rtk_fail(in->context, RTK_ERROR_MALFORMED,
                        "line %zu: the file is truncated before %s; export or copy it again", in->line,
                        wanted);
    }
    return rtk_fail(in->context, RTK_ERROR_MALFORMED, "line %zu: found '%.*s' in place of %s; %s", in->line,
                    found.length, found.start, wanted,
                    memchr(found.start, ',', (size_t)found.length) ? "export with decimal points, not commas"
                                                                   : "mend it, or export again");
}

static bool expect(scanner *in, const char *keyword) {
    word found = next_word(in);
    return is(found, keyword) || fail_expecting(in, found, keyword);
}

static bool parse_number(const scanner *in, word found, const char *meaning, double *value) {
    const char *end = found.start + found.length;
    return rtk_parse_number(found.start, end, value) == end || fail_expecting(in, found, meaning);
}

static bool read_count(scanner *in, const char *meaning, double *count) {
    word found = next_word(in);
    return parse_number(in, found, meaning, count) &&
           ((*count >= 0 && *count == floor(*count)) || fail_expecting(in, found, meaning));
}

/* A name runs to the end of its line, or to a brace. */
static void join_name(scanner *in) {
    next_word(in);
    for (char *ahead = in->at; ahead < in->end && *ahead != '\n' && *ahead != '\r' && *ahead != '{';
         ahead++) {
        if (!is_space(*ahead)) {
            memset(in->at, RTK_BVH_NAME_SPACE, (size_t)(ahead - in->at));
            in->at = ahead + 1;
        }
    }
}

static bool read_channels(scanner *in, hierarchy *found) {
    static const char *const positions[] = {"Xposition", "Yposition", "Zposition"};
    double count;
    if (!read_count(in, "a count of channels", &count)) {
        return false;
    }
    rtk_bvh_positions joint = {.node = (uint32_t)found->nodes - 1, .columns = {SIZE_MAX, SIZE_MAX, SIZE_MAX}};
    bool has_position = false;
    for (size_t i = 0; (double)i < count; i++, found->channels++) {
        word channel = next_word(in);
        size_t axis = 0;
        while (axis < 3 && !is(channel, positions[axis])) {
            axis++;
        }
        if (axis < 3) {
            joint.columns[axis] = found->channels;
            has_position = true;
        } else if (!is(channel, "Xrotation") && !is(channel, "Yrotation") && !is(channel, "Zrotation")) {
            return fail_expecting(in, channel, "a position or rotation channel");
        }
    }
    return !has_position || count == 6 || RTK_PUSH(in->context, in->arena, &in->motion->dropped, joint);
}

static bool read_hierarchy(scanner *in, hierarchy *found) {
    double depth = 0;
    bool may_have_channels = false;
    for (word token = next_word(in); !is(token, "MOTION"); token = next_word(in)) {
        bool ok = token.length || fail_expecting(in, token, "MOTION");
        if (is(token, "ROOT") && found->nodes) {
            ok = rtk_fail(in->context, RTK_ERROR_UNSUPPORTED,
                          "line %zu: Assimp reads only one ROOT; export each skeleton to its own file",
                          in->line);
        } else if (is(token, "ROOT") || is(token, "JOINT") || is(token, "End")) {
            may_have_channels = !is(token, "End");
            if (may_have_channels) {
                join_name(in);
            }
            ok = rtk_within_limit(in->context, RTK_LIMIT_NODES, (double)++found->nodes, "the hierarchy") &&
                 rtk_within_limit(in->context, RTK_LIMIT_DEPTH, ++depth, "the hierarchy");
        } else if (is(token, "CHANNELS")) { /* after a child, Assimp would write to freed memory */
            ok = may_have_channels ? read_channels(in, found) : fail_expecting(in, token, "a joint or '}'");
            may_have_channels = false;
        } else if (is(token, "}")) {
            may_have_channels = false;
            depth--;
        }
        if (!ok) {
            return false;
        }
    }
    return true;
}

static bool read_timing(scanner *in, const hierarchy *found) {
    double frames;
    double frame_time;
    if (!expect(in, "Frames:") || !read_count(in, "a count of frames", &frames) ||
        !rtk_within_limit(in->context, RTK_LIMIT_FRAMES, frames, "the motion") ||
        !rtk_within_limit(in->context, RTK_LIMIT_NODE_FRAMES, frames * (double)found->nodes, "the motion") ||
        !expect(in, "Frame") || !expect(in, "Time:")) {
        return false;
    }
    word time = next_word(in);
    if (!parse_number(in, time, "a frame time", &frame_time)) {
        return false;
    }
    bool is_usable = frame_time > 0 && isfinite(1 / frame_time);
    in->motion->frames = (size_t)frames;
    in->motion->rate = is_usable ? rtk_bvh_rate(frame_time) : 0;
    return is_usable || frames <= 1 || fail_expecting(in, time, "a frame time above zero");
}

/* For each column, where its first value belongs, or NULL. */
static float **prepare_columns(const scanner *in, size_t channels) {
    const rtk_bvh_motion *motion = in->motion;
    float **columns = rtk_arena_allocate(in->context, in->arena, channels, sizeof *columns);
    bool is_long_enough = (double)motion->frames * (double)channels <= (double)(in->end - in->at);
    for (size_t i = 0; columns && is_long_enough && i < motion->dropped.count; i++) {
        rtk_bvh_positions *joint = &motion->dropped.items[i];
        joint->values = rtk_arena_allocate(in->context, in->arena, motion->frames + 1, 3 * sizeof(float));
        if (!joint->values) {
            return NULL;
        }
        for (size_t axis = 0; axis < 3; axis++) {
            if (joint->columns[axis] != SIZE_MAX) {
                columns[joint->columns[axis]] = joint->values + axis;
            }
        }
    }
    return columns;
}

static bool read_values(scanner *in, size_t channels, size_t frames) {
    float **columns = prepare_columns(in, channels);
    if (!columns) {
        return false;
    }
    size_t count = 0;
    for (word value = next_word(in); value.length; value = next_word(in), count++) {
        double number;
        if (in->at == in->end && count == channels * frames &&
            (*value.start == '\0' || *value.start == '\x1A')) {
            break; /* padding, or the end-of-file mark of DOS */
        }
        if (!parse_number(in, value, "a finite number", &number)) {
            return false;
        }
        if (in->motion->dropped.count && count < channels * frames && columns[count % channels]) {
            columns[count % channels][count / channels * 3] =
                fabs(number) <= FLT_MAX ? (float)number : INFINITY;
        }
    }
    if (count == channels * frames) {
        return true;
    }
    if (channels && frames && count > channels * frames && count % channels == 0) {
        rtk_warn(in->context,
                 "the motion: it holds %zu frames but states %zu, so the rest were dropped; correct its "
                 "Frames: line",
                 count / channels, frames);
        return true;
    }
    return rtk_fail(in->context, RTK_ERROR_MALFORMED,
                    "the motion: %zu frames of %zu channels need %zu values, but there are %zu; %s", frames,
                    channels, channels * frames, count,
                    count < channels * frames ? "the file may be truncated, so export or copy it again"
                                              : "correct its Frames: line, or export again");
}

bool rtk_bvh_prepare(rtk_context *context, rtk_arena *arena, char *text, size_t size,
                     rtk_bvh_motion *motion) {
    memset(text, ' ', rtk_byte_order_mark_size((const uint8_t *)text, size));
    *motion = (rtk_bvh_motion){0};
    scanner in = {context, arena, motion, text, text + size, 1};
    hierarchy found = {0};
    return read_hierarchy(&in, &found) && read_timing(&in, &found) &&
           read_values(&in, found.channels, motion->frames);
}

/* Assimp gives such a joint a single key at its offset, followed by its rotation on every frame. */
void rtk_bvh_restore_positions(const rtk_bvh_motion *motion, rtk_description *description) {
    const rtk_keyed_clip *clip = description->clips.count ? description->clips.items : NULL;
    for (size_t i = 0, next = 0; clip && i + 1 < clip->tracks.count && next < motion->dropped.count; i++) {
        rtk_keyed_track *track = &clip->tracks.items[i];
        const rtk_bvh_positions *joint = &motion->dropped.items[next];
        if (track->node != joint->node ||
            description->timelines.items[track[1].timeline].count != motion->frames) {
            continue;
        }
        for (size_t k = 0; k < motion->frames * 3; k++) {
            joint->values[k] = joint->columns[k % 3] == SIZE_MAX ? track->values[k % 3] : joint->values[k];
        }
        track->values = joint->values;
        track->timeline = track[1].timeline;
        next++;
    }
}
