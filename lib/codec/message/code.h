/*
 * The code of a raw message, which is codewords and nothing else. If the code has an end symbol,
 * that closes each message, and zeros pad it to a byte. If it has none, as in HPACK and JPEG, the
 * one message is the whole input, and ones pad it.
 *
 * This folder serves any symbols, one at a time. Plain bytes that ARCHIVE_END closes are left to
 * the archive's own encoder and decoder, which are faster.
 */
#ifndef CODEC_MESSAGE_CODE_H
#define CODEC_MESSAGE_CODE_H

#include "codec/bits/bit_cursor.h"
#include "huffman/alphabet.h"
#include "huffman/canonical.h"

struct message_code {
    const struct alphabet *alphabet; /* NULL for the archive's 259 symbols */
    struct codebook codebook;        /* not over-subscribed */
    bool tokens; /* the plain text spells each symbol as a table does, with white space between */
};

/* The end symbol, or NO_SYMBOL if that has no codeword. */
uint32_t message_end_symbol(const struct message_code *code);

/* Whether the code can serve for that many messages in a row, or else why not. */
bool message_check_count(const struct message_code *code, uint64_t count, const char *subject,
                         struct error *error);

/* Ends a message whose code has no end symbol. Fails if the padding would be read as a symbol. */
bool message_pad(const struct message_code *code, struct bit_cursor *cursor, const char *subject,
                 struct error *error);

#endif
