/* Decoding a run of bytes of unknown length, with as many lanes and threads as it proves worth. */
#ifndef CODEC_DECODE_DECODER_H
#define CODEC_DECODE_DECODER_H

#include "codec/bits/bit_reader.h"
#include "codec/decode/joiner.h"

/* In place of a symbol, when the input ends before the codeword does. */
enum { END_OF_INPUT = NO_CODEWORD + 1 };

struct decoder {
    struct bit_reader bits;
    struct workers *workers;
    bool one_lane;        /* never guess: the yardstick for the benchmark */
    uint64_t first_step;  /* how many bits to take on before a member has shown its length */
    uint64_t walk_until;  /* no guessing before this bit of the source, after guesses failed */
    uint64_t walk_length; /* how long the latest such pause was */
    struct decode_table table;
    struct joiner joiner;
    struct speculation speculation;
};

void decoder_init(struct decoder *decoder, struct source *source, struct workers *workers,
                  bool one_lane);

/* The code must be neither empty nor over-subscribed. `bits` is how many to expect, or 0. */
void decoder_use(struct decoder *decoder, const struct code *code, uint64_t bits);

/* Reads one symbol, NO_CODEWORD or END_OF_INPUT. False if reading fails. */
bool decoder_next(struct decoder *decoder, unsigned *symbol, struct error *error);

/*
 * Sends bytes to the sink, and adds their number to `*size`, until decoder_next would give
 * something that is not a byte. That symbol is taken, and left in `*stop`. False if reading or
 * writing fails.
 */
bool decoder_run(struct decoder *decoder, struct sink sink, uint64_t *size, unsigned *stop,
                 struct error *error);

#endif
