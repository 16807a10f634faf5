/*
 * Numeric pieces of version 1, which are read but no longer written. Such a piece is planes of
 * bytes, each of them stored, constant, or coded as an lsb archive.
 */
#ifndef NUMERIC_READ_VERSION1_H
#define NUMERIC_READ_VERSION1_H

#include "numeric/arena.h"
#include "numeric/header.h"

/* As numeric_header_read. */
bool version1_read_header(struct numeric_header *header, const uint8_t *piece, size_t size,
                          struct numeric_fault *fault);

/* As numeric_decode. */
bool version1_decode(uint8_t *to, const uint8_t *piece, struct arena arena,
                     struct numeric_fault *fault);

#endif
