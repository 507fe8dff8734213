#include "support/shell.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

int shell_run(const char *script, const char *const words[3]) {
    pid_t child = fork();
    if (child == 0) {
        execl(SHELL_PROGRAM, "sh", "-c", script, words[0], words[1], words[2], (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

bool shell_make_folder(char *path) {
    return mkdtemp(path) != NULL;
}

bool shell_change_folder(const char *path) {
    return chdir(path) == 0;
}
