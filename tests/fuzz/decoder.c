/*
 * The fastest decoder, which on AVX-512 is the vector one, against the plain one. The input is a
 * weight for each symbol, and then bits, which are repeated to give every lane its share.
 */
#include "codec/decode/block_decoder.h"
#include "fuzz/harness.h"
#include "huffman/lengths.h"
#include "plain/coder.h"

static void make_codes(const uint8_t *weights, struct code *code, struct plain_code *plain)
{
    uint64_t counts[SYMBOL_COUNT];
    for (unsigned symbol = 0; symbol < BYTE_VALUES; symbol++)
        counts[symbol] = (uint64_t)(weights[symbol] % 8) << weights[symbol] / 12;
    counts[FILENAME_END] = counts[ONE_MORE_FILE] = counts[ARCHIVE_END] = 1;
    huffman_code(counts, code);
    unsigned symbols[SYMBOL_COUNT];
    unsigned lengths[SYMBOL_COUNT];
    for (unsigned i = 0; i < code->size; i++) {
        symbols[i] = code->symbols[i];
        lengths[i] = code->lengths[symbols[i]];
    }
    REQUIRE(plain_code_init(plain, symbols, lengths, code->size));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t margin[LANE_INPUT_MARGIN];
    static struct plain_code plain;
    static struct block_decoder decoder;
    if (size <= 1 + BYTE_VALUES)
        return 0;
    struct code code;
    struct plain_bits bits = {0};
    fuzz_job();
    make_codes(data + 1, &code, &plain);
    for (unsigned copies = 1U << data[0] / 32; copies > 0 && bits.bytes.size < 60000; copies--)
        buffer_add(&bits.bytes, data + 1 + BYTE_VALUES, size - 1 - BYTE_VALUES);
    const size_t end = 8 * bits.bytes.size;
    buffer_add(&bits.bytes, margin, sizeof margin);

    struct buffer output = {0};
    size_t position = bits.position = data[0] % 8;
    block_decoder_use(&decoder, &code, data[0] & 8 ? UINT32_MAX : 0);
    REQUIRE(block_decode(&decoder, buffer_bytes(&bits.bytes), &position, end, buffer_sink(&output),
                         NULL));
    for (size_t i = 0; i < output.size; i++)
        REQUIRE(plain_decode(&plain, &bits) == buffer_bytes(&output)[i]);
    REQUIRE(bits.position == position &&
            (position >= end || plain_decode(&plain, &bits) >= BYTE_VALUES));
    buffer_free(&output);
    buffer_free(&bits.bytes);
    return 0;
}
