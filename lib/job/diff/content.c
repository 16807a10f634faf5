#include "job/diff/content.h"

#include "base/descriptor.h"

void content_check_abandon(struct content_check *check)
{
    descriptor_discard(check->fd);
    check->fd = -1;
}

/* Returns how many bytes of the file are in the buffer: 0 at its end, and if reading fails. */
static size_t refill(struct content_check *check)
{
    if (check->used == check->filled) {
        const ssize_t got = descriptor_read(check->fd, check->buffer, sizeof check->buffer);
        check->failure = got < 0 ? errno : 0;
        check->filled = got < 0 ? 0 : (size_t)got;
        check->used = 0;
    }
    return check->filled - check->used;
}

static void compare(struct content_check *check, const uint8_t *bytes, size_t size)
{
    while (size > 0 && check->fd >= 0) {
        const size_t available = refill(check);
        const size_t step = MIN(size, available);
        check->differs = step == 0 || memcmp(bytes, check->buffer + check->used, step) != 0;
        if (check->differs)
            content_check_abandon(check);
        check->used += step;
        bytes += step;
        size -= step;
    }
}

static bool take(void *check, const struct iovec *spans, size_t count, struct error *error)
{
    (void)error;
    for (size_t i = 0; i < count; i++)
        compare(check, spans[i].iov_base, spans[i].iov_len);
    return true;
}

struct sink content_check_begin(struct content_check *check, int fd)
{
    content_check_abandon(check);
    check->fd = fd;
    check->differs = false;
    check->failure = 0;
    check->used = check->filled = 0;
    return (struct sink){take, check};
}

void content_check_end(struct content_check *check)
{
    if (check->fd >= 0)
        check->differs = refill(check) > 0;
    content_check_abandon(check);
}
