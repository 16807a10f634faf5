/*
 * Reads tables that people typed or other programs wrote. What such a line means depends on the
 * other lines, so a table is held until it ends, or fills the grid. Then its symbols are found
 * (pattern.h), it is cut into fields (grid.h, literal.h), its data is told from titles and headings
 * (surroundings.h), its columns are identified (shape.h), and its rows are read (row.h).
 *
 * That is tried first for the 259 symbols. If it fails, the same steps are taken for named symbols,
 * whose rows need more careful cutting (splitter.h), and that reading stands if the table needs it
 * (doubts.h). Only such a table can outgrow the grid. The rest of it is read in batches, by the
 * shape that its first rows showed.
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

/*
 * Takes the text of the latest line, which may be a comment or blank. If the table `is_ours`, it is
 * in a stream or follows our own rows, so its symbols come first and are of the builder's kind.
 */
bool importer_add_line(struct importer *importer, const char *text, bool is_ours,
                       struct error *error);

/* Whether it holds no line that could bear on the meaning of the next row. */
bool importer_is_idle(const struct importer *importer);

/* Reads what is held as the whole table, or as its end. */
bool importer_finish(struct importer *importer, bool is_ours, struct error *error);

#endif
