/* What packing has found some numbers to be, for telling the user. */
#ifndef STREAM_FINDINGS_H
#define STREAM_FINDINGS_H

#include "numeric/choose/piece.h"

enum { DESCRIPTION_SIZE = 128, FINDINGS_KEPT = 8 };

/* Start with all zeros. */
struct findings {
    bool has_width[NUMERIC_MAX_WIDTH + 1]; /* some piece has records of that many bytes */
    /* The commonest shapes. A new one takes the place of the rarest. */
    struct finding {
        uint64_t size; /* of the plain data that has it */
        struct array_shape {
            uint32_t element_size, fields, row;
            uint32_t order;  /* 0 if it makes no difference, 1 for little-endian, 2 for big */
            uint32_t places; /* 0 for no decimals; otherwise one more than their places */
            uint32_t has_dictionary;
        } shape;
    } commonest[FINDINGS_KEPT];
};

void findings_add_piece(struct findings *findings, const struct piece_plan *plan, size_t size);
void findings_add_bytes(struct findings *findings, size_t size);
void findings_add(struct findings *findings, const struct findings *more);

/* The commonest shape, such as "big-endian, 4 bytes, rows of 1440". Empty if there is none. */
void findings_describe(const struct findings *findings, char text[DESCRIPTION_SIZE]);

#endif
