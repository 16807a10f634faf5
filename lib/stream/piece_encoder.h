/* Coding bytes in memory as whole lsb archives, each of one member without a name. */
#ifndef STREAM_PIECE_ENCODER_H
#define STREAM_PIECE_ENCODER_H

#include "codec/encode/encode_table.h"
#include "stream/cuts.h"

/* The room for a block's archives and their gaps. No codeword for so few bytes has 30 bits. */
enum { ENCODED_BLOCK_ROOM = 4 * CUT_BLOCK_SIZE };

struct piece_encoder {
    struct cut_plan plan;     /* afterwards, says how many archives there are and what each holds */
    uint8_t *ends[CUT_UNITS]; /* of each archive */
    struct encode_table table;
};

/*
 * Codes at most CUT_BLOCK_SIZE bytes as one archive or, where it pays, as several. They are written
 * from `to` on, with `gap` bytes left free between them.
 */
void piece_encode_block(struct piece_encoder *encoder, const uint8_t *bytes, size_t size,
                        uint8_t *to, size_t gap);

#endif
