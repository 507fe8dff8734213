/* Each test file is a program of its own: it defines test_suite, and support/main.c runs it. */
#ifndef RTK_TESTS_SUPPORT_SUITE_H
#define RTK_TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <rotrack/import.h>

Suite *test_suite(void);

/* A suite of one case, with a time-out that only a hang reaches. */
Suite *suite_of(const char *name, const TTest *const *tests, size_t count);

/* Runs `test` once for each `_i` from `first` through `last`. */
void suite_add_loop(Suite *suite, const TTest *test, int first, int last);

#define TEST_SUITE(name, ...)                                                                                \
    Suite *test_suite(void) {                                                                                \
        const TTest *const tests[] = {__VA_ARGS__};                                                          \
        return suite_of(name, tests, sizeof tests / sizeof(const TTest *));                                  \
    }

#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

#endif
