#include "stream/reader.h"

#include <inttypes.h>

#include "stream/chain.h"

/*
 * Only zeros may follow a stream, and only if they last to the end of the input. Zeros with more
 * data after them may be a piece that was wiped out.
 */
static bool skip_zeros(struct source *source, struct chain_position *position, struct error *error)
{
    const uint64_t end = position->offset;
    for (;;) {
        uint8_t bytes[32 * 1024];
        const ssize_t got = source_read(source, position->offset, bytes, 1, sizeof bytes, error);
        if (got <= 0)
            return got == 0;
        if (bytes[0] != 0 || memcmp(bytes, bytes + 1, (size_t)got - 1) != 0)
            break;
        position->offset += (uint64_t)got;
    }
    error_set(error, source->name,
              "damaged: trailing data is not a stream (piece %" PRIu64 ", byte %" PRIu64 ")",
              position->pieces + 1, end);
    error->is_damage = true;
    return false;
}

/* Whether these bytes are the header of a numeric piece that states this place. */
static bool is_placed(struct numeric_header *header, const uint8_t *bytes, uint64_t place)
{
    return numeric_has_magic(bytes, NUMERIC_HEADER_SIZE) &&
           numeric_header_read(header, bytes, NUMERIC_HEADER_SIZE, &(struct numeric_fault){0}) &&
           header->version >= 2 && header->place == place;
}

/*
 * From the start of a chain, moves past the numeric pieces that lie wholly within its first
 * `unwanted` plain bytes, reading only their headers and trailers. No checksum covers what is
 * skipped, so a piece is passed only if the next one states the place that this one implies. The
 * piece where skipping ends is always decoded, and its checksum then vouches for its place.
 */
static bool skip_pieces(struct source *source, struct chain_position *position, uint64_t unwanted,
                        struct error *error)
{
    uint8_t bytes[TRAILER_SIZE + NUMERIC_HEADER_SIZE];
    struct numeric_header header, next;
    ssize_t got = source_read(source, position->offset, bytes, sizeof bytes, sizeof bytes, error);
    if (got < (ssize_t)sizeof bytes || !is_placed(&header, bytes, 0))
        return got >= 0;
    for (; header.place + header.size <= unwanted; header = next) {
        const uint64_t end = position->offset + header.length;
        got = source_read(source, end, bytes, sizeof bytes, sizeof bytes, error);
        if (got < (ssize_t)sizeof bytes || !trailer_closes(bytes, header.length) ||
            trailer_read(bytes).version != TRAILER_MORE ||
            !is_placed(&next, bytes + TRAILER_SIZE, header.place + header.size))
            break;
        chain_pass(position, bytes, 8 * header.length, header.size);
    }
    return got >= 0;
}

/*
 * Pieces are skipped only in a file. A pipe has to be read anyway, and could not go back if a long
 * piece proved unfit for skipping.
 */
static enum link_verdict read_chain(struct source *source, struct workers *workers,
                                    struct chain_position *position, struct excerpt *excerpt,
                                    struct error *error)
{
    const uint64_t before = excerpt->offset;
    if (source->seekable && excerpt->range.start > before &&
        !skip_pieces(source, position, excerpt->range.start - before, error))
        return LINK_FAILED;
    excerpt->offset += position->plain_size;
    const struct chain_goal goal = {
        .sink = excerpt_sink(excerpt),
        .plain_size = excerpt->range.end - before,
        .buffer = excerpt->buffer,
        .stored_from = excerpt->range.start - MIN(excerpt->range.start, before),
    };
    return chain_read(source, workers, position, goal, error);
}

bool stream_read(struct source *source, struct workers *workers, struct excerpt *excerpt,
                 uint64_t *packed_size, struct error *error)
{
    struct chain_position position = {0};
    for (ssize_t follows = 1; follows > 0;) {
        position = (struct chain_position){.offset = position.offset, .pieces = position.pieces};
        const enum link_verdict verdict = read_chain(source, workers, &position, excerpt, error);
        if (verdict == LINK_UNKNOWN && position.offset > 0) {
            if (!skip_zeros(source, &position, error))
                return false;
            break;
        }
        if (verdict != LINK_PIECE)
            return false;
        if (excerpt->offset >= excerpt->range.end)
            break;
        follows = source_read(source, position.offset, &(uint8_t){0}, 1, 1, error);
        if (follows < 0)
            return false;
    }
    *packed_size = position.offset;
    return true;
}

bool stream_measure(struct source *source, struct workers *workers, uint64_t *length,
                    struct error *error)
{
    struct chain_position position = {0};
    *length = 0;
    while (position.trailer.version != TRAILER_LAST) {
        bool is_cut_short = false;
        if (!link_skip(source, workers, &position, &is_cut_short, error))
            return is_cut_short;
    }
    *length = position.offset;
    return true;
}
