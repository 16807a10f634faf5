/*
 * What the reader and the writer of numeric pieces agree on. huff-archive(5) gives every byte.
 *
 * A Huffman code sees single bytes, and the bytes of numbers look random when they are mixed. So a
 * piece sorts them in three steps. Take these 16-bit pairs:
 *
 *     1000 1001   3000 3001   2000 2001   4000 4001
 *
 * 1. The layout cuts the data into elements, here of two bytes, and deals them out to columns, one
 *    for each field of a record: 1000 3000 2000 4000, and 1001 3001 2001 4001.
 * 2. Each column's kind says how its elements were made small or few. The first column is multiples
 *    of 1000, which leaves the quotients 1 3 2 4 and the remainders 0 0 0 0. The second is relative
 *    to the first, which leaves 1 1 1 1.
 * 3. What is left is split into planes, one for each byte of an element. The quotients give the
 *    planes 01 03 02 04 and 00 00 00 00.
 *
 * Each plane is then written as a string, which is a Huffman tree that is laid out node by node. A
 * fork holds a bit for each byte that passes through it, and a table is a leaf for up to 16 values.
 * Here the first plane is too short for a tree, and is stored. The second is a table of one value.
 *
 * Version 3 is version 2 with higher limits, two more kinds of column, and differences without a
 * lag. A piece is marked as version 3 only if it uses one of those.
 */
#ifndef NUMERIC_FORMAT_H
#define NUMERIC_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NUMERIC_MAX_SIZE = 1024 * 1024, /* of a piece's plain data */
    NUMERIC_MAX_WIDTH = 255,        /* the size of an element times the number of columns */
    ELEMENT_MAX_SIZE = 8,
    HEAD_MAX_SIZE = 255,
    MAX_LAGS = 3,
    STRING_MAX_DEPTH = 20,
    /* The sizes of all a piece's strings add up to at most 32 times its plain size, plus 1024. */
    STRING_BYTES_PER_BYTE = 32,
    STRING_BYTES_EXTRA = 1024,
    /* The limits before version 3. */
    OLD_MAX_WIDTH = 32,
    OLD_HEAD_MAX_SIZE = 7,
};

enum column_kind {
    COLUMN_PLAIN,
    COLUMN_ROTATED,
    COLUMN_DIFFERENCES,
    COLUMN_DECIMALS,
    COLUMN_DICTIONARY,
    COLUMN_RELATIVE, /* from version 3 on */
    COLUMN_MULTIPLES,
};

/* The kinds of string. Kinds 0 to 4 are tables, whose indexes have that many bits. */
enum { TABLE_MAX_BITS = 4, STRING_FORK = 5, STRING_STORED = 6 };

/* How plain bytes fall into elements. */
struct layout {
    unsigned element_size; /* 1, 2, 4 or 8 */
    bool is_big_endian;
    unsigned columns;
    unsigned head; /* the bytes before the first element */
};

/* Where the elements of one column lie in the plain bytes. */
struct column {
    size_t start, stride, count;
    unsigned size;
    bool is_big_endian;
};

/* How many bytes follow the last whole element, in plain data of that size. */
static inline size_t layout_tail(struct layout layout, size_t size)
{
    return (size - layout.head) % layout.element_size;
}

/* If the last record is incomplete, the first columns have one element more than the others. */
static inline struct column layout_column(struct layout layout, size_t size, unsigned number)
{
    const size_t element = layout.element_size, elements = (size - layout.head) / element;
    const size_t count = elements / layout.columns + (number < elements % layout.columns);
    return (struct column){count > 0 ? layout.head + number * element : 0, layout.columns * element,
                           count, layout.element_size, layout.is_big_endian};
}

/* Dense elements lie side by side, and are little-endian. The kernels work on dense elements. */
static inline struct column dense_column(size_t count, unsigned size)
{
    return (struct column){0, size, count, size, false};
}

static inline bool column_is_dense(struct column column)
{
    return column.stride == column.size && (!column.is_big_endian || column.size == 1);
}

static inline unsigned dictionary_index_size(size_t entries)
{
    return entries <= 256 ? 1 : 2;
}

/* The bytes that hold `count` fields of that many bits. */
static inline size_t packed_size(size_t count, unsigned bits)
{
    return (count * bits + 7) / 8;
}

#endif
