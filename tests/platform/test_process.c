#include "platform/file.h"
#include "platform/process.h"
#include "platform/system_error.h"
#include "sleep.h"
#include "support/program.h"

#include <stdlib.h>

enum {
    LARGE_SIZE = 3 << 20, /* far more than a channel holds */
    PATIENT_SECONDS = 120
};

static uint8_t sent[LARGE_SIZE], received[LARGE_SIZE];

typedef struct conversation {
    rtk_context context;
    rtk_process process;
} conversation;

static conversation start(const char *mode, double seconds) {
    conversation talk;
    rtk_context_init(&talk.context, NULL, NULL);
    ck_assert_int_eq(rtk_process_start(&talk.process, STAND_IN, mode, seconds), 0);
    return talk;
}

static rtk_transfer send_bytes(conversation *talk, const void *data, size_t size) {
    return rtk_process_send(&talk->context, &talk->process, data, size);
}

static rtk_transfer receive_bytes(conversation *talk, void *data, size_t size) {
    return rtk_process_receive(&talk->context, &talk->process, data, size);
}

START_TEST(every_byte_goes_there_and_back_and_printing_stays_out) {
    for (uint32_t i = 0; i < LARGE_SIZE; i++) {
        sent[i] = (uint8_t)(i ^ i >> 8 ^ i >> 16);
    }
    conversation talk = start("echo", PATIENT_SECONDS);
    ck_assert_int_eq(send_bytes(&talk, &(uint32_t){LARGE_SIZE}, sizeof(uint32_t)), RTK_TRANSFER_DONE);
    ck_assert_int_eq(send_bytes(&talk, sent, LARGE_SIZE), RTK_TRANSFER_DONE);
    ck_assert_int_eq(receive_bytes(&talk, received, LARGE_SIZE), RTK_TRANSFER_DONE);
    ck_assert(memcmp(sent, received, LARGE_SIZE) == 0);
    ck_assert_int_eq(receive_bytes(&talk, received, 1), RTK_TRANSFER_CUT_OFF);
    rtk_process_stop(&talk.process);
}
END_TEST

START_TEST(each_ending_is_told_apart) {
    static const char *const endings[][2] = {
        {"crash", "crashed"}, {"abort", "aborted"}, {"quit", "ended without an answer"}};
    for (size_t i = 0; i < RTK_COUNT_OF(endings); i++) {
        conversation talk = start(endings[i][0], PATIENT_SECONDS);
        ck_assert_int_eq(send_bytes(&talk, sent, LARGE_SIZE), RTK_TRANSFER_CUT_OFF);
        ck_assert_int_eq(receive_bytes(&talk, received, 1), RTK_TRANSFER_CUT_OFF);
        rtk_process_stop(&talk.process);
        rtk_process_stop(&talk.process);
        ck_assert_str_eq(rtk_process_ending(&talk.process), endings[i][1]);
    }
}
END_TEST

START_TEST(a_hang_ends_at_the_time_limit_whether_sending_or_receiving) {
    for (int sends = 0; sends < 2; sends++) {
        conversation talk = start("hang", 0.1);
        ck_assert_int_eq(sends ? send_bytes(&talk, sent, LARGE_SIZE) : receive_bytes(&talk, received, 1),
                         RTK_TRANSFER_TIMED_OUT);
        rtk_process_stop(&talk.process);
        ck_assert_str_eq(rtk_process_ending(&talk.process), "was killed");
    }
}
END_TEST

static bool cancel_at_third_call(void *calls, double fraction) {
    (void)fraction;
    return ++*(int *)calls < 3;
}

START_TEST(the_host_can_cancel_a_wait) {
    int calls = 0;
    conversation talk = start("hang", PATIENT_SECONDS);
    talk.context.host = (rtk_host){.user = &calls, .progress = cancel_at_third_call};
    ck_assert_int_eq(receive_bytes(&talk, received, 1), RTK_TRANSFER_CANCELLED);
    ck_assert_int_eq(talk.context.error.status, RTK_ERROR_CANCELLED);
    rtk_process_stop(&talk.process);
}
END_TEST

START_TEST(a_missing_program_is_named_as_the_cause) {
    rtk_process process;
    int error = rtk_process_start(&process, BUILD_DIR "/absent" RTK_PROGRAM_EXTENSION, "word", 1);
    rtk_system_error cause = rtk_system_error_describe(error);
    assert_contains(cause.text, "no such file");
}
END_TEST

START_TEST(a_child_knows_its_folder_and_has_our_environment) {
    static char setting[] = "ROTRACK_STAND_IN=a place";
    ck_assert_int_eq(putenv(setting), 0); /* NOLINT(concurrency-mt-unsafe): one thread */
    rtk_path places[2];
    conversation talk = start("surroundings", PATIENT_SECONDS);
    ck_assert_int_eq(receive_bytes(&talk, places, sizeof places), RTK_TRANSFER_DONE);
    rtk_process_stop(&talk.process);
    ck_assert(rtk_path_is_absolute(places[0].text) && rtk_file_is_same(places[0].text, BUILD_DIR));
    ck_assert_str_eq(places[1].text, "a place");
}
END_TEST

static size_t pulses_after(int milliseconds) {
    sleep_for(milliseconds);
    size_t count;
    rtk_file_size("pulses", &count);
    return count;
}

START_TEST(a_child_dies_with_its_parent) {
    program_enter_scratch();
    conversation talk = start("parent", PATIENT_SECONDS);
    for (int waits = 0; !pulses_after(20); waits++) {
        ck_assert_msg(waits < 3000, "the child never began");
    }
    rtk_process_stop(&talk.process);
    size_t before = 0;
    for (size_t waits = 0, now; (now = pulses_after(500)) != before; waits++, before = now) {
        ck_assert_msg(waits < 40, "the child outlived its parent");
    }
}
END_TEST

TEST_SUITE("process", every_byte_goes_there_and_back_and_printing_stays_out, each_ending_is_told_apart,
           a_hang_ends_at_the_time_limit_whether_sending_or_receiving, the_host_can_cancel_a_wait,
           a_missing_program_is_named_as_the_cause, a_child_knows_its_folder_and_has_our_environment,
           a_child_dies_with_its_parent)
