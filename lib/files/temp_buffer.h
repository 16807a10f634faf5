/* Bytes that are appended and read back: in memory while they are few, then in a file in TMPDIR. */
#ifndef FILES_TEMP_BUFFER_H
#define FILES_TEMP_BUFFER_H

#include "base/buffer.h"
#include "io/source.h"

/* Starts as all zeros. */
struct temp_buffer {
    struct buffer latest; /* what is not in the file */
    bool has_file;
    int fd;
    uint64_t stored; /* in the file */
};

static inline uint64_t temp_buffer_size(const struct temp_buffer *buffer)
{
    return buffer->stored + buffer->latest.size;
}

bool temp_buffer_append(struct temp_buffer *buffer, const void *bytes, size_t size,
                        struct error *error);
struct sink temp_buffer_sink(struct temp_buffer *buffer);

/* All of the bytes must be there. */
bool temp_buffer_read(const struct temp_buffer *buffer, uint64_t offset, void *to, size_t size,
                      struct error *error);

/* A text with its size before it. Reading moves the offset past it, and terminates it. */
bool temp_buffer_append_text(struct temp_buffer *buffer, const char *text, struct error *error);
bool temp_buffer_read_text(const struct temp_buffer *buffer, uint64_t *offset, char *to,
                           struct error *error);

/* The whole as a seekable source, which lasts until the buffer changes and needs no source_free. */
bool temp_buffer_source(struct temp_buffer *buffer, struct source *source, const char *name,
                        struct error *error);

/* Leaves it empty and usable. */
void temp_buffer_free(struct temp_buffer *buffer);

#endif
