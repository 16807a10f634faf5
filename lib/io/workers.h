/*
 * Threads that work through a source in chunks. Any thread reads a chunk and works on it, side by
 * side with the others; the chunks are then finished one at a time, in order. The caller's thread
 * starts alone, and helpers are started only if the input proves long.
 */
#ifndef IO_WORKERS_H
#define IO_WORKERS_H

#include "io/source.h"

enum {
    WORKERS_MAX = 64,
    CHUNK_MAX_SIZE = 256 * 1024,
    CHUNK_ROOM = CHUNK_MAX_SIZE + 4096, /* for a chunk and its overlap */
    CHUNK_SLACK = 1024,                 /* what may be read past that */
    CHUNK_SCRATCH_SIZE = 3328 * 1024,
    WORKERS_SPARE_SIZE = 11 * 1024 * 1024,
};

struct chunk {
    uint64_t offset; /* in the source */
    uint8_t *bytes;
    size_t size;   /* short for the last chunk, and then perhaps 0 */
    void *scratch; /* CHUNK_SCRATCH_SIZE bytes, to carry results from work to finish */
    bool in_turn;  /* all earlier chunks are finished, so work may do what finish does */
};

enum chunk_verdict { CHUNK_NEXT, CHUNK_STOP, CHUNK_FAILED };

struct chunk_job {
    struct source *source;
    uint64_t offset; /* of the first chunk */
    size_t stride;   /* from one chunk to the next */
    size_t overlap;  /* what a chunk holds beyond that; CHUNK_ROOM limits the sum */
    /* `work` changes no byte and reads none past the chunk, so input in memory is not copied. */
    bool only_reads;
    /*
     * The caller's thread does this many bytes alone. Helpers then start only if the whole job is
     * at least 2.5 times as long, which for a pipe has to be seen first.
     */
    uint64_t solo_size;
    /* How many bytes have been done, where the input's size is a poor measure of the work. */
    uint64_t (*progress)(void *context);
    /*
     * If set, chunks have no fixed stride: this reads each, one at a time, and sets its size. The
     * next one starts right after it, and a size of 0 ends the job.
     */
    bool (*fetch)(void *context, struct chunk *chunk, struct error *error);
    void (*work)(void *context, const struct chunk *chunk);
    enum chunk_verdict (*finish)(void *context, const struct chunk *chunk, struct error *error);
    void *context;
};

/* A helper costs a quarter of a millisecond, which it saves on about 1.5 MiB of fast work. */
#define WORKERS_SOLO_SIZE (UINT64_C(1) << 20)

struct workers;

/*
 * 0 threads means one for each core this process can keep busy, up to 8. NULL if memory is short.
 */
struct workers *workers_new(unsigned threads);
void workers_free(struct workers *workers);

unsigned workers_count(struct workers *workers);

/* The history that a source needs for these workers to read ahead in it and come back. */
size_t workers_history(const struct workers *workers);

/*
 * WORKERS_SPARE_SIZE bytes, aligned to 64, for the caller to use between runs. A run uses the same
 * pages, so work that alternates with runs takes no more memory than the greater of the two.
 */
void *workers_spare_memory(struct workers *workers);

/* Runs until the input ends or `finish` says to stop. No thread outlives the call. */
bool workers_run(struct workers *workers, const struct chunk_job *job, struct error *error);

#endif
