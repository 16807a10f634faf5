#include "io/output.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "process/progress.h"

enum {
    /* From this size up, copying into the buffer costs more than a system call. */
    DIRECT_SIZE = OUTPUT_BUFFER_SIZE / 2,
    FORMATTED_SIZE = 1024,
};

void output_init(struct output *output, int fd, const char *name)
{
    output->fd = fd;
    output->interactive = fd == STDOUT_FILENO && isatty(fd);
    output->failure = 0;
    output->name = name;
    output->sent = 0;
    output->is_holding = false;
    output->held = (struct buffer){0};
    output->used = 0;
}

static void hold(struct output *output, const void *bytes, size_t size)
{
    if (size > 0 && !output->failure && !buffer_append(&output->held, bytes, size))
        output->failure = errno;
}

/* Writes the output's buffer, and then the spans. */
static void drain(struct output *output, const struct iovec *spans, size_t count)
{
    if (output->is_holding) {
        hold(output, output->buffer, output->used);
        for (size_t i = 0; i < count; i++)
            hold(output, spans[i].iov_base, spans[i].iov_len);
        output->used = 0;
        return;
    }
    struct iovec all[1 + SINK_MAX_SPANS];
    all[0] = (struct iovec){output->buffer, output->used};
    const uint64_t before = output->sent;
    output->sent += output->used;
    for (size_t i = 0; i < count; i++) {
        all[1 + i] = spans[i];
        output->sent += spans[i].iov_len;
    }
    native_pace_pipe(output->fd, before, output->sent);
    if (output->interactive)
        progress_erase();
    if (!output->failure && !descriptor_write(output->fd, all, 1 + (int)count))
        output->failure = errno;
    output->used = 0;
}

static void gather(struct output *output, const struct iovec *spans, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += spans[i].iov_len;
    if (size >= DIRECT_SIZE || size > OUTPUT_BUFFER_SIZE - output->used) {
        drain(output, spans, count);
        return;
    }
    for (size_t i = 0; i < count; output->used += spans[i++].iov_len)
        memcpy(output->buffer + output->used, spans[i].iov_base, spans[i].iov_len);
}

void output_write(struct output *output, const void *bytes, size_t size)
{
    gather(output, &(struct iovec){(void *)bytes, size}, 1);
}

void output_text(struct output *output, const char *text)
{
    output_write(output, text, strlen(text));
}

void output_escaped(struct output *output, const char *name)
{
    const size_t room = MIN(ESCAPE_MAX_SIZE * (strlen(name) + 2), OUTPUT_BUFFER_SIZE);
    output->used += strlen(escape(output_reserve(output, room), room, name));
}

void output_format(struct output *output, const char *format, ...)
{
    char *const to = output_reserve(output, FORMATTED_SIZE);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(to, FORMATTED_SIZE, format, arguments);
    va_end(arguments);
    output->used += strlen(to);
}

char *output_reserve(struct output *output, size_t size)
{
    if (size > OUTPUT_BUFFER_SIZE - output->used)
        drain(output, NULL, 0);
    return output->buffer + output->used;
}

void output_commit(struct output *output, const char *end)
{
    output->used = (size_t)(end - output->buffer);
}

bool output_check(const struct output *output, struct error *error)
{
    return !output->failure || fail(error, output->name, "%s", strerror(output->failure));
}

bool output_flush(struct output *output, struct error *error)
{
    drain(output, NULL, 0);
    return output_check(output, error);
}

bool output_flush_before(struct output *output, uint64_t position, struct error *error)
{
    if (position > output->sent) {
        const size_t size = (size_t)(position - output->sent);
        const size_t rest = output->used - size;
        output->used = size;
        drain(output, NULL, 0);
        memmove(output->buffer, output->buffer + size, rest);
        output->used = rest;
    }
    return output_check(output, error);
}

bool output_close(struct output *output, struct error *error)
{
    drain(output, NULL, 0);
    if (!descriptor_close(output->fd) && !output->failure)
        output->failure = errno;
    return output_check(output, error);
}

bool output_rewind(struct output *output, uint64_t position)
{
    if (position < output->sent) {
        struct stat status;
        const off_t end = lseek(output->fd, 0, SEEK_CUR);
        const off_t cut = end - (off_t)(output->sent - position);
        if (cut < 0 || fstat(output->fd, &status) != 0 || !S_ISREG(status.st_mode) ||
            status.st_size != end || ftruncate(output->fd, cut) != 0)
            return false;
        if (lseek(output->fd, cut, SEEK_SET) < 0)
            output->failure = errno;
        output->sent = position;
    }
    output->used = (size_t)(position - output->sent);
    return true;
}

void output_hold(struct output *output)
{
    drain(output, NULL, 0);
    output->is_holding = true;
}

void output_release(struct output *output, bool sends)
{
    if (!output->is_holding)
        return;
    drain(output, NULL, 0);
    output->is_holding = false;
    if (sends && output->held.size > 0)
        output_write(output, output->held.bytes, output->held.size);
    free(output->held.bytes);
    output->held = (struct buffer){0};
}

static bool write_and_check(void *output, const struct iovec *spans, size_t count,
                            struct error *error)
{
    gather(output, spans, count);
    return output_check(output, error);
}

struct sink output_sink(struct output *output)
{
    return (struct sink){write_and_check, output};
}
