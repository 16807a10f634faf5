#include "view/stats.h"

#include <inttypes.h>

#include "archive/header.h"
#include "huffman/entropy.h"
#include "huffman/uint128.h"

static void write_wide(struct output *output, const char *key, struct wide value)
{
    char digits[sizeof "340282366920938463463374607431768211455"];
    char *first = digits + sizeof digits - 1;
    *first = '\0';
    do
        *--first = (char)('0' + wide_divide(&value, 10));
    while (value.high > 0 || value.low > 0);
    output_format(output, "%s\t%s\n", key, first);
}

void stats_write(struct output *output, const struct table *table, bool last)
{
    const struct code *const code = &table->code;
    struct wide bits = {0, 0};
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        bits = wide_add(bits, wide_product(table->counts[byte], code->lengths[byte]));

    output_format(output, "symbols\t%u\n", code->size);
    output_format(output, "total\t%" PRIu64 "\n", counts_total(table->counts));
    output_format(output, "entropy\t%.4f\n", entropy(table->counts));
    output_format(output, "mean\t%.4f\n", mean_code_length(table->counts, code));
    output_format(output, "longest\t%u\n", code->longest);
    write_wide(output, "coded-bits", bits);

    const unsigned terminator = last ? ARCHIVE_END : ONE_MORE_FILE;
    if (header_check(code) != HEADER_SOUND || !code_has(code, terminator))
        return;
    const uint32_t frame =
        header_bits(code) + code->lengths[FILENAME_END] + code->lengths[terminator];
    bits = wide_add(bits, wide_from(frame));
    write_wide(output, "member-bits", bits);
    struct wide bytes = wide_add(bits, wide_from(7));
    wide_divide(&bytes, 8);
    write_wide(output, "member-bytes", bytes);
}
