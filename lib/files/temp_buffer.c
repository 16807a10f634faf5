#include "files/temp_buffer.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/spool.h"
#include "process/signals.h"

enum {
    MEMORY_SIZE = 2 * 1024 * 1024,
    /* Where there is no TMPDIR to write to, as in a rescue system, this much can still be held. */
    MEMORY_MAX_SIZE = 64 * 1024 * 1024,
};

static bool fail_in_file(struct error *error)
{
    return fail(error, spool_parent(), "a temporary file: %s" TMPDIR_ADVICE, strerror(errno));
}

static bool open_file(struct temp_buffer *buffer)
{
    char path[PATH_SIZE];
    if (!spool_choose(path, &(struct error){0}))
        return false;
    signals_hold();
    buffer->fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    buffer->has_file = buffer->fd >= 0;
    if (buffer->has_file)
        unlink(path);
    signals_release();
    return buffer->has_file;
}

static bool store(struct temp_buffer *buffer, struct error *error)
{
    if (!descriptor_write(buffer->fd, &(struct iovec){buffer->latest.bytes, buffer->latest.size},
                          1))
        return fail_in_file(error);
    buffer->stored += buffer->latest.size;
    buffer->latest.size = 0;
    return true;
}

bool temp_buffer_append(struct temp_buffer *buffer, const void *bytes, size_t size,
                        struct error *error)
{
    const size_t before = buffer->latest.size;
    if (!buffer_append(&buffer->latest, bytes, size))
        return fail_memory(error);
    if (before / MEMORY_SIZE == buffer->latest.size / MEMORY_SIZE)
        return true;
    if (buffer->has_file || open_file(buffer))
        return store(buffer, error);
    return buffer->latest.size < MEMORY_MAX_SIZE || fail_in_file(error);
}

static bool append_pieces(void *buffer, const struct iovec *pieces, size_t count,
                          struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!temp_buffer_append(buffer, pieces[i].iov_base, pieces[i].iov_len, error))
            return false;
    return true;
}

struct sink temp_buffer_sink(struct temp_buffer *buffer)
{
    return (struct sink){append_pieces, buffer};
}

bool temp_buffer_read(const struct temp_buffer *buffer, uint64_t offset, void *to, size_t size,
                      struct error *error)
{
    char *next = to;
    while (size > 0 && offset < buffer->stored) {
        errno = EIO;
        const ssize_t got = descriptor_read_at(buffer->fd, next, size, offset);
        if (got <= 0)
            return fail_in_file(error);
        next += got;
        offset += (uint64_t)got;
        size -= (size_t)got;
    }
    if (size > 0)
        memcpy(next, buffer->latest.bytes + (offset - buffer->stored), size);
    return true;
}

bool temp_buffer_append_text(struct temp_buffer *buffer, const char *text, struct error *error)
{
    const uint32_t size = (uint32_t)strlen(text);
    return temp_buffer_append(buffer, &size, sizeof size, error) &&
           temp_buffer_append(buffer, text, size, error);
}

bool temp_buffer_read_text(const struct temp_buffer *buffer, uint64_t *offset, char *to,
                           struct error *error)
{
    uint32_t size = 0;
    if (!temp_buffer_read(buffer, *offset, &size, sizeof size, error) ||
        !temp_buffer_read(buffer, *offset + sizeof size, to, size, error))
        return false;
    to[size] = '\0';
    *offset += sizeof size + size;
    return true;
}

bool temp_buffer_source(struct temp_buffer *buffer, struct source *source, const char *name,
                        struct error *error)
{
    *source = source_of_memory(buffer->latest.bytes ? buffer->latest.bytes : "",
                               buffer->latest.size, name);
    if (!buffer->has_file)
        return true;
    *source = (struct source){
        .fd = buffer->fd, .name = name, .seekable = true, .limit = temp_buffer_size(buffer)};
    return store(buffer, error) && source_refresh(source, error);
}

void temp_buffer_free(struct temp_buffer *buffer)
{
    free(buffer->latest.bytes);
    if (buffer->has_file)
        close(buffer->fd);
    *buffer = (struct temp_buffer){0};
}
