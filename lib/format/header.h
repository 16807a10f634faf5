/*
 * A member's header, all in 9-bit fields: the number of symbols, the symbols in code order, and how
 * many codes have each length from 1 up. header.c has an example.
 */
#ifndef FORMAT_HEADER_H
#define FORMAT_HEADER_H

#include "codec/bits/bit_cursor.h"
#include "format/dialect.h"
#include "huffman/canonical.h"

enum {
    FIELD_BITS = 9,
    FIELD_VALUES = 1 << FIELD_BITS,
    /* A writer that keeps bytes in a signed char stores 128-255 as 384-511. */
    FIRST_NEGATIVE_CHAR = FIELD_VALUES - 128,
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

/* What reading a header found. */
struct header_verdict {
    enum header_fault fault;
    const struct dialect *dialect;
    size_t bit;                   /* where the first wrong field starts */
    size_t end;                   /* how far the reading got */
    unsigned found, place, limit; /* the field's value, its number or length, and its bound */
};

enum { VERDICT_TEXT_SIZE = 192 };

/* Returns `to`: the fault, what was found and what was expected. */
const char *header_verdict_text(char to[VERDICT_TEXT_SIZE], const struct header_verdict *verdict);

/* That text, valid to the end of the enclosing block. */
#define VERDICT_TEXT(verdict) header_verdict_text((char[VERDICT_TEXT_SIZE]){0}, verdict)

/* Whether a code may head a member. */
enum header_fault header_check(const struct code *code);

uint32_t header_bits(const struct code *code);

void header_write(const struct code *code, const struct dialect *dialect,
                  struct bit_cursor *cursor);

/*
 * Reads a header that starts at bit `start` of the input, whose bytes fill from bit 0. It uses no
 * more than `size` bytes, but eight more must be readable.
 */
struct header_verdict header_read(struct code *code, const struct dialect *dialect,
                                  const uint8_t *input, size_t size, size_t start);

/* Like header_read, for bytes in the dialect's own bit order. `start` is 0 to 7. */
struct header_verdict header_try(struct code *code, const struct dialect *dialect,
                                 const uint8_t *stored, size_t size, unsigned start);

/*
 * Tries stored bytes in that dialect or, given NULL, in each bit order until one gives a sound
 * header. If none does, the verdict is that of the order that came nearest.
 */
struct header_verdict header_detect(const struct dialect *dialect, const uint8_t *stored,
                                    size_t size);

/* Enough for a header and a name of up to 15 bytes, in any code. */
enum { HEADER_AND_NAME_SIZE = HEADER_MAX_SIZE + 16 * (CODE_MAX_LENGTH / 8 + 1) };

/* Whether stored bytes start with an lsb member of that name. It builds no decoding table. */
bool header_starts_member(const uint8_t *stored, size_t size, const char *name);

#endif
