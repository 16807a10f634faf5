#include "codec/speculation.h"

size_t span_fit(const struct code *code, size_t limit)
{
    const size_t bits = MIN(limit, (size_t)LANES * SEGMENT_MAX_BYTES * code->shortest);
    return bits - bits % SPAN_UNIT_BITS;
}

/*
 * A lane that is still out of step can meet a service symbol that is not there. So each runs a
 * trial, and starts afresh after such a symbol. If it was real, the trail will come upon it.
 */
static void run_trials(struct span *span, const struct decode_table *table, const uint8_t *input)
{
    for (bool again = true; again;) {
        lanes_decode(table, input, span->lanes, LANES);
        again = false;
        for (unsigned i = 0; i < LANES; i++) {
            struct lane *const lane = &span->lanes[i];
            if (lane->position >= lane->end)
                continue;
            decode_symbol(table, input, &lane->position);
            span->starts[i] = lane->position;
            lane->next = span->outputs[i];
            again = true;
        }
    }
}

void span_guess(struct span *span, const struct decode_table *table, const uint8_t *input,
                size_t start, size_t bits)
{
    const size_t segment = bits / LANES;
    for (unsigned i = 0; i < LANES; i++) {
        span->starts[i] = start + i * segment;
        span->lanes[i] =
            (struct lane){span->starts[i], span->starts[i] + segment / 4, span->outputs[i]};
    }
    run_trials(span, table, input);
    for (unsigned i = 0; i < LANES; i++)
        span->lanes[i].end = start + (i + 1) * segment;
    lanes_decode(table, input, span->lanes, LANES);
}
