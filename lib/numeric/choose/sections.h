/*
 * Where one array ends and something else begins. A container such as a model has arrays at all
 * offsets, with text between them, and a piece has only one alignment.
 */
#ifndef NUMERIC_CHOOSE_SECTIONS_H
#define NUMERIC_CHOOSE_SECTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SECTION_LEAST_SIZE = 4096 };

/* Judges by a few bytes in the middle. */
bool section_is_text(const uint8_t *bytes, size_t size);

/*
 * The size of the first section: all of the bytes, or at least SECTION_LEAST_SIZE. `width` is what
 * the user gave as the size of a record, or 0.
 */
size_t section_find(const uint8_t *bytes, size_t size, unsigned width);

#endif
