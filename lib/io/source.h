/*
 * Input that is read by offset, from any thread, whether it is a file or a pipe. A file is read
 * with pread. A pipe passes through a ring that remembers its latest bytes, so readers may look
 * ahead and come back, within that history.
 */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include <pthread.h>
#include <sys/stat.h>
#include <sys/types.h>

#include "io/sink.h"

/* Told, from any thread, how far reading has got. */
struct observer {
    void (*reached)(void *context, uint64_t offset);
    void *context;
};

struct source {
    int fd;
    const char *name; /* for errors */
    struct stat status;
    bool seekable;
    bool stays_put;  /* standard input is not to be used up, since another process will read it */
    uint64_t origin; /* where the descriptor stood: offset 0 of the source */
    uint64_t device_size; /* of a block device, whose status does not give it */

    uint64_t limit; /* a seekable source ends here at the latest; there is no limit at first */
    const uint8_t *memory; /* in place of the descriptor, or NULL */

    struct observer observer; /* none at first */
    struct sink tap;
    uint64_t tapped; /* the next offset that the tap is owed */

    /* For a file that is freed as it is read. */
    size_t kept_behind;
    uint64_t freed; /* the offset before which it has been */

    /* For a pipe. */
    pthread_mutex_t lock;
    pthread_cond_t changed; /* a wait for the pipe has ended */
    bool is_awaited;        /* one thread is waiting for the pipe, without the lock */
    int alarm[2];           /* a pipe of our own that ends that wait; -1 until there is one */
    uint8_t *ring;
    size_t ring_size;
    uint64_t received;
    bool ended;
};

/*
 * Starts reading a descriptor, which stays the caller's. `history` is how far behind the furthest
 * byte read so far a read may start. After success, call source_free.
 */
bool source_init(struct source *source, int fd, const char *name, size_t history,
                 struct error *error);
void source_free(struct source *source);

/* A seekable source of bytes in memory. It needs no source_free. */
struct source source_of_memory(const void *bytes, size_t size, const char *name);

/* Brings the status of a file up to date. */
bool source_refresh(struct source *source, struct error *error);

/* The size of a regular file or a block device when it was opened; 0 for anything else. */
uint64_t source_size(const struct source *source);

/*
 * Reads up to `most` bytes, and waits for no more than `least`. Returns how many it read, which is
 * under `least` only at the end of the input, or -1.
 */
ssize_t source_read(struct source *source, uint64_t offset, uint8_t *to, size_t least, size_t most,
                    struct error *error);

/*
 * Waits for the byte at `offset`, or for the end, but not beyond a time by clock_milliseconds.
 * Sets `*is_ready` if a read there would no longer wait. False if reading fails.
 */
bool source_wait(struct source *source, uint64_t offset, uint64_t deadline, bool *is_ready,
                 struct error *error);

/*
 * Threads that read ahead in a pipe may be left waiting for input that nobody wants any more.
 * Before starting them, call the first of these, which may fail. After source_interrupt, every read
 * that would wait fails instead, until source_resume.
 */
bool source_allow_interruption(struct source *source);
void source_interrupt(struct source *source);
void source_resume(struct source *source);

/* The first offset that can be read, and that still can be after one more read from the pipe. */
uint64_t source_earliest(const struct source *source);

/*
 * Makes a temporary file behave like a pipe: from now on its space is given back, where the system
 * can do that, once it lies `history` bytes behind a read. 0 stops that again. It is an error to
 * read what has been freed. Returns the history that was in force.
 */
size_t source_free_behind(struct source *source, size_t history);

/* A copy of a seekable source, for a look at another part of it that frees and reports nothing. */
struct source source_aside(const struct source *source);

/* Sends the source to a sink, up to its end or until at least `limit` bytes have been sent. */
bool source_copy(struct source *source, uint64_t limit, struct sink sink, struct error *error);

/*
 * A tap is a sink, such as a checksum, that is given each byte from `offset` on, once and in order.
 * It gets them when source_tap_until asks, or sooner if the source is about to forget them. So a
 * tap on a file costs nothing until its result is wanted.
 */
void source_tap_from(struct source *source, uint64_t offset, struct sink tap);
bool source_tap_until(struct source *source, uint64_t offset, struct error *error);

#endif
