/*
 * Lanes advance by symbols, so they reach the ends of equal segments at different times. One that
 * has ended takes over half of whichever segment has the most left.
 */
#include "codec/decode/vector_speculation.h"

#if HAVE_X86_KERNELS
#include <string.h>

enum {
    /* A lane goes on so far into the next segment, whose own lane is in step by then as a rule. */
    OVERLAP_BITS = 128,
    SHORTEST_SEGMENT_BITS = 384,
    WORTH_SPLITTING_BITS = 4096,
};

struct schedule {
    struct vector_lanes lanes;
    const struct decode_table *table;
    const uint8_t *input;
    struct speculation *speculation;
    uint16_t current[VECTOR_LANES]; /* each lane's segment */
    bool may_split;
};

static uint8_t *row_end(const struct schedule *schedule, unsigned lane)
{
    return schedule->lanes.rows + (size_t)lane * VECTOR_ROW_SIZE + schedule->lanes.column;
}

/* Starts the lane on a new segment, which comes after another. The joiner fills any gap. */
static void begin(struct schedule *schedule, unsigned lane, size_t start, size_t end,
                  unsigned after)
{
    struct speculation *const speculation = schedule->speculation;
    const uint16_t number = (uint16_t)speculation->count++;
    struct segment *const segments = speculation->segments;
    segments[number] = (struct segment){.start = start,
                                        .output = row_end(schedule, lane),
                                        .next = number > 0 ? segments[after].next : 0};
    segments[after].next = number;
    schedule->current[lane] = number;
    schedule->lanes.positions[lane] = (uint32_t)start;
    schedule->lanes.ends[lane] = (uint32_t)end;
    schedule->lanes.active |= UINT64_C(1) << lane;
}

/* The last `unused` bytes of the lane's row are no part of the segment. */
static void end(struct schedule *schedule, unsigned lane, size_t unused)
{
    struct vector_lanes *const lanes = &schedule->lanes;
    schedule->speculation->segments[schedule->current[lane]].lane =
        (struct lane){lanes->positions[lane], lanes->ends[lane], row_end(schedule, lane) - unused};
    lanes->positions[lane] = lanes->ends[lane] = 0;
    lanes->active &= ~(UINT64_C(1) << lane);
}

static void split_longest(struct schedule *schedule, unsigned lane)
{
    struct vector_lanes *const lanes = &schedule->lanes;
    int32_t most = 0;
    for (unsigned i = 0; i < VECTOR_LANES; i++)
        most =
            MAX(most, (int32_t)(lanes->ends[i] - lanes->positions[i]) * VECTOR_LANES + (int32_t)i);
    const unsigned other = (unsigned)most % VECTOR_LANES;
    const uint32_t left = (uint32_t)most / VECTOR_LANES;
    schedule->may_split =
        left >= WORTH_SPLITTING_BITS && schedule->speculation->count < SEGMENTS_MAX;
    if (!schedule->may_split)
        return;
    const uint32_t middle = lanes->positions[other] + left / 2;
    begin(schedule, lane, middle, lanes->ends[other], schedule->current[other]);
    lanes->ends[other] = middle + OVERLAP_BITS;
}

/* A symbol that is no byte may only seem to be there, so the lane starts afresh after it. */
static void redo_round(struct schedule *schedule, unsigned lane)
{
    struct vector_lanes *const lanes = &schedule->lanes;
    const size_t limit = lanes->ends[lane];
    const size_t first = (lanes->column - VECTOR_ROUND) % VECTOR_BLOCK;
    size_t position = lanes->positions[lane];
    size_t done = 0;
    for (; done < VECTOR_ROUND && position < limit; done++) {
        const unsigned symbol = decode_symbol(schedule->table, schedule->input, &position);
        if (symbol >= BYTE_VALUES)
            break;
        lanes->staged[first + done][lane] = (uint8_t)symbol;
        lanes->positions[lane] = (uint32_t)position;
    }
    if (done == VECTOR_ROUND && position < limit)
        return;
    end(schedule, lane, VECTOR_ROUND - done);
    if (position < limit && schedule->speculation->count < SEGMENTS_MAX)
        begin(schedule, lane, position, limit, schedule->current[lane]);
}

void vector_speculation_run(struct speculation *speculation, const struct decode_table *table,
                            const uint8_t *input, size_t start, size_t bits)
{
    struct schedule schedule;
    struct vector_lanes *const lanes = &schedule.lanes;
    memset(&schedule, 0, sizeof schedule);
    schedule.table = table;
    schedule.input = input;
    schedule.speculation = speculation;
    schedule.may_split = true;
    lanes->rows = speculation->outputs;

    const unsigned count = (unsigned)MIN(bits / SHORTEST_SEGMENT_BITS, VECTOR_LANES);
    const size_t overlap = bits / count < WORTH_SPLITTING_BITS ? OVERLAP_BITS / 2 : OVERLAP_BITS;
    const size_t stride = (bits - overlap) / count;
    for (unsigned i = 0; i < count; i++)
        begin(&schedule, i, start + i * stride,
              i + 1 < count ? start + (i + 1) * stride + overlap : start + bits, i - (i > 0));
    while (lanes->active && lanes->column < VECTOR_ROW_SIZE) {
        decode_vector(&table->vector, input, lanes);
        for (uint64_t rest = lanes->stalled; rest; rest &= rest - 1)
            redo_round(&schedule, trailing_zeros(rest));
        for (uint64_t rest = lanes->ended; rest; rest &= rest - 1)
            end(&schedule, trailing_zeros(rest), 0);
        while (schedule.may_split && ~lanes->active)
            split_longest(&schedule, trailing_zeros(~lanes->active));
    }
    while (lanes->active)
        end(&schedule, trailing_zeros(lanes->active), 0);
    decode_vector_finish(lanes);
}
#endif
