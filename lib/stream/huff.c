/*
 * libhuff's calls. They use the same stream writer and reader as huff, with the caller's buffers as
 * source and sink, and with one worker, which is the calling thread.
 */
#if defined(__GNUC__)
#pragma GCC visibility push(default) /* all other names are hidden */
#endif
#include "stream/huff.h"
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#include <stdlib.h>

#include "huffman/lengths.h"
#include "stream/block.h"
#include "stream/float_state.h"
#include "stream/reader.h"
#include "stream/recognition.h"
#include "stream/writer.h"

struct huff {
    struct workers *workers;
    struct error error;
};

const char *huff_version(void)
{
    return HUFF_VERSION;
}

struct huff *huff_new(void)
{
    struct huff *const huff = calloc(1, sizeof *huff);
    if (!huff)
        return NULL;
    huff->workers = workers_new(1);
    if (!huff->workers) {
        free(huff);
        return NULL;
    }
    return huff;
}

void huff_free(struct huff *huff)
{
    if (huff)
        workers_free(huff->workers);
    free(huff);
}

const char *huff_error(const struct huff *huff)
{
    return huff ? huff->error.text : "there is no struct huff";
}

/* Each section and each cut may start a piece, and a piece grows by no more than its frame. */
size_t huff_bound(size_t size)
{
    const size_t growth = (size / SECTION_LEAST_SIZE + size / CUT_UNIT_SIZE + 1) *
                          (NUMERIC_MAX_GROWTH + TRAILER_SIZE);
    return size <= SIZE_MAX - growth ? size + growth : 0;
}

static bool check_buffers(struct huff *huff, const void *to, size_t room, const void *from,
                          size_t size)
{
    if (!huff)
        return false;
    if ((!to && room > 0) || (!from && size > 0))
        return fail(&huff->error, NULL, "a buffer is NULL, but its size is not 0");
    const uintptr_t a = (uintptr_t)to, b = (uintptr_t)from;
    const bool overlap = room > 0 && size > 0 && (a < b ? b - a < room : a - b < size);
    return !overlap || fail(&huff->error, NULL, "the two buffers overlap");
}

static struct source source_of(const void *from, size_t size)
{
    return source_of_memory(from ? from : "", size, NULL);
}

/*
 * The code for a failed call. Packing and unpacking allocate nothing, and a buffer can always be
 * read, so there are only two causes.
 */
static int64_t failure(const struct fixed_buffer *to)
{
    return to->has_overflowed ? HUFF_NO_ROOM : HUFF_DAMAGED;
}

int64_t huff_pack(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                  unsigned width)
{
    if (!check_buffers(huff, to, room, from, size))
        return HUFF_BAD_ARGUMENT;
    if (width > NUMERIC_MAX_WIDTH) {
        error_set(&huff->error, NULL, "the width is %u, but may be at most %d", width,
                  NUMERIC_MAX_WIDTH);
        return HUFF_BAD_ARGUMENT;
    }
    struct source source = source_of(from, size);
    struct fixed_buffer buffer = {.bytes = to, .room = room};
    const struct stream_style style = {.is_numeric = true, .width = width};
    struct stream_summary summary;
    const struct float_state callers = float_state_enter();
    const bool ok = stream_write(&source, style, huff->workers, fixed_buffer_sink(&buffer),
                                 &summary, &huff->error);
    float_state_set(callers);
    return ok ? (int64_t)buffer.used : failure(&buffer);
}

/* Returns the plain offset at which reading ended, or a failure. */
static int64_t read_range(struct huff *huff, struct fixed_buffer *to, const void *from, size_t size,
                          struct range range)
{
    if (!check_buffers(huff, to->bytes, to->room, from, size))
        return HUFF_BAD_ARGUMENT;
    struct source source = source_of(from, size);
    struct excerpt excerpt = {.range = range, .sink = fixed_buffer_sink(to), .buffer = to};
    const struct float_state callers = float_state_enter();
    /* The magic settles the usual case. Recognition would cost a short call 2% of its time. */
    const bool is_ours = numeric_has_magic(from, size) || stream_require(&source, &huff->error);
    const bool ok =
        is_ours && stream_read(&source, huff->workers, &excerpt, &(uint64_t){0}, &huff->error);
    float_state_set(callers);
    return ok ? (int64_t)excerpt.offset : failure(to);
}

int64_t huff_size(struct huff *huff, const void *from, size_t size)
{
    return read_range(huff, &(struct fixed_buffer){0}, from, size, range_of(UINT64_MAX, 0));
}

int64_t huff_unpack(struct huff *huff, void *to, size_t room, const void *from, size_t size)
{
    return read_range(huff, &(struct fixed_buffer){.bytes = to, .room = room}, from, size,
                      WHOLE_RANGE);
}

int64_t huff_unpack_range(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                          uint64_t start)
{
    struct fixed_buffer buffer = {.bytes = to, .room = room};
    const int64_t result = read_range(huff, &buffer, from, size, range_of(start, room));
    return result < 0 ? result : (int64_t)buffer.used;
}

int64_t huff_packed_size(struct huff *huff, const void *from, size_t size)
{
    if (!check_buffers(huff, NULL, 0, from, size))
        return HUFF_BAD_ARGUMENT;
    struct source source = source_of(from, size);
    /* A stream that ends too soon sets this too, but is no failure for huff_error to report. */
    struct error error;
    uint64_t length = 0;
    if (stream_measure(&source, huff->workers, &length, &error))
        return (int64_t)length;
    huff->error = error;
    return HUFF_DAMAGED;
}

static bool check_counts(struct huff *huff, const uint8_t *lengths, const uint64_t *counts,
                         size_t symbol_count)
{
    if (!huff)
        return false;
    if (symbol_count > MIN(INT32_MAX, SIZE_MAX / sizeof *counts))
        return fail(&huff->error, NULL, "%zu symbols are too many", symbol_count);
    if (!check_buffers(huff, lengths, symbol_count, counts, symbol_count * sizeof *counts))
        return false;
    uint64_t sum = 0;
    for (size_t i = 0; i < symbol_count; i++) {
        if (counts[i] > UINT64_MAX - sum)
            return fail(&huff->error, NULL, "the sum of the counts does not fit in 64 bits");
        sum += counts[i];
    }
    return true;
}

int64_t huff_code_lengths(struct huff *huff, uint8_t *lengths, const uint64_t *counts,
                          size_t symbol_count, unsigned max_length)
{
    if (!check_counts(huff, lengths, counts, symbol_count))
        return HUFF_BAD_ARGUMENT;
    if (symbol_count == 0)
        return 0;
    uint16_t *const wide = malloc(symbol_count * sizeof *wide);
    const int longest =
        wide ? best_lengths(counts, (uint32_t)symbol_count, max_length, wide) : LENGTHS_NO_MEMORY;
    /* With a sum below 2^64, no length reaches 100. */
    for (size_t i = 0; longest >= 0 && i < symbol_count; i++)
        lengths[i] = (uint8_t)wide[i];
    free(wide);
    if (longest == LENGTHS_NO_MEMORY) {
        error_set_memory(&huff->error);
        return HUFF_NO_MEMORY;
    }
    if (longest == LENGTHS_LIMIT_TOO_SMALL) {
        error_set(&huff->error, NULL, "a length of at most %u leaves too few codewords",
                  max_length);
        return HUFF_BAD_ARGUMENT;
    }
    return longest;
}
