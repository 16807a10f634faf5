/* Cutting a text into characters, words or lines, and counting them as named symbols. */
#ifndef CODEC_MESSAGE_UNITS_H
#define CODEC_MESSAGE_UNITS_H

#include "huffman/tally.h"
#include "io/source.h"

/* No unit depends on the locale. A word or a line is cut after every SYMBOL_NAME_MAX_SIZE bytes. */
enum unit {
    UNIT_BYTE, /* has no name, and is counted by histogram.h */
    UNIT_CHAR, /* a UTF-8 character, or a byte that is part of none */
    UNIT_WORD, /* a run of ASCII letters, digits, _ and bytes from 128 up; or any other one byte */
    UNIT_LINE, /* with its newline, if it has one */
    UNIT_COUNT,
};

/* As the user calls it. UNIT_COUNT if there is no such unit. */
enum unit unit_named(const char *name);

/* Adds a source's units to the tally, and sets `*size` to the bytes read. Not for UNIT_BYTE. */
bool units_count(struct tally *tally, enum unit unit, struct source *source, uint64_t *size,
                 struct error *error);

#endif
