#include "codec/bits/bit_writer.h"

#include "codec/kernels/mirror.h"

enum { BLOCK_SIZE = 64 };

void bit_writer_init(struct bit_writer *writer, struct sink sink, bool mirrored)
{
    writer->cursor = (struct bit_cursor){.next = writer->buffer};
    writer->sink = sink;
    writer->mirrored = mirrored;
    writer->sent = 0;
}

static size_t buffered(const struct bit_writer *writer)
{
    return (size_t)(writer->cursor.next - writer->buffer);
}

uint64_t bit_writer_position(const struct bit_writer *writer)
{
    return 8 * (writer->sent + buffered(writer)) + writer->cursor.count;
}

/*
 * Copies with a shift of 0 to 7 bits, taking the lowest bits from the byte before `from`. No word
 * depends on another's result, so compilers vectorise it.
 */
static void shift_blocks(uint8_t *restrict to, const uint8_t *restrict from, size_t blocks,
                         unsigned shift)
{
    for (; blocks > 0; blocks--, to += BLOCK_SIZE, from += BLOCK_SIZE)
        for (size_t i = 0; i < BLOCK_SIZE; i += 8)
            word_store(to + i,
                       word_load(from + i) << shift | word_load(from + i - 1) >> (8 - shift));
}

void bit_writer_append(struct bit_writer *writer, const uint8_t *start,
                       const struct bit_cursor *end)
{
    struct bit_cursor *const cursor = &writer->cursor;
    if (start < end->next) {
        bit_cursor_put(cursor, *start++, 8);
        const size_t blocks = (size_t)(end->next - start) / BLOCK_SIZE;
        shift_blocks(cursor->next, start, blocks, (unsigned)cursor->count);
        start += blocks * BLOCK_SIZE;
        cursor->next += blocks * BLOCK_SIZE;
        cursor->pending = (uint64_t)start[-1] >> (8 - cursor->count);
    }
    while (start < end->next)
        bit_cursor_put(cursor, *start++, 8);
    bit_cursor_put(cursor, end->pending, end->count);
}

bool bit_writer_flush(struct bit_writer *writer, struct error *error)
{
    const size_t size = buffered(writer);
    if (writer->mirrored)
        mirror_bytes(writer->buffer, size);
    writer->cursor.next = writer->buffer;
    writer->sent += size;
    return sink_write(writer->sink, writer->buffer, size, error);
}

bool bit_writer_spill(struct bit_writer *writer, struct error *error)
{
    return buffered(writer) < BIT_WRITER_BATCH || bit_writer_flush(writer, error);
}
