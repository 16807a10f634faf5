/*
 * The signs that a stream of tables has been through sort. Sorting leaves rows outside the stream,
 * and parts the #file line from its rows. The result could pass for several tables, all wrong.
 */
#ifndef TABLE_SORT_SIGNS_H
#define TABLE_SORT_SIGNS_H

#include <stdbool.h>

/* What a reader has met so far. Starts as all zeros. */
struct sort_signs {
    bool opener, version_2_opener;
    bool stray_row;      /* exactly as we write it in version 1, outside any stream */
    bool loose_table;    /* with rows of any kind, outside any stream */
    bool empty_table;    /* with a #file line and no rows */
    bool pathless_table; /* in a stream, with rows and no #file line */
};

static inline void sort_signs_note_table(struct sort_signs *signs, bool in_stream, bool has_path,
                                         bool has_rows)
{
    signs->loose_table |= has_rows && !in_stream;
    signs->empty_table |= !has_rows && has_path;
    signs->pathless_table |= has_rows && in_stream && !has_path;
}

/* No sign is enough alone. A row of version 2 could as well have been typed, so it tells less. */
static inline bool sort_signs_are_enough(const struct sort_signs *signs)
{
    if (signs->opener && signs->stray_row)
        return signs->empty_table || signs->pathless_table;
    return signs->version_2_opener && signs->loose_table && signs->empty_table;
}

#endif
