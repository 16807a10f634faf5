#include "stream/piece_encoder.h"

#include "codec/encode/encoder.h"
#include "format/header.h"
#include "format/member.h"
#include "huffman/lengths.h"
#include "stream/sample.h"

/* What the counts say of the archives' size, in bits. */
struct forecast {
    uint64_t size;
    uint64_t missed; /* in headers, for values that a sample did not see */
};

/* How the archives are to be written, once there is a plan. */
struct writing {
    const uint8_t *bytes;
    uint8_t *to;
    size_t gap;
};

static void choose_code(bool is_sampled, struct cut_piece piece, struct code *code,
                        struct forecast *forecast)
{
    if (is_sampled) {
        code_for_sample(piece.counts, piece.size, piece.possible, code);
    } else {
        uint64_t counts[SYMBOL_COUNT];
        memcpy(counts, piece.counts, BYTE_VALUES * sizeof *counts);
        member_count_frame(counts, "");
        huffman_code(counts, code);
    }
    forecast->size += header_bits(code);
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        forecast->size += piece.counts[byte] * code->lengths[byte];
        forecast->missed += piece.counts[byte] == 0 && code_has(code, byte) ? FIELD_BITS : 0;
    }
}

static uint8_t *write_archive(struct encode_table *table, const struct code *code,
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

/*
 * Returns whether the plan's counts served well. A sample has not if the size is far from its
 * forecast, or if the data packs so tightly that listing the values it missed weighs on the result.
 */
static bool write_archives(struct piece_encoder *encoder, struct writing writing)
{
    const struct cut_plan *const plan = &encoder->plan;
    struct code codes[CUT_UNITS];
    struct forecast forecast = {0};
    for (size_t i = 0; i < plan->count; i++)
        choose_code(plan->is_sampled, plan->pieces[i], &codes[i], &forecast);
    if (plan->is_sampled && forecast.missed > forecast.size / 200)
        return false;
    uint64_t bits = 0;
    for (size_t i = 0; i < plan->count; writing.to = encoder->ends[i++] + writing.gap) {
        encoder->ends[i] =
            write_archive(&encoder->table, &codes[i], plan->pieces[i], writing.bytes, writing.to);
        writing.bytes += plan->pieces[i].size;
        bits += 8 * (uint64_t)(encoder->ends[i] - writing.to);
    }
    return MAX(bits, forecast.size) - MIN(bits, forecast.size) <= forecast.size / 64;
}

static void encode(struct piece_encoder *encoder, size_t size, bool samples, struct writing writing)
{
    cuts_plan(&encoder->plan, writing.bytes, size, samples);
    if (!write_archives(encoder, writing) && samples)
        encode(encoder, size, false, writing);
}

void piece_encode_block(struct piece_encoder *encoder, const uint8_t *bytes, size_t size,
                        uint8_t *to, size_t gap)
{
    /* The short end of an input is not worth sampling. */
    encode(encoder, size, size == CUT_BLOCK_SIZE, (struct writing){bytes, to, gap});
}
