#include "files/spill.h"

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

static bool open_file(struct spill *spill)
{
    char path[PATH_SIZE];
    if (!spool_choose(path, &(struct error){0}))
        return false;
    signals_hold();
    spill->fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    spill->has_file = spill->fd >= 0;
    if (spill->has_file)
        unlink(path);
    signals_release();
    return spill->has_file;
}

static bool store(struct spill *spill, struct error *error)
{
    if (!descriptor_write(spill->fd, &(struct iovec){spill->latest.bytes, spill->latest.size}, 1))
        return fail_in_file(error);
    spill->stored += spill->latest.size;
    spill->latest.size = 0;
    return true;
}

bool spill_append(struct spill *spill, const void *bytes, size_t size, struct error *error)
{
    const size_t before = spill->latest.size;
    if (!buffer_append(&spill->latest, bytes, size))
        return fail_memory(error);
    if (before / MEMORY_SIZE == spill->latest.size / MEMORY_SIZE)
        return true;
    if (spill->has_file || open_file(spill))
        return store(spill, error);
    return spill->latest.size < MEMORY_MAX_SIZE || fail_in_file(error);
}

static bool append_pieces(void *spill, const struct iovec *pieces, size_t count,
                          struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!spill_append(spill, pieces[i].iov_base, pieces[i].iov_len, error))
            return false;
    return true;
}

struct sink spill_sink(struct spill *spill)
{
    return (struct sink){append_pieces, spill};
}

bool spill_read(const struct spill *spill, uint64_t offset, void *to, size_t size,
                struct error *error)
{
    char *next = to;
    while (size > 0 && offset < spill->stored) {
        errno = EIO;
        const ssize_t got = descriptor_read_at(spill->fd, next, size, offset);
        if (got <= 0)
            return fail_in_file(error);
        next += got;
        offset += (uint64_t)got;
        size -= (size_t)got;
    }
    if (size > 0)
        memcpy(next, spill->latest.bytes + (offset - spill->stored), size);
    return true;
}

bool spill_append_text(struct spill *spill, const char *text, struct error *error)
{
    const uint32_t size = (uint32_t)strlen(text);
    return spill_append(spill, &size, sizeof size, error) && spill_append(spill, text, size, error);
}

bool spill_read_text(const struct spill *spill, uint64_t *offset, char *to, struct error *error)
{
    uint32_t size = 0;
    if (!spill_read(spill, *offset, &size, sizeof size, error) ||
        !spill_read(spill, *offset + sizeof size, to, size, error))
        return false;
    to[size] = '\0';
    *offset += sizeof size + size;
    return true;
}

bool spill_source(struct spill *spill, struct source *source, const char *name, struct error *error)
{
    *source =
        source_of_memory(spill->latest.bytes ? spill->latest.bytes : "", spill->latest.size, name);
    if (!spill->has_file)
        return true;
    *source = (struct source){
        .fd = spill->fd, .name = name, .seekable = true, .limit = spill_size(spill)};
    return store(spill, error) && source_refresh(source, error);
}

void spill_free(struct spill *spill)
{
    free(spill->latest.bytes);
    if (spill->has_file)
        close(spill->fd);
    *spill = (struct spill){0};
}
