#include "io/workers.h"

#include <sched.h>
#include <stdlib.h>

#include "base/cores.h"
#include "process/signals.h"

enum {
    DEFAULT_MAX_THREADS = 8,
    /* With a second slot, a thread need not wait for a slower one to finish the chunk before. */
    SLOTS_PER_THREAD = 2,
    MAX_SLOTS = WORKERS_MAX * SLOTS_PER_THREAD,
    /* Building a decoding table takes 130 KiB, and a sanitizer most of a megabyte. */
    HELPER_STACK_SIZE = 1280 * 1024,
    /* Most waits are shorter than the time that it takes to be woken. */
    TRIES_BEFORE_SLEEP = 100,
};

enum slot_state { SLOT_FREE, SLOT_WORKING, SLOT_WORKED };

/* Far larger than what most chunks touch, and only touched pages take up memory. */
struct slot {
    enum slot_state state;
    bool unreadable;
    struct chunk chunk;
    _Alignas(64) uint8_t bytes[CHUNK_ROOM + CHUNK_SLACK];
    _Alignas(64) uint8_t scratch[CHUNK_SCRATCH_SIZE];
    struct error error;
};

/* A thread keeps to its own slots, which therefore stay in its core's cache. */
struct worker {
    struct workers *workers;
    pthread_t thread;
    struct slot *slots;
};

struct workers {
    unsigned threads;
    bool quota_applies; /* a CPU quota may lower `threads`. Looking it up is slow, so that waits */
    struct worker each[WORKERS_MAX]; /* the first is the caller */
    bool has_helpers;                /* changed only while there are none */
    unsigned started;                /* touched by the caller alone */
    const struct chunk_job *job;

    pthread_mutex_t lock; /* guards the rest, and the state of every slot */
    pthread_cond_t slot_freed;
    uint64_t claimed, finished;        /* counts of chunks */
    struct slot *in_flight[MAX_SLOTS]; /* by chunk number */
    uint64_t next_offset;
    bool fetching, finishing;
    enum chunk_verdict verdict;
    struct error *error;
};

_Static_assert(SLOTS_PER_THREAD * sizeof(struct slot) <= WORKERS_SPARE_SIZE, "they share it");

static bool give_slots(struct worker *worker)
{
    if (!worker->slots)
        worker->slots =
            aligned_alloc(_Alignof(struct slot), SLOTS_PER_THREAD * sizeof(struct slot));
    for (unsigned i = 0; worker->slots && i < SLOTS_PER_THREAD; i++)
        worker->slots[i].state = SLOT_FREE;
    return worker->slots;
}

struct workers *workers_new(unsigned threads)
{
    struct workers *const workers = calloc(1, sizeof *workers);
    struct slot *const slots = aligned_alloc(_Alignof(struct slot), WORKERS_SPARE_SIZE);
    if (!workers || !slots) {
        free(workers);
        free(slots);
        return NULL;
    }
    workers->each[0].slots = slots;
    const unsigned wanted = threads > 0 ? threads : cores_usable();
    workers->quota_applies = threads == 0 && wanted > 1;
    workers->threads = MIN(wanted, threads > 0 ? WORKERS_MAX : DEFAULT_MAX_THREADS);
    for (unsigned i = 0; i < workers->threads; i++)
        workers->each[i].workers = workers;
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->slot_freed, NULL);
    return workers;
}

void workers_free(struct workers *workers)
{
    if (!workers)
        return;
    for (unsigned i = 0; i < workers->threads; i++)
        free(workers->each[i].slots);
    pthread_mutex_destroy(&workers->lock);
    pthread_cond_destroy(&workers->slot_freed);
    free(workers);
}

unsigned workers_count(struct workers *workers)
{
    if (workers->quota_applies) {
        const unsigned quota = cores_quota();
        workers->threads = MIN(workers->threads, quota);
        workers->quota_applies = false;
    }
    return workers->threads;
}

size_t workers_history(const struct workers *workers)
{
    return ((size_t)workers->threads * SLOTS_PER_THREAD + 2) * CHUNK_ROOM;
}

void *workers_spare_memory(struct workers *workers)
{
    return workers->each[0].slots;
}

/* With the lock held: waits for a free slot and gives it the next chunk. NULL once stopped. */
static struct slot *claim(struct worker *worker)
{
    struct workers *const workers = worker->workers;
    for (unsigned tries = 0; workers->verdict == CHUNK_NEXT; tries++) {
        for (struct slot *slot = worker->slots; slot < worker->slots + SLOTS_PER_THREAD; slot++) {
            if (slot->state != SLOT_FREE || workers->fetching)
                continue;
            workers->fetching = workers->job->fetch;
            slot->state = SLOT_WORKING;
            slot->chunk = (struct chunk){
                .offset = workers->next_offset,
                .bytes = slot->bytes,
                .scratch = slot->scratch,
                .in_turn = workers->claimed == workers->finished,
            };
            workers->in_flight[workers->claimed++ % MAX_SLOTS] = slot;
            workers->next_offset += workers->job->stride;
            return slot;
        }
        if (tries >= TRIES_BEFORE_SLEEP) {
            pthread_cond_wait(&workers->slot_freed, &workers->lock);
            continue;
        }
        pthread_mutex_unlock(&workers->lock);
        sched_yield();
        pthread_mutex_lock(&workers->lock);
    }
    return NULL;
}

