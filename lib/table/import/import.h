/*
 * Reads tables that people typed or other programs wrote. What such a line means depends on the
 * other lines, so a table is held until it ends. Then its symbols are found (pattern.h), it is cut
 * into fields (grid.h, literal.h), its data is told from titles and headings (surroundings.h), its
 * columns are identified (shape.h), and its rows are read (row.h).
 */
#ifndef TABLE_IMPORT_IMPORT_H
#define TABLE_IMPORT_IMPORT_H

#include "table/builder.h"
#include "table/reader.h"

struct importer;

/* Its rows go to the builder. NULL if memory is short. */
struct importer *importer_new(const struct table_reading *reading, const struct lines *lines,
                              struct table_builder *builder);
void importer_free(struct importer *importer);

/* Holds the text of the latest line, which may be a comment or blank. */
bool importer_take(struct importer *importer, const char *text, struct error *error);

static inline bool importer_add_line(struct importer *importer, const char *text, bool is_ours,
                                     struct error *error)
{
    (void)is_ours;
    return importer_take(importer, text, error);
}

/* Whether it holds no line that could bear on the meaning of the next row. */
bool importer_is_idle(const struct importer *importer);

/* Reads what is held as one table. If it `is_ours`, the symbols are known to come first. */
bool importer_finish(struct importer *importer, bool is_ours, struct error *error);

#endif
