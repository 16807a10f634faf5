/*
 * Raw messages over any symbols, against the plain coder. The input is a byte of options, a number
 * of symbols, each symbol's length, size and name, and then bytes. Those are packed as text, and
 * also unpacked as a message that may be damaged.
 */
#include "fuzz/harness.h"
#include "plain/messages.h"

enum { TOKENS = 1, MIRRORED = 2, NAMED = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    const uint8_t *const end = data + size;
    const uint8_t *next = data + 2;
    struct message_case sample = {.tokens = data[0] & TOKENS, .mirrored = data[0] & MIRRORED};
    for (unsigned i = 0; i < data[1] && end - next >= 2; i++) {
        const uint8_t length = *next++;
        const uint8_t second = *next++;
        /* Without names, the second byte is the symbol, counted down from the last. */
        uint32_t symbol = (uint32_t)(ARCHIVE_END - second);
        if (data[0] & NAMED) {
            const struct symbol_name name = {(const char *)next, MIN(second, (size_t)(end - next))};
            REQUIRE(alphabet_add(&sample.names, name, &symbol, NULL));
            next += name.size;
        }
        sample.lengths[symbol] = length;
    }
    struct buffer rest = {0};
    buffer_add(&rest, next, (size_t)(end - next));
    check_message_packing(&sample, &rest);
    check_message_unpacking(&sample, &rest);
    buffer_free(&rest);
    alphabet_free(&sample.names);
    return 0;
}
