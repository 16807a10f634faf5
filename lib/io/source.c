#include "io/source.h"

#include <assert.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/descriptor.h"
#include "base/native.h"

enum {
    PIPE_READ_SIZE = 256 * 1024,
    TAP_READ_SIZE = 64 * 1024,
    PROBE_SIZE = 64 * 1024,
    FREEING_STEP = 1024 * 1024,
};

#define NO_DEADLINE UINT64_MAX

static bool start_ring(struct source *source, size_t history, struct error *error)
{
    source->seekable = false;
    source->ring_size = history + PIPE_READ_SIZE;
    source->ring = malloc(source->ring_size);
    source->alarm[0] = source->alarm[1] = -1;
    if (!source->ring || pthread_mutex_init(&source->lock, NULL) != 0 ||
        pthread_cond_init(&source->changed, NULL) != 0) {
        free(source->ring);
        return fail_memory(error);
    }
    return true;
}

/*
 * Files in /proc and /sys take no space, claim a size that they do not have, and are made up afresh
 * for each read. One that belies its size is read like a pipe, starting with what showed that.
 */
static bool probe(struct source *source, size_t history, struct error *error)
{
    uint8_t bytes[PROBE_SIZE];
    struct stat now;
    const ssize_t got = descriptor_read_fully(source->fd, bytes, sizeof bytes);
    if (got < 0 || fstat(source->fd, &now) != 0)
        return fail_errno(error, source->name);
    if ((uint64_t)got == source_size(source) || now.st_size != source->status.st_size ||
        now.st_mtim.tv_nsec != source->status.st_mtim.tv_nsec)
        return lseek(source->fd, (off_t)source->origin, SEEK_SET) >= 0 ||
               fail_errno(error, source->name);
    if (!start_ring(source, history, error))
        return false;
    memcpy(source->ring, bytes, (size_t)got);
    source->received = (uint64_t)got;
    source->ended = got < PROBE_SIZE;
    return true;
}

static bool measure_device(struct source *source, struct error *error)
{
    const off_t end = lseek(source->fd, 0, SEEK_END);
    if (end < 0 || lseek(source->fd, (off_t)source->origin, SEEK_SET) < 0)
        return fail_errno(error, source->name);
    source->device_size = (uint64_t)end;
    return true;
}

bool source_init(struct source *source, int fd, const char *name, size_t history,
                 struct error *error)
{
    *source = (struct source){.fd = fd, .name = name, .limit = UINT64_MAX};
    const struct stat *const status = &source->status;
    if (fstat(fd, &source->status) != 0)
        return fail_errno(error, name);
    const off_t origin = is_rereadable(status) ? lseek(fd, 0, SEEK_CUR) : -1;
    if (origin < 0 && is_rereadable(status) && errno != ESPIPE && errno != EINVAL)
        return fail_errno(error, name);
    if (origin < 0)
        return start_ring(source, history, error);
    source->seekable = true;
    source->origin = (uint64_t)origin;
    if (S_ISBLK(status->st_mode))
        return measure_device(source, error);
    const bool may_be_virtual = status->st_blocks == 0 && status->st_size <= PROBE_SIZE;
    return !may_be_virtual || probe(source, history, error);
}

struct source source_of_memory(const void *bytes, size_t size, const char *name)
{
    return (struct source){
        .fd = -1, .name = name, .seekable = true, .limit = size, .memory = bytes};
}

bool source_refresh(struct source *source, struct error *error)
{
    return fstat(source->fd, &source->status) == 0 || fail_errno(error, source->name);
}

void source_free(struct source *source)
{
    if (!source->seekable) {
        pthread_mutex_destroy(&source->lock);
        pthread_cond_destroy(&source->changed);
        descriptor_discard(source->alarm[0]);
        descriptor_discard(source->alarm[1]);
        free(source->ring);
    } else if (source->fd == STDIN_FILENO && !source->stays_put) {
        /* Whoever shares standard input expects to find it used up. */
        lseek(source->fd, 0, SEEK_END);
    }
}

uint64_t source_size(const struct source *source)
{
    if (source->memory)
        return source->limit;
    const bool sized = source->seekable && S_ISREG(source->status.st_mode);
    const uint64_t size = sized ? (uint64_t)source->status.st_size : source->device_size;
    return size - MIN(size, source->origin);
}

