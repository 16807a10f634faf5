/*
 * Threads that work through a source in chunks. Any thread reads a chunk and works on it, side by
 * side with the others; the chunks are then finished one at a time, in order. The caller's thread
 * starts alone, and helpers are started only if the input proves long.
 */
#ifndef IO_WORKERS_H
#define IO_WORKERS_H

#include "io/source.h"

enum {
    CREW_MAX_THREADS = 64,
    CHUNK_MAX_SIZE = 256 * 1024,
    CHUNK_SCRATCH_SIZE = 1024 * 1024 + 4096,
};

struct chunk {
    uint64_t offset; /* in the source */
    uint8_t *bytes;
    size_t size;   /* short for the last chunk, and then perhaps 0 */
    void *scratch; /* CHUNK_SCRATCH_SIZE bytes, to carry results from work to finish */
    bool in_turn;  /* all earlier chunks are finished, so work may do what finish does */
};

enum chunk_verdict { CHUNK_NEXT, CHUNK_STOP, CHUNK_FAILED };

struct crew_job {
    struct source *source;
    uint64_t offset;    /* of the first chunk */
    size_t stride;      /* from one chunk to the next */
    size_t overlap;     /* what a chunk holds beyond that; CHUNK_MAX_SIZE limits the sum */
    uint64_t solo_size; /* how much to do before starting helpers */
    void (*work)(void *context, const struct chunk *chunk);
    enum chunk_verdict (*finish)(void *context, const struct chunk *chunk, struct error *error);
    void *context;
};

/* Below this much input, starting a thread costs more than it saves. */
#define CREW_SOLO_SIZE (UINT64_C(1) << 20)

struct crew;

/* 0 threads means one for each core this process can keep busy, up to 8. NULL if memory is short.
 */
struct crew *crew_new(unsigned threads);
void crew_free(struct crew *crew);

unsigned crew_threads(struct crew *crew);

/* The history that a source needs for this crew to read ahead in it and come back. */
size_t crew_history(const struct crew *crew);

/* Runs until the input ends or `finish` says to stop. No thread outlives the call. */
bool crew_run(struct crew *crew, const struct crew_job *job, struct error *error);

#endif
