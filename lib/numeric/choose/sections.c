/*
 * In an array of numbers, the top bytes change little and the low bytes are noise. A byte's phase
 * is its offset modulo 8. A window on the data may show at which phases the top bytes can lie, or
 * that it is text or noise, and has no top bytes. Often it shows nothing. So each window allows a
 * set of answers, and a section lasts for as long as one answer suits all of its windows.
 */
#include "numeric/choose/sections.h"

#include "codec/bits/word.h"
#include "numeric/choose/periods.h"
#include "numeric/kernels/likeness.h"

enum {
    TEXT_WINDOW = 64,
    WINDOW_RUNS = 4,
    WINDOW_SIZE = WINDOW_RUNS * GAP_RUN_SIZE,
    STRIDE = SECTION_LEAST_SIZE / 2,
    NOISE = WINDOW_SIZE / PHASES * GAP_OF_NOISE,
    /* A set of answers has a bit for each phase, and one for text and other single bytes. */
    BYTES = 1 << PHASES,
    ANYTHING = 2 * BYTES - 1,
};

/* Whether TEXT_WINDOW bytes are plain ASCII, with a space or a quotation mark among them. */
static bool looks_like_text(const uint8_t *window)
{
    const uint64_t each_byte = UINT64_MAX / 255;
    uint64_t strange = 0; /* a top bit is set by a byte that has it, or that is below a tab */
    UNROLLED
    for (size_t at = 0; at < TEXT_WINDOW; at += 8)
        strange |= word_load(window + at) | (word_load(window + at) - each_byte * '\t');
    return (strange & each_byte * 128) == 0 &&
           (memchr(window, ' ', TEXT_WINDOW) || memchr(window, '"', TEXT_WINDOW));
}

bool section_is_text(const uint8_t *bytes, size_t size)
{
    return size >= TEXT_WINDOW && looks_like_text(bytes + (size - TEXT_WINDOW) / 2);
}

static unsigned answers_for(const uint8_t *window)
{
    if (looks_like_text(window) && looks_like_text(window + WINDOW_SIZE - TEXT_WINDOW))
        return BYTES;
    uint32_t gaps[PHASES];
    byte_gaps(gaps, window, PHASES, WINDOW_RUNS, GAP_RUN_SIZE);
    unsigned calm = 0;
    uint32_t least = UINT32_MAX, most = 0;
    for (unsigned phase = 0; phase < PHASES; phase++) {
        calm |= (unsigned)(gaps[phase] < NOISE * 5 / 8) << phase;
        least = MIN(least, gaps[phase]);
        most = MAX(most, gaps[phase]);
    }
    if (least > NOISE * 5 / 8)
        return BYTES;
    return least < NOISE / 4 && most > NOISE * 7 / 8 ? calm : ANYTHING;
}

/*
 * Whether the data goes on against the old answers for long enough to be worth a cut. Noise must
 * last longest, since the loud passages of a recording look like it.
 */
static bool is_lasting(const uint8_t *window, size_t size, unsigned here, unsigned answers)
{
    enum { NOISE_STRIDES = 4 };
    const size_t strides = here == BYTES && !looks_like_text(window) ? NOISE_STRIDES : 1;
    for (size_t i = 1; i <= strides && (i + 1) * STRIDE <= size; i++)
        if (answers & answers_for(window + i * STRIDE))
            return false;
    return true;
}

/* Where the answers stop suiting the data, which they still do in the window at `start`. */
static size_t find_end(const uint8_t *bytes, size_t start, unsigned answers)
{
    size_t end = start + WINDOW_SIZE;
    while (answers & answers_for(bytes + end))
        end += WINDOW_SIZE;
    return MAX(end, SECTION_LEAST_SIZE);
}

size_t section_find(const uint8_t *bytes, size_t size, unsigned width)
{
    /* Wide records of such a width move the phases all the time, although no array ends. */
    const bool records_shift = width > NARROW_WIDTH && width % PHASES != 0;
    unsigned answers = ANYTHING;
    for (size_t at = STRIDE / 2; at + SECTION_LEAST_SIZE <= size; at += STRIDE) {
        const unsigned here = answers_for(bytes + at);
        if (answers & here) {
            answers &= here;
            continue;
        }
        if (!is_lasting(bytes + at, size - at, here, answers))
            continue;
        const bool is_shift = ((answers | here) & BYTES) == 0;
        if (!is_shift || !records_shift)
            return find_end(bytes, at - STRIDE, answers);
        answers = here;
    }
    return size;
}
