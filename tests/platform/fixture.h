#ifndef RTK_TESTS_PLATFORM_FIXTURE_H
#define RTK_TESTS_PLATFORM_FIXTURE_H

#include "platform/file.h"
#include "platform/folder.h"
#include "support/program.h"

#include <stdio.h>

static inline rtk_error replace(const char *path, const void *data, size_t size) {
    rtk_context context;
    rtk_context_init(&context, NULL, NULL);
    bool ok = rtk_file_replace(&context, path, data, size);
    return ok == (context.error.status == RTK_OK) ? context.error
                                                  : (rtk_error){RTK_ERROR_ARGUMENT, "wrong result"};
}

static inline void expect_error(rtk_error error, const char *part) {
    assert_contains(error.message, part);
    ck_assert_int_eq(error.status, RTK_ERROR_IO);
}

/* Makes the folders too. */
static inline void must_write(const char *path, const char *text) {
    rtk_context context;
    rtk_context_init(&context, path, NULL);
    ck_assert_msg(rtk_folder_make_parents(&context, path) &&
                      rtk_file_replace(&context, path, text, strlen(text)),
                  "%s", context.error.message);
}

static inline void expect_contents(const char *path, const char *text) {
    rtk_context context;
    rtk_context_init(&context, path, NULL);
    rtk_buffer contents = {.context = &context};
    ck_assert_msg(rtk_file_read(&context, path, &contents), "%s", context.error.message);
    ck_assert_uint_eq(contents.size, strlen(text));
    ck_assert_mem_eq(contents.data, text, contents.size);
    rtk_buffer_release(&contents);
}

/* `names` each end with a slash. */
static inline void expect_listing(const char *folder, const char *names) {
    rtk_context context;
    rtk_context_init(&context, folder, NULL);
    rtk_arena arena = {0};
    rtk_name_list list = {0};
    ck_assert_msg(rtk_folder_list(&context, &arena, folder, &list), "%s", context.error.message);
    char joined[1024] = "";
    for (size_t i = 0; i < list.count; i++) {
        (void)snprintf(joined + strlen(joined), sizeof joined - strlen(joined), "%s/", list.items[i]);
    }
    ck_assert_str_eq(joined, names);
    rtk_arena_release(&context, &arena);
}

static inline void begin_with_old_file(void) {
    program_enter_scratch();
    program_expect(0, "chmod 755 . && mkdir out && printf old >out/file");
}

/* By another program's account. */
static inline void expect_only(const char *contents) {
    ck_assert_str_eq(program_expect(0, "ls -A out").out, "file\n");
    ck_assert_str_eq(program_expect(0, "cat out/file").out, contents);
}

#endif
