#include "archive/read/search.h"

#include <string.h>

#include "codec/kernels/mirror.h"
#include "format/header.h"
#include "io/workers.h"

enum {
    BLOCK_SIZE = 8 * 1024,
    BLOCK_ROOM = BLOCK_SIZE + TRAILER_SIZE + HEADER_MAX_SIZE + 1,
    /* A code of fewer symbols turns up by chance in noise, and no named member has one. */
    LEAST_SYMBOLS = 4,
};

/*
 * A quick test of eight places at once. A header starts with its size and its symbols, which are
 * all under 260. Bit n of the result is set if the six fields from bit n of the word on are too. A
 * field is 260 or more if it has the bit worth 256, and any of those worth 4 to 128.
 */
static unsigned plausible_starts(uint64_t word, bool high_bit_first)
{
    const uint64_t pairs = word | word >> 1;
    const uint64_t middle = pairs | pairs >> 2 | pairs >> 4;
    uint64_t large = high_bit_first ? word & middle >> 1 : word >> 8 & middle >> 2;
    large |= large >> FIELD_BITS;
    return (uint8_t) ~(large | large >> 2 * FIELD_BITS | large >> 4 * FIELD_BITS);
}

/* Nearly all that passes that test claims so many symbols that six more fields must pass it too. */
static bool stays_plausible(const uint8_t *bytes, size_t bit, bool high_bit_first)
{
    enum { TESTED_BITS = 6 * FIELD_BITS };
    const uint64_t size_field = word_at_bit(bytes, bit);
    const bool is_under_16 = (size_field & (high_bit_first ? 0x01f : 0x1f0)) == 0;
    const size_t next = bit + TESTED_BITS;
    return is_under_16 ||
           plausible_starts(word_load(bytes + next / 8), high_bit_first) >> next % 8 & 1;
}

/* The first bit from `from` on and before `end` at which a sound header starts, or `end`. */
static size_t find_header(const uint8_t *stored, size_t size, const struct dialect *dialect,
                          size_t from, size_t end)
{
    uint8_t bytes[BLOCK_ROOM + 2 * sizeof(uint64_t)];
    memcpy(bytes, stored, size);
    memset(bytes + size, 0, 2 * sizeof(uint64_t));
    if (dialect->mirrored)
        mirror_bytes(bytes, size);
    struct code code;
    for (size_t at = from - from % 8; at < end; at += 8) {
        const uint64_t word = word_load(bytes + at / 8);
        unsigned starts = word ? plausible_starts(word, dialect->high_bit_first) : 0;
        for (size_t bit = at; starts && bit < end; starts >>= 1, bit++)
            if (starts & 1 && bit >= from && stays_plausible(bytes, bit, dialect->high_bit_first) &&
                header_read(&code, dialect, bytes, size, bit).fault == HEADER_SOUND &&
                code.size >= LEAST_SYMBOLS)
                return bit;
    }
    return end;
}

/*
 * A damaged member may have run on into the next before the damage showed, so the search goes back
 * to its start. Going back is rationed, or many members that each run on to the end of the input
 * would take quadratic time.
 */
static uint64_t starting_bit(struct search *search, const struct source *source, uint64_t now)
{
    const uint64_t wanted = MAX(search->from, 8 * source_earliest(source));
    if (wanted >= now)
        return wanted;
    if (search->bits_retried > 4 * wanted + 8 * WORKERS_SOLO_SIZE + search->bits_allowed)
        return MAX(now - 1, wanted);
    search->bits_retried += now - wanted;
    return wanted;
}

/* The first trailer that counts in a block that was read at `offset`, from `at` on; or `size`. */
static size_t find_trailer(struct damaged_piece piece, uint64_t offset, const uint8_t *bytes,
                           size_t at, size_t size)
{
    for (; (at += trailer_find(bytes + at, size - at)) + TRAILER_SIZE <= size; at++)
        if (offset + at >= piece.end ||
            trailer_read(bytes + at).checksum.length >= offset + at - piece.start)
            return at;
    return size;
}

/* The first bit from `from` on and before `end` at which a numeric piece starts, or `end`. */
static size_t find_numeric(const uint8_t *bytes, size_t size, size_t from, size_t end)
{
    for (size_t at = (from + 7) / 8; 8 * at < end; at++)
        if (bytes[at] == 0xff && numeric_has_magic(bytes + at, size - at))
            return 8 * at;
    return end;
}

/*
 * The first header or numeric piece that starts from bit `from` on and before `end`, in a block
 * that was read at `offset`. Each kind is looked for only ahead of the last.
 */
