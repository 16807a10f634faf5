/* An archive item by item, for those who write the format themselves. */
#ifndef VIEW_EXPLAIN_H
#define VIEW_EXPLAIN_H

#include "format/dialect.h"
#include "io/output.h"
#include "io/source.h"

/*
 * `dialect` is NULL to detect it. Unless `all`, only the first and last few symbols of content are
 * shown. On a broken archive it shows all that it can, and then fails.
 */
bool explain_archive(struct source *source, const struct dialect *dialect, bool all,
                     struct output *output, struct error *error);

#endif
