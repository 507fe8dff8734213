#include "scene/warnings.h"
#include "support/suite.h"
#include "support/test_host.h"

/* Root 0 has the children 1 and 2, and root 3 has none. Each has a fault, and so has the file. */
static void say_faults(test_host *host, const bool *is_kept) {
    static const int32_t parents[] = {-1, 0, 0, -1};
    rtk_context context = test_host_context(host);
    rtk_scene scene = {0};
    for (int32_t node = 3; node >= 0; node--) {
        rtk_scene_warn(&context, &scene, node, "node %d is odd; mend it", (int)node);
    }
    rtk_scene_warn(&context, &scene, RTK_NO_NODE, "the file is odd");
    for (size_t node = 0; node < RTK_COUNT_OF(parents); node++) {
        ck_assert(rtk_scene_add_node(&context, &scene, "n", 1, parents[node]));
    }
    ck_assert_uint_eq(context.warning_count, 0);
    ck_assert(rtk_scene_say_warnings(&context, &scene, is_kept));
    ck_assert(rtk_scene_say_warnings(&context, &scene, NULL));
    ck_assert_uint_eq(context.warning_count, 2);
    assert_contains(host->warnings, "the file is odd");
    rtk_scene_release(&context, &scene);
}

START_TEST(a_kind_is_said_once_with_its_count) {
    test_host host = {0};
    say_faults(&host, NULL);
    assert_contains(host.warnings, "node 3 is odd (and 3 more like it); mend it");
}
END_TEST

START_TEST(only_kept_nodes_and_their_ancestors_count) {
    test_host host = {0};
    say_faults(&host, (bool[]){false, true, false, false});
    assert_contains(host.warnings, "node 1 is odd (and 1 more like it); mend it");
}
END_TEST

TEST_SUITE("warnings", a_kind_is_said_once_with_its_count, only_kept_nodes_and_their_ancestors_count)
