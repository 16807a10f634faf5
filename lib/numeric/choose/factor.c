/*
 * One stray value would ruin a divisor of the whole sample. So the differences vote in threes.
 * Three random multiples of a number have it as their greatest common divisor five times in six.
 */
#include "numeric/choose/factor.h"

#include "numeric/element.h"

enum { MAX_VOTES = 20, LEAST_VOTES = 3 };

/* Stein's algorithm, for numbers above 0. */
static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    const unsigned twos = trailing_zeros(a | b);
    a >>= trailing_zeros(a);
    b >>= trailing_zeros(b);
    while (a != b && b != 1) {
        const uint64_t gap = a > b ? a - b : b - a;
        b = MIN(a, b);
        a = gap >> trailing_zeros(gap);
    }
    return b << twos;
}

static uint64_t element_at(const struct column_sample *sample, size_t array, size_t index)
{
    return BY_SIZE(sample->size, number_load, sample_array(sample, array) + index * sample->size);
}

/*
 * Returns how many votes there are. Most columns have no factor, and their votes are nearly all
 * for 1 or 2. So voting stops early, unless larger numbers keep turning up.
 */
static size_t take_votes(uint64_t votes[MAX_VOTES], const struct column_sample *sample)
{
    const unsigned size = sample->size;
    size_t count = 0, waiting = 0, patience = 3 + sample->count / 32;
    uint64_t three[3];
    for (size_t i = 0; i < sample->count && count < MIN(patience, MAX_VOTES); i++) {
        const size_t index = shuffled_point(i, sample->count);
        const uint64_t difference = element_at(sample, 0, index) - element_at(sample, 1, index);
        three[waiting] =
            element_wrap(element_sign(difference, size) ? -difference : difference, size);
        waiting += three[waiting] > 0;
        if (waiting < 3)
            continue;
        waiting = 0;
        const uint64_t of_two = common_divisor(three[0], three[1]);
        votes[count] = of_two == 1 ? 1 : common_divisor(three[2], of_two);
        patience += votes[count++] > 2 ? 3 : 0;
    }
    return count;
}

/*
 * Two elements whose top bits differ are at one distance if they are unsigned, and at another if
 * they are signed. The true distance is a multiple of the factor or, if both are, the shorter.
 */
static bool seems_signed(const struct column_sample *sample, uint64_t factor)
{
    const unsigned size = sample->size;
    const size_t half = sample->count / 2;
    int lead = 0;
    for (size_t i = 0; i < half && lead * lead < 16; i++) {
        const uint64_t a = element_at(sample, 0, i), b = element_at(sample, 0, i + half);
        if (element_sign(a ^ b, size) == 0)
            continue;
        const uint64_t if_unsigned = MAX(a, b) - MIN(a, b);
        const uint64_t if_signed = element_wrap(-if_unsigned, size);
        const int evidence = (if_signed % factor == 0) - (if_unsigned % factor == 0);
        lead += evidence != 0 ? 2 * evidence : if_signed < if_unsigned ? 1 : -1;
    }
    return lead >= 0;
}

struct divisor factor_find(const struct column_sample *sample)
{
    uint64_t votes[MAX_VOTES], factor = 0;
    const size_t count = take_votes(votes, sample);
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        size_t same = 0;
        for (size_t j = i; j < count; j++)
            same += votes[j] == votes[i];
        /* Chance hardly gives a large number twice. */
        const size_t needed = votes[i] > UINT8_MAX ? 2 : MAX(LEAST_VOTES, count / 4);
        if (votes[i] > 2 && same >= needed && same > most) {
            most = same;
            factor = votes[i];
        }
    }
    if (factor == 0 || !seems_signed(sample, factor))
        return (struct divisor){factor, 0};
    return (struct divisor){factor, UINT64_C(1) << (8 * sample->size - 1)};
}
