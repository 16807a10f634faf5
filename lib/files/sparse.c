#include "files/sparse.h"

#include <unistd.h>

enum { BLOCK_SIZE = 4096 };

/* Zeros that fill only part of a block are passed over too. The file system supplies them. */
static bool write_data(struct sparse_writer *writer, const uint8_t *bytes, size_t size,
                       struct error *error)
{
    struct output *const output = writer->output;
    if (size == 0)
        return true;
    if (writer->zeros > 0 &&
        !(output_flush(output, error) && (lseek(output->fd, (off_t)writer->zeros, SEEK_CUR) >= 0 ||
                                          fail_errno(error, output->name))))
        return false;
    writer->zeros = 0;
    return sink_write(output_sink(output), bytes, size, error);
}

static bool write_sparsely(void *context, const struct iovec *pieces, size_t count,
                           struct error *error)
{
    struct sparse_writer *const writer = context;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *unwritten = pieces[i].iov_base;
        const uint8_t *const end = unwritten + pieces[i].iov_len;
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
    return output_flush(writer->output, error) &&
           (writer->zeros == 0 || ftruncate(writer->output->fd, (off_t)writer->size) == 0 ||
            fail_errno(error, writer->output->name));
}
