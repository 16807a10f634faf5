/* What packing found the numbers in an input to be, for -v to tell the user. */
#ifndef STREAM_FINDINGS_H
#define STREAM_FINDINGS_H

#include "numeric/choose/piece.h"

enum { DESCRIPTION_SIZE = 192, FINDINGS_KEPT = 8 };

enum byte_order { ORDER_IRRELEVANT, ORDER_LITTLE_ENDIAN, ORDER_BIG_ENDIAN };

/* It has no padding, so that two can be compared as bytes. */
struct array_shape {
    uint64_t factor; /* of which most numbers are multiples; or 0 */
    uint16_t element_size;
    uint16_t fields; /* the elements in a record */
    uint32_t row;    /* the records in a row; or 0 */
    uint32_t places; /* after the point, if it has decimals */
    uint8_t order;   /* an enum byte_order */
    bool has_decimals, has_dictionary, has_relative_columns;
};

/* Start with all zeros. */
struct findings {
    bool has_width[NUMERIC_MAX_WIDTH + 1]; /* some piece has records of that many bytes */
    /* The commonest shapes. A new one takes the place of the rarest. */
    struct finding {
        uint64_t size; /* of the plain data that has this shape */
        struct array_shape shape;
    } commonest[FINDINGS_KEPT];
};

/*
 * These add to the findings: `size` bytes that were packed by that plan, `size` bytes that are no
 * array, and the findings for some other data.
 */
void findings_add_piece(struct findings *findings, const struct piece_plan *plan, size_t size);
void findings_add_bytes(struct findings *findings, size_t size);
void findings_add(struct findings *findings, const struct findings *more);

/* The commonest shape, such as "big-endian, 4 bytes, rows of 1440". Empty if there is none. */
void findings_describe(const struct findings *findings, char text[DESCRIPTION_SIZE]);

#endif
