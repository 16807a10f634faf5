#include "view/stats.h"

#include <inttypes.h>

#include "format/header.h"
#include "huffman/entropy.h"
#include "huffman/uint128.h"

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

void stats_write(struct output *output, const struct table *table, bool last)
{
    const struct code *const code = &table->code;
    struct uint128 bits = {0, 0};
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        bits = uint128_add(bits, uint128_product(table->counts[byte], code->lengths[byte]));

    output_format(output, "symbols\t%u\n", code->size);
    output_format(output, "total\t%" PRIu64 "\n", counts_total(table->counts));
    output_format(output, "entropy\t%.4f\n", entropy(table->counts));
    output_format(output, "mean\t%.4f\n", mean_code_length(table->counts, code));
    output_format(output, "longest\t%u\n", code->longest);
    write_uint128(output, "coded-bits", bits);

    const unsigned terminator = last ? ARCHIVE_END : ONE_MORE_FILE;
    if (header_check(code) != HEADER_SOUND || !code_has(code, terminator))
        return;
    const uint32_t frame =
        header_bits(code) + code->lengths[FILENAME_END] + code->lengths[terminator];
    bits = uint128_add(bits, uint128_from(frame));
    write_uint128(output, "member-bits", bits);
    struct uint128 bytes = uint128_add(bits, uint128_from(7));
    uint128_divide(&bytes, 8);
    write_uint128(output, "member-bytes", bytes);
}
