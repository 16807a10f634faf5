/* A code as a header for C99 and C++: its arrays, and a function that decodes with them. */
#ifndef VIEW_C_HEADER_H
#define VIEW_C_HEADER_H

#include "huffman/alphabet.h"
#include "huffman/canonical.h"
#include "io/output.h"

/* With the longest ending, a name is then within the 63 characters that C99 tells apart. */
enum { C_PREFIX_MAX_SIZE = 48 };

/* Whether names may start with this: a letter, then letters, digits and underscores. */
bool c_header_prefix_is_valid(const char *prefix);

/*
 * The alphabet may be NULL. If the code is empty or has a codeword of over 32 bits, it writes
 * nothing and fails, with `subject` in the error.
 */
bool c_header_write(struct output *output, const struct alphabet *alphabet,
                    const struct codebook *codebook, const char *prefix, const char *subject,
                    struct error *error);

#endif
