/*
 * When nearly every codeword has 8 bits, the general kernel gets only one byte from a lookup. But
 * then no lookup need wait for another: assume seven such codewords, and look up each in a table
 * that puts its byte in place. Any other codeword sets a flag instead, and ends the step there.
 */
#include "codec/kernels/decode_8bit.h"

/* With fewer of 8 bits, steps end early so often that the general kernel is faster. */
enum { LEAST_8BIT_CODEWORDS = 250 };

void decode_8bit_prepare(struct decode_table *table)
{
    const struct code *const code = &table->code;
    table->mostly_8bit = code->per_length[8] >= LEAST_8BIT_CODEWORDS;
    for (unsigned index = 0; table->mostly_8bit && index < BYTE_VALUES; index++) {
        const uint64_t byte = table->bytes[index][0];
        const bool fits = table->sizes[index] > 0 && code->lengths[byte] == 8;
        for (unsigned place = 0; place < STEP_8BIT; place++)
            table->placed[place][index] = fits ? byte << (8 * place) : UINT64_C(1) << (63 - place);
    }
}

void decode_8bit(const struct decode_table *table, const uint8_t *input, struct lane *lane)
{
    struct lane local = *lane;
    while (local.position < local.end) {
        const uint64_t word = word_at_bit(input, local.position);
        uint64_t bytes = 0;
        UNROLLED
        for (unsigned place = 0; place < STEP_8BIT; place++)
            bytes |= table->placed[place][word >> (8 * place) & 0xff];
        word_store(local.next, bytes);
        if (RARELY(bytes >> WORD_BITS)) {
            const size_t good = leading_zeros(bytes);
            local.position += 8 * good;
            local.next += good;
            if (local.position >= local.end || !lane_step(table, input, &local))
                break;
        } else {
            local.position += WORD_BITS;
            local.next += STEP_8BIT;
        }
    }
    *lane = local;
}
