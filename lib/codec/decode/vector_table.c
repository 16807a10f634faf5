/* Here a codeword is a range of the next 16 bits, inverted, so the longest lie nearest to 0. */
#include "codec/decode/vector_table.h"

#include <string.h>

#include "base/compiler.h"

enum {
    RANGE_BITS = 16,
    WHOLE_RANGE = 1 << RANGE_BITS,
    LAST_OFFSET = 8,
    /* Each is a share of the range, and so of the symbols, that scalar code may be left with. */
    NOT_WORTH_A_WINDOW = WHOLE_RANGE >> 14,
    TOO_MANY_RARE = WHOLE_RANGE >> 8,
    /* If one length has this share, a lane that starts out of step stays so for too long. */
    TOO_UNIFORM = WHOLE_RANGE / 8 * 7,
};

/*
 * The codewords of each length lie from its floor up to that of the length before. From the first
 * service symbol on, none counts.
 */
static void find_floors(struct vector_table *table, const struct code *code,
                        uint32_t floors[VECTOR_LONGEST + 1])
{
    unsigned rank = 0;
    unsigned passed = 0;
    floors[0] = WHOLE_RANGE;
    for (unsigned length = 1; length <= VECTOR_LONGEST; length++) {
        const unsigned first = rank;
        const bool is_open = rank == passed;
        passed += code->per_length[length];
        for (; is_open && rank < passed && code->symbols[rank] < BYTE_VALUES; rank++)
            table->bytes[rank] = (uint8_t)code->symbols[rank];
        table->bases[length] =
            (uint8_t)(first - ((WHOLE_RANGE - floors[length - 1]) >> (RANGE_BITS - length)));
        floors[length] = floors[length - 1] - ((rank - first) << (RANGE_BITS - length));
    }
    table->rank_count = rank;
}

/* A window divides the range that it takes in into cells of 2 to this power. */
static unsigned cell_shift(unsigned offset)
{
    return RANGE_BITS - WINDOW_BITS - offset;
}

/* How much of the range, from 0 up, has cells in it that are not all of one length. */
static uint32_t left_unknown(unsigned offset, const uint32_t floors[VECTOR_LONGEST + 1])
{
    const uint32_t spare = (1U << cell_shift(offset)) - 1;
    unsigned length = 1;
    while (length < VECTOR_LONGEST && !(floors[length] & spare))
        length++;
    return (floors[length] + spare) & ~spare;
}

static void fill_cells(uint8_t cells[WINDOW_ENTRIES], unsigned offset, uint32_t from, uint32_t to,
                       unsigned length)
{
    if (from < to)
        memset(cells + (from >> cell_shift(offset)), (int)length,
               (to - from) >> cell_shift(offset));
}

void vector_table_init(struct vector_table *table, const struct code *code)
{
    uint32_t floors[VECTOR_LONGEST + 1];
    find_floors(table, code, floors);
    table->window_count = 0;
    const uint32_t rare = floors[VECTOR_LONGEST];
    for (unsigned length = 1; length <= VECTOR_LONGEST; length++)
        if (rare > TOO_MANY_RARE || floors[length - 1] - floors[length] > TOO_UNIFORM)
            return;

    /* Each window is the finest that takes in all that the one before left unknown. */
    uint32_t unknown = WHOLE_RANGE;
    unsigned offset = 0;
    memset(table->lengths, 0, sizeof table->lengths);
    for (; table->window_count < VECTOR_WINDOWS && unknown > rare + NOT_WORTH_A_WINDOW;
         table->window_count++) {
        while (offset < LAST_OFFSET && unknown <= (uint32_t)WHOLE_RANGE >> (offset + 1))
            offset++;
        const uint32_t known = left_unknown(offset, floors);
        for (unsigned length = 1; length <= VECTOR_LONGEST; length++)
            fill_cells(table->lengths[table->window_count], offset, MAX(floors[length], known),
                       MIN(floors[length - 1], unknown), length);
        table->offsets[table->window_count] = (uint8_t)offset;
        unknown = known;
    }
    fill_cells(table->lengths[table->window_count - 1], offset, 0, unknown, VECTOR_RARE);
    if (unknown > 2 * TOO_MANY_RARE)
        table->window_count = 0;
}
