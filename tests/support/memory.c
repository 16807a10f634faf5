#include "support/memory.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/hash.h"

char test_context[256];

void requirement_failed(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: not true: %s\n%s\n", file, line, condition, test_context);
    abort();
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t size)
{
    REQUIRE(size == 0 || buffer_append(buffer, bytes, size));
}

static bool collect(void *buffer, const struct iovec *spans, size_t count, struct error *error)
{
    (void)error;
    REQUIRE(count <= SINK_MAX_SPANS);
    for (size_t i = 0; i < count; i++)
        buffer_add(buffer, spans[i].iov_base, spans[i].iov_len);
    return true;
}

struct sink buffer_sink(struct buffer *buffer)
{
    return (struct sink){collect, buffer};
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}

bool buffer_starts_with(const struct buffer *buffer, const struct buffer *prefix)
{
    return prefix->size <= buffer->size &&
           (prefix->size == 0 || memcmp(buffer->bytes, prefix->bytes, prefix->size) == 0);
}

bool buffer_equals(const struct buffer *a, const struct buffer *b)
{
    return a->size == b->size && buffer_starts_with(a, b);
}

int file_holding(const void *bytes, size_t size)
{
    static FILE *file;
    if (!file)
        file = tmpfile();
    REQUIRE(file);
    const int fd = fileno(file);
    REQUIRE(size == 0 || pwrite(fd, bytes, size, 0) == (ssize_t)size);
    REQUIRE(ftruncate(fd, (off_t)size) == 0 && lseek(fd, 0, SEEK_SET) == 0);
    return fd;
}

static pthread_t feeder;
static int feeding_end;

static void *feed(void *context)
{
    const struct buffer *const buffer = context;
    for (size_t done = 0, size = 0; done < buffer->size; done += size) {
        const uint64_t dice = hash_mix(done + buffer->size);
        size = (size_t)MIN(1 + dice % (dice >> 62 ? 100 : 100000), buffer->size - done);
        REQUIRE(descriptor_write(feeding_end, &(struct iovec){buffer->bytes + done, size}, 1));
    }
    close(feeding_end);
    return NULL;
}

int pipe_holding(const struct buffer *buffer)
{
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    feeding_end = ends[1];
    REQUIRE(pthread_create(&feeder, NULL, feed, (void *)buffer) == 0);
    return ends[0];
}

void pipe_finish(int fd)
{
    char rest[4096];
    while (descriptor_read(fd, rest, sizeof rest) > 0)
        continue;
    pthread_join(feeder, NULL);
    close(fd);
}
