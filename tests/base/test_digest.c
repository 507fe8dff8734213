#include "base/digest.h"
#include "support/suite.h"
#include "support/test_host.h"

#include <stdio.h>
#include <string.h>

static test_host digested(const char *const *messages, size_t count) {
    test_host host = {0};
    rtk_host callbacks = test_host_callbacks(&host);
    rtk_digest digest = {0};
    for (size_t i = 0; i < count; i++) {
        rtk_digest_add(&digest, &callbacks, RTK_SEVERITY_WARNING, messages[i]);
    }
    rtk_digest_tell(&digest, &callbacks);
    return host;
}

START_TEST(names_numbers_and_files_make_no_new_kind) {
    const char *messages[] = {"a.fbx: clip 'walk', node 'hip' at 1.5 s: pops; mend it",
                              "a.fbx: node 'hip': has a constraint",
                              "a.fbx: clip 'Bob's run', node 'toe' and 3 more at -2e-05 s: pops; mend it",
                              "b.fbx: clip '', node 'a, b' at 10 s: pops (and 4 more like it); mend it",
                              "b.fbx: node 'hip': has a constraint's target"};
    test_host host = digested(messages, RTK_COUNT_OF(messages));
    ck_assert_str_eq(
        host.warnings,
        "a.fbx: clip 'walk', node 'hip' at 1.5 s: pops (and 6 more like it, over 2 files); mend it\n"
        "a.fbx: node 'hip': has a constraint\n"
        "b.fbx: node 'hip': has a constraint's target\n");
    host = digested(messages + 3, 1);
    ck_assert_str_eq(host.warnings,
                     "b.fbx: clip '', node 'a, b' at 10 s: pops (and 4 more like it); mend it\n");
}
END_TEST

START_TEST(no_kind_is_lost_when_there_are_many) {
    char texts[RTK_MOST_MESSAGE_KINDS + 3][16];
    const char *messages[RTK_COUNT_OF(texts)];
    for (size_t i = 0; i < RTK_COUNT_OF(texts); i++) {
        snprintf(texts[i], sizeof texts[i], "f: kind%zu.", i);
        messages[i] = texts[i];
    }
    test_host host = digested(messages, RTK_COUNT_OF(messages));
    for (size_t i = 0; i < RTK_COUNT_OF(texts); i++) {
        assert_contains(host.warnings, texts[i]);
    }
}
END_TEST

TEST_SUITE("digest", names_numbers_and_files_make_no_new_kind, no_kind_is_lost_when_there_are_many)
