#include "assimp/match.h"
#include "support/loading.h"

typedef struct row {
    const char *name;
    int32_t parent;
} row;

START_TEST(nodes_pair_by_place_then_name_then_order) {
    static const row own[] = {{"a", -1}, {"twin", 0}, {"twin", 0}, {"leaf", 2},
                              {"b", -1}, {"twin", 4}, {"twin", 4}};
    static const row assimps[] = {{"b", -1},   {"twin001", 0}, {"twin002", 0}, {"a", -1},   {"twin", 3},
                                  {"twin", 3}, {"leaf", 5},    {"extra", 5},   {"below", 7}};
    static const int32_t expected[] = {4, 5, 6, 0, 1, 2, 3, -1, -1};
    loading *it = begin_loading();
    rtk_description description = {.arena = &it->scene.arena};
    for (size_t i = 0; i < RTK_COUNT_OF(own); i++) {
        ck_assert(
            rtk_scene_add_node(&it->context, &it->scene, own[i].name, strlen(own[i].name), own[i].parent));
    }
    for (size_t i = 0; i < RTK_COUNT_OF(assimps); i++) {
        rtk_described_node node = {.name = assimps[i].name, .parent = assimps[i].parent};
        ck_assert(RTK_PUSH(&it->context, description.arena, &description.nodes, node));
    }
    int32_t *matches = rtk_match_nodes(&it->context, &description, &it->scene);
    for (size_t i = 0; i < RTK_COUNT_OF(expected); i++) {
        ck_assert_int_eq(matches[i], expected[i]);
    }
    rtk_release(&it->context, matches);
    end_loading(it);
}
END_TEST

TEST_SUITE("match", nodes_pair_by_place_then_name_then_order)
