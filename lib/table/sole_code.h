/* The one code that --table gives. */
#ifndef TABLE_SOLE_CODE_H
#define TABLE_SOLE_CODE_H

#include "base/error.h"
#include "huffman/canonical.h"

/* Reads a file that must hold exactly one code table. */
bool table_read_sole_code(const char *path, struct code *code, notify_fn *notify,
                          struct error *error);

#endif
