#include "format/trailer.h"

#include "codec/bits/word.h"
#include "codec/kernels/crc32c.h"

enum {
    MAGIC_SIZE = TRAILER_MAGIC_SIZE,
    VERSION_AT = 8,
    LENGTH_AT = 9,
    CRC_AT = 17,
};

/* No header starts with nine ones, in any bit order. */
static const uint8_t magic[MAGIC_SIZE] = {0xff, 0xff, 'H', 'U', 'F', 'C', 'R', 'C'};

static bool add(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    (void)error;
    struct checksum *const checksum = context;
    for (size_t i = 0; i < count; i++) {
        checksum->length += spans[i].iov_len;
        checksum->crc = crc32c(checksum->crc, spans[i].iov_base, spans[i].iov_len);
    }
    return true;
}

struct sink checksum_sink(struct checksum *checksum)
{
    return (struct sink){add, checksum};
}

bool checksum_add_range(struct checksum *checksum, const struct source *source, uint64_t from,
                        uint64_t to, struct error *error)
{
    struct source copy = source_aside(source);
    source_tap_from(&copy, from, checksum_sink(checksum));
    return source_tap_until(&copy, to, error);
}

static bool add_and_send(void *context, const struct iovec *spans, size_t count,
                         struct error *error)
{
    struct summing *const summing = context;
    return add(&summing->checksum, spans, count, error) &&
           sink_gather(summing->sink, spans, count, error);
}

struct sink summing_sink(struct summing *summing)
{
    return (struct sink){add_and_send, summing};
}

void trailer_write(uint8_t to[TRAILER_SIZE], struct trailer trailer)
{
    memcpy(to, magic, MAGIC_SIZE);
    to[VERSION_AT] = (uint8_t)trailer.version;
    word_store(to + LENGTH_AT, trailer.checksum.length);
    for (unsigned i = 0; CRC_AT + i < TRAILER_SIZE; i++)
        to[CRC_AT + i] = (uint8_t)(trailer.checksum.crc >> (8 * i));
}

struct trailer trailer_read(const uint8_t from[TRAILER_SIZE])
{
    const uint64_t last_word = word_load(from + TRAILER_SIZE - sizeof last_word);
    return (struct trailer){from[VERSION_AT],
                            {word_load(from + LENGTH_AT), (uint32_t)(last_word >> 32)}};
}

bool trailer_has_magic(const uint8_t from[TRAILER_MAGIC_SIZE])
{
    return memcmp(from, magic, MAGIC_SIZE) == 0;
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
        if (trailer_has_magic(bytes + from))
            return from;
    }
    return size;
}

size_t trailer_find_last(const uint8_t *bytes, size_t size)
{
    /* Forwards within each stretch, since only that way has a fast search in every C library. */
    enum { STRETCH = 4096 };
    for (size_t end = size < TRAILER_SIZE ? 0 : size - TRAILER_SIZE + 1; end > 0;) {
        const size_t start = end - MIN(end, STRETCH);
        size_t last = size;
        for (size_t at = start; (at += trailer_find(bytes + at, end + MAGIC_SIZE - 1 - at)) < end;
             at++)
            last = at;
        if (last < size)
            return last;
        end = start;
    }
    return size;
}

bool trailer_closes(const uint8_t from[TRAILER_SIZE], uint64_t length)
{
    const struct trailer trailer = trailer_read(from);
    return trailer_has_magic(from) && trailer_is_known(trailer) &&
           trailer.checksum.length == length;
}
