#include "archive/header.h"

#include "codec/kernels/mirror.h"

enum {
    FIELD_VALUES = 1 << FIELD_BITS,
    /* A writer that keeps bytes in a signed char stores 128-255 as 384-511. */
    FIRST_NEGATIVE_CHAR = FIELD_VALUES - 128,
};

const char *header_fault_text(enum header_fault fault)
{
    static const char *const texts[] = {
        [HEADER_BAD_SIZE] = "the number of symbols is not between 1 and 259",
        [HEADER_SYMBOL_OUT_OF_RANGE] = "a symbol is out of range",
        [HEADER_SYMBOL_REPEATED] = "a symbol is repeated",
        [HEADER_CUT_SHORT] = "the header is cut short",
        [HEADER_COUNTS_OVERSHOOT] = "the counts per length overshoot the number of symbols",
        [HEADER_COUNTS_FALL_SHORT] = "the counts per length never reach the number of symbols",
        [HEADER_OVERSUBSCRIBED] = "the code is over-subscribed",
        [HEADER_NO_FILENAME_END] = "FILENAME_END has no code",
        [HEADER_NO_TERMINATOR] = "neither ONE_MORE_FILE nor ARCHIVE_END has a code",
        [HEADER_INCOMPLETE] = "the code is incomplete",
        [HEADER_SOUND] = "the header is sound",
    };
    return texts[fault];
}

enum header_fault header_check(const struct code *code)
{
    const enum code_fit fit = code_fit(code);
    if (fit == CODE_OVERSUBSCRIBED)
        return HEADER_OVERSUBSCRIBED;
    if (!code_has(code, FILENAME_END))
        return HEADER_NO_FILENAME_END;
    if (!code_has(code, ONE_MORE_FILE) && !code_has(code, ARCHIVE_END))
        return HEADER_NO_TERMINATOR;
    return fit == CODE_COMPLETE ? HEADER_SOUND : HEADER_INCOMPLETE;
}

uint32_t header_bits(const struct code *code)
{
    return FIELD_BITS * (1 + code->size + code->longest);
}

/* Between a field's value and its bits in stream order, either way. */
static unsigned reorder(const struct dialect *dialect, unsigned field)
{
    return dialect->high_bit_first ? reverse_bits(field, FIELD_BITS) : field;
}

void header_write(const struct code *code, const struct dialect *dialect, struct bit_cursor *cursor)
{
    bit_cursor_put(cursor, reorder(dialect, code->size), FIELD_BITS);
    for (unsigned i = 0; i < code->size; i++)
        bit_cursor_put(cursor, reorder(dialect, code->symbols[i]), FIELD_BITS);
    for (unsigned length = 1; length <= code->longest; length++)
        bit_cursor_put(cursor, reorder(dialect, code->per_length[length]), FIELD_BITS);
}

struct fields {
    const struct dialect *dialect;
    const uint8_t *input;
    size_t position, end;
};

static bool take(struct fields *fields, unsigned *value)
{
    if (fields->position + FIELD_BITS > fields->end)
        return false;
    const uint64_t bits = word_at_bit(fields->input, fields->position) % FIELD_VALUES;
    *value = reorder(fields->dialect, (unsigned)bits);
    fields->position += FIELD_BITS;
    return true;
}

static enum header_fault read_symbols(struct fields *fields, struct code *code)
{
    if (!take(fields, &code->size))
        return HEADER_CUT_SHORT;
    if (code->size == 0 || code->size > SYMBOL_COUNT)
        return HEADER_BAD_SIZE;

    bool seen[SYMBOL_COUNT] = {false};
    for (unsigned i = 0, symbol = 0; i < code->size; i++) {
        if (!take(fields, &symbol))
            return HEADER_CUT_SHORT;
        if (symbol >= FIRST_NEGATIVE_CHAR)
            symbol -= BYTE_VALUES;
        if (symbol >= SYMBOL_COUNT)
            return HEADER_SYMBOL_OUT_OF_RANGE;
        if (seen[symbol])
            return HEADER_SYMBOL_REPEATED;
        seen[symbol] = true;
        code->symbols[i] = (uint16_t)symbol;
    }
    return HEADER_SOUND;
}

static enum header_fault read_counts(struct fields *fields, struct code *code)
{
    memset(code->per_length, 0, sizeof code->per_length);
    unsigned left = code->size;
    for (unsigned length = 1, count = 0; left > 0; length++, left -= count) {
        if (length > CODE_MAX_LENGTH)
            return HEADER_COUNTS_FALL_SHORT;
        if (!take(fields, &count))
            return HEADER_CUT_SHORT;
        if (count > left)
            return HEADER_COUNTS_OVERSHOOT;
        code->per_length[length] = (uint16_t)count;
    }
    code_from_order(code);
    return header_check(code);
}

enum header_fault header_read(struct code *code, const struct dialect *dialect,
                              const uint8_t *input, size_t size, size_t *position)
{
    struct fields fields = {dialect, input, *position, 8 * size};
    enum header_fault fault = read_symbols(&fields, code);
    if (fault == HEADER_SOUND)
        fault = read_counts(&fields, code);
    *position = fields.position;
    return fault;
}

enum header_fault header_try(const uint8_t *stored, size_t size, const struct dialect *dialect,
                             size_t *bits_read)
{
    uint8_t bytes[HEADER_MAX_SIZE + sizeof(uint64_t)] = {0};
    size = MIN(size, HEADER_MAX_SIZE);
    memcpy(bytes, stored, size);
    if (dialect->mirrored)
        mirror_bytes(bytes, size);
    struct code code;
    *bits_read = 0;
    return header_read(&code, dialect, bytes, size, bits_read);
}

/* In a wrong order, a few fields pass by luck, but the counts hardly ever add up. */
static size_t plausibility(enum header_fault fault, size_t bits_read)
{
    enum { WORTH_OF_A_RIGHT_SUM = 16 * FIELD_BITS };
    if (fault == HEADER_SOUND)
        return SIZE_MAX;
    return bits_read + (fault == HEADER_CUT_SHORT) +
           (fault >= HEADER_OVERSUBSCRIBED ? WORTH_OF_A_RIGHT_SUM : 0);
}

enum header_fault header_detect(const uint8_t *stored, size_t size, const struct dialect **dialect)
{
    enum header_fault nearest = HEADER_BAD_SIZE;
    size_t best = 0;
    for (int i = 0; i < DIALECT_TXT && nearest != HEADER_SOUND; i++) {
        size_t bits_read = 0;
        const enum header_fault fault = header_try(stored, size, &dialects[i], &bits_read);
        if (i == 0 || plausibility(fault, bits_read) > best) {
            nearest = fault;
            best = plausibility(fault, bits_read);
            *dialect = &dialects[i];
        }
    }
    return nearest;
}
