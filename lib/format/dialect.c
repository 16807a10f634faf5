#include "format/dialect.h"

#include <string.h>

const struct dialect dialects[DIALECT_COUNT] = {
    [DIALECT_LSB] = {.name = "lsb"},
    [DIALECT_MSB] = {.name = "msb", .mirrored = true, .high_bit_first = true},
    [DIALECT_MSB_FILL] = {.name = "msb-fill", .mirrored = true},
    [DIALECT_LSB_FILL] = {.name = "lsb-fill", .high_bit_first = true},
    [DIALECT_TXT] = {.name = "txt", .txt = true},
};

const struct dialect *dialect_named(const char *name)
{
    for (int i = 0; i < DIALECT_COUNT; i++)
        if (strcmp(name, dialects[i].name) == 0)
            return &dialects[i];
    return NULL;
}
