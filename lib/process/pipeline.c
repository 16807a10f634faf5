#include "process/pipeline.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "process/signals.h"

extern char **environ;

/* Stages always obey this one. TERM would not do: if we were started to ignore it, so must they. */
#define STOP_SIGNAL SIGUSR1

struct run {
    struct stage *stages;
    size_t count, running;
    bool stopping; /* the cause is known, and whatever happens next is its effect */
    bool broke_off;
    bool ok;
    struct outcome *outcome;
    struct error *error;
};

/* Returns an errno, or 0. */
static int spawn(struct stage *stage, int input, int output, const sigset_t *mask)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return ENOMEM;
    int failure = posix_spawnattr_init(&attributes);
    if (!failure) {
        sigset_t stopping;
        sigemptyset(&stopping);
        sigaddset(&stopping, STOP_SIGNAL);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
        posix_spawnattr_setsigdefault(&attributes, &stopping);
        posix_spawnattr_setsigmask(&attributes, mask);
        if (input >= 0)
            failure = posix_spawn_file_actions_adddup2(&actions, input, stage->input_fd);
        if (output >= 0 && !failure)
            failure = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
        if (!failure)
            failure = posix_spawn(&stage->pid, stage->path, &actions, &attributes,
                                  (char *const *)stage->arguments, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static bool open_pipe(int ends[2])
{
    if (pipe(ends) != 0)
        return false;
    return fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

static bool start(struct run *run, const sigset_t *mask)
{
    int input = -1;
    int failure = 0;
    struct stage *stage = run->stages;
    for (; run->running < run->count; run->running++, stage++) {
        int ends[2] = {-1, -1};
        const bool last = run->running + 1 == run->count;
        failure = last || open_pipe(ends) ? spawn(stage, input, ends[1], mask) : errno;
        descriptor_discard(input);
        descriptor_discard(ends[1]);
        input = ends[0];
        if (failure) {
            stage->pid = 0;
            break;
        }
    }
    descriptor_discard(input);
    return !failure || fail(run->error, stage->path, "%s", strerror(failure));
}

static void stop(struct run *run)
{
    run->stopping = true;
    for (size_t i = 0; i < run->count; i++) {
        if (run->stages[i].pid > 0) {
            kill(run->stages[i].pid, STOP_SIGNAL);
            kill(run->stages[i].pid, SIGCONT);
        }
    }
}

static void judge(struct run *run, const struct stage *stage, int status)
{
    const bool last = stage == &run->stages[run->count - 1];
    const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_FAILURE;
    if (run->stopping || code == STATUS_SUCCESS)
        return;
    if (code == STATUS_INCOMPLETE) {
        run->outcome->status = code;
        return;
    }
    if (code == STATUS_ECHO || (signal == SIGPIPE && !last)) {
        run->broke_off = true;
        return;
    }
    if (signal == SIGPIPE)
        run->outcome->signal = SIGPIPE;
    else if (signal)
        run->ok = fail(run->error, stage->arguments[0], "killed by signal %d (%s)", signal,
                       strsignal(signal));
    else if (code > STATUS_USAGE)
        run->ok = fail(run->error, stage->arguments[0], "failed with status %d", code);
    run->outcome->status = code;
    /* Another stage may be waiting for input that never ends. */
    stop(run);
}

static void reap(struct run *run)
{
    for (struct stage *stage = run->stages; stage < run->stages + run->count; stage++) {
        int status = 0;
        if (stage->pid > 0 && waitpid(stage->pid, &status, WNOHANG) == stage->pid) {
            stage->pid = 0;
            run->running--;
            judge(run, stage, status);
        }
    }
}

/* Without a handler, some systems throw SIGCHLD away even while it is blocked. */
static void do_nothing(int number)
{
    (void)number;
}

bool pipeline_run(struct stage *stages, size_t count, struct outcome *outcome, struct error *error)
{
    sigset_t awaited;
    sigset_t original;
    signals_interrupting(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigprocmask(SIG_BLOCK, &awaited, &original);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    sigdelset(&original, STOP_SIGNAL);

    *outcome = (struct outcome){0};
    struct run run = {.stages = stages, .count = count, .outcome = outcome, .error = error};
    run.ok = start(&run, &original);
    if (!run.ok)
        stop(&run);
    while (run.running > 0) {
        int number = SIGCHLD;
        sigwait(&awaited, &number);
        if (number != SIGCHLD) {
            outcome->signal = number;
            stop(&run);
        }
        reap(&run);
    }
    if (!outcome->signal)
        outcome->signal = signals_pending_interruption();
    return run.ok &&
           (run.stopping || !run.broke_off || fail(error, NULL, "the pipeline broke off"));
}
