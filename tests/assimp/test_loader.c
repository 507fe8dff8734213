/* Loader programs that misbehave, and hosts that make life hard for a child process. */
#include "support/loading.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define ARM DATA "samplers.gltf"
#define CHARACTER SAMPLES "character.fbx"
#define CRASH "ulimit -c 0; kill -s SEGV $$"
#define HANG "exec sleep 600"

static loading *with_stand_in(const char *script) {
    program_expect(0, "rm -f stand-in; cat >stand-in <<'END'\n#!/bin/sh\n%s\nEND\nchmod +x stand-in", script);
    loading *it = begin_loading();
    it->options.loader_path = "./stand-in";
    it->options.wants_skins = true; /* or else FBX and COLLADA need no loader */
    return it;
}

static void expect_no_child(void) {
    ck_assert_int_eq(waitpid(-1, NULL, WNOHANG), -1);
    ck_assert_int_eq(errno, ECHILD);
}

static int open_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < 256; descriptor++) {
        count += fcntl(descriptor, F_GETFD) >= 0;
    }
    return count;
}

static const char *const MISBEHAVIOURS[][2] = {
    {CRASH, " crashed"},
    {"ulimit -c 0; kill -s ABRT $$", " aborted"},
    {"exit 0", "ended without an answer"},
    {"exec yes nonsense", "makes no sense"},
    {"printf 'RTKL\\0\\0\\0\\0\\10\\0\\0\\0\\0\\0\\0\\0nonsense'", "makes no sense"},
    {"printf 'RTKL\\0\\0\\0\\0\\77\\0\\0\\0\\0\\0\\0\\0short'", "ended without an answer"},
    {"printf 'RTKL\\14\\0\\0\\0\\0\\0\\0\\0\\0\\0\\0\\0'", "makes no sense"}};

START_TEST(a_misbehaving_loader_is_an_error_or_with_a_curve_reader_a_warning) {
    program_enter_scratch();
    int descriptors = open_descriptors();
    loading *sound = expect_clean(load_path(begin_loading(), CHARACTER));
    size_t last = sound->scene.nodes.count - 1;
    rtk_dvec3 origin = world_at(sound, 0, 0.3, last).origin;
    for (size_t i = 0; i < RTK_COUNT_OF(MISBEHAVIOURS); i++) {
        expect_failure(load_path(with_stand_in(MISBEHAVIOURS[i][0]), ARM), RTK_ERROR_LOADER,
                       MISBEHAVIOURS[i][1]);
        loading *it =
            expect_warning(load_path(with_stand_in(MISBEHAVIOURS[i][0]), CHARACTER), MISBEHAVIOURS[i][1]);
        ck_assert_uint_eq(it->scene.nodes.count, sound->scene.nodes.count);
        expect_vector(world_at(it, 0, 0.3, last).origin, origin.x, origin.y, origin.z);
        end_loading(it);
    }
    end_loading(sound);
    expect_no_child();
    ck_assert_int_eq(open_descriptors(), descriptors);
}
END_TEST

START_TEST(curves_alone_start_no_loader) {
    program_enter_scratch();
    loading *it = with_stand_in(": >started");
    it->options.wants_skins = false;
    end_loading(expect_clean(load_path(it, CHARACTER)));
    ck_assert_int_ne(access("started", F_OK), 0);
}
END_TEST

/* Far more than a socket holds. */
static loading *load_large_text(loading *it) {
    char *text = NULL;
    ck_assert_int_gt(asprintf(&text, "glTF%*s", 8 << 20, ""), 0);
    load_text(it, text);
    free(text);
    return it;
}

START_TEST(a_hang_ends_at_the_time_limit_whether_sending_or_receiving) {
    program_enter_scratch();
    loading *it = with_stand_in(HANG);
    it->context.limits.loader_seconds = 0.05;
    expect_failure(load_path(it, ARM), RTK_ERROR_LOADER, "--loader-timeout");
    it = with_stand_in(HANG);
    it->context.limits.loader_seconds = 0.05;
    expect_failure(load_large_text(it), RTK_ERROR_LOADER, "--loader-timeout");
    expect_no_child();
}
END_TEST

START_TEST(a_loader_that_stops_reading_raises_no_signal) {
    program_enter_scratch();
    signal(SIGPIPE, SIG_DFL);
    expect_failure(load_large_text(with_stand_in("exit 0")), RTK_ERROR_LOADER, "without an answer");
}
END_TEST

static bool go_on_until_marked(void *user, double fraction) {
    (void)user;
    (void)fraction;
    return access("started", F_OK) != 0;
}

START_TEST(cancelling_ends_the_wait_and_is_no_mere_warning) {
    static const char *const sources[] = {ARM, CHARACTER};
    program_enter_scratch();
    for (size_t i = 0; i < RTK_COUNT_OF(sources); i++) {
        unlink("started");
        loading *it = with_stand_in("sleep 0.1; : >started; " HANG);
        it->context.host.progress = go_on_until_marked;
        expect_failure(load_path(it, sources[i]), RTK_ERROR_CANCELLED, "cancelled");
        expect_no_child();
    }
}
END_TEST

