#include "stream/window.h"

#include <assert.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "codec/kernels/crc32c.h"
#include "codec/kernels/lane.h"
#include "io/workers.h"

struct window window_at(struct source *source, const struct chain_position *position,
                        uint8_t *memory, struct error *error)
{
    memset(memory, 0, LANE_INPUT_MARGIN);
    return (struct window){.source = source,
                           .position = position,
                           .error = error,
                           .bytes = memory,
                           .crc = position->trailer.checksum.crc};
}

bool window_fail(const struct window *window, size_t at, const char *format, ...)
{
    char cause[2 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set(window->error, window->source->name, "%s (piece %" PRIu64 ", byte %" PRIu64 ")",
              cause, window->position->pieces + 1, window->position->offset + window->dropped + at);
    window->error->is_damage = true;
    return false;
}

bool window_fail_cut_short(struct window *window, const char *expected)
{
    window->is_cut_short = true;
    return window_fail(window, window->size, CUT_SHORT ": found its end, expected %s", expected);
}

bool window_load(struct window *window, size_t least, size_t most)
{
    assert(least <= most && most <= WINDOW_MAX_SIZE);
    while (window->size < least && !window->has_ended) {
        const ssize_t got =
            source_read(window->source, window->position->offset + window->dropped + window->size,
                        window->bytes + window->size, 1, MIN(most - window->size, CHUNK_MAX_SIZE),
                        window->error);
        if (got < 0)
            return false;
        window->has_ended = got == 0;
        window->size += (size_t)got;
        memset(window->bytes + window->size, 0, LANE_INPUT_MARGIN);
    }
    return true;
}

void window_drop(struct window *window, size_t count)
{
    window->crc = crc32c(window->crc, window->bytes, count);
    window->dropped += count;
    window->size -= count;
    memmove(window->bytes, window->bytes + count, window->size + LANE_INPUT_MARGIN);
}

void window_jump(struct window *window, size_t offset)
{
    window->dropped = offset;
    window->size = 0;
}

bool window_check_crc(const struct window *window, size_t at)
{
    const uint32_t stored = trailer_read(window->bytes + at).checksum.crc;
    const uint32_t actual = crc32c(window->crc, window->bytes, at);
    if (actual == stored)
        return true;
    /* This is what a log looks like if its writer was killed, and another appended to it. */
    if (window->dropped == 0 && crc32c(0, window->bytes, at) == stored)
        return window_fail(window, 0,
                           "damaged: a new stream starts, but the one before never ended");
    return window_fail(window, at,
                       "damaged: checksum mismatch: found %08" PRIx32 ", expected %08" PRIx32,
                       actual, stored);
}

/* For a trailer at `at` that the input ends in: whether its bytes are right as far as they go. */
static bool starts_trailer(const struct window *window, size_t at)
{
    uint8_t completed[TRAILER_SIZE];
    trailer_write(completed, (struct trailer){TRAILER_LAST, {window->dropped + at, 0}});
    memcpy(completed, window->bytes + at, window->size - at);
    return trailer_closes(completed, window->dropped + at);
}

bool window_check_trailer(struct window *window, size_t at)
{
    if (!window_load(window, at + TRAILER_SIZE, at + TRAILER_SIZE))
        return false;
    if (window->size < at)
        return window_fail_cut_short(window, "more of the piece");
    const bool is_whole = window->size >= at + TRAILER_SIZE;
    if (!is_whole && starts_trailer(window, at))
        return window_fail_cut_short(window, "a checksum trailer");
    if (!is_whole || !trailer_has_magic(window->bytes + at))
        return window_fail(window, at, "damaged: found other data, expected a checksum trailer");
    const struct trailer trailer = trailer_read(window->bytes + at);
    if (!trailer_is_known(trailer))
        return window_fail(
            window, at,
            "the checksum trailer is damaged, or of a later version: found version %u, "
            "expected 1 or 2",
            trailer.version);
    if (trailer.checksum.length != window->dropped + at)
        return window_fail(
            window, at,
            "damaged: the length does not match the checksum trailer: found %zu bytes, "
            "expected %" PRIu64,
            window->dropped + at, trailer.checksum.length);
    return true;
}
