#include "archive/stream/stream.h"

#include "archive/format/header.h"
#include "archive/format/member.h"
#include "archive/stream/cuts.h"
#include "archive/stream/piece_counts.h"
#include "codec/encode/encoder.h"
#include "codec/kernels/crc32c.h"
#include "huffman/lengths.h"

/* One block's pieces, with gaps for their trailers. No codeword of a piece has 32 bits. */
struct packed_block {
    size_t ends[CUT_UNITS]; /* of each piece's archive */
    struct cut_plan plan;
    _Alignas(64) uint8_t bytes[4 * CUT_BLOCK_SIZE];
    struct encode_table table;
};

_Static_assert(sizeof(struct packed_block) <= CHUNK_SCRATCH_SIZE, "it is its chunk's scratch");
_Static_assert((int)CUT_BLOCK_SIZE < (int)CHUNK_ROOM, "a chunk is a block and one byte");

struct stream_writer {
    struct sink sink;
    uint32_t crc;
    struct stream_sizes *sizes;
};

static uint8_t *write_piece(struct encode_table *table, const struct code *code,
                            struct cut_piece piece, const uint8_t *bytes, uint8_t *to)
{
    encode_table_init(table, code);
    encode_table_expect(table, piece.size, piece.possible);
    struct bit_cursor cursor = {0};
    cursor.next = to;
    header_write(code, &dialects[DIALECT_LSB], &cursor);
    encode_symbol(table, FILENAME_END, &cursor);
    encode_bytes(table, bytes, piece.size, &cursor);
    encode_symbol(table, ARCHIVE_END, &cursor);
    bit_cursor_align(&cursor);
    return cursor.next;
}

/* What the counts say of a block's size, in bits. */
struct forecast {
    uint64_t size;
    uint64_t missed; /* in headers, for values that the sample did not see */
};

static void choose_code(const struct cut_plan *plan, struct cut_piece piece, struct code *code,
                        struct forecast *forecast)
{
    if (plan->is_sampled) {
        code_for_sample(piece.counts, piece.size, piece.possible, code);
    } else {
        uint64_t counts[SYMBOL_COUNT];
        memcpy(counts, piece.counts, BYTE_VALUES * sizeof *counts);
        member_count_frame(counts, "");
        huffman_code(counts, code);
    }
    forecast->size += header_bits(code) + 8 * TRAILER_SIZE;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        forecast->size += piece.counts[byte] * code->lengths[byte];
        forecast->missed += piece.counts[byte] == 0 && code_has(code, byte) ? FIELD_BITS : 0;
    }
}

/*
 * Returns whether the counts served well. A sample has not if the size is far from its forecast, or
 * if the data packs so tightly that the codewords for values it missed weigh on the result.
 */
static bool write_pieces(struct packed_block *block, const uint8_t *bytes, size_t size,
                         bool sampled)
{
    struct code codes[CUT_UNITS];
    struct forecast forecast = {0};
    cuts_plan(&block->plan, bytes, size, sampled);
    for (size_t i = 0; i < block->plan.count; i++)
        choose_code(&block->plan, block->plan.pieces[i], &codes[i], &forecast);
    if (forecast.missed > forecast.size / 200)
        return false;
    uint8_t *to = block->bytes;
    for (size_t i = 0; i < block->plan.count; i++, to += TRAILER_SIZE) {
        to = write_piece(&block->table, &codes[i], block->plan.pieces[i], bytes, to);
        bytes += block->plan.pieces[i].size;
        block->ends[i] = (size_t)(to - block->bytes);
    }
    const uint64_t bits = 8 * (uint64_t)(to - block->bytes);
    return MAX(bits, forecast.size) - MIN(bits, forecast.size) <= forecast.size / 64;
}

static void pack_block(void *context, const struct chunk *chunk)
{
    (void)context;
    const size_t size = MIN(chunk->size, CUT_BLOCK_SIZE);
    if (size < CUT_BLOCK_SIZE || !write_pieces(chunk->scratch, chunk->bytes, size, true))
        write_pieces(chunk->scratch, chunk->bytes, size, false);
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
