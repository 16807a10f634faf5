/* What there is to say about one member of an archive. */
#ifndef FORMAT_MEMBER_H
#define FORMAT_MEMBER_H

#include <stdint.h>

#include "base/error.h"
#include "codec/encode/histogram.h"

enum { NAME_MAX_SIZE = 4096 };

/* What a member with an empty name is called wherever it needs one. */
#define NAMELESS "stdin"

struct member_sizes {
    uint64_t plain;
    uint64_t packed_bits; /* from the header to the terminator */
};

static inline const char *member_title(const char *name)
{
    return *name ? name : NAMELESS;
}

/* Adds a member's name and the service symbols to the counts of its content. */
static inline void member_count_frame(uint64_t counts[SYMBOL_COUNT], const char *name)
{
    histogram_add(counts, (const uint8_t *)name, strlen(name));
    counts[FILENAME_END] = counts[ONE_MORE_FILE] = counts[ARCHIVE_END] = 1;
}

static inline bool member_check_name(const char *name, const char *subject, struct error *error)
{
    return strlen(name) <= NAME_MAX_SIZE ||
           fail(error, subject, "the name is over %d bytes", NAME_MAX_SIZE);
}

#endif
