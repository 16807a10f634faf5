#include "process/signals.h"

#include <errno.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/compiler.h"

static const int interruptions[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                    SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

static atomic_int doomed_directory;
static const char *_Atomic doomed_name;
static void (*_Atomic tidy_more)(void);

/* Each thread has a signal mask of its own. */
static _Thread_local unsigned hold_depth;
static _Thread_local sigset_t mask_before_hold;

void signals_die(int number)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    signal(number, SIG_DFL);
    raise(number);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

static void tidy_and_die(int number)
{
    const char *const name = doomed_name;
    if (name)
        unlinkat(doomed_directory, name, 0);
    if (tidy_more)
        tidy_more();
    signals_die(number);
}

void signals_interrupting(sigset_t *set)
{
    sigemptyset(set);
    for (size_t i = 0; i < COUNT_OF(interruptions); i++) {
        struct sigaction current;
        if (sigaction(interruptions[i], NULL, &current) == 0 && current.sa_handler != SIG_IGN)
            sigaddset(set, interruptions[i]);
    }
}

int signals_pending_interruption(void)
{
    sigset_t wanted;
    sigset_t pending;
    signals_interrupting(&wanted);
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(interruptions); i++)
        if (sigismember(&wanted, interruptions[i]) && sigismember(&pending, interruptions[i]))
            return interruptions[i];
    return 0;
}

void signals_init(void)
{
    struct sigaction action = {.sa_handler = tidy_and_die};
    sigfillset(&action.sa_mask);
    sigset_t set;
    signals_interrupting(&set);
    for (size_t i = 0; i < COUNT_OF(interruptions); i++)
        if (sigismember(&set, interruptions[i]))
            sigaction(interruptions[i], &action, NULL);

    /* Even under a parent that ignores or blocks PIPE, a closed pipe is to end us in silence. */
    sigaction(SIGPIPE, &action, NULL);
    sigemptyset(&set);
    sigaddset(&set, SIGPIPE);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

void signals_hold(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(interruptions); i++)
        sigaddset(&set, interruptions[i]);
    if (hold_depth++ == 0)
        pthread_sigmask(SIG_BLOCK, &set, &mask_before_hold);
}

void signals_release(void)
{
    const int saved = errno;
    if (--hold_depth == 0)
        pthread_sigmask(SIG_SETMASK, &mask_before_hold, NULL);
    errno = saved;
}

void signals_remove_on_death(int directory, const char *name)
{
    doomed_directory = directory;
    doomed_name = name;
}

void signals_call_on_death(void (*tidy)(void))
{
    tidy_more = tidy;
}

bool signals_start_thread(pthread_t *thread, size_t stack_size, void *(*run)(void *),
                          void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, stack_size);
    signals_hold();
    const bool started = pthread_create(thread, &attributes, run, argument) == 0;
    signals_release();
    pthread_attr_destroy(&attributes);
    return started;
}
