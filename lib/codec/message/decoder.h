/* Turning a raw message, in a code over any symbols, back into text. */
#ifndef CODEC_MESSAGE_DECODER_H
#define CODEC_MESSAGE_DECODER_H

#include "codec/bits/bit_reader.h"
#include "codec/message/code.h"

struct message_decoder;

/* What the code points to must outlive the decoder. NULL if memory is short. */
struct message_decoder *message_decoder_new(struct message_code code);
void message_decoder_free(struct message_decoder *decoder);

/* Whether the code has no end symbol. The whole input is then one message, even if it is empty. */
bool message_decoder_is_endless(const struct message_decoder *decoder);

struct message_damage {
    const char *cause; /* NULL if there is none */
    uint64_t bit;      /* of the source */
};

/*
 * Sends the text of one message to the sink, as far as any damage, and adds its size to `*size`.
 * The reader is left in front of the padding. False if reading or writing fails.
 */
bool message_decode(struct message_decoder *decoder, struct bit_reader *reader, struct sink sink,
                    uint64_t *size, struct message_damage *damage, struct error *error);

#endif
