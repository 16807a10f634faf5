#include "io/workers.h"

#include <stdlib.h>

#include "base/cores.h"
#include "process/signals.h"

enum {
    DEFAULT_MAX_THREADS = 8,
    /* With a second slot, a thread need not wait for a slower one to finish the chunk before. */
    SLOTS_PER_THREAD = 2,
    MAX_SLOTS = CREW_MAX_THREADS * SLOTS_PER_THREAD,
    HELPER_STACK_SIZE = 512 * 1024,
};

enum slot_state { SLOT_FREE, SLOT_WORKING, SLOT_WORKED };

/* Far larger than what most chunks touch, and only touched pages take up memory. */
struct slot {
    enum slot_state state;
    bool unreadable;
    struct chunk chunk;
    _Alignas(64) uint8_t bytes[CHUNK_MAX_SIZE];
    _Alignas(64) uint8_t scratch[CHUNK_SCRATCH_SIZE];
    struct error error;
};

/* A thread keeps to its own slots, which therefore stay in its core's cache. */
struct worker {
    struct crew *crew;
    pthread_t thread;
    struct slot *slots;
};

struct crew {
    unsigned threads;
    bool quota_applies; /* and has yet to be looked up, which short runs are spared */
    struct worker workers[CREW_MAX_THREADS]; /* the first is the caller */
    unsigned started;                        /* touched by the caller alone */
    const struct crew_job *job;

    pthread_mutex_t lock; /* guards the rest, and the state of every slot */
    pthread_cond_t slot_freed;
    uint64_t claimed, finished;        /* counts of chunks */
    struct slot *in_flight[MAX_SLOTS]; /* by chunk number */
    bool finishing;
    enum chunk_verdict verdict;
    struct error *error;
};

static bool give_slots(struct worker *worker)
{
    if (!worker->slots)
        worker->slots =
            aligned_alloc(_Alignof(struct slot), SLOTS_PER_THREAD * sizeof(struct slot));
    for (unsigned i = 0; worker->slots && i < SLOTS_PER_THREAD; i++)
        worker->slots[i].state = SLOT_FREE;
    return worker->slots;
}

struct crew *crew_new(unsigned threads)
{
    struct crew *const crew = calloc(1, sizeof *crew);
    if (!crew || !give_slots(&crew->workers[0])) {
        free(crew);
        return NULL;
    }
    const unsigned wanted = threads > 0 ? threads : cores_usable();
    crew->quota_applies = threads == 0 && wanted > 1;
    crew->threads = MIN(wanted, threads > 0 ? CREW_MAX_THREADS : DEFAULT_MAX_THREADS);
    for (unsigned i = 0; i < crew->threads; i++)
        crew->workers[i].crew = crew;
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->slot_freed, NULL);
    return crew;
}

void crew_free(struct crew *crew)
{
    if (!crew)
        return;
    for (unsigned i = 0; i < crew->threads; i++)
        free(crew->workers[i].slots);
    pthread_mutex_destroy(&crew->lock);
    pthread_cond_destroy(&crew->slot_freed);
    free(crew);
}

unsigned crew_threads(struct crew *crew)
{
    if (crew->quota_applies) {
        const unsigned quota = cores_quota();
        crew->threads = MIN(crew->threads, quota);
        crew->quota_applies = false;
    }
    return crew->threads;
}

size_t crew_history(const struct crew *crew)
{
    return ((size_t)crew->threads * SLOTS_PER_THREAD + 2) * CHUNK_MAX_SIZE;
}

/* With the lock held: waits for a free slot and gives it the next chunk. NULL once stopped. */
static struct slot *claim(struct worker *worker)
{
    struct crew *const crew = worker->crew;
    while (crew->verdict == CHUNK_NEXT) {
        for (struct slot *slot = worker->slots; slot < worker->slots + SLOTS_PER_THREAD; slot++) {
            if (slot->state != SLOT_FREE)
                continue;
            slot->state = SLOT_WORKING;
            slot->chunk = (struct chunk){
                .offset = crew->job->offset + crew->claimed * crew->job->stride,
                .bytes = slot->bytes,
                .scratch = slot->scratch,
                .in_turn = crew->claimed == crew->finished,
            };
            crew->in_flight[crew->claimed++ % MAX_SLOTS] = slot;
            return slot;
        }
        pthread_cond_wait(&crew->slot_freed, &crew->lock);
    }
    return NULL;
}

