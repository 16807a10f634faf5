/*
 * The order of named symbols: first the integers by value, then other names by their bytes, and
 * last the end symbol.
 */
#ifndef HUFFMAN_NAME_ORDER_H
#define HUFFMAN_NAME_ORDER_H

#include "huffman/alphabet.h"

/* Lists the alphabet's symbols in that order. False if memory is short. */
bool name_order_find(const struct alphabet *alphabet, uint32_t *order);

#endif
