#include "files/sparse.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_SIZE = 4096 };

bool sparse_start(struct sparse_writer *writer, struct output *output, struct error *error)
{
    *writer = (struct sparse_writer){0};
    struct stat status;
    if (!output_flush(output, error))
        return false;
    const int flags = fcntl(output->fd, F_GETFL);
    if (flags < 0 || fstat(output->fd, &status) != 0)
        return fail_errno(error, output->name);
    if (!S_ISREG(status.st_mode) || flags & O_APPEND)
        return true;
    const off_t position = lseek(output->fd, 0, SEEK_CUR);
    if (position == status.st_size)
        *writer = (struct sparse_writer){output, (uint64_t)position, 0};
    return position >= 0 || fail_errno(error, output->name);
}

/*
 * Seeks past the zeros that are owed, and then writes. That is right even for zeros that fill only
 * a part of a block: the file system supplies them.
 */
static bool write_data(struct sparse_writer *writer, const uint8_t *bytes, size_t size,
                       struct error *error)
{
    struct output *const output = writer->output;
    if (size == 0)
        return true;
    if (writer->zeros > 0 && !output_flush(output, error))
        return false;
    if (writer->zeros > 0 && lseek(output->fd, (off_t)writer->zeros, SEEK_CUR) < 0)
        return fail_errno(error, output->name);
    writer->zeros = 0;
    return sink_write(output_sink(output), bytes, size, error);
}

static bool write_sparsely(void *context, const struct iovec *spans, size_t count,
                           struct error *error)
{
    struct sparse_writer *const writer = context;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *unwritten = spans[i].iov_base;
        const uint8_t *const end = unwritten + spans[i].iov_len;
        for (const uint8_t *next = unwritten; next < end;) {
            const size_t size =
                MIN((size_t)(end - next), BLOCK_SIZE - (size_t)(writer->size % BLOCK_SIZE));
            if (*next == 0 && memcmp(next, next + 1, size - 1) == 0) {
                if (!write_data(writer, unwritten, (size_t)(next - unwritten), error))
                    return false;
                writer->zeros += size;
                unwritten = next + size;
            }
            next += size;
            writer->size += size;
        }
        if (!write_data(writer, unwritten, (size_t)(end - unwritten), error))
            return false;
    }
    return true;
}

struct sink sparse_sink(struct sparse_writer *writer)
{
    return (struct sink){write_sparsely, writer};
}

bool sparse_finish(struct sparse_writer *writer, struct error *error)
{
    struct output *const output = writer->output;
    if (!output_flush(output, error))
        return false;
    if (writer->zeros > 0 && (ftruncate(output->fd, (off_t)writer->size) != 0 ||
                              lseek(output->fd, (off_t)writer->size, SEEK_SET) < 0))
        return fail_errno(error, output->name);
    writer->zeros = 0;
    return true;
}
