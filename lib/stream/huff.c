/* The stream writer and reader, with memory for their source and sink, and a single worker. */
#if defined(__GNUC__)
#pragma GCC visibility push(default) /* all other names are hidden */
#endif
#include "stream/huff.h"
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#include <stdlib.h>

#include "stream/block.h"
#include "stream/reader.h"
#include "stream/recognition.h"
#include "stream/writer.h"

struct huff {
    struct workers *workers;
    struct error error;
};

struct huff *huff_new(void)
{
    struct huff *const huff = calloc(1, sizeof *huff);
    if (huff && (huff->workers = workers_new(1)))
        return huff;
    free(huff);
    return NULL;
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

static int64_t failure(const struct huff *huff, const struct destination *to)
{
    return to->has_overflowed             ? HUFF_NO_ROOM
           : huff->error.is_out_of_memory ? HUFF_NO_MEMORY
                                          : HUFF_DAMAGED;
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
    struct source source = source_of_memory(from ? from : "", size, NULL);
    struct destination destination = {.bytes = to, .room = room};
    struct stream_summary summary;
    if (!stream_write(&source, (struct stream_style){.is_numeric = true, .width = width},
                      huff->workers, destination_sink(&destination), &summary, &huff->error))
        return failure(huff, &destination);
    return (int64_t)destination.used;
}

/* Returns how many plain bytes the reading went past. */
static int64_t read_range(struct huff *huff, struct destination *to, const void *from, size_t size,
                          struct range range)
{
    if (!check_buffers(huff, to->bytes, to->room, from, size))
        return HUFF_BAD_ARGUMENT;
    struct source source = source_of_memory(from ? from : "", size, NULL);
    struct excerpt excerpt = {.range = range, .sink = destination_sink(to), .destination = to};
    if (!stream_require(&source, &huff->error) ||
        !stream_read(&source, huff->workers, &excerpt, &(uint64_t){0}, &huff->error))
        return failure(huff, to);
    return (int64_t)excerpt.offset;
}

int64_t huff_size(struct huff *huff, const void *from, size_t size)
{
    return read_range(huff, &(struct destination){0}, from, size, range_of(UINT64_MAX, 0));
}

int64_t huff_unpack(struct huff *huff, void *to, size_t room, const void *from, size_t size)
{
    return read_range(huff, &(struct destination){.bytes = to, .room = room}, from, size,
                      WHOLE_RANGE);
}

int64_t huff_unpack_range(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                          uint64_t start)
{
    struct destination destination = {.bytes = to, .room = room};
    const int64_t result = read_range(huff, &destination, from, size, range_of(start, room));
    return result < 0 ? result : (int64_t)destination.used;
}
