/* Encoding buffers and whole sources with the best kernel that the processor has. */
#ifndef CODEC_ENCODE_ENCODER_H
#define CODEC_ENCODE_ENCODER_H

#include "codec/bits/bit_writer.h"
#include "codec/kernels/encode.h"
#include "io/workers.h"

encode_fn encode_bytes;

struct encoded {
    uint64_t size; /* bytes taken from the source */
    bool stuck;    /* stopped early, at a byte that has no code */
    uint8_t stuck_on;
};

/*
 * The bits written do not depend on the number of workers. The bytes that were coded also go to
 * `copy`. False if reading or writing fails.
 */
bool encode_source(struct encode_table *table, struct source *source, struct workers *workers,
                   struct bit_writer *writer, struct sink copy, struct encoded *result,
                   struct error *error);

#endif