START_TEST(a_host_may_ignore_sigchld) {
    program_enter_scratch();
    loading *crashing = with_stand_in(CRASH);
    void (*before)(int) = signal(SIGCHLD, SIG_IGN);
    end_loading(expect_clean(load_path(begin_loading(), ARM)));
    expect_failure(load_path(crashing, ARM), RTK_ERROR_LOADER, "without an answer");
    signal(SIGCHLD, before);
}
END_TEST

START_TEST(a_host_may_have_closed_its_standard_streams) {
    loading *it = begin_loading();
    int saved[3];
    for (int i = 0; i < 3; i++) {
        saved[i] = fcntl(i, F_DUPFD_CLOEXEC, 3);
        close(i);
    }
    rtk_load_scene(&it->context, &(rtk_source){.path = ARM}, &it->options, &it->scene);
    for (int i = 0; i < 3; i++) {
        dup2(saved[i], i);
    }
    ck_assert_uint_eq(expect_clean(it)->scene.clips.count, 1);
    end_loading(it);
}
END_TEST

START_TEST(the_loader_prints_nothing_and_inherits_no_descriptor) {
    program_enter_scratch();
    loading *it = with_stand_in("echo noise >&2; echo leak >&9");
    int saved = dup(STDERR_FILENO);
    int log = open("log", O_WRONLY | O_CREAT, 0600);
    ck_assert(dup2(log, 9) == 9 && dup2(log, STDERR_FILENO) == STDERR_FILENO);
    rtk_load_scene(&it->context, &(rtk_source){.path = ARM}, &it->options, &it->scene);
    dup2(saved, STDERR_FILENO);
    ck_assert_int_eq(lseek(log, 0, SEEK_END), 0);
    expect_failure(it, RTK_ERROR_LOADER, "without an answer");
}
END_TEST

static void *load_repeatedly(void *loader_path) {
    size_t right = 0;
    for (int i = 0; i < 4; i++) {
        test_host host = {0};
        rtk_context context = test_host_context(&host);
        rtk_scene scene = {0};
        bool ok = rtk_load_scene(&context, &(rtk_source){.path = i % 2 ? ARM : CHARACTER},
                                 &(rtk_load_options){.loader_path = loader_path}, &scene);
        right += loader_path ? ok == !(i % 2) : ok && !context.warning_count;
        rtk_scene_release(&context, &scene);
    }
    return right == 4 ? (void *)ARM : NULL;
}

START_TEST(imports_on_many_threads_keep_their_crashes_apart) {
    program_enter_scratch();
    end_loading(with_stand_in(CRASH));
    int descriptors = open_descriptors();
    pthread_t threads[6];
    for (size_t i = 0; i < RTK_COUNT_OF(threads); i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, load_repeatedly, i % 2 ? "./stand-in" : NULL), 0);
    }
    for (size_t i = 0; i < RTK_COUNT_OF(threads); i++) {
        void *verdict;
        pthread_join(threads[i], &verdict);
        ck_assert_ptr_nonnull(verdict);
    }
    expect_no_child();
    ck_assert_int_eq(open_descriptors(), descriptors);
}
END_TEST

START_TEST(the_option_wins_over_the_environment_and_that_over_the_search) {
    setenv("ROTRACK_LOADER", "no-such-loader", 1); /* NOLINT(concurrency-mt-unsafe): one thread */
    expect_failure(load_path(begin_loading(), ARM), RTK_ERROR_LOADER, "'no-such-loader': no such file");
    loading *it = begin_loading();
    it->options.loader_path = BUILD_DIR "/rotrack-assimp";
    end_loading(expect_clean(load_path(it, ARM)));
    unsetenv("ROTRACK_LOADER"); /* NOLINT(concurrency-mt-unsafe): one thread */
}
END_TEST

START_TEST(a_node_that_only_assimp_has_is_named) {
    program_enter_scratch();
    /* The loader is asked about one file, and its answer is replayed for the same file less a node. */
    program_expect(0, "sed '/id=\"body\"/d' '" DATA "skinned.dae' >fewer.dae");
    loading *it = with_stand_in("'" BUILD_DIR "/rotrack-assimp' \"$1\" >answer; cat answer");
    end_loading(expect_clean(load_path(it, DATA "skinned.dae")));
    end_loading(expect_warning(load_path(with_stand_in("cat answer"), "fewer.dae"),
                               "node 'body' (1 in all) is in Assimp's scene"));
}
END_TEST

TEST_SUITE("loader", curves_alone_start_no_loader,
           a_misbehaving_loader_is_an_error_or_with_a_curve_reader_a_warning,
           a_hang_ends_at_the_time_limit_whether_sending_or_receiving,
           a_loader_that_stops_reading_raises_no_signal, cancelling_ends_the_wait_and_is_no_mere_warning,
           a_host_may_ignore_sigchld, a_host_may_have_closed_its_standard_streams,
           the_loader_prints_nothing_and_inherits_no_descriptor,
           imports_on_many_threads_keep_their_crashes_apart,
           the_option_wins_over_the_environment_and_that_over_the_search,
           a_node_that_only_assimp_has_is_named)
