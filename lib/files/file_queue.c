#include "files/file_queue.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/cores.h"
#include "base/descriptor.h"
#include "files/atomic_file.h"
#include "process/signals.h"

enum { STACK_SIZE = 256 * 1024, LEAST_DESCRIPTORS = 4 * FILE_QUEUE_SIZE };

struct file_queue {
    struct restoring restoring;
    pthread_t thread;
    pthread_mutex_t lock; /* guards the rest, and whether each file is done */
    pthread_cond_t submitted_one, finished_one;
    uint64_t submitted, started, finished, taken; /* counts of files */
    bool is_stopping;
    struct queued_file files[FILE_QUEUE_SIZE];
};

static void make(struct queued_file *queued, struct restoring restoring)
{
    struct atomic_file file;
    queued->is_made =
        atomic_file_create_unnamed(&file, queued->directory, queued->mode) &&
        descriptor_write(file.fd, &(struct iovec){queued->content.bytes, queued->content.size},
                         1) &&
        (!queued->has_attributes ||
         attributes_apply(&queued->attributes, restoring, file.fd, queued->path)) &&
        atomic_file_link(&file, path_last(queued->path));
    atomic_file_discard(&file);
    if (queued->is_made)
        descriptor_discard(queued->directory);
}

/* With the lock held: makes the next file or, if there is none, waits for that event. */
static void work_or_wait(struct file_queue *queue, pthread_cond_t *event)
{
    if (queue->started == queue->submitted) {
        pthread_cond_wait(event, &queue->lock);
        return;
    }
    struct queued_file *const file = &queue->files[queue->started++ % FILE_QUEUE_SIZE];
    pthread_mutex_unlock(&queue->lock);
    make(file, queue->restoring);
    pthread_mutex_lock(&queue->lock);
    file->is_done = true;
    queue->finished++;
    pthread_cond_signal(&queue->finished_one);
}

static void *work(void *context)
{
    struct file_queue *const queue = context;
    pthread_mutex_lock(&queue->lock);
    while (!queue->is_stopping)
        work_or_wait(queue, &queue->submitted_one);
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

static void release(struct file_queue *queue)
{
    for (size_t i = 0; i < FILE_QUEUE_SIZE; i++)
        free(queue->files[i].content.bytes);
    pthread_mutex_destroy(&queue->lock);
    pthread_cond_destroy(&queue->submitted_one);
    pthread_cond_destroy(&queue->finished_one);
    free(queue);
}

struct file_queue *file_queue_start(struct restoring restoring)
{
    struct rlimit limit;
    struct file_queue *const queue =
        getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= LEAST_DESCRIPTORS
            ? calloc(1, sizeof *queue)
            : NULL;
    if (!queue)
        return NULL;
    queue->restoring = restoring;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->submitted_one, NULL);
    pthread_cond_init(&queue->finished_one, NULL);
    if (!signals_start_thread(&queue->thread, STACK_SIZE, work, queue)) {
        release(queue);
        return NULL;
    }
    cores_spread(queue->thread);
    return queue;
}

void file_queue_stop(struct file_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    queue->is_stopping = true;
    pthread_cond_signal(&queue->submitted_one);
    pthread_mutex_unlock(&queue->lock);
    pthread_join(queue->thread, NULL);
    release(queue);
}

struct queued_file *file_queue_next(struct file_queue *queue)
{
    struct queued_file *const file = &queue->files[queue->submitted % FILE_QUEUE_SIZE];
    file->content.size = 0;
    file->is_done = false;
    return file;
}

void file_queue_submit(struct file_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    queue->submitted++;
    pthread_mutex_unlock(&queue->lock);
    pthread_cond_signal(&queue->submitted_one);
}

struct queued_file *file_queue_take(struct file_queue *queue, bool waits)
{
    if (queue->taken == queue->submitted)
        return NULL;
    struct queued_file *const file = &queue->files[queue->taken % FILE_QUEUE_SIZE];
    pthread_mutex_lock(&queue->lock);
    while (!file->is_done && (waits || queue->submitted - queue->taken == FILE_QUEUE_SIZE))
        work_or_wait(queue, &queue->finished_one);
    const bool is_done = file->is_done;
    pthread_mutex_unlock(&queue->lock);
    queue->taken += is_done;
    return is_done ? file : NULL;
}

void file_queue_wait(struct file_queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    while (queue->finished < queue->submitted)
        work_or_wait(queue, &queue->finished_one);
    pthread_mutex_unlock(&queue->lock);
}
