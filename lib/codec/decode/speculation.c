#include "codec/decode/speculation.h"

#include "codec/decode/vector_speculation.h"

size_t speculation_fit(const struct decode_table *table, size_t limit)
{
    /* Vector lanes are not kept quite level, so their rows need some room to spare. */
    if (table->vector.window_count > 0) {
        const size_t bits = MIN(limit, (size_t)VECTOR_OUTPUT_SIZE / 4 * 3 * table->code.shortest);
        return bits < VECTOR_LEAST_BITS ? 0 : bits - bits % 8;
    }
    const size_t bits = MIN(limit, (size_t)LANES * SEGMENT_MAX_BYTES * table->code.shortest);
    return bits - bits % SPECULATION_UNIT_BITS;
}

/*
 * A lane that is still out of step can meet a service symbol that is not there. So each runs a
 * trial, and starts afresh after such a symbol. If it was real, the joiner will come upon it.
 */
static void run_trials(struct segment *segments, struct lane lanes[LANES],
                       const struct decode_table *table, const uint8_t *input)
{
    for (bool again = true; again;) {
        lanes_decode(table, input, lanes, LANES);
        again = false;
        for (unsigned i = 0; i < LANES; i++) {
            if (lanes[i].position >= lanes[i].end)
                continue;
            decode_symbol(table, input, &lanes[i].position);
            segments[i].start = lanes[i].position;
            lanes[i].next = segments[i].output;
            again = true;
        }
    }
}

void speculation_run(struct speculation *speculation, const struct decode_table *table,
                     const uint8_t *input, size_t start, size_t bits)
{
    speculation->end = start + bits;
    speculation->count = 0;
#if HAVE_X86_KERNELS
    if (table->vector.window_count > 0) {
        vector_speculation_run(speculation, table, input, start, bits);
        return;
    }
#endif
    struct segment *const segments = speculation->segments;
    struct lane lanes[LANES];
    const size_t length = bits / LANES;
    for (size_t i = 0; i < LANES; i++) {
        segments[i] = (struct segment){.start = start + i * length,
                                       .output = speculation->outputs + i * SEGMENT_ROOM,
                                       .next = (uint16_t)((i + 1) % LANES)};
        lanes[i] =
            (struct lane){segments[i].start, segments[i].start + length / 4, segments[i].output};
    }
    run_trials(segments, lanes, table, input);
    for (size_t i = 0; i < LANES; i++)
        lanes[i].end = start + (i + 1) * length;
    lanes_decode(table, input, lanes, LANES);
    for (; speculation->count < LANES; speculation->count++)
        segments[speculation->count].lane = lanes[speculation->count];
}
