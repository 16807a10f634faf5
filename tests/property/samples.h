/* Seeded codes and messages of every shape that the kernels treat differently. */
#ifndef PROPERTY_SAMPLES_H
#define PROPERTY_SAMPLES_H

#include <stdio.h>

#include "huffman/canonical.h"
#include "plain/coder.h"

#define DESCRIBE(...) snprintf(test_context, sizeof test_context, __VA_ARGS__)

void random_seed(uint64_t seed);
uint64_t random_word(void);
unsigned random_below(size_t limit);
void random_bytes(struct buffer *buffer, size_t size);

enum shape {
    SHAPE_TEXT,
    SHAPE_BINARY,      /* all bytes, with a long tail */
    SHAPE_EIGHT_BITS,  /* nearly all of 8 bits: slow to fall into step */
    SHAPE_SIX_BITS,    /* the same, as base64 has it */
    SHAPE_SKEWED,      /* a 1-bit code for nearly everything: the most output for the input */
    SHAPE_DEEP,        /* every length up to 258, and all in use */
    SHAPE_STUBBORN,    /* runs of a codeword of all ones, which never fall into step */
    SHAPE_RANDOM_TREE, /* service symbols may be short, so lanes out of step keep seeing them */
    SHAPE_INCOMPLETE,  /* some bits are no codeword */
    SHAPE_COUNT,
};

/* One code, as the product and the plain coder hold it, and how likely each byte is under it. */
struct sample {
    struct code code;
    struct plain_code plain;
    uint8_t urn[4096];
};

/* ARCHIVE_END always has a code. The result lasts until the next call. */
const struct sample *sample_code(enum shape shape);

void sample_message(const struct sample *sample, size_t size, struct buffer *message);

/* That many random bits, and then the message, by the plain coder. */
void sample_encode(const struct sample *sample, unsigned offset, const struct buffer *message,
                   struct plain_bits *bits);

#endif
