#include "stream/holdback.h"

#include <stdlib.h>

#include "stream/stream.h"

bool holdback_overflowed(const struct holdback *holdback)
{
    return holdback->held.size > PIECE_MAX_SIZE;
}

bool holdback_release(struct holdback *holdback, struct error *error)
{
    const size_t size = holdback->held.size;
    holdback->held.size = 0;
    holdback->is_holding = false;
    return sink_write(holdback->sink, (const uint8_t *)holdback->held.bytes, size, error);
}

static bool hold(void *context, const struct iovec *pieces, size_t count, struct error *error)
{
    struct holdback *const holdback = context;
    for (; holdback->is_holding && count > 0; pieces++, count--) {
        if (!buffer_append(&holdback->held, pieces->iov_base, pieces->iov_len))
            return fail_memory(error);
        if (holdback_overflowed(holdback) &&
            (holdback->must_be_piece || !holdback_release(holdback, error)))
            return false;
    }
    return sink_gather(holdback->sink, pieces, count, error);
}

struct sink holdback_begin(struct holdback *holdback, struct sink sink, bool may_be_piece,
                           bool must_be_piece)
{
    holdback->held.size = 0;
    holdback->sink = sink;
    holdback->is_holding = may_be_piece;
    holdback->must_be_piece = must_be_piece;
    return may_be_piece ? (struct sink){hold, holdback} : sink;
}

void holdback_free(struct holdback *holdback)
{
    free(holdback->held.bytes);
}
