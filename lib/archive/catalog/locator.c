#include "archive/catalog/locator.h"

#include <string.h>

#include "codec/kernels/mirror.h"
#include "format/header.h"

enum {
    FIRST_STEP = 256,
    LONGEST_STEP = 64 * 1024,
    CODEWORD_MAX_SIZE = CODE_MAX_LENGTH / 8 + 1,
};

/* A trailer and its offset. Its version is 0 if none was found. */
struct located {
    uint64_t offset;
    struct trailer trailer;
};

/* Finds the last trailer that ends at `end`, or within `distance` bytes before. */
static bool find_before(struct source *source, uint64_t end, uint64_t distance,
                        struct located *found, struct error *error)
{
    uint8_t bytes[LONGEST_STEP];
    const uint64_t limit = end - MIN(end, MIN(distance, end) + TRAILER_SIZE);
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

/* Damage to the last trailer's magic leaves its length, which then is its own offset. */
static bool ends_in_damaged_trailer(struct source *source)
{
    uint8_t bytes[TRAILER_SIZE + sizeof(uint64_t)];
    const uint64_t offset = source_size(source) - MIN(source_size(source), TRAILER_SIZE);
    read_quietly(source, offset, bytes, TRAILER_SIZE, &dialects[DIALECT_LSB]);
    return offset > 0 && trailer_read(bytes).checksum.length == offset;
}

bool locator_search(struct locator *locator, struct source *source, uint64_t limit,
                    struct error *error)
{
    struct located later = {0};
    for (uint64_t end = source_size(source);; end = start_of(later)) {
        struct located found;
        if (!find_before(source, end, limit, &found, error))
            return false;
        locator->has_trailers = locator->has_trailers || found.offset > 0;
        locator->is_complete = end == 0;
        if (!is_plausible(found))
            break;
        if (later.trailer.version == TRAILER_LAST && found.trailer.version == TRAILER_MORE &&
            found.offset + TRAILER_SIZE == end &&
            !locator_add(locator, start_of(found), found.offset, error))
            return false;
        later = found;
    }
    locator->has_trailers = locator->has_trailers || ends_in_damaged_trailer(source);
    return true;
}

bool locator_add(struct locator *locator, uint64_t start, uint64_t end, struct error *error)
{
    return hash_table_put(&locator->ends, &start, sizeof start, end) || fail_memory(error);
}

const uint64_t *locator_find(const struct locator *locator, uint64_t start)
{
    return hash_table_find(&locator->ends, &start, sizeof start);
}

void locator_free(struct locator *locator)
{
    hash_table_free(&locator->ends);
}

bool locator_check_sums(struct source *source, uint64_t start, bool *match, struct error *error)
{
    struct located found;
    if (!find_before(source, source_size(source), 0, &found, error))
        return false;
    for (*match = found.trailer.version == TRAILER_LAST; *match;) {
        struct located before;
        *match = is_plausible(found) && start_of(found) >= start;
        if (*match && !(find_before(source, start_of(found), 0, &before, error) &&
                        check_sum(source, found, before.trailer, match, error)))
            return false;
        if (!*match || start_of(found) == start)
            break;
        found = before;
    }
    return true;
}

uint64_t locate_last_bit(struct source *source, const struct dialect *dialect,
                         uint64_t member_start, uint64_t end)
{
    enum { TAIL_SIZE = CODEWORD_MAX_SIZE + 1 };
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
