/* Bytes that are appended and read back: in memory while they are few, then in a file in TMPDIR. */
#ifndef FILES_SPILL_H
#define FILES_SPILL_H

#include "base/buffer.h"
#include "io/source.h"

/* Starts as all zeros. */
struct spill {
    struct buffer latest; /* what is not in the file */
    bool has_file;
    int fd;
    uint64_t stored; /* in the file */
};

static inline uint64_t spill_size(const struct spill *spill)
{
    return spill->stored + spill->latest.size;
}

bool spill_append(struct spill *spill, const void *bytes, size_t size, struct error *error);
struct sink spill_sink(struct spill *spill);

/* All of the bytes must be there. */
bool spill_read(const struct spill *spill, uint64_t offset, void *to, size_t size,
                struct error *error);

/* A text with its size before it. Reading moves the offset past it, and terminates it. */
bool spill_append_text(struct spill *spill, const char *text, struct error *error);
bool spill_read_text(const struct spill *spill, uint64_t *offset, char *to, struct error *error);

/* The whole as a seekable source, which lasts until the spill changes and needs no source_free. */
bool spill_source(struct spill *spill, struct source *source, const char *name,
                  struct error *error);

/* Leaves it empty and usable. */
void spill_free(struct spill *spill);

#endif
