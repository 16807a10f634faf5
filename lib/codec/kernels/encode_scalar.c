/*
 * The word-at-a-time encoder. The codes of a group of bytes are merged apart from the stream, so
 * groups overlap in the processor, and appended with one store. A group that overflows the word is
 * redone code by code, so long and missing codes cost nothing until they occur. Long inputs
 * are looked up two bytes at a time.
 */
#include "codec/kernels/encode.h"

static ALWAYS_INLINE size_t encode_singly(const struct encode_table *table, const uint8_t *bytes,
                                          size_t size, struct bit_cursor *cursor)
{
    struct bit_cursor local = *cursor;
    size_t done = 0;
    for (; done < size && table->lengths[bytes[done]] <= WORD_BITS; done++)
        bit_cursor_put(&local, table->bits[bytes[done]], table->lengths[bytes[done]]);
    *cursor = local;
    while (done < size && encode_symbol(table, bytes[done], cursor))
        done++;
    return done;
}

/* These two merge the codes of a group, the last first, and return their length. */
static ALWAYS_INLINE uint64_t merge_bytes(const struct encode_table *table, const uint8_t *bytes,
                                          unsigned group, uint64_t *bits)
{
    uint64_t count = 0;
    UNROLLED
    for (unsigned i = 1; i <= group; i++) {
        const uint8_t byte = bytes[group - i];
        *bits = *bits << table->lengths[byte] | table->bits[byte];
        count += table->lengths[byte];
    }
    return count;
}

static ALWAYS_INLINE uint64_t merge_pairs(const struct encode_table *table, const uint8_t *bytes,
                                          unsigned group, uint64_t *bits)
{
    /* The lengths add up in the lowest byte, and what the codes add above it is dropped. */
    uint32_t sum = 0;
    UNROLLED
    for (unsigned i = 2; i <= group; i += 2) {
        const uint8_t *const two = bytes + group - i;
        const uint32_t pair = table->pairs[(size_t)(two[0] | two[1] << 8)];
        *bits = *bits << pair % 64 | pair >> PAIR_LENGTH_BITS;
        sum += pair;
    }
    return sum % (1U << PAIR_LENGTH_BITS);
}

/* Stops before the first group that overflows or is not whole. */
static ALWAYS_INLINE size_t encode_groups(const struct encode_table *table, const uint8_t *bytes,
                                          size_t size, struct bit_cursor *cursor, unsigned group,
                                          bool by_pairs)
{
    struct bit_cursor local = *cursor;
    const uint8_t *next = bytes;
    for (const uint8_t *const end = bytes + size - size % group; next < end; next += group) {
        uint64_t bits = 0;
        const uint64_t count = by_pairs ? merge_pairs(table, next, group, &bits)
                                        : merge_bytes(table, next, group, &bits);
        if (RARELY(count > WORD_BITS))
            break;
        bit_cursor_put(&local, bits, count);
    }
    *cursor = local;
    return (size_t)(next - bytes);
}

/* Makes the group's size a constant, so that merging is unrolled. */
static ALWAYS_INLINE size_t encode_sized(const struct encode_table *table, const uint8_t *bytes,
                                         size_t size, struct bit_cursor *cursor, bool by_pairs)
{
    if (table->group == 8)
        return encode_groups(table, bytes, size, cursor, 8, by_pairs);
    if (table->group == 6)
        return encode_groups(table, bytes, size, cursor, 6, by_pairs);
    return encode_groups(table, bytes, size, cursor, 4, by_pairs);
}

static ALWAYS_INLINE size_t encode(const struct encode_table *table, const uint8_t *bytes,
                                   size_t size, struct bit_cursor *cursor)
{
    size_t done = 0;
    while (done < size) {
        done += table->has_pairs ? encode_sized(table, bytes + done, size - done, cursor, true)
                                 : encode_sized(table, bytes + done, size - done, cursor, false);
        const size_t awkward = MIN(table->group, size - done);
        const size_t coded = encode_singly(table, bytes + done, awkward, cursor);
        done += coded;
        if (coded < awkward)
            break;
    }
    return done;
}

size_t encode_portable(const struct encode_table *table, const uint8_t *bytes, size_t size,
                       struct bit_cursor *cursor)
{
    return encode(table, bytes, size, cursor);
}

#if HAVE_X86_KERNELS
/* The same loop with BMI2's shifts, which take a third of the micro-operations on Intel cores. */
TARGET_AVX2 size_t encode_bmi2(const struct encode_table *table, const uint8_t *bytes, size_t size,
                               struct bit_cursor *cursor)
{
    return encode(table, bytes, size, cursor);
}
#endif
