/* A code as a list for other programs. In each, the alphabet must be sorted, or NULL. */
#ifndef VIEW_CODE_LISTS_H
#define VIEW_CODE_LISTS_H

#include "huffman/alphabet.h"
#include "huffman/canonical.h"
#include "io/output.h"

/* A JSON list of each symbol with its length and codeword, in canonical order. */
void json_list_write(struct output *output, const struct alphabet *alphabet,
                     const struct codebook *codebook);

/*
 * The lengths of the symbols 0, 1, 2 and so on, up to the last that has a codeword. If a name is no
 * such number, it writes nothing and fails, with `subject` in the error.
 */
bool length_list_write(struct output *output, const struct alphabet *alphabet,
                       const struct codebook *codebook, const char *subject, struct error *error);

#endif
