#include "archive/catalog/locator.h"

#include <string.h>

#include "archive/catalog/catalog.h"
#include "archive/format/header.h"
#include "codec/kernels/mirror.h"

enum {
    FIRST_STEP = 256,
    LONGEST_STEP = 64 * 1024,
    CODEWORD_MAX_SIZE = CODE_MAX_LENGTH / 8 + 1,
    HEADING_SIZE = HEADER_MAX_SIZE + sizeof CATALOG_NAME * CODEWORD_MAX_SIZE,
};

/* A trailer and its offset. Its version is 0 if none was found. */
struct located {
    uint64_t offset;
    struct trailer trailer;
};

/* Finds the last trailer that ends at `end`, or within `reach` bytes before. */
static bool find_before(struct source *source, uint64_t end, uint64_t reach, struct located *found,
                        struct error *error)
{
    uint8_t bytes[LONGEST_STEP];
    const uint64_t limit = end - MIN(end, MIN(reach, end) + TRAILER_SIZE);
    *found = (struct located){0};
    for (size_t step = FIRST_STEP; end >= limit + TRAILER_SIZE;
         step = MIN(2 * step, LONGEST_STEP)) {
        const size_t size = (size_t)MIN(step, end - limit);
        const ssize_t got = source_read(source, end - size, bytes, size, size, error);
        if (got < (ssize_t)size)
            return got >= 0;
        const size_t at = trailer_find_last(bytes, size);
        if (at < size) {
            *found = (struct located){end - size + at, trailer_read(bytes + at)};
            break;
        }
        end -= size - (TRAILER_SIZE - 1);
    }
    return true;
}

static bool is_plausible(struct located found)
{
    return trailer_is_known(found.trailer) && found.trailer.checksum.length <= found.offset;
}

static uint64_t start_of(struct located found)
{
    return found.offset - found.trailer.checksum.length;
}

static bool check_sum(struct source *source, struct located found, struct trailer before,
                      bool *matches, struct error *error)
{
    struct checksum checksum = {0, before.version == TRAILER_MORE ? before.checksum.crc : 0};
    const bool ok = checksum_add_range(&checksum, source, start_of(found), found.offset, error);
    *matches = checksum.crc == found.trailer.checksum.crc;
    return ok;
}

/* What cannot be read is zeros here. Reading it in earnest will tell why. */
static void read_quietly(struct source *source, uint64_t offset, uint8_t *to, size_t size,
                         const struct dialect *dialect)
{
    struct error error;
    memset(to, 0, size + sizeof(uint64_t));
    if (source_read(source, offset, to, size, size, &error) > 0 && dialect->mirrored)
        mirror_bytes(to, size);
}

static bool holds_word(const uint8_t *bytes, size_t position, const struct codeword *word,
                       unsigned length)
{
    for (unsigned i = 0; i < length; i++)
        if ((word_at_bit(bytes, position + i) & 1) != codeword_bit(word, i))
            return false;
    return length > 0;
}

static bool starts_catalog(struct source *source, uint64_t offset)
{
    uint8_t bytes[HEADING_SIZE + sizeof(uint64_t)];
    struct code code;
    struct codeword words[SYMBOL_COUNT];
    read_quietly(source, offset, bytes, HEADING_SIZE, &dialects[DIALECT_LSB]);
    const struct header_verdict header =
        header_read(&code, &dialects[DIALECT_LSB], bytes, HEADING_SIZE, 0);
    size_t position = header.end;
    if (header.fault != HEADER_SOUND)
        return false;
    code_words(&code, words);
    for (size_t i = 0; i < sizeof CATALOG_NAME; i++) {
        const unsigned symbol = CATALOG_NAME[i] ? (uint8_t)CATALOG_NAME[i] : FILENAME_END;
        if (!holds_word(bytes, position, &words[symbol], code.lengths[symbol]))
            return false;
        position += code.lengths[symbol];
    }
    return true;
}

