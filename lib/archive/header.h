/*
 * A member's header, all in 9-bit fields: the number of symbols, the symbols in code order, and how
 * many codes have each length from 1 up.
 */
#ifndef ARCHIVE_HEADER_H
#define ARCHIVE_HEADER_H

#include "archive/dialect.h"
#include "codec/bit_cursor.h"
#include "huffman/canonical.h"

enum {
    FIELD_BITS = 9,
    HEADER_MAX_SIZE = (FIELD_BITS * (1 + SYMBOL_COUNT + CODE_MAX_LENGTH) + 7) / 8 + 1,
};

/* In the order that reading finds them. */
enum header_fault {
    HEADER_BAD_SIZE,
    HEADER_SYMBOL_OUT_OF_RANGE,
    HEADER_SYMBOL_REPEATED,
    HEADER_CUT_SHORT,
    HEADER_COUNTS_OVERSHOOT,
    HEADER_COUNTS_FALL_SHORT,
    HEADER_OVERSUBSCRIBED,
    HEADER_NO_FILENAME_END,
    HEADER_NO_TERMINATOR,
    HEADER_INCOMPLETE,
    HEADER_SOUND,
};

const char *header_fault_text(enum header_fault fault);

/* Whether a code may head a member. */
enum header_fault header_check(const struct code *code);

uint32_t header_bits(const struct code *code);

void header_write(const struct code *code, const struct dialect *dialect,
                  struct bit_cursor *cursor);

/*
 * Reads from bit `*position`, which it advances, of bytes that fill from bit 0. It uses no more
 * than `size` of them, but eight more must be readable.
 */
enum header_fault header_read(struct code *code, const struct dialect *dialect,
                              const uint8_t *input, size_t size, size_t *position);

/* Whether these bytes, as stored, start with a sound header in that dialect. */
enum header_fault header_try(const uint8_t *stored, size_t size, const struct dialect *dialect,
                             size_t *bits_read);

/*
 * Finds the bit order in which these bytes, as stored, start with a sound header. If there is none,
 * returns the fault of the order that came nearest.
 */
enum header_fault header_detect(const uint8_t *stored, size_t size, const struct dialect **dialect);

#endif
