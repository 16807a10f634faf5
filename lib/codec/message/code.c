#include "codec/message/code.h"

#include "huffman/label.h"

uint32_t message_end_symbol(const struct message_code *code)
{
    const uint32_t symbol =
        code->alphabet ? alphabet_find(code->alphabet, END_SYMBOL_NAME) : ARCHIVE_END;
    return symbol != NO_SYMBOL && code->codebook.lengths[symbol] > 0 ? symbol : NO_SYMBOL;
}

static const char *end_spelling(const struct message_code *code)
{
    return code->alphabet ? END_SYMBOL_SPELLING : "ARCHIVE_END";
}

bool message_check_count(const struct message_code *code, uint64_t count, const char *subject,
                         struct error *error)
{
    return count <= 1 || message_end_symbol(code) != NO_SYMBOL ||
           fail(error, subject,
                "the code has no end symbol, so it cannot part several files; add a row for %s "
                "to the counts",
                end_spelling(code));
}

bool message_pad(const struct message_code *code, struct bit_cursor *cursor, const char *subject,
                 struct error *error)
{
    const struct codebook *const codebook = &code->codebook;
    const unsigned count = (unsigned)(8 - cursor->count) % 8;
    /* In a canonical code only the last codeword can be all ones, and only if none is unused. */
    if (codebook->longest <= count && codebook_fit(codebook) == CODE_COMPLETE)
        return fail(error, subject,
                    "the 1 bits that pad the last byte would be read as %s; add a row for the end "
                    "symbol, %s, to the counts",
                    SYMBOL_SHOWN(code->alphabet, codebook->symbols[codebook->size - 1]),
                    end_spelling(code));
    bit_cursor_put(cursor, (1U << count) - 1, count);
    return true;
}
