#include "golden/goldens.h"

START_TEST(a_released_file_verifies_against_its_source) {
    rtk_file file;
    rtk_error error;
    char *bytes = open_golden(_i, &file);
    rtk_status status = rtk_verify_file(path_of(_i, "source", "dae").text, &file, NULL, NULL, &error);
    ck_assert_msg(status == (goldens[_i].has_source ? RTK_OK : RTK_ERROR_MISMATCH), "%d: %s", status,
                  error.message);
    free(bytes);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("golden files' sources");
    suite_add_loop(suite, a_released_file_verifies_against_its_source, 0, LAST_GOLDEN);
    return suite;
}
