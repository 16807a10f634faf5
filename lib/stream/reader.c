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

bool stream_read(struct source *source, struct workers *workers, struct sink sink,
                 uint64_t *packed_size, struct error *error)
{
    struct chain_position position = {0};
    for (ssize_t follows = 1; follows > 0;) {
        position = (struct chain_position){.offset = position.offset, .pieces = position.pieces};
        const enum link_verdict verdict =
            chain_read(source, workers, &position, false, sink, error);
        if (verdict == LINK_UNKNOWN && position.offset > 0) {
            if (!skip_zeros(source, &position, error))
                return false;
            break;
        }
        if (verdict != LINK_PIECE)
            return false;
        follows = source_read(source, position.offset, &(uint8_t){0}, 1, 1, error);
        if (follows < 0)
            return false;
    }
    *packed_size = position.offset;
    return true;
}
