/* The ways in which programs have read the format's description. */
#ifndef FORMAT_DIALECT_H
#define FORMAT_DIALECT_H

#include <stdbool.h>

struct dialect {
    const char *name;
    bool mirrored;       /* bytes fill from bit 7 */
    bool high_bit_first; /* in the 9-bit fields */
    bool txt;            /* FILENAME_END follows the content, not the name */
};

/* Those before DIALECT_TXT are the four bit orders. */
enum { DIALECT_LSB, DIALECT_MSB, DIALECT_MSB_FILL, DIALECT_LSB_FILL, DIALECT_TXT, DIALECT_COUNT };

extern const struct dialect dialects[DIALECT_COUNT];

/* NULL if there is none. */
const struct dialect *dialect_named(const char *name);

#endif