static void observe(const struct source *source, uint64_t offset)
{
    if (source->observer.reached)
        source->observer.reached(source->observer.context, offset);
}

static ssize_t read_file(struct source *source, uint64_t offset, uint8_t *to, size_t least,
                         size_t most, struct error *error)
{
    most = (size_t)MIN(most, source->limit - MIN(offset, source->limit));
    if (source->memory && most > 0) {
        memcpy(to, source->memory + offset, most);
        return (ssize_t)most;
    }
    size_t done = 0;
    while (done < MIN(least, most)) {
        const ssize_t got =
            descriptor_read_at(source->fd, to + done, most - done, source->origin + offset + done);
        if (got < 0) {
            (void)fail_errno(error, source->name);
            return -1;
        }
        done += (size_t)got;
        /* A short read that stops at the known size needs no second call to confirm the end. */
        if (got == 0 || offset + done == source_size(source))
            break;
    }
    return (ssize_t)done;
}

/* Where an offset is in the ring; `*size` is cut to what follows it there without wrapping. */
static uint8_t *ring_at(const struct source *source, uint64_t offset, size_t *size)
{
    const size_t index = (size_t)(offset % source->ring_size);
    *size = MIN(*size, source->ring_size - index);
    return source->ring + index;
}

static bool tap_ring(struct source *source, uint64_t until, struct error *error)
{
    while (source->tapped < until) {
        size_t size = (size_t)(until - source->tapped);
        const uint8_t *const bytes = ring_at(source, source->tapped, &size);
        if (!sink_write(source->tap, bytes, size, error))
            return false;
        source->tapped += size;
    }
    return true;
}

static bool receive(struct source *source, struct error *error)
{
    size_t room = PIPE_READ_SIZE;
    uint8_t *const to = ring_at(source, source->received, &room);
    if (source->received + room > source->ring_size &&
        !tap_ring(source, source->received + room - source->ring_size, error))
        return false;
    const ssize_t got = descriptor_read(source->fd, to, room);
    if (got < 0)
        return fail_errno(error, source->name);
    native_pace_pipe(source->fd, source->received, source->received + (uint64_t)got);
    source->received += (uint64_t)got;
    source->ended = got == 0;
    return true;
}

/*
 * With the lock held: receives until the ring reaches `until`, the input ends or the deadline
 * passes. The lock is let go during a wait, so that other threads can take the bytes that have come
 * already.
 */
static bool receive_until(struct source *source, uint64_t until, uint64_t deadline,
                          struct error *error)
{
    while (source->received < until && !source->ended) {
        if (source->is_awaited) {
            pthread_cond_wait(&source->changed, &source->lock);
            continue;
        }
        struct pollfd fds[] = {{.fd = source->fd, .events = POLLIN},
                               {.fd = source->alarm[0], .events = POLLIN}};
        int ready = 1;
        if (deadline != NO_DEADLINE || source->alarm[0] >= 0) {
            const uint64_t now = clock_milliseconds();
            source->is_awaited = true;
            pthread_mutex_unlock(&source->lock);
            ready = poll(fds, COUNT_OF(fds),
                         deadline == NO_DEADLINE ? -1 : (int)(deadline - MIN(now, deadline)));
            const int cause = errno;
            pthread_mutex_lock(&source->lock);
            source->is_awaited = false;
            pthread_cond_broadcast(&source->changed);
            errno = ready > 0 ? ECANCELED : cause;
        }
        if (ready == 0)
            break;
        if ((ready < 0 && errno != EINTR) || (ready > 0 && fds[1].revents))
            return fail_errno(error, source->name);
        if (ready > 0 && !receive(source, error))
            return false;
        observe(source, source->received);
    }
    return true;
}

bool source_wait(struct source *source, uint64_t offset, uint64_t deadline, bool *is_ready,
                 struct error *error)
{
    *is_ready = true;
    if (source->seekable)
        return true;
    pthread_mutex_lock(&source->lock);
    const bool ok = receive_until(source, offset + 1, deadline, error);
    *is_ready = source->received > offset || source->ended;
    pthread_mutex_unlock(&source->lock);
    return ok;
}

