/*
 * Encoding replaces each byte by its codeword. With the code a 0, r 10, b 110, c 1110, d 1111,
 * "abracadabra" takes 23 bits instead of 88:
 *
 *     a b   r  a c    a d    a b   r  a
 *     0 110 10 0 1110 0 1111 0 110 10 0
 *
 * Nothing stands between the codewords, and they take no notice of where bytes end. Each byte fills
 * from its lowest bit, so the first eight bits, 01101001, make 0x96, and all of them, padded with a
 * 0, make 96 f3 16. bit_cursor_put appends one codeword in that way, and the kernels several.
 *
 * Threads encode the chunks of a long input side by side. A chunk's place in the output depends on
 * all the chunks before it, so its bits are gathered apart, and shifted into place in their turn.
 */
#include "codec/encode/encoder.h"

#include "base/cpu.h"

enum { CODED_ROOM = 1024 * 1024 };

/* A chunk's codewords, starting at bit 0 because their place in the stream is not yet known. */
struct coded_chunk {
    size_t size; /* how many of the chunk's bytes they stand for */
    struct bit_cursor end;
    _Alignas(64) uint8_t bits[CODED_ROOM + BIT_CURSOR_SLACK];
};

_Static_assert(sizeof(struct coded_chunk) <= CHUNK_SCRATCH_SIZE, "it is kept in the scratch");
_Static_assert(CHUNK_MAX_SIZE <= WORKERS_SOLO_SIZE, "the first chunk is done alone");
_Static_assert(sizeof(struct coded_chunk) <= BIT_WRITER_ROOM, "it is appended whole");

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
    struct coded_chunk *const coded = chunk->scratch;
    coded->end = (struct bit_cursor){.next = coded->bits};
    struct bit_cursor *const cursor = chunk->in_turn ? &encoding->writer->cursor : &coded->end;
    coded->size = encode_bytes(encoding->table, chunk->bytes, chunk->size, cursor);
}

static enum chunk_verdict join_chunk(void *context, const struct chunk *chunk, struct error *error)
{
    const struct encoding *const encoding = context;
    const struct coded_chunk *const coded = chunk->scratch;
    bit_writer_append(encoding->writer, coded->bits, &coded->end);
    encoding->result->size += coded->size;
    if (!sink_write(encoding->copy, chunk->bytes, coded->size, error))
        return CHUNK_FAILED;
    if (coded->size < chunk->size) {
        encoding->result->stuck = true;
        encoding->result->stuck_on = chunk->bytes[coded->size];
        return CHUNK_STOP;
    }
    /* The input has proved long. The table may still change, since no other thread runs yet. */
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
    const size_t surely_fits = (size_t)8 * CODED_ROOM / MAX(table->code.longest, 1);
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
