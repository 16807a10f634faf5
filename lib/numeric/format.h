/*
 * What the reader and the writer of numeric pieces, version 2, agree on. A piece is columns of
 * elements, a column ends up as planes of bytes, and a plane is a string: a Huffman tree that is
 * laid out node by node. huff-archive(5) gives the bytes.
 */
#ifndef NUMERIC_FORMAT_H
#define NUMERIC_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    NUMERIC_MAX_SIZE = 1024 * 1024, /* of a piece's plain data */
    NUMERIC_MAX_WIDTH = 32,         /* the size of an element times the number of columns */
    ELEMENT_MAX_SIZE = 8,
    HEAD_MAX_SIZE = 7,
    MAX_LAGS = 3,
    STRING_MAX_DEPTH = 20,
    /* Together, a piece's strings hold at most this many bytes for each plain one, and a few more.
     */
    STRING_BYTES_PER_BYTE = 32,
    STRING_BYTES_EXTRA = 1024,
};

enum column_kind {
    COLUMN_PLAIN,
    COLUMN_ROTATED,
    COLUMN_DIFFERENCES,
    COLUMN_DECIMALS,
    COLUMN_DICTIONARY,
};

/* A lower kind is a table, and gives the bits of its indexes. */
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

static inline size_t layout_tail(struct layout layout, size_t size)
{
    return (size - layout.head) % layout.element_size;
}

static inline struct column layout_column(struct layout layout, size_t size, unsigned number)
{
    const size_t element = layout.element_size, elements = (size - layout.head) / element;
    const size_t count = elements / layout.columns + (number < elements % layout.columns);
    return (struct column){count > 0 ? layout.head + number * element : 0, layout.columns * element,
                           count, layout.element_size, layout.is_big_endian};
}

/* Elements that lie side by side, least significant byte first. All the kernels work on such. */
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
