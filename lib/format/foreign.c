#include "format/foreign.h"

#include <string.h>

#include "base/compiler.h"

static const struct {
    size_t offset;
    const char *magic;
    const char *name;
} signatures[] = {
    {0, "\x1f\x8b", "a gzip file"},         {0, "PK\x03\x04", "a zip file"},
    {0, "PK\x05\x06", "a zip file"},        {0, "\3757zXZ", "an xz file"},
    {0, "\x28\xb5\x2f\xfd", "a zstd file"}, {0, "BZh", "a bzip2 file"},
    {0, "7z\xbc\xaf\x27\x1c", "a 7z file"}, {257, "ustar", "a tar file"},
    {0, "#huff-freq", "a frequency table"}, {0, "#huff-table", "a code table"},
};

const char *foreign_format(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        const size_t offset = signatures[i].offset;
        const size_t length = strlen(signatures[i].magic);
        if (offset + length <= size && memcmp(bytes + offset, signatures[i].magic, length) == 0)
            return signatures[i].name;
    }
    return NULL;
}