/* Damage to the last trailer's magic leaves its length, which then is its own offset. */
static bool ends_in_own_length(struct source *source)
{
    uint8_t bytes[TRAILER_SIZE + sizeof(uint64_t)];
    const uint64_t offset = source_size(source) - MIN(source_size(source), TRAILER_SIZE);
    read_quietly(source, offset, bytes, TRAILER_SIZE, &dialects[DIALECT_LSB]);
    return trailer_has_magic(bytes) ||
           (offset > 0 && trailer_read(bytes).checksum.length == offset);
}

bool index_build(struct index *index, struct source *source, uint64_t reach, struct error *error)
{
    uint64_t indexed_size = 0;
    struct located later = {0};
    for (uint64_t end = source_size(source);; end = start_of(later)) {
        struct located found;
        if (!find_before(source, end, reach, &found, error))
            return false;
        index->has_trailers = index->has_trailers || found.offset > 0;
        index->has_chain = index->has_chain || found.trailer.version == TRAILER_MORE;
        if (!is_plausible(found))
            break;
        bool is_catalog = later.trailer.version == TRAILER_LAST &&
                          found.trailer.version == TRAILER_MORE &&
                          found.offset + TRAILER_SIZE == end && starts_catalog(source, end);
        if (is_catalog && !check_sum(source, later, found.trailer, &is_catalog, error))
            return false;
        const struct indexed_archive archive = {start_of(found), found.trailer};
        if (is_catalog && !buffer_append(&index->archives, &archive, sizeof archive))
            return fail_memory(error);
        indexed_size += is_catalog ? later.offset + TRAILER_SIZE - archive.start : 0;
        later = found;
    }
    index->has_trailers = index->has_trailers || ends_in_own_length(source);
    index->is_complete = indexed_size > 0 && indexed_size == source_size(source);
    return true;
}

bool index_take(struct index *index, uint64_t offset, struct indexed_archive *archive)
{
    for (struct buffer *const archives = &index->archives; archives->size > 0;) {
        struct indexed_archive next;
        memcpy(&next, archives->bytes + archives->size - sizeof next, sizeof next);
        if (next.start > offset)
            break;
        archives->size -= sizeof next;
        if (next.start == offset) {
            *archive = next;
            return true;
        }
    }
    return false;
}

bool index_check_sums(struct source *source, bool *sound, struct error *error)
{
    struct located found;
    if (!find_before(source, source_size(source), 0, &found, error))
        return false;
    for (*sound = found.trailer.version == TRAILER_LAST; *sound;) {
        struct located before;
        *sound = is_plausible(found);
        if (*sound && !(find_before(source, start_of(found), 0, &before, error) &&
                        check_sum(source, found, before.trailer, sound, error)))
            return false;
        if (!*sound || start_of(found) == 0)
            break;
        found = before;
    }
    return true;
}

uint64_t index_last_bit(struct source *source, const struct indexed_archive *archive,
                        const struct dialect *dialect, uint64_t member_start)
{
    enum { TAIL_SIZE = CODEWORD_MAX_SIZE + 1 };
    const uint64_t end = indexed_end(archive);
    const size_t tail_size = (size_t)MIN(end, TAIL_SIZE);
    uint8_t bytes[HEADER_MAX_SIZE + sizeof(uint64_t)];
    struct code code;
    struct codeword words[SYMBOL_COUNT];
    read_quietly(source, member_start / 8, bytes, HEADER_MAX_SIZE, dialect);
    if (header_read(&code, dialect, bytes, HEADER_MAX_SIZE, member_start % 8).fault != HEADER_SOUND)
        return 8 * end;
    code_words(&code, words);
    read_quietly(source, end - tail_size, bytes, tail_size, dialect);
    const unsigned length = code.lengths[ARCHIVE_END];
    for (unsigned padding = 0; padding < 8 && length + padding <= 8 * tail_size; padding++)
        if (bytes[tail_size - 1] >> (8 - padding) == 0 &&
            holds_word(bytes, 8 * tail_size - padding - length, &words[ARCHIVE_END], length))
            return 8 * end - padding;
    return 8 * end;
}
