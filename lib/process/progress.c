#include "process/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/compiler.h"
#include "base/decimal.h"
#include "base/descriptor.h"
#include "process/signals.h"

#define ERASE_TO_END "\033[K"

/* The share done of a smaller input would only flicker. */
#define LARGE_INPUT (UINT64_C(16) << 20)

struct progress {
    atomic_bool begun;
    _Atomic uint64_t start_time, total_size;
    _Atomic uint64_t earlier_inputs, input_size, input_reached;
};

/* A process has one line. */
static const char *_Atomic line_verb; /* NULL unless it is in use */
static atomic_bool drawn;
static pthread_mutex_t drawing = PTHREAD_MUTEX_INITIALIZER;

static char *put_size(char *to, uint64_t bytes)
{
    static const char *const units[] = {" kB", " MB", " GB", " TB"};
    uint64_t tenths = bytes / 100;
    size_t unit = 0;
    for (; tenths >= 10000 && unit + 1 < COUNT_OF(units); unit++)
        tenths /= 1000;
    to = stpcpy(decimal_write(to, tenths / 10), ".");
    return stpcpy(decimal_write(to, tenths % 10), units[unit]);
}

static char *put_minutes(char *to, uint64_t seconds)
{
    to = stpcpy(decimal_write(to, seconds / 60), seconds % 60 < 10 ? ":0" : ":");
    return decimal_write(to, seconds % 60);
}

static char *compose(char *to, const char *verb, const struct progress *progress)
{
    const uint64_t total_size = progress->total_size;
    const uint64_t input_reached = progress->input_reached;
    const uint64_t done = progress->earlier_inputs + input_reached;
    const uint64_t elapsed = MAX(clock_milliseconds() - progress->start_time, 1);
    const uint64_t rate = done * 1000 / elapsed;
    const uint64_t file_size = progress->input_size >= LARGE_INPUT ? progress->input_size : 0;
    const uint64_t whole = total_size > 0 ? total_size : file_size;
    const uint64_t part = MIN(whole, total_size > 0 ? done : input_reached);

    to = stpcpy(stpcpy(stpcpy(to, "\r"), verb), ": ");
    if (whole > 0)
        to = stpcpy(decimal_write(to, part * 100 / whole), total_size > 0 ? "%, " : "% of file, ");
    to = stpcpy(put_size(to, done), ", ");
    to = stpcpy(put_size(to, rate), "/s");
    if (whole > 0 && rate > 0)
        to = stpcpy(put_minutes(stpcpy(to, ", "), (whole - part) / rate), " left");
    return stpcpy(to, ERASE_TO_END);
}

/* The line belongs to whoever holds a lock on the terminal; a process that ends lets go of it. */
static bool line_is_anothers(int command)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(STDERR_FILENO, command, &lock) != 0)
        return errno == EAGAIN || errno == EACCES;
    return command == F_GETLK && lock.l_type != F_UNLCK;
}

static void show(const char *text, size_t size)
{
    descriptor_write(STDERR_FILENO, &(struct iovec){(void *)text, size}, 1);
}

static void draw(const struct progress *progress)
{
    const char *const verb = line_verb;
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (verb && progress->begun && (foreground < 0 || foreground == getpgrp()) &&
        !line_is_anothers(F_SETLK)) {
        char line[256];
        drawn = true;
        show(line, (size_t)(compose(line, verb, progress) - line));
    }
}

static void *draw_each_second(void *progress)
{
    while (line_verb) {
        nanosleep(&(struct timespec){.tv_sec = 1}, NULL);
        pthread_mutex_lock(&drawing);
        draw(progress);
        pthread_mutex_unlock(&drawing);
    }
    return NULL;
}

static void erase_line(void)
{
    static const char erase[] = "\r" ERASE_TO_END;
    if (atomic_exchange(&drawn, false) || (line_verb && line_is_anothers(F_GETLK)))
        show(erase, sizeof erase - 1);
}

/* This runs in a signal handler, so it cannot wait for the lock. */
static void erase_on_death(void)
{
    line_verb = NULL;
    erase_line();
}

struct progress *progress_start(const char *verb)
{
    enum { STACK_SIZE = 256 * 1024 };
    static struct progress progress;
    if (!isatty(STDERR_FILENO))
        return NULL;
    line_verb = verb;
    signals_call_on_death(erase_on_death);
    pthread_t thread;
    if (signals_start_thread(&thread, STACK_SIZE, draw_each_second, &progress))
        pthread_detach(thread);
    return &progress;
}

void progress_expect(struct progress *progress, uint64_t total)
{
    if (progress)
        progress->total_size = total;
}

void progress_begin(struct progress *progress, uint64_t size)
{
    if (!progress)
        return;
    if (!progress->begun)
        progress->start_time = clock_milliseconds();
    progress->earlier_inputs += atomic_exchange(&progress->input_reached, 0);
    progress->input_size = size;
    progress->begun = true;
}

void progress_reach(void *progress, uint64_t offset)
{
    ((struct progress *)progress)->input_reached = offset;
}

void progress_erase(void)
{
    pthread_mutex_lock(&drawing);
    erase_line();
    pthread_mutex_unlock(&drawing);
}

void progress_end(void)
{
    line_verb = NULL;
    progress_erase();
}
