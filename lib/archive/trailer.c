#include "archive/trailer.h"

#include "codec/kernels/crc32c.h"
#include "codec/word.h"

enum {
    MAGIC_SIZE = 8,
    VERSION_AT = 8,
    LENGTH_AT = 9,
    CRC_AT = 17,
    VERSION = 1,
    SEARCH_SIZE = 64 * 1024,
};

/* No header starts with nine ones, in any bit order. */
static const uint8_t magic[MAGIC_SIZE] = {0xff, 0xff, 'H', 'U', 'F', 'C', 'R', 'C'};

static bool add(void *context, const struct iovec *pieces, size_t count, struct error *error)
{
    (void)error;
    struct checksum *const checksum = context;
    for (size_t i = 0; i < count; i++) {
        checksum->length += pieces[i].iov_len;
        checksum->crc = crc32c(checksum->crc, pieces[i].iov_base, pieces[i].iov_len);
    }
    return true;
}

struct sink checksum_sink(struct checksum *checksum)
{
    return (struct sink){add, checksum};
}

void trailer_write(uint8_t to[TRAILER_SIZE], struct checksum checksum)
{
    memcpy(to, magic, MAGIC_SIZE);
    to[VERSION_AT] = VERSION;
    word_store(to + LENGTH_AT, checksum.length);
    for (unsigned i = 0; CRC_AT + i < TRAILER_SIZE; i++)
        to[CRC_AT + i] = (uint8_t)(checksum.crc >> (8 * i));
}

size_t trailer_find(const uint8_t *bytes, size_t size)
{
    /* Looks for a letter, because runs of 0xff are common in archives. */
    enum { LETTER_AT = 2 };
    for (size_t from = 0; from + MAGIC_SIZE <= size; from++) {
        const uint8_t *const letter =
            memchr(bytes + from + LETTER_AT, magic[LETTER_AT], size - from - MAGIC_SIZE + 1);
        if (!letter)
            break;
        from = (size_t)(letter - bytes) - LETTER_AT;
        if (memcmp(bytes + from, magic, MAGIC_SIZE) == 0)
            return from;
    }
    return size;
}

const char *trailer_fault(const uint8_t *bytes, size_t size, struct checksum actual)
{
    if (size > VERSION_AT && bytes[VERSION_AT] != VERSION)
        return "the checksum trailer is damaged, or of a later version";
    if (size < TRAILER_SIZE)
        return "the checksum trailer is cut short";
    uint8_t expected[TRAILER_SIZE];
    trailer_write(expected, actual);
    if (memcmp(bytes, expected, CRC_AT) != 0)
        return "damaged: the length does not match the checksum trailer";
    return memcmp(bytes, expected, TRAILER_SIZE) != 0 ? "damaged: checksum mismatch" : NULL;
}

bool trailer_search(struct source *source, bool *found, struct error *error)
{
    uint8_t bytes[SEARCH_SIZE];
    for (uint64_t offset = 0;; offset += SEARCH_SIZE - TRAILER_SIZE) {
        const ssize_t got = source_read(source, offset, bytes, SEARCH_SIZE, SEARCH_SIZE, error);
        if (got < 0)
            return false;
        const size_t size = (size_t)got;
        *found = trailer_find(bytes, size) < size;
        if (!*found && size >= TRAILER_SIZE && size < SEARCH_SIZE) {
            const size_t last = size - TRAILER_SIZE;
            *found = word_load(bytes + last + LENGTH_AT) == offset + last;
        }
        if (*found || size < SEARCH_SIZE)
            return true;
    }
}
