#include "platform/child.h"
#include "support/suite.h"

#include <stdbool.h>
#include <sys/mman.h>
#include <sys/resource.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define IS_SANITIZED true
#endif
#endif
#if !defined(IS_SANITIZED) && (defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__))
#define IS_SANITIZED true
#elif !defined(IS_SANITIZED)
#define IS_SANITIZED false
#endif

static bool can_map(size_t size) {
    void *block = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block != MAP_FAILED && munmap(block, size) == 0;
}

START_TEST(the_memory_cap_holds_can_rise_and_spares_a_sanitizer) {
    struct rlimit before;
    getrlimit(RLIMIT_AS, &before);
    rtk_child_limit_memory(200e6);
    ck_assert_int_eq(can_map(300000000), IS_SANITIZED);
    rtk_child_limit_memory(600e6);
    ck_assert(can_map(300000000));
    setrlimit(RLIMIT_AS, &before);
}
END_TEST

TEST_SUITE("child", the_memory_cap_holds_can_rise_and_spares_a_sanitizer)
