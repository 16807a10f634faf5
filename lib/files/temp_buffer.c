#include "files/temp_buffer.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "files/permissions.h"
#include "files/spool.h"
#include "files/temporary_name.h"
#include "process/signals.h"

enum {
    MEMORY_SIZE = 2 * 1024 * 1024,
    /* Where there is no TMPDIR to write to, as in a rescue system, this much can still be held. */
    MEMORY_MAX_SIZE = 64 * 1024 * 1024,
    WINDOW_SIZE = 32 * 1024,
};

static bool fail_in_file(const struct temp_buffer *buffer, struct error *error)
{
    if (buffer->directory)
        return fail(error, buffer->directory, "cannot hold a temporary copy of the input: %s",
                    strerror(errno));
    return fail(error, spool_parent(), "a temporary file: %s" TMPDIR_ADVICE, strerror(errno));
}

static int open_nameless(const char *path)
{
    const int directory = descriptor_open(path, native_search_flag() | O_DIRECTORY);
    int fd = directory < 0 ? -1 : native_open_unnamed(directory, PRIVATE_MODE);
    if (directory >= 0 && fd < 0) {
        char name[TEMPORARY_NAME_SIZE];
        temporary_name(name, ".huff-");
        signals_hold();
        fd = openat(directory, name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, PRIVATE_MODE);
        if (fd >= 0)
            unlinkat(directory, name, 0);
        signals_release();
    }
    descriptor_discard(directory);
    return fd;
}

static bool open_file(struct temp_buffer *buffer)
{
    buffer->fd = buffer->directory ? open_nameless(buffer->directory) : -1;
    if (buffer->fd < 0) {
        buffer->directory = NULL;
        buffer->fd = open_nameless(spool_parent());
    }
    return buffer->has_file = buffer->fd >= 0;
}

/* After a partial write the file's end is unknown, and after any failure a record may be torn. */
static bool fail_for_good(struct temp_buffer *buffer, int cause, struct error *error)
{
    buffer->failure = errno = cause;
    return cause == ENOMEM ? fail_memory(error) : fail_in_file(buffer, error);
}

static bool store(struct temp_buffer *buffer, struct error *error)
{
    if (!descriptor_write(buffer->fd, &(struct iovec){buffer->latest.bytes, buffer->latest.size},
                          1))
        return fail_for_good(buffer, errno, error);
    buffer->stored += buffer->latest.size;
    buffer->latest.size = 0;
    return true;
}

bool temp_buffer_append(struct temp_buffer *buffer, const void *bytes, size_t size,
                        struct error *error)
{
    const size_t before = buffer->latest.size;
    if (buffer->failure != 0)
        return fail_for_good(buffer, buffer->failure, error);
    if (!buffer_append(&buffer->latest, bytes, size))
        return fail_for_good(buffer, ENOMEM, error);
    const size_t step = buffer->has_file ? WINDOW_SIZE : MEMORY_SIZE;
    if (before / step == buffer->latest.size / step)
        return true;
    if (buffer->has_file || open_file(buffer))
        return store(buffer, error);
    return buffer->latest.size < MEMORY_MAX_SIZE || fail_for_good(buffer, errno, error);
}

static bool append_spans(void *buffer, const struct iovec *spans, size_t count, struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!temp_buffer_append(buffer, spans[i].iov_base, spans[i].iov_len, error))
            return false;
    return true;
}

struct sink temp_buffer_sink(struct temp_buffer *buffer)
{
    return (struct sink){append_spans, buffer};
}

static bool move_window(struct temp_buffer *buffer, uint64_t offset, struct error *error)
{
    if (!buffer->window && !(buffer->window = malloc(WINDOW_SIZE)))
        return fail_memory(error);
    errno = EIO;
    const size_t size = (size_t)MIN(WINDOW_SIZE, buffer->stored - offset);
    const ssize_t got = descriptor_read_at(buffer->fd, buffer->window, size, offset);
    buffer->window_offset = offset;
    buffer->window_size = (size_t)MAX(got, 0);
    return got > 0 || fail_in_file(buffer, error);
}

static bool check_length(const struct temp_buffer *buffer, uint64_t length, uint64_t most,
                         struct error *error)
{
    if (length <= most)
        return true;
    errno = EIO;
    return fail_in_file(buffer, error);
}

bool temp_buffer_read(struct temp_buffer *buffer, uint64_t *offset, void *to, size_t size,
                      struct error *error)
{
    if (!check_length(buffer, *offset + size, temp_buffer_size(buffer), error))
        return false;
    char *next = to;
    while (size > 0 && *offset < buffer->stored) {
        if (*offset - buffer->window_offset >= buffer->window_size &&
            !move_window(buffer, *offset, error))
            return false;
        const size_t skipped = (size_t)(*offset - buffer->window_offset);
        const size_t part = MIN(size, buffer->window_size - skipped);
        memcpy(next, buffer->window + skipped, part);
        next += part;
        *offset += part;
        size -= part;
    }
    if (size > 0)
        memcpy(next, buffer->latest.bytes + (*offset - buffer->stored), size);
    *offset += size;
    return true;
}

bool temp_buffer_append_text(struct temp_buffer *buffer, const char *text, struct error *error)
{
    const uint32_t size = (uint32_t)strlen(text);
    return temp_buffer_append(buffer, &size, sizeof size, error) &&
           temp_buffer_append(buffer, text, size, error);
}

bool temp_buffer_read_text(struct temp_buffer *buffer, uint64_t *offset, char *to, size_t room,
                           struct error *error)
{
    uint32_t size = 0;
    if (!temp_buffer_read(buffer, offset, &size, sizeof size, error) ||
        !check_length(buffer, size, room - 1, error) ||
        !temp_buffer_read(buffer, offset, to, size, error))
        return false;
    to[size] = '\0';
    return true;
}

bool temp_buffer_read_long_text(struct temp_buffer *buffer, uint64_t *offset, struct buffer *to,
                                struct error *error)
{
    uint32_t size = 0;
    to->size = 0;
    return temp_buffer_read(buffer, &(uint64_t){*offset}, &size, sizeof size, error) &&
           check_length(buffer, size, temp_buffer_size(buffer), error) &&
           (buffer_reserve(to, (size_t)size + 1) || fail_memory(error)) &&
           temp_buffer_read_text(buffer, offset, to->bytes, (size_t)size + 1, error);
}

bool temp_buffer_source(struct temp_buffer *buffer, struct source *source, const char *name,
                        struct error *error)
{
    if (buffer->failure != 0)
        return fail_for_good(buffer, buffer->failure, error);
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
    free(buffer->window);
    if (buffer->has_file)
        close(buffer->fd);
    *buffer = (struct temp_buffer){0};
}
