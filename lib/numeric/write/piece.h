/* Writing one numeric piece, in memory, as has been chosen for it. */
#ifndef NUMERIC_WRITE_PIECE_H
#define NUMERIC_WRITE_PIECE_H

#include "numeric/arena.h"
#include "numeric/choose/piece.h"
#include "numeric/header.h"
#include "numeric/write/census.h"

/* The most that a piece grows. If its plan makes it longer, it is written again as bytes. */
enum { NUMERIC_MAX_GROWTH = NUMERIC_HEADER_SIZE + 64 };

/*
 * The memory that choosing and writing may use for that much plain data: in the arena, and at `to`.
 */
#define NUMERIC_WRITING_ROOM(size) (7 * (size_t)(size) + (size_t)192 * 1024)
#define NUMERIC_OUTPUT_ROOM(size) (4 * (size_t)(size))

/*
 * Returns the end of the piece. `place` is how many plain bytes come before it in its chain. The
 * plan is changed to what was really written, which may lack a dictionary or be simpler still.
 */
uint8_t *numeric_write(uint8_t *to, const uint8_t *bytes, size_t size, uint64_t place,
                       struct piece_plan *plan, struct arena arena);

/* The same for bytes that are no array, and have been counted already. */
uint8_t *numeric_write_bytes(uint8_t *to, const uint8_t *bytes, size_t size, uint64_t place,
                             const struct census *census, struct arena arena);

#endif
