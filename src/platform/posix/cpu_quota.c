/* A container sees all of its machine's cores, but its control group may allow only so much processor time in
 * each period. Threads beyond that only take turns. Both versions of Linux's control groups are read. */
#include "platform/posix/cpu_quota.h"

#include "platform/file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct number_pair {
    double first, second;
} number_pair;

static FILE *open_in(const char *folder, const char *name) {
    rtk_path path;
    bool fits = (size_t)snprintf(path.text, sizeof path.text, "%s/%s", folder, name) < sizeof path.text;
    return fits ? fopen(path.text, "re") : NULL;
}

/* Zeros for a missing file, and for "max". */
static number_pair read_numbers(const char *folder, const char *name) {
    number_pair numbers = {0};
    FILE *file = open_in(folder, name);
    char line[64];
    if (file && fgets(line, sizeof line, file)) {
        char *rest;
        numbers.first = (double)strtoll(line, &rest, 10);
        numbers.second = (double)strtoll(rest, NULL, 10);
    }
    if (file) {
        fclose(file);
    }
    return numbers;
}

static double cores_allowed_by(const char *group, bool is_version_2) {
    number_pair share = read_numbers(group, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us");
    if (!is_version_2 && share.first > 0) {
        share.second = read_numbers(group, "cpu.cfs_period_us").first;
    }
    return share.first > 0 && share.second > 0 ? ceil(share.first / share.second) : HUGE_VAL;
}

/* Every group above this one limits it too. A container may be shown only its own, as the topmost folder. */
static double cores_allowed_above(const char *root, const char *group, bool is_version_2) {
    rtk_path folder;
    const char *top = is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    snprintf(folder.text, sizeof folder.text, "%s%s%s", root, top, strcmp(group, "/") == 0 ? "" : group);
    double cores = cores_allowed_by(folder.text, is_version_2);
    for (char *slash; (slash = strrchr(folder.text + strlen(root) + strlen(top), '/'));) {
        *slash = '\0';
        cores = fmin(cores, cores_allowed_by(folder.text, is_version_2));
    }
    return cores;
}

/* A line is NUMBER:CONTROLLERS:GROUP, without controllers in version 2. */
static double cores_allowed_in_line(const char *root, char *line) {
    line[strcspn(line, "\n")] = '\0';
    char *controllers = strchr(line, ':');
    char *colon = controllers ? strchr(controllers + 1, ':') : NULL;
    if (!colon) {
        return HUGE_VAL;
    }
    bool is_version_2 = colon == controllers + 1;
    *controllers = *colon = ',';
    const char *cpu = strstr(controllers, ",cpu,");
    return is_version_2 || (cpu && cpu < colon) ? cores_allowed_above(root, colon + 1, is_version_2)
                                                : HUGE_VAL;
}

uint32_t rtk_cores_within_quota(const char *root, uint32_t cores) {
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups) {
        return cores;
    }
    double allowed = cores;
    char line[2048];
    while (fgets(line, sizeof line, groups)) {
        allowed = fmin(allowed, cores_allowed_in_line(root, line));
    }
    fclose(groups);
    return (uint32_t)allowed;
}
