#include "property/samples.h"

#include "base/hash.h"
#include "huffman/lengths.h"

static uint64_t state;

void random_seed(uint64_t seed)
{
    state = hash_mix(seed);
}

uint64_t random_word(void)
{
    return hash_mix(++state);
}

unsigned random_below(size_t limit)
{
    return (unsigned)(random_word() % limit);
}

void random_bytes(struct buffer *buffer, size_t size)
{
    while (size-- > 0)
        buffer_add(buffer, &(uint8_t){(uint8_t)random_word()}, 1);
}

static uint64_t weight_of_rank(enum shape shape, unsigned rank)
{
    switch (shape) {
    case SHAPE_TEXT:
        return rank < 96 ? 1 + (UINT64_C(1) << 20 >> rank / 5) + random_below(9) : 0;
    case SHAPE_BINARY:
        return 4000000 / (1 + rank * rank / 4 + 3 * rank);
    case SHAPE_EIGHT_BITS:
        return 100000 + random_below(1000);
    case SHAPE_SIX_BITS:
        return rank <= 64 ? 100000 + random_below(1000) : 0;
    default:
        return rank == 0 ? 100000000 : random_below(3) * 1000;
    }
}

/* Splits random leaves of a tree, and so makes any complete code. */
static void grow_tree(uint16_t *depths, unsigned leaves)
{
    depths[0] = 0;
    for (unsigned count = 1; count < leaves; count++) {
        const unsigned split = random_below(4) > 0 ? random_below(count) : count - 1;
        depths[count] = ++depths[split];
    }
}

/* `order` has ARCHIVE_END second, and a byte first. */
static void make_lengths(enum shape shape, const uint16_t *order, uint16_t lengths[SYMBOL_COUNT])
{
    if (shape < SHAPE_DEEP) {
        uint64_t counts[SYMBOL_COUNT] = {0};
        for (unsigned i = 0, rank = 0; i < SYMBOL_COUNT; i++)
            counts[order[i]] = order[i] < BYTE_VALUES ? weight_of_rank(shape, rank++) : 1;
        huffman_lengths(counts, lengths);
        return;
    }
    uint16_t depths[SYMBOL_COUNT] = {0};
    if (shape == SHAPE_DEEP || shape == SHAPE_STUBBORN) {
        const unsigned longest = shape == SHAPE_DEEP ? CODE_MAX_LENGTH : 11;
        for (unsigned i = 0; i <= longest; i++)
            depths[i] = (uint16_t)(i == 0 ? longest : i);
    } else {
        grow_tree(depths, 2 + random_below(SYMBOL_COUNT - 1));
    }
    for (unsigned i = 0; i < SYMBOL_COUNT; i++)
        lengths[order[i]] = shape == SHAPE_INCOMPLETE && i > 1 && i % 3 == 0 ? 0 : depths[i];
}

/* Each byte with a code is in the urn, and then as often as its length implies, or uniformly. */
static void fill_urn(struct sample *sample, enum shape shape)
{
    const struct code *const code = &sample->code;
    size_t filled = 0;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        if (code_has(code, byte) &&
            (shape != SHAPE_STUBBORN || !strchr(sample->plain.words[byte], '0')))
            sample->urn[filled++] = (uint8_t)byte;
    const size_t distinct = filled;
    for (size_t i = 0; i < distinct && shape < SHAPE_DEEP; i++)
        for (size_t n = 3500U >> MIN(code->lengths[sample->urn[i]], 20); n > 0; n--)
            sample->urn[filled++] = sample->urn[i];
    REQUIRE(filled > 0);
    for (size_t i = filled; i < sizeof sample->urn; i++)
        sample->urn[i] = sample->urn[random_below(filled)];
}

const struct sample *sample_code(enum shape shape)
{
    uint16_t order[SYMBOL_COUNT] = {(uint16_t)random_below(BYTE_VALUES), ARCHIVE_END};
    /* The stubborn code keeps its last codeword for a byte by leaving the other services out. */
    const unsigned shuffled = shape == SHAPE_STUBBORN ? BYTE_VALUES : ARCHIVE_END;
    for (unsigned symbol = 0, count = 2; symbol < ARCHIVE_END; symbol++) {
        if (symbol == order[0])
            continue;
        const unsigned place = symbol < shuffled ? 2 + random_below(count - 1) : count;
        order[count++] = order[place];
        order[place] = (uint16_t)symbol;
    }

    static struct sample sample;
    uint16_t lengths[SYMBOL_COUNT];
    make_lengths(shape, order, lengths);
    code_from_lengths(&sample.code, lengths);

    unsigned symbols[SYMBOL_COUNT];
    unsigned sorted_lengths[SYMBOL_COUNT];
    unsigned count = 0;
    for (unsigned length = 1; length <= CODE_MAX_LENGTH; length++) {
        for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            if (lengths[symbol] == length) {
                symbols[count] = symbol;
                sorted_lengths[count++] = length;
            }
        }
    }
    REQUIRE(plain_code_init(&sample.plain, symbols, sorted_lengths, count));
    fill_urn(&sample, shape);
    return &sample;
}

void sample_message(const struct sample *sample, size_t size, struct buffer *message)
{
    while (message->size < size) {
        /* Now and then a run, which a lane may enter out of step. */
        const size_t run = random_below(3000) == 0 ? random_below(5000) : 1;
        const uint8_t byte = sample->urn[random_below(sizeof sample->urn)];
        for (size_t i = 0; i < run && message->size < size; i++)
            buffer_add(message, &byte, 1);
    }
}

void sample_encode(const struct sample *sample, unsigned offset, const struct buffer *message,
                   struct plain_bits *bits)
{
    while (offset-- > 0)
        plain_put_bit(bits, random_below(2));
    for (size_t i = 0; i < message->size; i++)
        plain_encode(&sample->plain, buffer_bytes(message)[i], bits);
}
