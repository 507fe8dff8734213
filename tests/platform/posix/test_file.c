#include "platform/fixture.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NOBODY = 65534,
    LARGE_SIZE = 1 << 20
};

static const uint8_t large[LARGE_SIZE];

/* Root is bound by no permission, and a fault could let it replace a device. */
static rtk_error replace_as_user(const char *path) {
    bool is_root = geteuid() == 0;
    ck_assert(!is_root || seteuid(NOBODY) == 0);
    rtk_error error = replace(path, "new", 3);
    ck_assert(!is_root || seteuid(0) == 0);
    return error;
}

START_TEST(permissions_are_kept_and_a_new_file_obeys_the_umask) {
    begin_with_old_file();
    ck_assert_int_eq(chmod("out/file", 0604), 0);
    umask(027);
    ck_assert_int_eq(replace("out/file", "new", 3).status, RTK_OK);
    ck_assert_int_eq(replace("fresh", "", 0).status, RTK_OK);
    expect_only("new");
    ck_assert_str_eq(program_expect(0, "stat -c %%a out/file fresh").out, "604\n640\n");
}
END_TEST

START_TEST(links_are_followed_and_stay_links) {
    begin_with_old_file();
    program_expect(0, "mkdir links && ln -s ../out/file links/a && ln -s a links/b && ln -s later links/c && "
                      "ln -s d links/d");
    ck_assert_int_eq(replace("links/b", "new", 3).status, RTK_OK);
    ck_assert_int_eq(replace("links/c", "new", 3).status, RTK_OK);
    expect_error(replace("links/d", "new", 3), "circle");
    expect_only("new");
    program_expect(0, "test -L links/b && test -L links/c && cmp links/later out/file");
    ck_assert(rtk_file_is_same("links/b", "out/../out/file"));
    ck_assert(!rtk_file_is_same("links/c", "out/file") && !rtk_file_is_same("absent", "absent"));
}
END_TEST

START_TEST(a_write_that_runs_out_of_room_leaves_the_old_file) {
    begin_with_old_file();
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
    rtk_error error = replace("out/file", large, sizeof large);
    setrlimit(RLIMIT_FSIZE, &before);
    expect_error(error, "too large");
    expect_only("old");
}
END_TEST

START_TEST(an_unwritable_place_leaves_the_old_file) {
    begin_with_old_file();
    program_expect(0, "chmod 666 out/file && chmod 555 out");
    expect_error(replace_as_user("out/file"), "permission denied");
    program_expect(0, "chmod 777 out && chmod 444 out/file");
    expect_error(replace_as_user("out/file"), "read-only");
    expect_only("old");
}
END_TEST

START_TEST(a_kill_leaves_the_old_file_or_the_new) {
    begin_with_old_file();
    for (useconds_t delay = 0; delay < 5000; delay += 500) {
        pid_t writer = fork();
        ck_assert_int_ge(writer, 0);
        if (!writer) {
            while (replace("out/file", large, sizeof large).status == RTK_OK) {
            }
            _exit(EXIT_FAILURE);
        }
        usleep(delay);
        kill(writer, SIGKILL);
        int status = 0;
        ck_assert(waitpid(writer, &status, 0) == writer && WIFSIGNALED(status));
        size_t size = 0;
        ck_assert(rtk_file_size("out/file", &size) && (size == 3 || size == sizeof large));
    }
}
END_TEST

START_TEST(a_device_is_written_to_and_not_replaced) {
    ck_assert_int_eq(replace_as_user("/dev/null").status, RTK_OK);
    ck_assert(!rtk_file_is_regular("/dev/null"));
    expect_error(replace_as_user("/dev/full"), "no space left");
}
END_TEST

START_TEST(a_pipe_is_written_to_and_its_closing_is_only_an_error) {
    program_enter_scratch();
    signal(SIGPIPE, SIG_DFL);
    program_expect(0, "mkfifo whole cut; cat whole >/dev/null 2>&1 & head -c 1 cut >/dev/null 2>&1 &");
    ck_assert_int_eq(replace("whole", large, sizeof large).status, RTK_OK);
    expect_error(replace("cut", large, sizeof large), "closed the pipe");
    program_expect(0, "test -p whole && test -p cut");
}
END_TEST

START_TEST(reading_takes_a_pipe_within_the_limit_and_no_device) {
    program_enter_scratch();
    rtk_context context;
    rtk_context_init(&context, NULL, &(rtk_context_settings){.limits.file_bytes = 300000});
    rtk_buffer contents = {.context = &context};
    program_expect(0, "mkfifo short endless; (exec head -c 200000 /dev/zero >short) >/dev/null 2>&1 & (exec "
                      "yes >endless) >/dev/null 2>&1 &");
    ck_assert(rtk_file_read(&context, "short", &contents));
    ck_assert_uint_eq(contents.size, 200000);
    ck_assert(!rtk_file_read(&context, "endless", &contents));
    ck_assert_int_eq(context.error.status, RTK_ERROR_LIMIT);
    context.error = (rtk_error){0};
    ck_assert(!rtk_file_read(&context, "/dev/zero", &contents));
    expect_error(context.error, "it is a device");
    rtk_buffer_release(&contents);
}
END_TEST

TEST_SUITE("POSIX files", permissions_are_kept_and_a_new_file_obeys_the_umask,
           links_are_followed_and_stay_links, a_write_that_runs_out_of_room_leaves_the_old_file,
           an_unwritable_place_leaves_the_old_file, a_kill_leaves_the_old_file_or_the_new,
           a_device_is_written_to_and_not_replaced, a_pipe_is_written_to_and_its_closing_is_only_an_error,
           reading_takes_a_pipe_within_the_limit_and_no_device)
