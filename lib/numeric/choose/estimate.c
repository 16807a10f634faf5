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

/* G(n) in bits, and what n G(n) rises by when one more is seen. */
static uint32_t logarithms[MAX_POINTS + 2], rises[MAX_POINTS + 1];

static void fill_tables(void)
{
    enum { PRECISION = 16 };
    const uint64_t bits_per_nat = ((uint64_t)BIT << PRECISION) * 1442695 / 1000000;
    uint64_t sum = 0;
    for (uint32_t n = 1; n < COUNT_OF(logarithms); n++) {
        sum += n % 2 == 0 ? 2 * bits_per_nat / (n - 1) : 0;
        logarithms[n] = (uint32_t)(sum >> PRECISION);
        rises[n - 1] = n * logarithms[n] - (n - 1) * logarithms[n - 1];
    }
}

static void prepare_for(size_t count)
{
    assert(count > 0 && count <= MAX_POINTS);
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_tables);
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
    uint32_t sum = 0;
    UNROLLED_BY_4
    for (size_t i = 0; i < count; i++)
        sum += rises[seen[bytes[i]]++];
    const uint32_t entropy = logarithms[count] - sum / (uint32_t)count;
    if (entropy >= NOISE)
        return 8 * BIT;
    return MIN(entropy + cost_of_bytes(tree_length(entropy), plane_size), 8 * BIT);
}

uint32_t estimate_lengths(const uint8_t *differences, size_t count, unsigned size)
{
    return differences_bits(differences, count, size) * BIT / (uint32_t)count;
}

/*
 * Values are told apart by their hashes, which seldom collide in so small a sample. The number of
 * values that the sample missed is Chao's estimate, from how many were seen once and twice.
 */
struct variety estimate_variety(const uint8_t *elements, size_t count, unsigned size)
{
    enum { SLOTS_PER_POINT = 8 };
    struct {
        uint16_t check, seen;
    } slots[SLOTS_PER_POINT * MAX_POINTS];
    const size_t slot_count = SLOTS_PER_POINT * count;
    memset(slots, 0, slot_count * sizeof *slots);
    size_t at_least[3] = {0}; /* how many values were seen once or more, twice, three times */
    uint32_t sum = 0;
    prepare_for(count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t value = BY_SIZE(size, number_load, elements + i * size);
        const uint64_t hash = (value ^ value >> 29) * UINT64_C(0x9e3779b97f4a7c15);
        const uint16_t check = (uint16_t)(hash >> 32);
        size_t slot = (size_t)(hash >> 48) * slot_count >> 16;
        while (slots[slot].seen > 0 && slots[slot].check != check)
            slot = slot + 1 < slot_count ? slot + 1 : 0;
        slots[slot].check = check;
        const uint16_t seen = slots[slot].seen++;
        for (size_t times = 0; times < COUNT_OF(at_least); times++)
            at_least[times] += seen == times;
        sum += rises[seen];
    }
    const size_t once = at_least[0] - at_least[1], twice = at_least[1] - at_least[2];
    return (struct variety){at_least[0] + once * once / (2 * twice + 1), once,
                            logarithms[count] - sum / (uint32_t)count};
}
