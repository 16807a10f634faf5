#include "stream/numeric_choices.h"

#include "base/hash.h"
#include "codec/kernels/planes.h"
#include "huffman/symbol.h"
#include "stream/logarithm.h"

/* Costs are in bits for each byte, in the logarithms' fixed point. */
enum {
    ONE = LOGARITHM_ONE,
    /* A sample of random bytes comes out a little under 8. From here up, coding saves under 2%. */
    NOT_WORTH_CODING = 775 * ONE / 100,
    /* Each step takes time in both directions, and a smaller gain may be the sample's chance. */
    STEP_TOLL = ONE / 20,

    RUNS = 32, /* a sample is this many stretches of consecutive elements */
    RUN_MAX_ELEMENTS = 32,
    WIDTH_RUN_SIZE = 128,
    LEAST_SIZE = 256, /* below this, the planes' headers cost more than anything can save */
};

/* Where a run of that size starts: somewhere in its own share of the piece, at no fixed stride. */
static size_t run_start(unsigned run, size_t run_size, size_t size)
{
    const size_t share = (size - run_size) / RUNS;
    return run * share + (size_t)((hash_mix(run + 1) >> 48) * share >> 16);
}

/* Bytes a whole number of elements apart tend to be close. The least such width is taken. */
static unsigned find_width(const uint8_t *bytes, size_t size)
{
    static const uint8_t widths[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32};
    uint32_t distances[COUNT_OF(widths)] = {0};
    for (unsigned run = 0; run < RUNS; run++) {
        const uint8_t *const start =
            bytes + run_start(run, WIDTH_RUN_SIZE + NUMERIC_MAX_WIDTH, size);
        for (size_t i = 0; i < COUNT_OF(widths); i++)
            distances[i] += byte_distance(start, start + widths[i], WIDTH_RUN_SIZE);
    }
    size_t best = 0;
    for (size_t i = 1; i < COUNT_OF(widths); i++)
        if (distances[i] + distances[i] / 24 < distances[best])
            best = i;
    return widths[best];
}

/* The entropy of the counts, plus what a sample of that size lacks of it, and at least one bit. */
static uint32_t estimate(const uint16_t counts[BYTE_VALUES], uint32_t total)
{
    enum { BIAS_FOR_EACH_VALUE = 72 * ONE / 100 }; /* Miller and Madow's 1 / (2 ln 2) */
    const uint32_t *const logarithms = small_logarithms();
    uint64_t sum = 0;
    uint64_t values = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        const uint32_t count = counts[byte];
        sum += (uint64_t)count * (count < SMALL_LOGARITHMS ? logarithms[count] : logarithm(count));
        values += count > 0;
    }
    const uint64_t bits =
        logarithm(total) - sum / total + (values - 1) * BIAS_FOR_EACH_VALUE / total;
    return (uint32_t)MAX(bits, ONE);
}

struct sample {
    const uint8_t *runs[RUNS]; /* each starts with a whole element, and has a byte before it */
    unsigned width;
    unsigned elements; /* in each run, apart from the two that the differences start from */
};

/* The cost of an element as plain bytes, which would be cut into smaller pieces where that pays. */
static uint32_t estimate_plain(const struct sample *sample)
{
    enum { PARTS = 4, PART_RUNS = RUNS / PARTS };
    const unsigned run_size = sample->elements * sample->width;
    uint32_t sum = 0;
    for (size_t part = 0; part < PARTS; part++) {
        uint16_t counts[BYTE_VALUES] = {0};
        for (size_t i = 0; i < run_size; i++)
            for (size_t run = 0; run < PART_RUNS; run++)
                counts[sample->runs[part * PART_RUNS + run][i]]++;
        sum += estimate(counts, PART_RUNS * run_size);
    }
    return sum * sample->width / PARTS;
}

/* Returns the cost of the best choice for one plane. */
static uint32_t choose_plane(struct plane *plane, const struct sample *sample, unsigned number,
                             unsigned shift)
{
    uint16_t counts[NUMERIC_MAX_DIFFERENCES + 1][BYTE_VALUES] = {{0}};
    for (unsigned run = 0; run < RUNS; run++) {
        const uint8_t *next = sample->runs[run] + number;
        uint8_t values[RUN_MAX_ELEMENTS + 2] = {0};
        for (unsigned i = 0; i < sample->elements + 2; i++, next += sample->width)
            values[i] = (uint8_t)((next[0] << 8 | next[-1]) >> (8 - shift));
        for (unsigned i = 0; i < sample->elements; i++) {
            counts[0][values[i + 2]]++;
            counts[1][(uint8_t)(values[i + 2] - values[i + 1])]++;
            counts[2][(uint8_t)(values[i + 2] - 2 * values[i + 1] + values[i])]++;
        }
    }
    const uint32_t total = RUNS * sample->elements;
    const uint8_t *const last = sample->runs[0] + number + (size_t)2 * sample->width;
    const bool is_constant =
        counts[0][(uint8_t)((last[0] << 8 | last[-1]) >> (8 - shift))] == total;
    *plane = (struct plane){is_constant ? PLANE_CONSTANT : PLANE_STORED, 0, 0};
    uint32_t best = is_constant ? 0 : 8 * ONE;
    for (unsigned differences = 0; !is_constant && differences < COUNT_OF(counts); differences++) {
        const uint32_t cost = estimate(counts[differences], total) + differences * STEP_TOLL;
        if (cost < MIN(best, NOT_WORTH_CODING)) {
            *plane = (struct plane){PLANE_CODED, differences, 0};
            best = cost;
        }
    }
    return best;
}

/* Returns the cost of an element. */
static uint32_t choose_planes(struct numeric_header *header, const struct sample *sample)
{
    uint32_t cost = 0;
    for (unsigned i = 0; i < header->width; i++)
        cost += choose_plane(&header->planes[i], sample, i, header->is_shifted);
    return cost;
}

bool numeric_choose(struct numeric_header *header, const uint8_t *bytes, size_t size,
                    unsigned width)
{
    const bool is_fixed = width > 1;
    if (width == 0)
        width = size < LEAST_SIZE ? 1 : find_width(bytes, size);
    *header = (struct numeric_header){.width = width, .size = (uint32_t)size};
    if (size < LEAST_SIZE)
        return is_fixed;

    struct sample sample = {.width = width};
    sample.elements = (unsigned)MIN(size / width - 3, RUN_MAX_ELEMENTS / (width > 2 ? 2U : 1U));
    for (unsigned run = 0; run < RUNS; run++)
        sample.runs[run] = bytes + (1 + run_start(run, sample.elements + 3, size / width)) * width;
    uint32_t cost = choose_planes(header, &sample);
    const uint32_t plain_cost = estimate_plain(&sample);

    if (width > 1) {
        struct numeric_header shifted = *header;
        shifted.is_shifted = true;
        const uint32_t shifted_cost = choose_planes(&shifted, &sample);
        if (shifted_cost + STEP_TOLL < cost)
            *header = shifted;
        cost = MIN(cost, shifted_cost);
    }
    /*
     * A mixture, such as an executable, can seem to gain a little by chance. A true array that
     * gains only a little does so because its low bytes are noise.
     */
    bool has_noise = false;
    for (unsigned i = 0; i < width; i++)
        has_noise = has_noise || header->planes[i].method == PLANE_STORED;
    return is_fixed || cost < plain_cost - plain_cost / (has_noise ? 64 : 16);
}
