/* Tables written as JSON or as Python literals: an object, a list of pairs or a list of records. */
#ifndef TABLE_IMPORT_LITERAL_H
#define TABLE_IMPORT_LITERAL_H

#include "table/import/grid.h"

/* A pair of brackets that is being read. */
struct container {
    char closer;     /* 0 if there is none */
    bool holds_rows; /* its items are in brackets too */
    bool is_object;  /* they have keys */
    size_t count;    /* of its items so far */
};

/* How far a literal has been read, for the next batch of a long one. Starts as all zeros. */
struct literal {
    bool is_started;
    struct container open; /* the outer one, if the batch ended within it */
    size_t key_count;      /* of each record; 0 until there is one */
    struct buffer keys;    /* those of the first record, each terminated */
};

/* Where in the text of an open grid a literal starts, or NULL if the text is lines of rows. */
const char *literal_find(const struct grid *grid);

/*
 * Makes a batch of rows from the text at `start`, and sets the grid's used_size. In the first
 * batch, objects and records get a row of headings. Returns NULL, or what is wrong and on which
 * line.
 */
const char *literal_read(struct literal *literal, struct grid *grid, const char *start,
                         uint64_t *line);

/* Leaves it ready for another. */
void literal_clear(struct literal *literal);

#endif
