#include "codec/decode/block_decoder.h"

void block_decoder_use(struct block_decoder *decoder, const struct code *code, uint64_t bits)
{
    decode_table_init(&decoder->table, code,
                      block_decoder_index_bits(bits) == WIDE_INDEX_BITS ? FOR_LONG_RUN
                                                                        : FOR_SHORT_RUN);
}

bool block_decode(struct block_decoder *decoder, const uint8_t *input, size_t *position, size_t end,
                  struct sink sink, struct error *error)
{
    struct joiner *const joiner = &decoder->joiner;
    joiner_begin(joiner, &decoder->table, sink);
    joiner->input = input;
    joiner->position = *position;
    while (!joiner->stopped && joiner->position < end) {
        const size_t bits = decoder->table.mostly_8bit
                                ? 0
                                : speculation_fit(&decoder->table, end - joiner->position);
        if (bits > 0)
            speculation_run(&decoder->speculation, &decoder->table, input, joiner->position, bits);
        if (bits > 0 ? !joiner_join(joiner, &decoder->speculation, error)
                     : !joiner_decode(joiner, end, error))
            return false;
        if (bits > 0 && decoder->table.vector.window_count > 0 &&
            joiner->misses > decoder->speculation.count / 2)
            decode_table_init(&decoder->table, &decoder->table.code, FOR_SCALAR_LANES);
    }
    *position = joiner->position;
    return true;
}