bool source_allow_interruption(struct source *source)
{
    return source->seekable || source->alarm[0] >= 0 || pipe(source->alarm) == 0;
}

void source_interrupt(struct source *source)
{
    if (!source->seekable)
        descriptor_write(source->alarm[1], &(struct iovec){"", 1}, 1);
}

void source_resume(struct source *source)
{
    if (!source->seekable)
        descriptor_read(source->alarm[0], &(char){0}, 1);
}

static ssize_t read_pipe(struct source *source, uint64_t offset, uint8_t *to, size_t least,
                         size_t most, struct error *error)
{
    if (!receive_until(source, offset + least, NO_DEADLINE, error))
        return -1;
    assert(offset + source->ring_size >= source->received);

    size_t done = 0;
    while (done < most && offset + done < source->received) {
        size_t size = (size_t)MIN(most - done, source->received - offset - done);
        const uint8_t *const bytes = ring_at(source, offset + done, &size);
        memcpy(to + done, bytes, size);
        done += size;
    }
    return (ssize_t)done;
}

/* Precedes a read of a file at that offset. */
static bool free_behind(struct source *source, uint64_t offset, struct error *error)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    const uint64_t behind = source->kept_behind > 0 ? offset - MIN(offset, source->kept_behind) : 0;
    const uint64_t until = behind - behind % FREEING_STEP;
    pthread_mutex_lock(&lock);
    bool ok = offset >= source->freed ||
              fail(error, source->name, "cannot go back this far in a pipe; save it to a file");
    if (ok && until > source->freed && (ok = source_tap_until(source, until, error))) {
        native_punch_hole(source->fd, source->freed, until - source->freed);
        source->freed = until;
    }
    pthread_mutex_unlock(&lock);
    return ok;
}

size_t source_free_behind(struct source *source, size_t history)
{
    const size_t before = source->kept_behind;
    source->kept_behind = source->memory ? 0 : history;
    return before;
}

struct source source_aside(const struct source *source)
{
    struct source copy = *source;
    copy.observer = (struct observer){0};
    copy.kept_behind = 0;
    return copy;
}

ssize_t source_read(struct source *source, uint64_t offset, uint8_t *to, size_t least, size_t most,
                    struct error *error)
{
    if (source->seekable) {
        if ((source->kept_behind > 0 || source->freed > 0) && !free_behind(source, offset, error))
            return -1;
        const ssize_t got = read_file(source, offset, to, least, most, error);
        if (got > 0)
            observe(source, offset + (uint64_t)got);
        return got;
    }
    pthread_mutex_lock(&source->lock);
    const ssize_t got = read_pipe(source, offset, to, least, most, error);
    pthread_mutex_unlock(&source->lock);
    return got;
}

uint64_t source_earliest(const struct source *source)
{
    return source->seekable
               ? 0
               : source->received - MIN(source->received, source->ring_size - PIPE_READ_SIZE);
}

bool source_copy(struct source *source, uint64_t limit, struct sink sink, struct error *error)
{
    uint8_t bytes[TAP_READ_SIZE];
    for (uint64_t offset = 0; offset < limit;) {
        const ssize_t got = source_read(source, offset, bytes, 1, sizeof bytes, error);
        if (got <= 0 || !sink_write(sink, bytes, (size_t)got, error))
            return got == 0;
        offset += (uint64_t)got;
    }
    return true;
}

void source_tap_from(struct source *source, uint64_t offset, struct sink tap)
{
    source->tap = tap;
    source->tapped = offset;
}

bool source_tap_until(struct source *source, uint64_t offset, struct error *error)
{
    if (!source->seekable)
        return tap_ring(source, offset, error);

    uint8_t bytes[TAP_READ_SIZE];
    while (source->tap.write && source->tapped < offset) {
        const size_t size = (size_t)MIN(sizeof bytes, offset - source->tapped);
        const ssize_t got = read_file(source, source->tapped, bytes, size, size, error);
        if (got == 0)
            return fail(error, source->name, "file shrank while it was read");
        if (got < 0 || !sink_write(source->tap, bytes, (size_t)got, error))
            return false;
        source->tapped += (uint64_t)got;
    }
    return true;
}
