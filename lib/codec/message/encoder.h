/* Turning text into a raw message of named symbols or of tokens. */
#ifndef CODEC_MESSAGE_ENCODER_H
#define CODEC_MESSAGE_ENCODER_H

#include "codec/encode/encoder.h"
#include "codec/message/code.h"

struct message_encoder;

/*
 * The code must have an alphabet, or be for tokens, and what it points to must outlive the encoder.
 * NULL if memory is short.
 */
struct message_encoder *message_encoder_new(struct message_code code);
void message_encoder_free(struct message_encoder *encoder);

const struct message_code *message_encoder_code(const struct message_encoder *encoder);

/*
 * Writes the codewords for a whole source. False if reading or writing fails. Also false, with
 * `result->stuck` set, if the source cannot be put into this code.
 */
bool message_encode(struct message_encoder *encoder, struct source *source,
                    struct bit_writer *writer, struct encoded *result, struct error *error);

/* Appends the end symbol, or returns false if the code has none. */
bool message_encode_end(const struct message_encoder *encoder, struct bit_cursor *cursor);

#endif