static struct search_result find_start(uint64_t offset, const uint8_t *bytes, size_t size,
                                       const struct dialect *dialect, size_t from, size_t end)
{
    struct search_result found = {.kind = SEARCH_END};
    for (int i = 0; i < (dialect ? 1 : DIALECT_TXT); i++) {
        const struct dialect *const tried = dialect ? dialect : &dialects[i];
        const size_t start = find_header(bytes, size, tried, from, end);
        if (start < end)
            found = (struct search_result){SEARCH_HEADER, 8 * offset + start, tried, {0}};
        end = start;
    }
    const size_t start = find_numeric(bytes, size, from, end);
    if (start < end)
        found = (struct search_result){.kind = SEARCH_NUMERIC, .bit = 8 * offset + start};
    return found;
}

/* Searches the block that was read at bit / 8. */
static struct search_result search_block(struct damaged_piece piece, const uint8_t *bytes,
                                         size_t size, uint64_t bit, const struct dialect *dialect)
{
    const uint64_t offset = bit / 8;
    const size_t trailer = find_trailer(piece, offset, bytes, bit % 8 > 0, size);
    struct search_result found = {.kind = SEARCH_END};
    if (piece.safe_from < offset + BLOCK_SIZE)
        found = find_start(offset, bytes, size, dialect,
                           (size_t)(MAX(bit, 8 * piece.safe_from) - 8 * offset),
                           8 * MIN(trailer, BLOCK_SIZE));
    if (found.kind != SEARCH_END || trailer >= MIN(size, BLOCK_SIZE))
        return found;

    /* If the trailer was cut short, what looks like its fields is the start of what came next. */
    const size_t end = trailer + TRAILER_SIZE;
    found = find_start(offset, bytes, size, dialect, 8 * (trailer + TRAILER_MAGIC_SIZE), 8 * end);
    if (found.kind != SEARCH_END)
        return found;
    found = (struct search_result){SEARCH_TRAILER, 8 * (offset + end), NULL,
                                   trailer_read(bytes + trailer)};
    if (!trailer_is_known(found.trailer))
        found.trailer = (struct trailer){.version = TRAILER_LAST};
    return found;
}

size_t search_mend_piece(const uint8_t bytes[NUMERIC_HEADER_SIZE])
{
    for (size_t i = 0; i < NUMERIC_MAGIC_SIZE; i++) {
        uint8_t mended[NUMERIC_HEADER_SIZE];
        memcpy(mended, bytes, sizeof mended);
        for (unsigned value = 0; value <= UINT8_MAX; value++) {
            struct numeric_header header;
            mended[i] = (uint8_t)value;
            if (numeric_has_magic(mended, sizeof mended) &&
                numeric_header_read(&header, mended, sizeof mended, &(struct numeric_fault){0}))
                return header.length;
        }
    }
    return 0;
}

/*
 * If the piece has a trailer, or there is no map to say, nothing before a trailer is safe.
 * Otherwise the piece may have been cut short, and other archives joined to it. Those are safe if
 * they lie beyond its claimed end, or if they go on to the end of the input, as a piece's content
 * would not.
 */
void search_skip_piece(struct search *search, const struct input_map *map, uint64_t start,
                       uint64_t length)
{
    const struct part *const part = map_part_at(map, start);
    search->from = 8 * start + 1;
    search->piece = (struct damaged_piece){start, start + length, UINT64_MAX};
    /* A part that ends within the piece's header ends in the cut trailer of what came before. */
    if (part && (part->kind != PART_CHECKSUMMED || part->end < start + NUMERIC_HEADER_SIZE)) {
        search->piece.end = MIN(search->piece.end, MAX(map->unbroken_from, start + 1));
        search->piece.safe_from = search->piece.end;
    }
}

bool search_after_damage(struct search *search, struct source *source, uint64_t now,
                         const struct dialect *dialect, struct search_result *result,
                         struct error *error)
{
    *result = (struct search_result){.kind = SEARCH_END};
    for (uint64_t bit = starting_bit(search, source, now); result->kind == SEARCH_END;
         bit = 8 * (bit / 8 + BLOCK_SIZE)) {
        uint8_t bytes[BLOCK_ROOM];
        const ssize_t got = source_read(source, bit / 8, bytes, sizeof bytes, sizeof bytes, error);
        if (got <= 0)
            return got == 0;
        *result = search_block(search->piece, bytes, (size_t)got, bit, dialect);
    }
    search->piece = (struct damaged_piece){0};
    return true;
}
