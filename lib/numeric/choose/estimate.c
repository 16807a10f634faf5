/*
 * A sample's own entropy is far too low when most values are seen only once or twice. Grassberger's
 * estimate puts that right. For a sample of N, it is G(N) less the mean of G(n), where n is how
 * often each point's value is seen. G is much like a logarithm: G(1) is 0, and at each even n it
 * rises by 2/(n-1).
 */
#include "numeric/choose/estimate.h"

#include <pthread.h>

#include "numeric/element.h"
#include "numeric/kernels/likeness.h"

/* From here up, a plane would be stored. The margin also keeps chance out of the comparisons. */
enum { NOISE = 785 * BIT / 100 };

/* G(n) in bits. */
static uint32_t logarithms[MAX_POINTS + 2];

/*
 * What a value adds to four sums, when it has been seen n times already. The low half is the rise
 * of n G(n). Above that are how many values were seen at least once, twice and three times.
 */
static uint64_t tallies[MAX_POINTS + 1];
enum { ONCE_AT = 32, TWICE_AT = 42, THRICE_AT = 52 };

static void fill_tables(void)
{
    enum { PRECISION = 16 };
    const uint64_t bits_per_nat = ((uint64_t)BIT << PRECISION) * 1442695 / 1000000;
    uint64_t sum = 0;
    for (uint32_t n = 1; n < COUNT_OF(logarithms); n++) {
        sum += n % 2 == 0 ? 2 * bits_per_nat / (n - 1) : 0;
        logarithms[n] = (uint32_t)(sum >> PRECISION);
        tallies[n - 1] = n * logarithms[n] - (n - 1) * logarithms[n - 1];
    }
    tallies[0] |= UINT64_C(1) << ONCE_AT;
    tallies[1] |= UINT64_C(1) << TWICE_AT;
    tallies[2] |= UINT64_C(1) << THRICE_AT;
}

static void prepare_for(size_t count)
{
    assert(count > 0 && count <= MAX_POINTS);
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);
}

/* The number of values that the sample missed is Chao's, from how many it saw once and twice. */
static struct variety variety_of(uint64_t tally, size_t count)
{
    const uint32_t seen = tally >> ONCE_AT & 1023, repeated = tally >> TWICE_AT & 1023;
    const uint32_t once = seen - repeated, twice = repeated - (uint32_t)(tally >> THRICE_AT);
    return (struct variety){seen + once * once / (2 * twice + 1), once,
                            logarithms[count] - (uint32_t)tally / (uint32_t)count};
}

/*
 * Grassberger allows for each value that was seen once to stand for about 3.5 values. A few dozen
 * points of noise need more, or they would seem to cost 6 bits each. Returns what that adds.
 */
static uint32_t shortfall(struct variety variety, size_t count)
{
    enum { ALLOWED = 1833 * BIT / 1000 };
    const uint32_t needed = logarithms[MIN(variety.values, 256)],
                   allowed = logarithms[variety.rare] + ALLOWED;
    return needed > allowed ? (needed - allowed) * (uint32_t)variety.rare / (uint32_t)count : 0;
}

/* About how many bytes a tree takes. An entropy of H bits comes with somewhat over 2^H values. */
static size_t tree_length(uint32_t entropy)
{
    enum { OF_NODES = 8 };
    return OF_NODES + ((size_t)(BIT + entropy % BIT) << entropy / BIT) * 3 / 2 / BIT;
}

uint32_t estimate_plane(const uint8_t *bytes, size_t count, size_t plane_size)
{
    if (memcmp(bytes, bytes + 1, count - 1) == 0)
        return 0;
    prepare_for(count);
    uint16_t seen[256] = {0};
    uint64_t tally = 0;
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i++)
        tally += tallies[seen[bytes[i]]++];
    const struct variety variety = variety_of(tally, count);
    const uint32_t entropy =
        variety.entropy + (variety.rare > count / 8 ? shortfall(variety, count) : 0);
    if (entropy >= NOISE)
        return 8 * BIT;
    return MIN(entropy + cost_of_bytes(tree_length(entropy), plane_size), 8 * BIT);
}

/* What the bytes cost as they are, if they get a code for each of that many parts. */
static uint32_t estimate_parts(const uint8_t *bytes, size_t size, size_t parts)
{
    enum { RUN = 2 };
    const size_t part = size / parts, count = points_for(part), runs = count / RUN;
    uint32_t sum = 0;
    for (size_t i = 0; i < parts; i++, bytes += part) {
        uint8_t sample[MAX_POINTS] = {0};
        for (size_t j = 0; j < runs; j++)
            memcpy(sample + j * RUN, bytes + sample_point(j, (part - RUN) / runs), RUN);
        sum += estimate_plane(sample, count, part);
    }
    return sum / (uint32_t)parts;
}

/* Plain bytes would be cut where that pays. That is worth estimating only if the race is close. */
uint32_t estimate_plain(const uint8_t *bytes, size_t size, uint32_t rival_cost)
{
    enum { PART_SIZE = 64 * 1024 };
    const uint32_t whole = estimate_parts(bytes, size, 1);
    if (size <= PART_SIZE || rival_cost < whole - whole / 12)
        return whole;
    return estimate_parts(bytes, size, (size - 1) / PART_SIZE + 1);
}

uint32_t estimate_lengths(const uint8_t *differences, size_t count, unsigned size)
{
    return differences_bits(differences, count, size) * BIT / (uint32_t)count;
}

/* Values are told apart by their hashes, which seldom collide in so small a sample. */
struct variety estimate_variety(const uint8_t *elements, size_t count, unsigned size)
{
    enum { SLOTS_PER_POINT = 8 };
    struct {
        uint16_t check, seen;
    } slots[SLOTS_PER_POINT * MAX_POINTS];
    const size_t slot_count = SLOTS_PER_POINT * count;
    memset(slots, 0, slot_count * sizeof *slots);
    uint64_t tally = 0;
    prepare_for(count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t value = BY_SIZE(size, number_load, elements + i * size);
        const uint64_t hash = (value ^ value >> 29) * UINT64_C(0x9e3779b97f4a7c15);
        const uint16_t check = (uint16_t)(hash >> 32);
        size_t slot = (size_t)(hash >> 48) * slot_count >> 16;
        while (slots[slot].seen > 0 && slots[slot].check != check)
            slot = slot + 1 < slot_count ? slot + 1 : 0;
        slots[slot].check = check;
        tally += tallies[slots[slot].seen++];
    }
    return variety_of(tally, count);
}
