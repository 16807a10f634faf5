/* A plain coder for raw messages over any symbols, and checks that hold the product against it. */
#ifndef PLAIN_MESSAGES_H
#define PLAIN_MESSAGES_H

#include "huffman/alphabet.h"
#include "plain/coder.h"

struct message_case {
    struct alphabet names; /* at most PLAIN_SYMBOLS; none for the archive's own symbols */
    uint16_t lengths[PLAIN_SYMBOLS];
    bool tokens, mirrored, piped;
};

/* These do nothing if the lengths are over-subscribed. */

/* The text must pack to the same bytes, or fail alike. What it packs to must unpack alike. */
void check_message_packing(const struct message_case *sample, const struct buffer *text);

/* Any bytes must unpack to the same text, and show damage at the same bit. */
void check_message_unpacking(const struct message_case *sample, const struct buffer *packed);

#endif