static void fetch(struct workers *workers, struct slot *slot)
{
    slot->unreadable = !workers->job->fetch(workers->job->context, &slot->chunk, &slot->error);
    pthread_mutex_lock(&workers->lock);
    workers->next_offset = slot->chunk.offset + slot->chunk.size;
    /* Nothing follows an empty chunk, so nobody is to fetch again. */
    workers->fetching = slot->unreadable || slot->chunk.size == 0;
    pthread_cond_broadcast(&workers->slot_freed);
    pthread_mutex_unlock(&workers->lock);
}

static void work_on(struct workers *workers, struct slot *slot)
{
    const struct chunk_job *const job = workers->job;
    if (job->fetch) {
        fetch(workers, slot);
    } else if (job->only_reads && job->source->memory) {
        const uint64_t offset = MIN(slot->chunk.offset, job->source->limit);
        slot->unreadable = false;
        slot->chunk.bytes = (uint8_t *)job->source->memory + offset;
        slot->chunk.size = (size_t)MIN(job->stride + job->overlap, job->source->limit - offset);
    } else {
        const size_t size = job->stride + job->overlap;
        const ssize_t got =
            source_read(job->source, slot->chunk.offset, slot->bytes, size, size, &slot->error);
        slot->unreadable = got < 0;
        slot->chunk.size = (size_t)MAX(got, 0);
    }
    if (!slot->unreadable)
        job->work(job->context, &slot->chunk);
}

static enum chunk_verdict finish(const struct chunk_job *job, const struct slot *slot,
                                 struct error *error)
{
    if (slot->unreadable) {
        *error = slot->error;
        return CHUNK_FAILED;
    }
    const enum chunk_verdict verdict = job->finish(job->context, &slot->chunk, error);
    /* A growing file may have more after a short chunk, but there would be a hole before it. */
    const bool last = slot->chunk.size < (job->fetch ? 1 : job->stride + job->overlap);
    return verdict == CHUNK_NEXT && last ? CHUNK_STOP : verdict;
}

/* With the lock held: finishes the chunks whose turn has come, unless another thread is at it. */
static void finish_in_order(struct workers *workers)
{
    while (!workers->finishing && workers->verdict == CHUNK_NEXT &&
           workers->finished < workers->claimed) {
        struct slot *const slot = workers->in_flight[workers->finished % MAX_SLOTS];
        if (slot->state != SLOT_WORKED)
            return;
        workers->finishing = true;
        pthread_mutex_unlock(&workers->lock);
        const enum chunk_verdict verdict = finish(workers->job, slot, workers->error);
        pthread_mutex_lock(&workers->lock);
        workers->finishing = false;
        workers->verdict = verdict;
        if (verdict != CHUNK_NEXT && workers->has_helpers)
            source_interrupt(workers->job->source);
        workers->finished++;
        slot->state = SLOT_FREE;
        pthread_cond_broadcast(&workers->slot_freed);
    }
}

/* Asked between chunks, while the caller's thread is alone. */
static bool would_helpers_pay(const struct workers *workers)
{
    const struct chunk_job *const job = workers->job;
    const uint64_t taken = workers->next_offset - job->offset;
    const uint64_t done = job->progress ? job->progress(job->context) : taken;
    if (done < job->solo_size)
        return false;
    const uint64_t least = job->solo_size * 5 / 2;
    if (done >= least)
        return true;
    /* The rest of a file is taken to be as much work, byte for byte, as its start was. */
    const uint64_t size = source_size(job->source), left = size - MIN(size, workers->next_offset);
    return left > (least - done) * taken / done;
}

/* Takes chunks until the job stops or, when alone, until helpers would pay. False if it stopped. */
static bool take_chunks(struct worker *worker, bool is_alone)
{
    struct workers *const workers = worker->workers;
    pthread_mutex_lock(&workers->lock);
    while (!is_alone || !would_helpers_pay(workers)) {
        struct slot *const slot = claim(worker);
        if (!slot)
            break;
        pthread_mutex_unlock(&workers->lock);
        work_on(workers, slot);
        pthread_mutex_lock(&workers->lock);
        slot->state = SLOT_WORKED;
        finish_in_order(workers);
    }
    const bool goes_on = workers->verdict == CHUNK_NEXT;
    pthread_mutex_unlock(&workers->lock);
    return goes_on;
}

static void *help(void *worker)
{
    take_chunks(worker, false);
    return NULL;
}

/* A helper that the system refuses costs only speed. */
static void start_helpers(struct workers *workers)
{
    workers->has_helpers =
        workers_count(workers) > 1 && source_allow_interruption(workers->job->source);
    for (; workers->has_helpers && workers->started < workers_count(workers); workers->started++) {
        struct worker *const worker = &workers->each[workers->started];
        if (!give_slots(worker) ||
            !signals_start_thread(&worker->thread, HELPER_STACK_SIZE, help, worker))
            break;
        cores_spread(worker->thread);
    }
}

bool workers_run(struct workers *workers, const struct chunk_job *job, struct error *error)
{
    workers->job = job;
    workers->error = error;
    workers->claimed = workers->finished = 0;
    workers->verdict = CHUNK_NEXT;
    workers->next_offset = job->offset;
    workers->fetching = false;
    workers->started = 1;
    give_slots(&workers->each[0]);

    if (take_chunks(&workers->each[0], true)) {
        start_helpers(workers);
        take_chunks(&workers->each[0], false);
    }
    while (workers->started > 1)
        pthread_join(workers->each[--workers->started].thread, NULL);
    if (workers->has_helpers)
        source_resume(job->source);
    workers->has_helpers = false;
    return workers->verdict == CHUNK_STOP;
}
