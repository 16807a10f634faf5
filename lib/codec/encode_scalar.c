/*
 * The word-at-a-time encoder. The codes of a group of bytes are merged apart from the stream, so
 * groups overlap in the processor, and appended with one store. A group that overflows the word is
 * redone code by code, so long and missing codes cost nothing until they occur.
 */
#include "codec/encode_kernels.h"

static size_t encode_singly(const struct encode_table *table, const uint8_t *bytes, size_t size,
                            struct bit_cursor *cursor)
{
    size_t done = 0;
    while (done < size && encode_symbol(table, bytes[done], cursor))
        done++;
    return done;
}

/* Stops before the first group that overflows or is not whole. */
static ALWAYS_INLINE size_t encode_groups(const struct encode_table *table, const uint8_t *bytes,
                                          size_t size, struct bit_cursor *cursor, unsigned group)
{
    struct bit_cursor local = *cursor;
    const uint8_t *next = bytes;
    for (const uint8_t *const end = bytes + size - size % group; next < end; next += group) {
        uint64_t bits = 0;
        uint64_t count = 0;
        UNROLLED
        for (unsigned i = 1; i <= group; i++) {
            const uint8_t byte = next[group - i];
            bits = bits << table->lengths[byte] | table->bits[byte];
            count += table->lengths[byte];
        }
        if (RARELY(count > WORD_BITS))
            break;
        bit_cursor_put(&local, bits, count);
    }
    *cursor = local;
    return (size_t)(next - bytes);
}

static ALWAYS_INLINE size_t encode(const struct encode_table *table, const uint8_t *bytes,
                                   size_t size, struct bit_cursor *cursor)
{
    size_t done = 0;
    while (done < size) {
        if (table->group == 8)
            done += encode_groups(table, bytes + done, size - done, cursor, 8);
        else if (table->group == 6)
            done += encode_groups(table, bytes + done, size - done, cursor, 6);
        else
            done += encode_groups(table, bytes + done, size - done, cursor, 4);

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
TARGET_AVX2 size_t encode_bmi2(const struct encode_table *table, const uint8_t *bytes, size_t size,
                               struct bit_cursor *cursor)
{
    return encode(table, bytes, size, cursor);
}
#endif
