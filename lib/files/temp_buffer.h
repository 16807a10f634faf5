/*
 * Bytes that are appended and read back. They stay in memory while they are few, and then go to a
 * private file that has no name, so that nothing is left behind however the process ends.
 */
#ifndef FILES_TEMP_BUFFER_H
#define FILES_TEMP_BUFFER_H

#include "base/buffer.h"
#include "io/source.h"

/* Starts as all zeros, but for the directory. */
struct temp_buffer {
    const char *directory; /* for the file; TMPDIR is used if this is NULL or cannot take it */
    struct buffer latest;  /* what is not in the file */
    bool has_file;
    int fd;
    uint64_t stored; /* in the file */
    int failure;     /* the errno of an append that failed, after which none succeeds; or 0 */

    /* A stretch of the file, so that small records do not each cost a system call. */
    char *window;
    size_t window_size;
    uint64_t window_offset;
};

static inline uint64_t temp_buffer_size(const struct temp_buffer *buffer)
{
    return buffer->stored + buffer->latest.size;
}

bool temp_buffer_append(struct temp_buffer *buffer, const void *bytes, size_t size,
                        struct error *error);
struct sink temp_buffer_sink(struct temp_buffer *buffer);

/* Reads bytes, which is an error unless all are there, and moves the offset past them. */
bool temp_buffer_read(struct temp_buffer *buffer, uint64_t *offset, void *to, size_t size,
                      struct error *error);

/* These append and read a string, which is stored after its size. */
bool temp_buffer_append_text(struct temp_buffer *buffer, const char *text, struct error *error);
bool temp_buffer_read_text(struct temp_buffer *buffer, uint64_t *offset, char *to, size_t room,
                           struct error *error);

/* Reads a string of any length, in place of what `to` held. */
bool temp_buffer_read_long_text(struct temp_buffer *buffer, uint64_t *offset, struct buffer *to,
                                struct error *error);

/* Opens the bytes as a seekable source. It lasts until they change, and needs no source_free. */
bool temp_buffer_source(struct temp_buffer *buffer, struct source *source, const char *name,
                        struct error *error);

/* Leaves it empty and usable. */
void temp_buffer_free(struct temp_buffer *buffer);

#endif
