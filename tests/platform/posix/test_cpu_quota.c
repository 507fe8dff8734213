/* The files are laid out as the kernel's documentation of control groups describes them. */
#include "platform/fixture.h"
#include "platform/posix/cpu_quota.h"

enum {
    CORES = 16
};

#define TOP "sys/fs/cgroup/"

static const struct {
    uint32_t cores;
    const char *groups, *files[3][2];
} machines[] = {
    {2, "0::/\n", {{TOP "cpu.max", "200000 100000\n"}}},
    {2, "0::/\n", {{TOP "cpu.max", "75000 50000\n"}}},
    {1, "0::/\n", {{TOP "cpu.max", "1000 100000\n"}}},
    {CORES, "0::/\n", {{TOP "cpu.max", "max 100000\n"}}},
    {CORES, "0::/\n", {{TOP "cpu.max", "6400000 100000\n"}}},
    {3,
     "0::/pod/job\n",
     {{TOP "pod/cpu.max", "300000 100000\n"}, {TOP "pod/job/cpu.max", "800000 100000\n"}}},
    {CORES, "0::/pod/job\n", {{TOP "pod/other/cpu.max", "100000 100000\n"}}},
    {4,
     "5:cpuset:/\n4:cpuacct,cpu:/docker/a1\n0::/\n",
     {{TOP "cpu/cpu.cfs_quota_us", "400000\n"}, {TOP "cpu/cpu.cfs_period_us", "100000\n"}}},
    {CORES, "1:cpu:/\n", {{TOP "cpu/cpu.cfs_quota_us", "-1\n"}, {TOP "cpu/cpu.cfs_period_us", "100000\n"}}},
    {CORES,
     "1:cpuset:/a,cpu,b\n",
     {{TOP "cpu/cpu.cfs_quota_us", "100000\n"}, {TOP "cpu/cpu.cfs_period_us", "100000\n"}}},
    {CORES, "nonsense\n0::/\n", {{TOP "cpu.max", "100000 0\n"}}}};

START_TEST(the_tightest_quota_above_the_process_is_rounded_up) {
    program_enter_scratch();
    ck_assert_uint_eq(rtk_cores_within_quota(".", CORES), CORES);
    must_write("proc/self/cgroup", machines[_i].groups);
    for (size_t i = 0; machines[_i].files[i][0]; i++) {
        must_write(machines[_i].files[i][0], machines[_i].files[i][1]);
    }
    ck_assert_uint_eq(rtk_cores_within_quota(".", CORES), machines[_i].cores);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("CPU quota");
    suite_add_loop(suite, the_tightest_quota_above_the_process_is_rounded_up, 0, RTK_COUNT_OF(machines) - 1);
    return suite;
}
