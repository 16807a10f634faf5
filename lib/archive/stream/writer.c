#include "archive/stream/stream.h"

#include "archive/format/header.h"
#include "archive/format/member.h"
#include "archive/stream/cuts.h"
#include "codec/encode/encoder.h"
#include "codec/kernels/crc32c.h"
#include "huffman/lengths.h"

/* One block's pieces, with gaps for their trailers. An optimal code averages under 9 bits. */
struct packed_block {
    size_t ends[CUT_UNITS]; /* of each piece's archive */
    struct cut_plan plan;
    _Alignas(64) uint8_t bytes[2 * CUT_BLOCK_SIZE];
    struct encode_table table;
};

_Static_assert(sizeof(struct packed_block) <= CHUNK_SCRATCH_SIZE, "it is its chunk's scratch");
_Static_assert((int)CUT_BLOCK_SIZE < (int)CHUNK_ROOM, "a chunk is a block and one byte");

struct stream_writer {
    struct sink sink;
    uint32_t crc;
    struct stream_sizes *sizes;
};

static uint8_t *write_piece(struct encode_table *table, struct cut_piece piece,
                            const uint8_t *bytes, uint8_t *to)
{
    uint64_t counts[SYMBOL_COUNT];
    struct code code;
    memcpy(counts, piece.counts, BYTE_VALUES * sizeof *counts);
    member_count_frame(counts, "");
    huffman_code(counts, &code);
    encode_table_init(table, &code);

    struct bit_cursor cursor = {0};
    cursor.next = to;
    header_write(&code, &dialects[DIALECT_LSB], &cursor);
    encode_symbol(table, FILENAME_END, &cursor);
    encode_bytes(table, bytes, piece.size, &cursor);
    encode_symbol(table, ARCHIVE_END, &cursor);
    bit_cursor_align(&cursor);
    return cursor.next;
}

static void pack_block(void *context, const struct chunk *chunk)
{
    (void)context;
    struct packed_block *const block = chunk->scratch;
    cuts_plan(&block->plan, chunk->bytes, MIN(chunk->size, CUT_BLOCK_SIZE));
    const uint8_t *from = chunk->bytes;
    uint8_t *to = block->bytes;
    for (size_t i = 0; i < block->plan.count; i++, to += TRAILER_SIZE) {
        to = write_piece(&block->table, block->plan.pieces[i], from, to);
        from += block->plan.pieces[i].size;
        block->ends[i] = (size_t)(to - block->bytes);
    }
}

/* Each CRC continues from the one before, so trailers are filled in in order. */
static enum chunk_verdict send_block(void *context, const struct chunk *chunk, struct error *error)
{
    struct stream_writer *const writer = context;
    struct packed_block *const block = chunk->scratch;
    size_t start = 0;
    for (size_t i = 0; i < block->plan.count; start = block->ends[i++] + TRAILER_SIZE) {
        const bool is_last = chunk->size <= CUT_BLOCK_SIZE && i + 1 == block->plan.count;
        const size_t length = block->ends[i] - start;
        writer->crc = crc32c(writer->crc, block->bytes + start, length);
        trailer_write(
            block->bytes + block->ends[i],
            (struct trailer){is_last ? TRAILER_LAST : TRAILER_MORE, {length, writer->crc}});
    }
    writer->sizes->plain += MIN(chunk->size, CUT_BLOCK_SIZE);
    writer->sizes->packed += start;
    return sink_write(writer->sink, block->bytes, start, error) ? CHUNK_NEXT : CHUNK_FAILED;
}

bool stream_write(struct source *source, struct workers *workers, struct sink sink,
                  struct stream_sizes *sizes, struct error *error)
{
    *sizes = (struct stream_sizes){0};
    struct stream_writer writer = {sink, 0, sizes};
    const struct chunk_job job = {
        .source = source,
        .stride = CUT_BLOCK_SIZE,
        .overlap = 1, /* tells whether the block is the last */
        .solo_size = WORKERS_SOLO_SIZE,
        .work = pack_block,
        .finish = send_block,
        .context = &writer,
    };
    return workers_run(workers, &job, error);
}
