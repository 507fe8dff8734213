/* The few functions behind check.h that the suites reach, for systems for which Debian has no Check library.
 * All tests run in one process, which ends at the first failure. CK_FIRST_RUN=N passes over the runs before
 * it. */
#include <check.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_TESTS = 256
};

/* One program has one suite, so suites, cases and runners are all this list. */
static struct {
    struct {
        const TTest *test;
        int first, end;
    } items[MOST_TESTS];
    int count, runs, round;
    const char *name;
} tests;

Suite *suite_create(const char *name) {
    printf("Running suite: %s\n", name);
    return NULL;
}

TCase *tcase_create(const char *name) {
    (void)name;
    return NULL;
}

SRunner *srunner_create(Suite *s) {
    (void)s;
    return NULL;
}

void suite_add_tcase(Suite *s, TCase *tc) {
    (void)s, (void)tc;
}

/* ctest keeps the time. */
void tcase_set_timeout(TCase *tc, double timeout) {
    (void)tc, (void)timeout;
}

void srunner_free(SRunner *sr) {
    (void)sr;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): Check chose the names */
void _tcase_add_test(TCase *tc, const TTest *ttest, int _signal, int allowed_exit_value, int start, int end) {
    (void)tc;
    ck_assert_msg(tests.count < MOST_TESTS && !_signal && !allowed_exit_value, "cannot run %s", ttest->name);
    tests.items[tests.count].test = ttest;
    tests.items[tests.count].first = start;
    tests.items[tests.count++].end = end;
}

void _mark_point(const char *file, int line) {
    (void)file, (void)line;
}

void _ck_assert_failed(const char *file, int line, const char *expr, const char *msg, ...) {
    printf("%s:%d: run %d, %s:%d: ", file, line, tests.runs, tests.name ? tests.name : "setup", tests.round);
    va_list arguments;
    va_start(arguments, msg);
    int (*const print)(const char *, va_list) = vprintf; /* the format is no literal */
    msg ? print(msg, arguments) : fputs(expr, stdout);
    va_end(arguments);
    puts("");
    exit(EXIT_FAILURE); /* NOLINT(concurrency-mt-unsafe): the test is lost anyway */
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

void srunner_run_all(SRunner *sr, enum print_output print_mode) {
    (void)sr, (void)print_mode;
    const char *first_run = getenv("CK_FIRST_RUN"); /* NOLINT(concurrency-mt-unsafe): no test has begun */
    long passed_over = first_run ? strtol(first_run, NULL, 10) : 0;
    int passed = 0;
    for (int i = 0; i < tests.count; i++) {
        tests.name = tests.items[i].test->name;
        for (tests.round = tests.items[i].first; tests.round < tests.items[i].end;
             tests.round++, tests.runs++) {
            if (tests.runs >= passed_over) {
                tests.items[i].test->fn(tests.round);
                passed++;
            }
        }
    }
    printf("%d passed, 0 failed\n", passed);
}

/* A failure never gets here, but an empty suite does. */
int srunner_ntests_failed(SRunner *sr) {
    (void)sr;
    return tests.runs == 0;
}
