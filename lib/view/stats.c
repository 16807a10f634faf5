#include "view/stats.h"

#include <inttypes.h>

#include "format/header.h"
#include "huffman/entropy.h"

static void write_uint128(struct output *output, const char *key, struct uint128 value)
{
    char digits[sizeof "340282366920938463463374607431768211455"];
    char *first = digits + sizeof digits - 1;
    *first = '\0';
    do
        *--first = (char)('0' + uint128_divide(&value, 10));
    while (value.high > 0 || value.low > 0);
    output_format(output, "%s\t%s\n", key, first);
}

/* The size of what was counted, once coded: without the service symbols, or the end symbol. */
static struct uint128 coded_bits(const struct table *table)
{
    const struct alphabet *const alphabet = table->alphabet;
    uint32_t count = BYTE_VALUES;
    if (alphabet)
        count = MIN(alphabet->size, alphabet_find(alphabet, END_SYMBOL_NAME));
    struct uint128 bits = {0, 0};
    for (uint32_t symbol = 0; symbol < count; symbol++)
        bits = uint128_add(bits,
                           uint128_product(table->counts[symbol], table->codebook.lengths[symbol]));
    return bits;
}

static struct member_size member_size_of(const struct table *table, struct uint128 content_bits)
{
    if (table->alphabet)
        return (struct member_size){0};
    struct code code;
    code_from_lengths(&code, table->codebook.lengths);
    if (header_check(&code) != HEADER_SOUND)
        return (struct member_size){0};
    const uint32_t frame = header_bits(&code) + code.lengths[FILENAME_END];
    return (struct member_size){uint128_add(content_bits, uint128_from(frame)),
                                {code.lengths[ONE_MORE_FILE], code.lengths[ARCHIVE_END]}};
}

struct member_size stats_write(struct output *output, const struct table *table)
{
    const struct codebook *const codebook = &table->codebook;
    const uint64_t *const counts = table->counts;
    output_format(output, "symbols\t%" PRIu32 "\n", codebook->size);
    if (counts) {
        output_format(output, "total\t%" PRIu64 "\n", counts_sum(counts, codebook->symbol_count));
        output_format(output, "entropy\t%.4f\n", entropy(counts, codebook->symbol_count));
        output_format(output, "mean\t%.4f\n", mean_code_length(counts, codebook));
    }
    output_format(output, "longest\t%u\n", codebook->longest);
    if (!counts)
        return (struct member_size){0};
    const struct uint128 bits = coded_bits(table);
    write_uint128(output, "coded-bits", bits);
    return member_size_of(table, bits);
}

void stats_write_member_size(struct output *output, const struct member_size *size, bool is_last)
{
    if (size->terminator_bits[is_last] == 0)
        return;
    const struct uint128 bits =
        uint128_add(size->bits, uint128_from(size->terminator_bits[is_last]));
    write_uint128(output, "member-bits", bits);
    struct uint128 bytes = uint128_add(bits, uint128_from(7));
    uint128_divide(&bytes, 8);
    write_uint128(output, "member-bytes", bytes);
}
