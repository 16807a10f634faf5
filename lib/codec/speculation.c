#include "codec/speculation.h"

size_t speculation_fit(const struct code *code, size_t limit)
{
    const size_t bits = MIN(limit, (size_t)LANES * SEGMENT_MAX_BYTES * code->shortest);
    return bits - bits % SPECULATION_UNIT_BITS;
}

/*
 * A lane that is still out of step can meet a service symbol that is not there. So each runs a
 * trial, and starts afresh after such a symbol. If it was real, the joiner will come upon it.
 */
static void run_trials(struct speculation *speculation, const struct decode_table *table,
                       const uint8_t *input)
{
    for (bool again = true; again;) {
        lanes_decode(table, input, speculation->lanes, LANES);
        again = false;
        for (unsigned i = 0; i < LANES; i++) {
            struct lane *const lane = &speculation->lanes[i];
            if (lane->position >= lane->end)
                continue;
            decode_symbol(table, input, &lane->position);
            speculation->starts[i] = lane->position;
            lane->next = speculation->outputs[i];
            again = true;
        }
    }
}

void speculation_run(struct speculation *speculation, const struct decode_table *table,
                     const uint8_t *input, size_t start, size_t bits)
{
    const size_t segment = bits / LANES;
    for (unsigned i = 0; i < LANES; i++) {
        speculation->starts[i] = start + i * segment;
        speculation->lanes[i] = (struct lane){
            speculation->starts[i], speculation->starts[i] + segment / 4, speculation->outputs[i]};
    }
    run_trials(speculation, table, input);
    for (unsigned i = 0; i < LANES; i++)
        speculation->lanes[i].end = start + (i + 1) * segment;
    lanes_decode(table, input, speculation->lanes, LANES);
}
