/*
 * Small files that a second thread makes while the first decodes the next. It takes only the plain
 * way, to a name that is free, and hands back for another try each file that it cannot make so.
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

/* NULL if there can be no such thread. */
struct file_queue *file_queue_start(struct restoring restoring);

/* All files must have been taken. */
void file_queue_stop(struct file_queue *queue);

/* The file to fill in next, and then to submit. The queue must not be full. */
struct queued_file *file_queue_next(struct file_queue *queue);
void file_queue_submit(struct file_queue *queue);

/*
 * Takes the oldest file if it is done, or else gives NULL. It waits for that, helping meanwhile, if
 * the queue is full or `waits`. The file lasts until the next is filled in.
 */
struct queued_file *file_queue_take(struct file_queue *queue, bool waits);

/* Returns when every file is done. */
void file_queue_wait(struct file_queue *queue);

#endif
