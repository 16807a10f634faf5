#include "codec/encode/encoder.h"

#include "base/cpu.h"

enum { PIECE_ROOM = 1024 * 1024 };

/* A chunk's codes, starting at bit 0 because their place in the stream is not yet known. */
struct piece {
    size_t coded;
    struct bit_cursor end;
    _Alignas(64) uint8_t bits[PIECE_ROOM + BIT_CURSOR_SLACK];
};

_Static_assert(sizeof(struct piece) <= CHUNK_SCRATCH_SIZE, "a piece is its chunk's scratch");
_Static_assert(CHUNK_MAX_SIZE <= WORKERS_SOLO_SIZE, "the first chunk is done alone");
_Static_assert(sizeof(struct piece) <= BIT_WRITER_ROOM, "a piece is appended whole");

struct encoding {
    struct encode_table *table;
    struct bit_writer *writer;
    struct sink copy;
    struct encoded *result;
};

size_t encode_bytes(const struct encode_table *table, const uint8_t *bytes, size_t size,
                    struct bit_cursor *cursor)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512))
        return encode_avx512(table, bytes, size, cursor);
    if (cpu_has(CPU_AVX2))
        return encode_bmi2(table, bytes, size, cursor);
#endif
    return encode_portable(table, bytes, size, cursor);
}

static void encode_chunk(void *context, const struct chunk *chunk)
{
    const struct encoding *const encoding = context;
    struct piece *const piece = chunk->scratch;
    piece->end = (struct bit_cursor){.next = piece->bits};
    struct bit_cursor *const cursor = chunk->in_turn ? &encoding->writer->cursor : &piece->end;
    piece->coded = encode_bytes(encoding->table, chunk->bytes, chunk->size, cursor);
}

static enum chunk_verdict join_chunk(void *context, const struct chunk *chunk, struct error *error)
{
    const struct encoding *const encoding = context;
    const struct piece *const piece = chunk->scratch;
    bit_writer_append(encoding->writer, piece->bits, &piece->end);
    encoding->result->size += piece->coded;
    if (!sink_write(encoding->copy, chunk->bytes, piece->coded, error))
        return CHUNK_FAILED;
    if (piece->coded < chunk->size) {
        encoding->result->stuck = true;
        encoding->result->stuck_on = chunk->bytes[piece->coded];
        return CHUNK_STOP;
    }
    /* The input has proved long, and no helper has started yet. */
    if (chunk->offset == 0 && chunk->size == CHUNK_MAX_SIZE)
        encode_table_expect(encoding->table, chunk->size, UINT8_MAX);
    return bit_writer_spill(encoding->writer, error) ? CHUNK_NEXT : CHUNK_FAILED;
}

bool encode_source(struct encode_table *table, struct source *source, struct workers *workers,
                   struct bit_writer *writer, struct sink copy, struct encoded *result,
                   struct error *error)
{
    *result = (struct encoded){0};
    encode_table_expect(table, source_size(source), UINT8_MAX);
    struct encoding encoding = {table, writer, copy, result};
    const size_t surely_fits = (size_t)8 * PIECE_ROOM / MAX(table->code.longest, 1);
    const struct chunk_job job = {
        .source = source,
        .stride = MIN(surely_fits, CHUNK_MAX_SIZE),
        .solo_size = WORKERS_SOLO_SIZE,
        .work = encode_chunk,
        .finish = join_chunk,
        .context = &encoding,
    };
    return workers_run(workers, &job, error);
}
