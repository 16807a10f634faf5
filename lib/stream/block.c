#include "stream/block.h"

#include "codec/encode/encoder.h"
#include "format/header.h"
#include "format/member.h"
#include "format/trailer.h"
#include "huffman/lengths.h"
#include "stream/sample.h"

_Static_assert(NUMERIC_OUTPUT_ROOM(CUT_BLOCK_SIZE) <= PACKED_BLOCK_ROOM, "any attempt fits");

static uint8_t *next_piece(struct packed_block *block)
{
    return block->count > 0 ? block->ends[block->count - 1] + TRAILER_SIZE : block->bytes;
}

/* Only the last block of an input is short. Sampling that one would save next to no time. */
static bool is_worth_sampling(size_t block_size)
{
    return block_size == CUT_BLOCK_SIZE;
}

/* What the counts predict for a block's ordinary pieces, in bits. */
struct forecast {
    uint64_t size;
    uint64_t missed; /* the part that headers spend on listing bytes that the sample did not see */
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

/* Adds an lsb archive of one member without a name, and returns its length. */
static size_t add_ordinary(struct packed_block *block, const struct code *code,
                           struct cut_piece piece, const uint8_t *bytes)
{
    struct encode_table *const table = &block->table;
    encode_table_init(table, code);
    encode_table_expect(table, piece.size, piece.possible);
    uint8_t *const start = next_piece(block);
    struct bit_cursor cursor = {.next = start};
    header_write(code, &dialects[DIALECT_LSB], &cursor);
    encode_symbol(table, FILENAME_END, &cursor);
    encode_bytes(table, bytes, piece.size, &cursor);
    encode_symbol(table, ARCHIVE_END, &cursor);
    bit_cursor_align(&cursor);
    block->ends[block->count++] = cursor.next;
    return (size_t)(cursor.next - start);
}

/*
 * Packs a block into ordinary pieces. With exact counts this always succeeds. With a sample it
 * returns false if the sample served badly: either the pieces came out far from the forecast, or
 * the data packs so tightly that listing bytes which may never occur costs a noticeable share.
 */
static bool try_ordinary(struct packed_block *block, const uint8_t *bytes, size_t size,
                         bool is_sampled)
{
    const struct cut_plan *const cuts = &block->cuts;
    cuts_plan(&block->cuts, bytes, size, is_sampled);
    struct code codes[CUT_UNITS];
    struct forecast forecast = {0};
    for (size_t i = 0; i < cuts->count; i++)
        choose_code(is_sampled, cuts->pieces[i], &codes[i], &forecast);
    if (is_sampled && forecast.missed > forecast.size / 200)
        return false;

    uint64_t bits = 0;
    block->count = 0;
    for (size_t i = 0; i < cuts->count; i++) {
        bits += 8 * (uint64_t)add_ordinary(block, &codes[i], cuts->pieces[i], bytes);
        bytes += cuts->pieces[i].size;
    }
    const uint64_t difference = MAX(bits, forecast.size) - MIN(bits, forecast.size);
    return !is_sampled || difference <= forecast.size / 64;
}

void block_pack(struct packed_block *block, const uint8_t *bytes, size_t size)
{
    block->findings = (struct findings){0};
    if (!try_ordinary(block, bytes, size, is_worth_sampling(size)))
        try_ordinary(block, bytes, size, false);
}

/*
 * Adds numeric pieces for data that is no array. It is cut where its statistics change, just as in
 * an ordinary stream. A sample covers only whole units, so the last piece takes any bytes beyond.
 */
static void add_bytes(struct packed_block *block, const uint8_t *bytes, size_t size, uint64_t place,
                      bool may_sample)
{
    const bool is_sampled = may_sample && size >= CUT_UNIT_SIZE;
    const struct cut_plan *const cuts = &block->cuts;
    cuts_plan(&block->cuts, bytes, is_sampled ? size - size % CUT_UNIT_SIZE : size, is_sampled);
    for (size_t i = 0, at = 0; i < cuts->count; i++) {
        const size_t piece_size = i + 1 < cuts->count ? cuts->pieces[i].size : size - at;
        struct census census;
        census_of_counts(&census, cuts->pieces[i].counts, is_sampled ? SAMPLE_SHARE : 1);
        uint8_t *const end = numeric_write_bytes(next_piece(block), bytes + at, piece_size,
                                                 place + at, &census, ARENA_OF(block->arena));
        block->ends[block->count++] = end;
        at += piece_size;
    }
    findings_add_bytes(&block->findings, size);
}

static bool has_much_text(const uint8_t *bytes, size_t size)
{
    const size_t half = size / 2;
    return section_is_text(bytes, size) || section_is_text(bytes, half) ||
           section_is_text(bytes + half, half);
}

/*
 * How much add_bytes would add. For text only coding can tell, since a sample shows neither the
 * runs of spaces nor the rare letters.
 */
static size_t length_as_bytes(struct packed_block *block, const uint8_t *bytes, size_t size,
                              bool may_sample)
{
    const size_t count = block->count;
    const struct findings findings = block->findings;
    const uint8_t *const start = next_piece(block);
    add_bytes(block, bytes, size, 0, may_sample);
    const size_t length = (size_t)(block->ends[block->count - 1] - start);
    block->count = count;
    block->findings = findings;
    return length;
}

/*
 * Adds a numeric piece as planned. The plan rests on samples, so the piece may come out longer than
 * the same bytes would as no array. Then nothing is added, and the result is false.
 */
static bool add_array(struct packed_block *block, const uint8_t *bytes, size_t size, uint64_t place,
                      struct piece_plan *plan)
{
    uint8_t *const start = next_piece(block);
    uint8_t *const end = numeric_write(start, bytes, size, place, plan, ARENA_OF(block->arena));
    if ((size_t)(end - start) > plan->length_to_beat)
        return false;
    block->ends[block->count++] = end;
    findings_add_piece(&block->findings, plan, size);
    return true;
}

void block_pack_numeric(struct packed_block *block, const uint8_t *bytes, size_t size,
                        uint64_t place, unsigned width)
{
    const bool may_sample = is_worth_sampling(size);
    block->count = 0;
    block->findings = (struct findings){0};
    do {
        struct piece_plan plan;
        const size_t section = section_find(bytes, size, width);
        piece_choose(&plan, bytes, section, width, ARENA_OF(block->arena));
        if (!plan_is_plain(&plan) && has_much_text(bytes, section))
            plan.length_to_beat = length_as_bytes(block, bytes, section, may_sample);
        if (plan_is_plain(&plan) || !add_array(block, bytes, section, place, &plan))
            add_bytes(block, bytes, section, place, may_sample);
        bytes += section;
        size -= section;
        place += section;
    } while (size > 0);
}
