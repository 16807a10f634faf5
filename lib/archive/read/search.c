#include "archive/read/search.h"

#include <string.h>

#include "archive/format/header.h"
#include "archive/read/boundary.h"
#include "codec/kernels/mirror.h"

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
static uint64_t starting_bit(struct archive_reader *reader)
{
    const uint64_t now = reader_bit(reader);
    const uint64_t wanted = MAX(reader->search_from, 8 * source_earliest(reader->source));
    if (wanted >= now)
        return wanted;
    if (reader->searched_again > 4 * wanted + 8 * WORKERS_SOLO_SIZE)
        return MAX(now - 1, wanted);
    reader->searched_again += now - wanted;
    return wanted;
}

static bool resume_at_header(struct archive_reader *reader, uint64_t bit,
                             const struct dialect *dialect, struct error *error)
{
    bit_reader_seek(&reader->decoder.bits, bit);
    if (bit % 8 == 0 && boundary_find_indexed(reader))
        return true;
    if (reader->trailer.version != 0) {
        reader->trailer = (struct trailer){0};
        boundary_begin_archive(reader, dialect);
    }
    reader->dialect = dialect;
    reader->is_damaged = true;
    bit_reader_mirror(&reader->decoder.bits, dialect->mirrored);
    const bool ok = boundary_read_header(reader, error);
    reader->was_found = true;
    return ok;
}

static bool resume_at_trailer(struct archive_reader *reader, uint64_t offset, const uint8_t *bytes,
                              struct error *error)
{
    const bool is_known = trailer_is_known(trailer_read(bytes));
    reader->trailer = is_known ? trailer_read(bytes) : (struct trailer){.version = TRAILER_LAST};
    reader->catalog_is_due = reader->had_names && reader->trailer.version == TRAILER_MORE;
    reader->search_from = 8 * (offset + TRAILER_SIZE);
    bit_reader_seek(&reader->decoder.bits, reader->search_from);
    return boundary_read_next_archive(reader, error);
}

bool salvage_search(struct archive_reader *reader, struct error *error)
{
    /* Between archives, and before a sound header, the dialect may be any. */
    const struct dialect *const known = reader->style.dialect ? reader->style.dialect
                                        : reader->trailer.version == 0 && reader->had_members
                                            ? reader->dialect
                                            : NULL;
    reader->stage = STAGE_SEQUENCE;
    reader->is_damaged = true;
    for (uint64_t bit = starting_bit(reader);; bit = 8 * (bit / 8 + BLOCK_SIZE)) {
        uint8_t bytes[BLOCK_ROOM];
        const ssize_t got =
            source_read(reader->source, bit / 8, bytes, sizeof bytes, sizeof bytes, error);
        reader->at_end = got == 0;
        if (got <= 0)
            return got == 0;
        const size_t size = (size_t)got;
        const size_t skipped = bit % 8 > 0;
        const size_t trailer = skipped + trailer_find(bytes + skipped, size - skipped);
        size_t end = 8 * MIN(trailer, BLOCK_SIZE);
        const struct dialect *found = NULL;
        for (int i = 0; i < (known ? 1 : DIALECT_TXT); i++) {
            const struct dialect *const dialect = known ? known : &dialects[i];
            const size_t start = find_header(bytes, size, dialect, (size_t)(bit % 8), end);
            found = start < end ? dialect : found;
            end = start;
        }
        if (found)
            return resume_at_header(reader, bit - bit % 8 + end, found, error);
        if (trailer < BLOCK_SIZE && trailer + TRAILER_SIZE <= size)
            return resume_at_trailer(reader, bit / 8 + trailer, bytes + trailer, error);
    }
}