static void work_on(const struct crew_job *job, struct slot *slot)
{
    const size_t size = job->stride + job->overlap;
    const ssize_t got =
        source_read(job->source, slot->chunk.offset, slot->bytes, size, size, &slot->error);
    slot->unreadable = got < 0;
    if (!slot->unreadable) {
        slot->chunk.size = (size_t)got;
        job->work(job->context, &slot->chunk);
    }
}

static enum chunk_verdict finish(const struct crew_job *job, const struct slot *slot,
                                 struct error *error)
{
    if (slot->unreadable) {
        *error = slot->error;
        return CHUNK_FAILED;
    }
    const enum chunk_verdict verdict = job->finish(job->context, &slot->chunk, error);
    /* A growing file may have more after a short chunk, but there would be a hole before it. */
    const bool last = slot->chunk.size < job->stride + job->overlap;
    return verdict == CHUNK_NEXT && last ? CHUNK_STOP : verdict;
}

/* With the lock held: finishes the chunks whose turn has come, unless another thread is at it. */
static void finish_in_order(struct crew *crew)
{
    while (!crew->finishing && crew->verdict == CHUNK_NEXT && crew->finished < crew->claimed) {
        struct slot *const slot = crew->in_flight[crew->finished % MAX_SLOTS];
        if (slot->state != SLOT_WORKED)
            return;
        crew->finishing = true;
        pthread_mutex_unlock(&crew->lock);
        const enum chunk_verdict verdict = finish(crew->job, slot, crew->error);
        pthread_mutex_lock(&crew->lock);
        crew->finishing = false;
        crew->verdict = verdict;
        crew->finished++;
        slot->state = SLOT_FREE;
        pthread_cond_broadcast(&crew->slot_freed);
    }
}

/* Takes chunks until the job stops or `limit` are claimed, and says whether the job goes on. */
static bool take_chunks(struct worker *worker, uint64_t limit)
{
    struct crew *const crew = worker->crew;
    pthread_mutex_lock(&crew->lock);
    for (struct slot *slot = NULL; crew->claimed < limit && (slot = claim(worker));) {
        pthread_mutex_unlock(&crew->lock);
        work_on(crew->job, slot);
        pthread_mutex_lock(&crew->lock);
        slot->state = SLOT_WORKED;
        finish_in_order(crew);
    }
    const bool goes_on = crew->verdict == CHUNK_NEXT;
    pthread_mutex_unlock(&crew->lock);
    return goes_on;
}

static void *help(void *worker)
{
    take_chunks(worker, UINT64_MAX);
    return NULL;
}

/* A helper that the system refuses costs only speed. */
static void start_helpers(struct crew *crew)
{
    for (; crew->started < crew_threads(crew); crew->started++) {
        struct worker *const worker = &crew->workers[crew->started];
        if (!give_slots(worker) ||
            !signals_start_thread(&worker->thread, HELPER_STACK_SIZE, help, worker))
            break;
        cores_spread(worker->thread);
    }
}

bool crew_run(struct crew *crew, const struct crew_job *job, struct error *error)
{
    crew->job = job;
    crew->error = error;
    crew->claimed = crew->finished = 0;
    crew->verdict = CHUNK_NEXT;
    crew->started = 1;
    give_slots(&crew->workers[0]);

    if (take_chunks(&crew->workers[0], job->solo_size / job->stride)) {
        start_helpers(crew);
        take_chunks(&crew->workers[0], UINT64_MAX);
    }
    while (crew->started > 1)
        pthread_join(crew->workers[--crew->started].thread, NULL);
    return crew->verdict == CHUNK_STOP;
}
