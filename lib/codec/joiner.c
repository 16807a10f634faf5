#include "codec/joiner.h"

/* Meeting is slow work. Past this fraction of a segment, it is quicker to decode it afresh. */
enum { MEETING_SHARE = 8 };

_Static_assert((int)MEETING_SHARE > (int)LANES, "every bridge has its own part of the buffer");
_Static_assert(2 * LANES <= SINK_MAX_PIECES, "each lane adds its output, and a bridge to it");

void joiner_begin(struct joiner *joiner, const struct decode_table *table, struct sink sink)
{
    joiner->table = table;
    joiner->sink = sink;
    joiner->size = joiner->piece_count = 0;
    joiner->stopped = false;
}

static void add_piece(struct joiner *joiner, const uint8_t *from, const uint8_t *to)
{
    joiner->size += (size_t)(to - from);
    if (to > from)
        joiner->pieces[joiner->piece_count++] = (struct iovec){(void *)from, (size_t)(to - from)};
}

static bool send_pieces(struct joiner *joiner, struct error *error)
{
    const size_t count = joiner->piece_count;
    joiner->piece_count = 0;
    return sink_gather(joiner->sink, joiner->pieces, count, error);
}

bool joiner_decode(struct joiner *joiner, size_t end, struct error *error)
{
    const size_t stride = (size_t)SEGMENT_MAX_BYTES * joiner->table->code.shortest;
    while (!joiner->stopped && joiner->position < end) {
        if (!send_pieces(joiner, error))
            return false;
        struct lane lane = {joiner->position, MIN(end, joiner->position + stride), joiner->buffer};
        lanes_decode(joiner->table, joiner->input, &lane, 1);
        joiner->position = lane.position;
        joiner->stopped = lane.position < lane.end;
        add_piece(joiner, joiner->buffer, lane.next);
        if (!send_pieces(joiner, error))
            return false;
    }
    return true;
}

/*
 * Steps whichever is behind, the joiner or a retracing of the lane, until both stand on the same
 * bit. From there on the lane decoded what the joiner would. Gives up at `limit`.
 */
static bool meet(const struct joiner *joiner, struct lane *truth, size_t guess, size_t limit,
                 size_t *wrong_bytes)
{
    const struct decode_table *const table = joiner->table;
    const uint8_t *const input = joiner->input;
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

static bool join_lane(struct joiner *joiner, const struct speculation *speculation, unsigned i,
                      struct error *error)
{
    const struct lane *const lane = &speculation->lanes[i];
    const size_t start = speculation->starts[i];
    if (!joiner_decode(joiner, MIN(start, lane->end), error))
        return false;
    if (joiner->stopped || start >= lane->end)
        return true;

    const size_t limit = MIN(lane->position, start + (lane->end - start) / MEETING_SHARE);
    uint8_t *const bridge = joiner->buffer + (size_t)i * (SEGMENT_ROOM / LANES);
    struct lane truth = {.position = joiner->position, .next = bridge};
    size_t wrong_bytes = 0;
    const bool met = meet(joiner, &truth, start, limit, &wrong_bytes);
    joiner->position = met ? lane->position : truth.position;
    joiner->misses += !met;
    add_piece(joiner, bridge, truth.next);
    if (met)
        add_piece(joiner, speculation->outputs[i] + wrong_bytes, lane->next);
    return true;
}

bool joiner_join(struct joiner *joiner, const struct speculation *speculation, struct error *error)
{
    joiner->misses = 0;
    for (unsigned i = 0; i < LANES && !joiner->stopped; i++)
        if (!join_lane(joiner, speculation, i, error))
            return false;
    return send_pieces(joiner, error) &&
           joiner_decode(joiner, speculation->lanes[LANES - 1].end, error);
}
