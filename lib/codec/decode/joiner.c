#include "codec/decode/joiner.h"

#include <string.h>

enum {
    /* Meeting is slow work. Past this fraction of a segment, it is quicker to decode it afresh. */
    MEETING_SHARE = 8,
    MEETING_LEAST_BITS = 512,
    BRIDGE_MAX_SIZE = SEGMENT_ROOM / 4,
    /* Below this, copying a lane's output is cheaper than handing the sink one more span. */
    WORTH_A_SPAN = 1024,
};

void joiner_begin(struct joiner *joiner, const struct decode_table *table, struct sink sink)
{
    joiner->table = table;
    joiner->sink = sink;
    joiner->size = joiner->span_count = joiner->buffered = 0;
    joiner->stopped = false;
}

static void add_span(struct joiner *joiner, const uint8_t *from, const uint8_t *to)
{
    joiner->size += (size_t)(to - from);
    if (to > from)
        joiner->spans[joiner->span_count++] = (struct iovec){(void *)from, (size_t)(to - from)};
}

/* Adds what has been put in the buffer, up to `end`. */
static void add_buffered(struct joiner *joiner, const uint8_t *end)
{
    const uint8_t *start = joiner->buffer + joiner->buffered;
    const struct iovec *const latest =
        &joiner->spans[joiner->span_count - (joiner->span_count > 0)];
    if (joiner->span_count > 0 && (const uint8_t *)latest->iov_base + latest->iov_len == start) {
        start = latest->iov_base;
        joiner->size -= latest->iov_len;
        joiner->span_count--;
    }
    add_span(joiner, start, end);
    joiner->buffered = (size_t)(end - joiner->buffer);
}

static bool send_spans(struct joiner *joiner, struct error *error)
{
    const size_t count = joiner->span_count;
    joiner->span_count = joiner->buffered = 0;
    return sink_gather(joiner->sink, joiner->spans, count, error);
}

bool joiner_decode(struct joiner *joiner, size_t end, struct error *error)
{
    const size_t stride = (size_t)SEGMENT_MAX_BYTES * joiner->table->code.shortest;
    while (!joiner->stopped && joiner->position < end) {
        if (!send_spans(joiner, error))
            return false;
        struct lane lane = {joiner->position, MIN(end, joiner->position + stride), joiner->buffer};
        lanes_decode(joiner->table, joiner->input, &lane, 1);
        joiner->position = lane.position;
        joiner->stopped = lane.position < lane.end;
        add_span(joiner, joiner->buffer, lane.next);
        if (!send_spans(joiner, error))
            return false;
    }
    return true;
}

/*
 * Steps whichever is behind, the joiner or a retracing of the lane by its output, until both stand
 * on the same bit. From there on the lane decoded what the joiner would. Returns where that is in
 * its output, or NULL if they have not met by `limit`.
 */
static const uint8_t *meet(const struct joiner *joiner, const struct segment *segment,
                           struct lane *truth, size_t limit)
{
    const struct decode_table *const table = joiner->table;
    const uint8_t *output = segment->output;
    struct lane local = *truth;
    size_t guess = segment->start;
    while (local.position <= segment->lane.position) {
        while (guess < local.position)
            guess += table->code.lengths[*output++];
        if (guess == local.position || local.position >= limit ||
            !lane_step(table, joiner->input, &local))
            break;
    }
    *truth = local;
    return local.position == guess ? output : NULL;
}

static bool join_segment(struct joiner *joiner, const struct segment *segment, struct error *error)
{
    const struct lane *const lane = &segment->lane;
    const size_t start = segment->start;
    if (!joiner_decode(joiner, MIN(start, lane->end), error))
        return false;
    if (joiner->stopped || start >= lane->end || joiner->position >= lane->position)
        return true;
    if ((joiner->span_count + 2 > SINK_MAX_SPANS ||
         joiner->buffered + BRIDGE_MAX_SIZE + WORTH_A_SPAN > sizeof joiner->buffer) &&
        !send_spans(joiner, error))
        return false;

    const size_t reach = MIN(MEETING_LEAST_BITS + (lane->end - start) / MEETING_SHARE,
                             (size_t)BRIDGE_MAX_SIZE * joiner->table->code.shortest);
    struct lane truth = {.position = joiner->position, .next = joiner->buffer + joiner->buffered};
    const uint8_t *const met =
        meet(joiner, segment, &truth, MIN(MIN(lane->position, lane->end), start + reach));
    joiner->position = met ? lane->position : truth.position;
    joiner->misses += !met;
    const size_t size = met ? (size_t)(lane->next - met) : 0;
    if (size > 0 && size < WORTH_A_SPAN)
        truth.next = (uint8_t *)memcpy(truth.next, met, size) + size;
    add_buffered(joiner, truth.next);
    if (size >= WORTH_A_SPAN)
        add_span(joiner, met, lane->next);
    return true;
}

bool joiner_join(struct joiner *joiner, const struct speculation *speculation, struct error *error)
{
    joiner->misses = 0;
    const struct segment *segment = speculation->segments;
    for (size_t i = 0; i < speculation->count && !joiner->stopped;
         i++, segment = speculation->segments + segment->next)
        if (!join_segment(joiner, segment, error))
            return false;
    return send_spans(joiner, error) && joiner_decode(joiner, speculation->end, error);
}
