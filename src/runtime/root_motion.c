/* Moves over the ground compose as complex numbers do. So any number of loops is a geometric series, whose
 * sum costs no more than one loop. */
#include "runtime/root_motion.h"

#include "runtime/floats.h"

#define ROOT_FULL_TURN 6.28318530717958647692

/* Turns by `turn` radians, then moves by (a, b). */
typedef struct ground_move {
    double a, b, turn;
} ground_move;

rtk_root_path rtk_root_path_in(const rtk_clip *clip, const rtk_section *section) {
    const uint8_t *head = section->body;
    rtk_root_path path = {.node = rtk_read_u32(head),
                          .scalars = {.ranges = head + RTK_ROOT_RANGES,
                                      .keys = head + RTK_ROOT_HEAD_BYTES,
                                      .size = section->size - RTK_ROOT_HEAD_BYTES,
                                      .count = RTK_PATH_SCALARS,
                                      .key_count = clip->internal.tracks.key_count,
                                      .profile = clip->info.profile == RTK_PROFILE_RAW
                                                     ? RTK_PROFILE_RAW
                                                     : RTK_PROFILE_RUNTIME}};
    memcpy(path.pivot, head + RTK_ROOT_PIVOT, sizeof path.pivot);
    memcpy(path.end, head + RTK_ROOT_END, sizeof path.end);
    return path;
}

const char *rtk_root_motion_read(rtk_clip *clip, const rtk_section *section) {
    if (section->size < RTK_ROOT_HEAD_BYTES) {
        return "root motion shorter than its head";
    }
    rtk_root_path path = rtk_root_path_in(clip, section);
    if (path.node >= clip->node_count ||
        !rtk_are_finite(section->body + RTK_ROOT_PIVOT, (RTK_ROOT_RANGES - RTK_ROOT_PIVOT) / sizeof(float))) {
        return "root motion with a bad node, pivot or end";
    }
    clip->info.has_root_motion = true;
    return rtk_scalars_check(&path.scalars);
}

uint32_t rtk_root_motion_node(const rtk_clip *clip) {
    rtk_section section;
    return rtk_clip_section(clip, RTK_TAG_ROOT_MOTION, &section) ? rtk_read_u32(section.body) : UINT32_MAX;
}

static void path_at_key(const rtk_clip *clip, const rtk_root_path *path, uint32_t key,
                        float point[RTK_PATH_SCALARS]) {
    if (key == 0) {
        memset(point, 0, sizeof path->end);
    } else if (key + 1 == path->scalars.key_count) {
        memcpy(point, path->end, sizeof path->end);
    } else {
        rtk_scalars_sample(clip, &path->scalars, (rtk_key_blend){key, 0}, NULL, point);
    }
}

void rtk_root_path_sample(const rtk_clip *clip, const rtk_root_path *path, rtk_key_blend at,
                          float point[RTK_PATH_SCALARS]) {
    if (at.key > 0 && at.key + 2 < path->scalars.key_count) {
        rtk_scalars_sample(clip, &path->scalars, at, NULL, point);
        return;
    }
    /* The ends are exact and the tracks are not, so a blend of the tracks alone would jump there. */
    path_at_key(clip, path, at.key, point);
    if (at.blend > 0) {
        float next[RTK_PATH_SCALARS];
        path_at_key(clip, path, at.key + 1, next);
        for (size_t i = 0; i < RTK_PATH_SCALARS; i++) {
            point[i] = rtk_saturate(point[i] + ((double)next[i] - point[i]) * at.blend);
        }
    }
}

static ground_move ground_move_of(const float point[RTK_PATH_SCALARS]) {
    return (ground_move){point[RTK_PATH_FIRST_AXIS], point[RTK_PATH_SECOND_AXIS], point[RTK_PATH_TURN]};
}

/* `next` is in the frame that `first` leads to. */
static ground_move chain_moves(ground_move first, ground_move next) {
    double cosine = cos(first.turn);
    double sine = sin(first.turn);
    return (ground_move){first.a + cosine * next.a - sine * next.b, first.b + sine * next.a + cosine * next.b,
                         first.turn + next.turn};
}

static ground_move reverse_move(ground_move move) {
    return chain_moves((ground_move){0, 0, -move.turn}, (ground_move){-move.a, -move.b, 0});
}

/* 1 + z + ... + z^(n - 1) is z^((n - 1) / 2) sin(n t / 2) / sin(t / 2), for z = e^(i t) and negative n too.
 */
static ground_move repeat_move(ground_move move, double times) {
    double half = remainder(move.turn, ROOT_FULL_TURN) / 2;
    double stretch = half == 0 ? times : sin(times * half) / sin(half);
    ground_move sum = chain_moves((ground_move){0, 0, (times - 1) * half},
                                  (ground_move){stretch * move.a, stretch * move.b, 0});
    sum.turn = times * move.turn;
    return sum;
}

/* The move from the start of the loop that `time` is in, whose number goes to `*loop`. */
static ground_move move_in_loop(const rtk_clip *clip, const rtk_root_path *path, double time, rtk_wrap wrap,
                                double *loop) {
    const rtk_clip_info *info = &clip->info;
    double within = rtk_time_in_clip(time, info->duration, wrap);
    bool has_loops = wrap == RTK_WRAP_LOOP && rtk_is_finite(time) && info->duration > 0;
    *loop = has_loops ? round((time - within) / info->duration) : 0;
    rtk_time_map map = rtk_clip_time_map(clip);
    float point[RTK_PATH_SCALARS];
    rtk_root_path_sample(clip, path, rtk_time_map_at(&map, within, info->duration, info->rate), point);
    return ground_move_of(point);
}

static ground_move move_between(const rtk_clip *clip, const rtk_root_path *path, double from, double to,
                                rtk_wrap wrap) {
    double first_loop;
    double last_loop;
    ground_move back = reverse_move(move_in_loop(clip, path, from, wrap, &first_loop));
    ground_move on = move_in_loop(clip, path, to, wrap, &last_loop);
    if (last_loop != first_loop) {
        on = chain_moves(repeat_move(ground_move_of(path->end), last_loop - first_loop), on);
    }
    const ground_move pivot = {path->pivot[0], path->pivot[1], 0};
    return chain_moves(chain_moves(pivot, chain_moves(back, on)), reverse_move(pivot));
}

void rtk_clip_root_motion(const rtk_clip *clip, double from, double to, rtk_wrap wrap,
                          rtk_transform *travel) {
    *travel = (rtk_transform){{0, 0, 0, 1}, {0, 0, 0}, {1, 1, 1}};
    rtk_section section;
    if (!rtk_clip_section(clip, RTK_TAG_ROOT_MOTION, &section)) {
        return;
    }
    rtk_root_path path = rtk_root_path_in(clip, &section);
    ground_move move = move_between(clip, &path, from, to, wrap);
    if (!rtk_is_finite(move.a + move.b + move.turn)) { /* more loops than a double can count */
        return;
    }
    uint32_t up = clip->internal.extras.of.up;
    travel->rotation[up] = (float)sin(move.turn / 2);
    travel->rotation[3] = (float)cos(move.turn / 2);
    travel->translation[(up + 1) % 3] = rtk_saturate(move.a);
    travel->translation[(up + 2) % 3] = rtk_saturate(move.b);
}
