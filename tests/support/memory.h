/* Bytes in memory for tests: as a sink, a file or a pipe. Any trouble ends the process. */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include "base/buffer.h"
#include "io/sink.h"

/* Reports where it failed, and aborts. */
#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : requirement_failed(#condition, __FILE__, __LINE__))
_Noreturn void requirement_failed(const char *condition, const char *file, int line);

/* What the test was doing, for that report. */
extern char test_context[256];

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
struct sink buffer_sink(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

bool buffer_starts_with(const struct buffer *buffer, const struct buffer *prefix);
bool buffer_equals(const struct buffer *a, const struct buffer *b);

static inline uint8_t *buffer_bytes(const struct buffer *buffer)
{
    return (uint8_t *)buffer->bytes;
}

/* The descriptor of a file with these bytes. It is the same file every time, and stays open. */
int file_holding(const void *bytes, size_t size);

/* A pipe that a thread fills with the buffer in uneven pieces. One at a time. */
int pipe_holding(const struct buffer *buffer);
void pipe_finish(int fd);

#endif
