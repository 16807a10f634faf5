#include "codec/joiner.h"

/* Meeting is slow work. Past this fraction of a segment, it is quicker to decode it afresh. */
enum { MEETING_SHARE = 8 };

_Static_assert((int)MEETING_SHARE > (int)LANES, "every bridge has its own part of the buffer");
_Static_assert(2 * LANES <= SINK_MAX_PIECES, "each lane adds its output, and a bridge to it");

static void add_piece(struct trail *trail, const uint8_t *from, const uint8_t *to)
{
    trail->size += (size_t)(to - from);
    if (to > from)
        trail->pieces[trail->piece_count++] = (struct iovec){(void *)from, (size_t)(to - from)};
}

static bool send_pieces(struct trail *trail, struct error *error)
{
    const size_t count = trail->piece_count;
    trail->piece_count = 0;
    return sink_gather(trail->sink, trail->pieces, count, error);
}

bool trail_walk(struct trail *trail, size_t end, struct error *error)
{
    const size_t stride = (size_t)SEGMENT_MAX_BYTES * trail->table->code.shortest;
    while (!trail->stopped && trail->position < end) {
        if (!send_pieces(trail, error))
            return false;
        struct lane lane = {trail->position, MIN(end, trail->position + stride), trail->buffer};
        lanes_decode(trail->table, trail->input, &lane, 1);
        trail->position = lane.position;
        trail->stopped = lane.position < lane.end;
        add_piece(trail, trail->buffer, lane.next);
        if (!send_pieces(trail, error))
            return false;
    }
    return true;
}

/*
 * Steps whichever is behind, the trail or a retracing of the lane, until both stand on the same
 * bit. From there on the lane decoded what the trail would. Gives up at `limit`.
 */
static bool meet(const struct trail *trail, struct lane *truth, size_t guess, size_t limit,
                 size_t *wrong_bytes)
{
    const struct decode_table *const table = trail->table;
    const uint8_t *const input = trail->input;
    struct lane local = *truth;
    size_t retraced = 0;
    while (local.position != guess && MIN(local.position, guess) < limit) {
        if (guess < local.position) {
            decode_symbol(table, input, &guess);
            retraced++;
        } else if (!lane_step(table, input, &local)) {
            break;
        }
    }
    *truth = local;
    *wrong_bytes = retraced;
    return local.position == guess;
}

static bool follow_lane(struct trail *trail, const struct span *span, unsigned i,
                        struct error *error)
{
    const struct lane *const lane = &span->lanes[i];
    const size_t start = span->starts[i];
    if (!trail_walk(trail, MIN(start, lane->end), error))
        return false;
    if (trail->stopped || start >= lane->end)
        return true;

    const size_t limit = MIN(lane->position, start + (lane->end - start) / MEETING_SHARE);
    uint8_t *const bridge = trail->buffer + (size_t)i * (SEGMENT_ROOM / LANES);
    struct lane truth = {.position = trail->position, .next = bridge};
    size_t wrong_bytes = 0;
    const bool met = meet(trail, &truth, start, limit, &wrong_bytes);
    trail->position = met ? lane->position : truth.position;
    trail->misses += !met;
    add_piece(trail, bridge, truth.next);
    if (met)
        add_piece(trail, span->outputs[i] + wrong_bytes, lane->next);
    return true;
}

bool trail_follow(struct trail *trail, const struct span *span, struct error *error)
{
    trail->misses = 0;
    for (unsigned i = 0; i < LANES && !trail->stopped; i++)
        if (!follow_lane(trail, span, i, error))
            return false;
    return send_pieces(trail, error) && trail_walk(trail, span->lanes[LANES - 1].end, error);
}
