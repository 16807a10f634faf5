#include "archive/read/search.h"

#include <string.h>

#include "codec/kernels/mirror.h"
#include "format/header.h"
#include "io/workers.h"

enum {
    BLOCK_SIZE = 8 * 1024,
    BLOCK_ROOM = BLOCK_SIZE + HEADER_MAX_SIZE + 1,
    /* A code of fewer symbols turns up by chance in noise, and no named member has one. */
    LEAST_SYMBOLS = 4,
};

/*
 * Bit n of the result is set if six fields in a row are all under 260, from bit n of the word on.
 */
static unsigned plausible_starts(uint64_t word, bool high_bit_first)
{
    const uint64_t pairs = word | word >> 1;
    const uint64_t middle = pairs | pairs >> 2 | pairs >> 4;
    uint64_t large = high_bit_first ? word & middle >> 1 : word >> 8 & middle >> 2;
    large |= large >> FIELD_BITS;
    return (uint8_t) ~(large | large >> 2 * FIELD_BITS | large >> 4 * FIELD_BITS);
}

/* The first bit from `from` on and before `end` at which a sound header starts, or `end`. */
static size_t find_header(const uint8_t *stored, size_t size, const struct dialect *dialect,
                          size_t from, size_t end)
{
    uint8_t bytes[BLOCK_ROOM + sizeof(uint64_t)];
    memcpy(bytes, stored, size);
    memset(bytes + size, 0, sizeof(uint64_t));
    if (dialect->mirrored)
        mirror_bytes(bytes, size);
    struct code code;
    for (size_t at = from - from % 8; at < end; at += 8) {
        const uint64_t word = word_load(bytes + at / 8);
        unsigned starts = word ? plausible_starts(word, dialect->high_bit_first) : 0;
        for (size_t bit = at; starts && bit < end; starts >>= 1, bit++)
            if (starts & 1 && bit >= from &&
                header_read(&code, dialect, bytes, size, bit).fault == HEADER_SOUND &&
                code.size >= LEAST_SYMBOLS)
                return bit;
    }
    return end;
}

/*
 * A damaged member may have run on into the next, so the search goes back to its start. That is
 * rationed, or members that each run on to the end would take quadratic time.
 */
static uint64_t starting_bit(struct search *search, const struct source *source, uint64_t now)
{
    const uint64_t wanted = MAX(search->from, 8 * source_earliest(source));
    if (wanted >= now)
        return wanted;
    if (search->bits_retried > 4 * wanted + 8 * WORKERS_SOLO_SIZE)
        return MAX(now - 1, wanted);
    search->bits_retried += now - wanted;
    return wanted;
}

/* The first trailer that counts in a block that was read at `offset`, from `at` on; or `size`. */
static size_t find_trailer(const struct search *search, uint64_t offset, const uint8_t *bytes,
                           size_t at, size_t size)
{
    for (; (at += trailer_find(bytes + at, size - at)) + TRAILER_SIZE <= size; at++)
        if (offset + at >= search->piece_end ||
            trailer_read(bytes + at).checksum.length >= offset + at - search->piece_start)
            break;
    return at;
}

bool search_after_damage(struct search *search, struct source *source, uint64_t now,
                         const struct dialect *dialect, struct search_result *result,
                         struct error *error)
{
    *result = (struct search_result){0};
    for (uint64_t bit = starting_bit(search, source, now);; bit = 8 * (bit / 8 + BLOCK_SIZE)) {
        uint8_t bytes[BLOCK_ROOM];
        const ssize_t got = source_read(source, bit / 8, bytes, sizeof bytes, sizeof bytes, error);
        if (got <= 0)
            return got == 0;
        const size_t size = (size_t)got;
        const size_t trailer = find_trailer(search, bit / 8, bytes, bit % 8 > 0, size);
        size_t end = 8 * MIN(trailer, BLOCK_SIZE);
        for (int i = 0; search->piece_end == 0 && i < (dialect ? 1 : DIALECT_TXT); i++) {
            const struct dialect *const tried = dialect ? dialect : &dialects[i];
            const size_t start = find_header(bytes, size, tried, (size_t)(bit % 8), end);
            result->dialect = start < end ? tried : result->dialect;
            end = start;
        }
        result->bit = bit - bit % 8 + end;
        if (result->dialect)
            return true;
        if (trailer < BLOCK_SIZE && trailer + TRAILER_SIZE <= size) {
            search->piece_start = search->piece_end = 0;
            result->bit += (uint64_t)8 * TRAILER_SIZE;
            result->trailer = trailer_read(bytes + trailer);
            if (!trailer_is_known(result->trailer))
                result->trailer = (struct trailer){.version = TRAILER_LAST};
            return true;
        }
    }
}
