/* Every kernel that this processor can run gives the same bits: for a pose, for one node, and as release 1.0.
 */
#include "runtime/packed/kernels.h"
#include "runtime/packed/packed.h"
#include "runtime/random_tracks.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    MOST_NODES = 600,
    CASES = 120
};

typedef struct pose_arrays {
    float rotations[MOST_NODES][4], translations[MOST_NODES][3], scales[MOST_NODES][3];
} pose_arrays;

/* In a block of exactly their size, so that a sanitizer sees any read outside it. The caller frees `data`. */
static struct rtk_tracks open_case(uint32_t number) {
    static uint8_t bytes[MOST_NODES << 11];
    static float rest[MOST_NODES * 4 + 2];
    for (uint32_t i = 0; i < MOST_NODES * 4 + 2; i++) {
        rest[i] = (float)i;
    }
    struct rtk_tracks tracks = {.rest_rotations = (const uint8_t *)rest,
                                .rest_translations = (const uint8_t *)(rest + 1),
                                .rest_scales = (const uint8_t *)(rest + 2),
                                .node_count = number % 20 == 19 ? 5 * number + 4 : number + 1,
                                .key_count = 1 + number * 7 % 33,
                                .has_trs = true};
    tracks.size = forge_tracks(bytes, tracks.node_count, tracks.key_count, number);
    tracks.data = memcpy(malloc(tracks.size), bytes, tracks.size);
    ck_assert_pstr_eq(rtk_packed_open(&tracks), NULL);
    return tracks;
}

static float blend_at(const struct rtk_tracks *tracks, uint32_t key) {
    return key + 1 < tracks->key_count ? (float)((key + tracks->node_count) % 8) / 7.001F : 0;
}

/* Into zeroed arrays, so that a write past the last node shows. */
static const pose_arrays *sample(const struct rtk_tracks *tracks, uint32_t key, bool translations,
                                 bool scales) {
    static pose_arrays pose;
    memset(&pose, 0, sizeof pose);
    rtk_packed_sample(
        tracks, key, blend_at(tracks, key),
        &(rtk_pose){pose.rotations, translations ? pose.translations : NULL, scales ? pose.scales : NULL});
    return &pose;
}

static bool have_same_bytes(const void *a, const void *b, size_t size) {
    return memcmp(a, b, size) == 0;
}

/* FNV-1a. */
static uint32_t extend_hash(uint32_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const uint8_t *)data)[i]) * 16777619U;
    }
    return hash;
}

/* The number comes from release 1.0's scalar sampler on x86-64. It holds other processors to the same bits.
 */
START_TEST(the_poses_are_those_of_the_first_release) {
    uint32_t hash = 2166136261U;
    for (uint32_t number = 0; number < CASES; number++) {
        struct rtk_tracks tracks = open_case(number);
        for (uint32_t key = 0; key < tracks.key_count; key++) {
            const pose_arrays *pose = sample(&tracks, key, true, true);
            hash = extend_hash(hash, pose->rotations, tracks.node_count * sizeof(float[4]));
            hash = extend_hash(hash, pose->translations, tracks.node_count * sizeof(float[3]));
            hash = extend_hash(hash, pose->scales, tracks.node_count * sizeof(float[3]));
        }
        free((void *)tracks.data);
    }
    ck_assert_uint_eq(hash, 3044649415U);
}
END_TEST

START_TEST(all_kernels_agree_on_poses_and_nodes) {
    static pose_arrays by_node;
    for (uint32_t number = 0; number < CASES; number++) {
        struct rtk_tracks best = open_case(number);
        memset(&by_node, 0, sizeof by_node);
        uint32_t kernels = best.kernel + 1U;
        for (uint32_t i = 0; i < best.key_count * kernels; i++) {
            struct rtk_tracks tracks = best;
            tracks.kernel = (uint8_t)(i % kernels);
            uint32_t key = i / kernels;
            for (uint32_t node = 0; node < tracks.node_count; node++) {
                rtk_transform one;
                rtk_packed_sample_node(&tracks, node, key, blend_at(&tracks, key), &one);
                memcpy(by_node.rotations[node], one.rotation, sizeof one.rotation);
                memcpy(by_node.translations[node], one.translation, sizeof one.translation);
                memcpy(by_node.scales[node], one.scale, sizeof one.scale);
            }
            ck_assert_msg(have_same_bytes(&by_node, sample(&best, key, true, true), sizeof by_node),
                          "kernel %d's nodes differ in case %u, key %u", tracks.kernel, number, key);
            ck_assert_msg(have_same_bytes(&by_node, sample(&tracks, key, true, true), sizeof by_node),
                          "kernel %d's pose differs in case %u, key %u", tracks.kernel, number, key);
        }
        free((void *)best.data);
    }
}
END_TEST

START_TEST(a_pose_may_leave_out_either_vector) {
    static pose_arrays wanted;
    for (uint32_t i = 0; i < CASES; i++) {
        struct rtk_tracks tracks = open_case(i);
        tracks.kernel = (uint8_t)(i % (tracks.kernel + 1U));
        bool translations = i / 3 % 3 == 1;
        bool scales = i / 3 % 3 == 2;
        wanted = *sample(&tracks, 0, true, true);
        memset(wanted.translations, 0, translations ? 0 : sizeof wanted.translations);
        memset(wanted.scales, 0, scales ? 0 : sizeof wanted.scales);
        ck_assert(have_same_bytes(&wanted, sample(&tracks, 0, translations, scales), sizeof wanted));
        free((void *)tracks.data);
    }
}
END_TEST

START_TEST(the_widest_kernel_that_the_build_allows_is_chosen) {
    int wanted = RTK_KERNEL_PORTABLE;
#if defined(RTK_SIMD_NONE)
#elif defined(__aarch64__) || defined(__wasm_simd128__)
    wanted = RTK_KERNEL_128;
#elif defined(__x86_64__) && defined(RTK_SIMD_SSE4_AT_MOST)
    wanted = __builtin_cpu_supports("sse4.1") != 0;
#elif defined(__x86_64__)
    wanted = __builtin_cpu_supports("avx2") ? RTK_KERNEL_256 : __builtin_cpu_supports("sse4.1") != 0;
#endif
    struct rtk_tracks tracks = open_case(0);
    ck_assert_int_eq(tracks.kernel, wanted);
    free((void *)tracks.data);
}
END_TEST

TEST_SUITE("kernels", the_poses_are_those_of_the_first_release, all_kernels_agree_on_poses_and_nodes,
           a_pose_may_leave_out_either_vector, the_widest_kernel_that_the_build_allows_is_chosen)
