/*
 * measure INPUT OUTPUT COMMAND... runs the command with those two files as standard input and
 * output, and prints the microseconds it took and the peak KiB of its largest process.
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static int failure(const char *subject)
{
    perror(subject);
    return 1;
}

int main(int argc, char **argv)
{
    if (argc < 4) {
        fputs("usage: measure INPUT OUTPUT COMMAND...\n", stderr);
        return 2;
    }
    const int input = open(argv[1], O_RDONLY | O_CLOEXEC);
    if (input < 0)
        return failure(argv[1]);
    const int output = open(argv[2], O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (output < 0)
        return failure(argv[2]);

    const double start = microseconds();
    const pid_t child = fork();
    if (child == 0) {
        dup2(input, STDIN_FILENO);
        dup2(output, STDOUT_FILENO);
        execvp(argv[3], argv + 3);
        _exit(failure(argv[3]));
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        return failure("fork");
    const double elapsed = microseconds() - start;

    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%.0f %ld\n", elapsed, usage.ru_maxrss);
    return status != 0;
}
