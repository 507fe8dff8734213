/* Whole .rtk files of any profile. The size and the checksum are made right first, as a forger would. */
#include "runtime/additive.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_CLIPS = 4,
    MOST_NODES_ALONE = 16,
    MOMENTS = 7
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static void require_sound(const float rotation[4], const float translation[3], const float scale[3]) {
    float norm = 0;
    for (int i = 0; i < 4; i++) {
        norm += rotation[i] * rotation[i];
        require(i == 3 || (isfinite(translation[i]) && isfinite(scale[i])));
    }
    require(fabsf(norm - 1) < 1e-3F);
}

static void sample_extras_at(const rtk_clip *clip, double time, rtk_wrap wrap) {
    rtk_transform travel;
    rtk_clip_root_motion(clip, -1e3 * time, time, wrap, &travel);
    require_sound(travel.rotation, travel.translation, travel.scale);
    float *floats = malloc(clip->info.float_count * sizeof *floats + !clip->info.float_count);
    if (!floats) {
        abort();
    }
    rtk_clip_sample_floats(clip, time, wrap, floats);
    for (uint32_t i = 0; i < clip->info.float_count; i++) {
        require(isfinite(floats[i]));
    }
    free(floats);
}

static void sample_at(const rtk_clip *clip, double time, rtk_wrap wrap, const rtk_pose *pose) {
    sample_extras_at(clip, time, wrap);
    rtk_clip_sample(clip, time, wrap, pose);
    for (uint32_t node = 0; node < clip->node_count; node++) {
        require_sound(pose->rotations[node], pose->translations[node], pose->scales[node]);
        rtk_transform alone;
        if (node % (clip->node_count / MOST_NODES_ALONE + 1) == 0) {
            require(rtk_clip_sample_node(clip, node, time, wrap, &alone));
            for (int i = 0; i < 4; i++) {
                require(alone.rotation[i] == pose->rotations[node][i]);
                require(i == 3 || (alone.translation[i] == pose->translations[node][i] &&
                                   alone.scale[i] == pose->scales[node][i]));
            }
        }
    }
}

static void exercise_clip(const rtk_file *file, uint32_t index, const rtk_pose *pose) {
    rtk_clip_info info;
    require(rtk_clip_describe(file, index, &info) && rtk_clip_find(file, info.name) >= 0);
    require(info.unpack_size / 20000 <= info.bytes);
    uint8_t *buffer = info.unpack_size ? malloc(info.unpack_size) : NULL;
    rtk_clip clip;
    if (rtk_clip_open(&clip, file, index, buffer, info.unpack_size, NULL) == RTK_OK) {
        for (int i = 0; i <= MOMENTS; i++) {
            sample_at(&clip, info.duration / MOMENTS * i, RTK_WRAP_CLAMP, pose);
            sample_at(&clip, rtk_clip_step_time(&clip, (uint32_t)i) - 1e-3, RTK_WRAP_LOOP, pose);
        }
        sample_at(&clip, NAN, RTK_WRAP_LOOP, pose);
        rtk_clip_sample_frame(&clip, info.frame_count / 2, pose);
        rtk_pose_to_world(file, pose);
        const char *reference = rtk_additive_reference_name(&clip);
        require(info.additive ? strlen(reference) < info.bytes : !reference);
    }
    free(buffer);
}

static void exercise_file(const rtk_file *file) {
    const rtk_pose pose = {malloc(file->node_count * sizeof(float[4])),
                           malloc(file->node_count * sizeof(float[3])),
                           malloc(file->node_count * sizeof(float[3]))};
    require(pose.rotations && pose.translations && pose.scales);
    rtk_pose_rest(file, &pose);
    require(rtk_node_find(file, rtk_node_name(file, file->node_count - 1)) >= 0);
    require(!rtk_float_count(file) ||
            rtk_float_find(file, rtk_float_name(file, rtk_float_count(file) - 1)) >= 0);
    for (uint32_t index = 0; index < file->clip_count && index < MOST_CLIPS; index++) {
        exercise_clip(file, index, &pose);
    }
    free(pose.rotations);
    free(pose.translations);
    free(pose.scales);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *forged = malloc(size + (size == 0));
    require(forged != NULL);
    memcpy(forged, data, size);
    if (size >= RTK_HEADER_BYTES) {
        uint64_t file_size = size;
        memcpy(forged + RTK_HEADER_FILE_SIZE, &file_size, sizeof file_size);
        uint32_t checksum = rtk_file_checksum(forged, size);
        memcpy(forged + RTK_HEADER_CHECKSUM, &checksum, sizeof checksum);
    }
    rtk_file file;
    if (rtk_file_open(&file, forged, size, NULL) == RTK_OK) {
        exercise_file(&file);
    }
    free(forged);
    return 0;
}
