#include "codec/message/text.h"

#include "codec/bits/bit_reader.h"
#include "huffman/alphabet.h"

_Static_assert((int)SYMBOL_NAME_PADDING <= (int)BIT_READER_PADDING, "any name in it is padded");

bool text_read(struct source *source, size_t reach, text_taker *take, void *context, uint64_t *size,
               struct error *error)
{
    struct bit_reader reader;
    bit_reader_init(&reader, source);
    const char *const window = (const char *)reader.window;
    *size = 0;
    while (!reader.ended) {
        if (!bit_reader_need(&reader, 2 * reach, error))
            return false;
        struct text text = {
            .next = window + reader.position / 8,
            .limit = window + reader.size - (reader.ended ? 0 : reach),
            .end = window + reader.size,
            .end_offset = reader.offset + reader.size,
        };
        if (!take(context, &text, error))
            return false;
        reader.position = 8 * (size_t)(text.next - window);
        *size = text_offset(&text, text.next);
    }
    return true;
}
