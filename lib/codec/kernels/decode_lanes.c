/*
 * A lookup must wait for the one before it, which says where it starts. Lanes are independent, so
 * stepping each in turn fills that wait. The inner loop has no branch per lookup: an empty entry
 * simply moves its lane no further, and the lane is noticed when a whole round has left it there.
 */
#include "codec/kernels/decode_lanes.h"

#include "base/cpu.h"
#include "codec/kernels/decode_8bit.h"

/* A round is as many lookups as one load of the input serves. */
enum { ROUND_BITS = WORD_BITS };

_Static_assert(ROUND_BITS + sizeof(uint64_t) <= LANE_OUTPUT_MARGIN, "a round may overshoot");
_Static_assert((ROUND_BITS + CODE_MAX_LENGTH) / 8 + 16 <= LANE_INPUT_MARGIN, "so may a codeword");

/* Set in a fresh word, it sinks as bits are used; the zeros above it count them. */
#define MARKER (UINT64_C(1) << 63)

/* Decodes the bytes that the word starts with, and takes their bits out of it. */
static ALWAYS_INLINE uint8_t *look_up(const struct decode_table *table, unsigned index_bits,
                                      bool is_large, uint64_t *word, uint8_t *next)
{
    const uint64_t index = word_low_bits(*word, index_bits);
    const uint64_t entry = is_large ? table->entries.large[index] : table->entries.small[index];
    *word >>= word_low_bits(entry, ENTRY_LENGTH_BITS);
    uint64_t rest = entry >> ENTRY_LENGTH_BITS;
    SETTLE(rest);
    uint8_t bytes[8];
    word_store(bytes, rest);
    memcpy(next, bytes, is_large ? 8 : 4);
    next += rest >> 8 * entry_capacity(is_large);
#if defined(__clang__) /* GCC keeps this chain by itself, and is slower for being told to. */
    SETTLE(next);
#endif
    return next;
}

/* Runs that many rounds, at least one, or stops after one in which a lane did not move. */
static ALWAYS_INLINE void run_rounds(const struct decode_table *table, const uint8_t *input,
                                     struct lane *lanes, size_t rounds, unsigned width,
                                     unsigned index_bits, bool is_large)
{
    const unsigned lookups = ROUND_BITS / (width > 1 ? index_bits : WIDE_INDEX_BITS);
    uint8_t *next[LANES];
    UNROLLED
    for (unsigned i = 0; i < width; i++)
        next[i] = lanes[i].next;

    uint64_t unmoved = 0;
    do {
        /* Positions are to stay in memory, which leaves the registers to words and pointers. */
        FORGET_MEMORY();
        uint64_t words[LANES];
        UNROLLED
        for (unsigned i = 0; i < width; i++)
            words[i] = word_at_bit(input, lanes[i].position) | MARKER;
        UNROLLED
        for (unsigned lookup = 0; lookup < lookups; lookup++) {
            UNROLLED
            for (unsigned i = 0; i < width; i++)
                next[i] = look_up(table, index_bits, is_large, &words[i], next[i]);
        }
        UNROLLED
        for (unsigned i = 0; i < width; i++) {
            lanes[i].position += leading_zeros(words[i]);
            unmoved |= words[i];
        }
    } while (!(unmoved & MARKER) && --rounds > 0);

    UNROLLED
    for (unsigned i = 0; i < width; i++)
        lanes[i].next = next[i];
}

/* With its sizes as constants, the loop needs no registers for them. */
static ALWAYS_INLINE void run_sized(const struct decode_table *table, const uint8_t *input,
                                    struct lane *lanes, size_t rounds, bool alone)
{
    if (alone && table->has_large_entries)
        run_rounds(table, input, lanes, rounds, 1, NARROW_INDEX_BITS, true);
    else if (alone)
        run_rounds(table, input, lanes, rounds, 1, table->index_bits, false);
    else if (table->has_large_entries)
        run_rounds(table, input, lanes, rounds, LANES, NARROW_INDEX_BITS, true);
    else if (table->index_bits == WIDE_INDEX_BITS)
        run_rounds(table, input, lanes, rounds, LANES, WIDE_INDEX_BITS, false);
    else
        run_rounds(table, input, lanes, rounds, LANES, NARROW_INDEX_BITS, false);
}

typedef void rounds_fn(const struct decode_table *table, const uint8_t *input, struct lane *lanes,
                       size_t rounds, bool alone);

static void rounds_portable(const struct decode_table *table, const uint8_t *input,
                            struct lane *lanes, size_t rounds, bool alone)
{
    run_sized(table, input, lanes, rounds, alone);
}

#if HAVE_X86_KERNELS
TARGET_AVX2 static void rounds_bmi2(const struct decode_table *table, const uint8_t *input,
                                    struct lane *lanes, size_t rounds, bool alone)
{
    run_sized(table, input, lanes, rounds, alone);
}
#endif

/* Takes a lane past any long codewords in its way. False if it has come to rest. */
static bool clear_the_way(const struct decode_table *table, const uint8_t *input, struct lane *lane)
{
    while (lane->position < lane->end) {
        if (decode_entry(table, input, lane->position) != 0)
            return true;
        if (!lane_step(table, input, lane))
            break;
    }
    return false;
}

/* Runs until one of the first `count` lanes comes to rest, and returns which. */
static unsigned run_together(const struct decode_table *table, const uint8_t *input,
                             struct lane running[LANES], unsigned count)
{
    rounds_fn *kernel = rounds_portable;
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX2))
        kernel = rounds_bmi2;
#endif
    for (;;) {
        size_t least_left = SIZE_MAX;
        for (unsigned i = 0; i < count; i++) {
            if (!clear_the_way(table, input, &running[i]))
                return i;
            least_left = MIN(least_left, running[i].end - running[i].position);
        }
        /* Spare places repeat the first lane, which is harmless and needs no other kernel. */
        for (unsigned i = count; count > 1 && i < LANES; i++)
            running[i] = running[0];
        kernel(table, input, running, (least_left + ROUND_BITS - 1) / ROUND_BITS, count == 1);
    }
}

void lanes_decode(const struct decode_table *table, const uint8_t *input, struct lane *lanes,
                  unsigned count)
{
    if (table->mostly_8bit) {
        for (unsigned i = 0; i < count; i++)
            decode_8bit(table, input, &lanes[i]);
        return;
    }
    struct lane running[LANES];
    struct lane *homes[LANES];
    for (unsigned i = 0; i < count; i++) {
        running[i] = lanes[i];
        homes[i] = &lanes[i];
    }
    while (count > 0) {
        const unsigned rested = run_together(table, input, running, count--);
        *homes[rested] = running[rested];
        running[rested] = running[count];
        homes[rested] = homes[count];
    }
}
