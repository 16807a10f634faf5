/*
 * A second thread creates small files while the first decodes the next ones. The thread handles
 * only the simple case, in which the name is free and unnamed files work. Any other file comes back
 * unmade, and the caller writes it in the usual way.
 */
#ifndef FILES_FILE_QUEUE_H
#define FILES_FILE_QUEUE_H

#include "base/buffer.h"
#include "base/path.h"
#include "files/attributes.h"

enum { FILE_QUEUE_SIZE = 12 };

struct queued_file {
    int directory; /* the queue closes it if the file is made */
    mode_t mode;
    bool has_attributes;
    struct attributes attributes;
    struct buffer content;

    bool is_done, is_made;
    char path[PATH_SIZE]; /* its last component is the name */
};

struct file_queue;

/* Returns NULL if the thread cannot be started. */
struct file_queue *file_queue_start(struct restoring restoring);

/* All files must have been taken. */
void file_queue_stop(struct file_queue *queue);

/* The file to fill in next, and then to submit. The queue must not be full. */
struct queued_file *file_queue_next(struct file_queue *queue);
void file_queue_submit(struct file_queue *queue);

/*
 * Takes the oldest file out of the queue if the thread is done with it, and otherwise returns NULL.
 * If the queue is full, or with `waits`, it waits for that file, and makes others meanwhile. The
 * result lasts until the next file is filled in.
 */
struct queued_file *file_queue_take(struct file_queue *queue, bool waits);

/* Returns when every file is done. */
void file_queue_wait(struct file_queue *queue);

#endif
