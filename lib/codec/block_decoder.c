#include "codec/block_decoder.h"

#include "codec/kernels/decode_8bit.h"

void block_decoder_use(struct block_decoder *decoder, const struct code *code, uint64_t bits)
{
    enum { WIDE_TABLE_FROM_BITS = 512 * 1024 };
    const bool wide = bits >= WIDE_TABLE_FROM_BITS;
    decode_table_init(&decoder->table, code, wide ? WIDE_INDEX_BITS : NARROW_INDEX_BITS);
    if (wide)
        decode_8bit_prepare(&decoder->table);
}

bool block_decode(struct block_decoder *decoder, const uint8_t *input, size_t *position, size_t end,
                  struct sink sink, struct error *error)
{
    struct joiner *const joiner = &decoder->joiner;
    joiner_begin(joiner, &decoder->table, sink);
    joiner->input = input;
    joiner->position = *position;
    while (!joiner->stopped && joiner->position < end) {
        const size_t bits = speculation_fit(&decoder->table.code, end - joiner->position);
        if (bits > 0)
            speculation_run(&decoder->speculation, &decoder->table, input, joiner->position, bits);
        if (bits > 0 ? !joiner_join(joiner, &decoder->speculation, error)
                     : !joiner_decode(joiner, end, error))
            return false;
    }
    *position = joiner->position;
    return true;
}
