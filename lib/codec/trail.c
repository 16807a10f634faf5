#include "codec/trail.h"

static bool emit(struct trail *trail, const uint8_t *from, const uint8_t *to, struct error *error)
{
    trail->size += (size_t)(to - from);
    return sink_write(trail->sink, from, (size_t)(to - from), error);
}

bool trail_walk(struct trail *trail, size_t end, struct error *error)
{
    const size_t stride = (size_t)SEGMENT_MAX_BYTES * trail->table->code.shortest;
    while (!trail->stopped && trail->position < end) {
        struct lane lane = {trail->position, MIN(end, trail->position + stride), trail->buffer};
        lanes_decode(trail->table, trail->input, &lane, 1);
        trail->position = lane.position;
        trail->stopped = lane.position < lane.end;
        if (!emit(trail, trail->buffer, lane.next, error))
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

    /* Meeting is slow work. Past a share of the segment, it is quicker to decode it afresh. */
    const size_t limit = MIN(lane->position, start + (lane->end - start) / 8);
    struct lane truth = {.position = trail->position, .next = trail->buffer};
    size_t wrong_bytes = 0;
    const bool met = meet(trail, &truth, start, limit, &wrong_bytes);
    trail->position = met ? lane->position : truth.position;
    trail->misses += !met;
    return emit(trail, trail->buffer, truth.next, error) &&
           (!met || emit(trail, span->outputs[i] + wrong_bytes, lane->next, error));
}

bool trail_follow(struct trail *trail, const struct span *span, struct error *error)
{
    trail->misses = 0;
    for (unsigned i = 0; i < LANES && !trail->stopped; i++)
        if (!follow_lane(trail, span, i, error))
            return false;
    return trail_walk(trail, span->lanes[LANES - 1].end, error);
}
