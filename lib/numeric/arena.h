/*
 * Working memory that is used like a stack. A function gets an arena by value, so all that it takes
 * is free again when it returns. Only the pages that are touched take up memory.
 */
#ifndef NUMERIC_ARENA_H
#define NUMERIC_ARENA_H

#include <assert.h>
#include <stddef.h>
#include <stdint.h>

/* A kernel may read and write this far past the end of a buffer. */
enum { ARENA_SLACK = 64 };

struct arena {
    uint8_t *next, *end;
};

#define ARENA_OF(array) ((struct arena){(array), (array) + sizeof(array)})

/* The buffer has ARENA_SLACK after it. If the arena started on a cache line, so does the buffer. */
static inline void *arena_take(struct arena *arena, size_t size)
{
    uint8_t *const buffer = arena->next;
    const size_t room = ((size + ARENA_SLACK - 1) / ARENA_SLACK + 1) * ARENA_SLACK;
    assert(room <= (size_t)(arena->end - buffer));
    arena->next += room;
    return buffer;
}

#endif
