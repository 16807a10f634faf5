#include "stream/link.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "codec/kernels/crc32c.h"
#include "format/header.h"
#include "format/nameless.h"
#include "io/workers.h"
#include "numeric/read/piece.h"

#define CUT_SHORT "the stream is cut short"
#define ARCHIVE_ADVICE "; archiver -d reads archives"

/* Only the pages that are used take up memory. */
struct workspace {
    struct block_decoder decoder;
    uint8_t output[PIECE_MAX_SIZE + PIECE_OVERSHOOT];
};

_Static_assert((int)NUMERIC_MAX_SIZE <= (int)PIECE_MAX_SIZE, "the output has room for any piece");

struct link {
    struct source *source;
    struct chain_position *position;
    struct workspace *workspace;
    struct error *error;

    struct buffer loaded; /* from the start of the link */
    bool has_ended;       /* the input has no more */
    size_t bits, size;    /* of a piece that has been decoded, and of its plain data */
};

static const uint8_t *bytes_of(const struct link *link)
{
    return (const uint8_t *)link->loaded.bytes;
}

static bool is_promised(const struct link *link)
{
    return link->position->trailer.version == TRAILER_MORE;
}

/* Reports damage at that byte of the link. */
static enum link_verdict PRINTF_LIKE(3, 4)
    damaged(const struct link *link, size_t at, const char *format, ...)
{
    char cause[2 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set(link->error, link->source->name, "%s (piece %" PRIu64 ", byte %" PRIu64 ")", cause,
              link->position->pieces + 1, link->position->offset + at);
    link->error->is_damage = true;
    return LINK_FAILED;
}

static enum link_verdict is_archive(const struct link *link, const char *reason)
{
    if (is_promised(link))
        damaged(link, 0, "damaged, or not a stream: %s" ARCHIVE_ADVICE, reason);
    else
        error_set(link->error, link->source->name, "not a stream: %s" ARCHIVE_ADVICE, reason);
    return LINK_ARCHIVE;
}

/* Reads once, and waits for no more than one byte. */
static bool load_more(struct link *link, size_t limit)
{
    struct buffer *const loaded = &link->loaded;
    const size_t step = MIN(limit - loaded->size, CHUNK_MAX_SIZE);
    if (!buffer_reserve(loaded, step + LANE_INPUT_MARGIN))
        return fail_memory(link->error);
    const ssize_t got = source_read(link->source, link->position->offset + loaded->size,
                                    (uint8_t *)loaded->bytes + loaded->size, 1, step, link->error);
    if (got < 0)
        return false;
    link->has_ended = got == 0;
    loaded->size += (size_t)got;
    memset(loaded->bytes + loaded->size, 0, LANE_INPUT_MARGIN);
    return true;
}

/* Loads `size` bytes in all, or as many as there are. */
static bool load(struct link *link, size_t size)
{
    while (link->loaded.size < size && !link->has_ended)
        if (!load_more(link, size))
            return false;
    return true;
}

static enum link_verdict check_crc(const struct link *link, size_t length)
{
    const uint32_t stored = trailer_read(bytes_of(link) + length).checksum.crc;
    const uint32_t actual = crc32c(link->position->trailer.checksum.crc, bytes_of(link), length);
    if (actual == stored)
        return LINK_PIECE;
    return damaged(link, length,
                   "damaged: checksum mismatch: found %08" PRIx32 ", expected %08" PRIx32, actual,
                   stored);
}

/* Checks the trailer that must follow a piece of that length, and has been loaded if it is there.
 */
static enum link_verdict check_trailer(const struct link *link, size_t length)
{
    const uint8_t *const bytes = bytes_of(link) + length;
    if (link->loaded.size < length + TRAILER_SIZE)
        return damaged(link, link->loaded.size, CUT_SHORT ": found its end, expected %s",
                       link->loaded.size < length ? "more of the piece" : "a checksum trailer");
    if (!trailer_has_magic(bytes))
        return damaged(link, length, "damaged: found other data, expected a checksum trailer");
    const struct trailer trailer = trailer_read(bytes);
    if (!trailer_is_known(trailer))
        return damaged(link, length,
                       "the checksum trailer is damaged, or of a later version: found version %u, "
                       "expected 1 or 2",
                       trailer.version);
    if (trailer.checksum.length != length)
        return damaged(link, length,
                       "damaged: the length does not match the checksum trailer: found %zu bytes, "
                       "expected %" PRIu64,
                       length, trailer.checksum.length);
    return check_crc(link, length);
}

static enum link_verdict read_numeric(struct link *link)
{
    struct numeric_header header = {.length = link->loaded.size};
    struct numeric_fault fault;
    do {
        if (!load(link, header.length))
            return LINK_FAILED;
        if (!numeric_header_read(&header, bytes_of(link), link->loaded.size, &fault))
            return damaged(link, fault.at, "damaged numeric piece: %s", fault.text);
    } while (link->loaded.size < header.length && !link->has_ended);

    const size_t length = header.length;
    if (!load(link, length + TRAILER_SIZE) || check_trailer(link, length) != LINK_PIECE)
        return LINK_FAILED;
    const size_t room = (NUMERIC_DECODING_ROOM(header.size) / ARENA_SLACK + 1) * ARENA_SLACK;
    uint8_t *const arena = aligned_alloc(ARENA_SLACK, room);
    if (!arena && !fail_memory(link->error))
        return LINK_FAILED;
    const bool is_sound = numeric_decode(link->workspace->output, &header, bytes_of(link),
                                         (struct arena){arena, arena + room}, &fault);
    free(arena);
    if (!is_sound)
        return damaged(link, fault.at, "damaged numeric piece: %s", fault.text);
    if (!chain_place(link->position, &header))
        return damaged(link, NUMERIC_PLACE_AT,
                       "damaged numeric piece: the plain bytes before it: found %" PRIu64
                       ", expected %" PRIu64,
                       header.place, link->position->plain_before + link->position->plain_size);
    link->bits = 8 * length;
    link->size = header.size;
    return LINK_PIECE;
}

/*
 * Damage can make a piece look like any other archive: it may gain a name, or end early. Its
 * trailer gives it away. This looks as far as the longest piece that our writers make.
 */
static enum link_verdict check_by_search(struct link *link)
{
    for (size_t at = 0;;) {
        for (; at + TRAILER_SIZE <= link->loaded.size; at++)
            if (bytes_of(link)[at] == 0xff && trailer_closes(bytes_of(link) + at, at))
                return check_crc(link, at);
        if (link->has_ended || link->loaded.size >= CHUNK_ROOM)
            return LINK_PIECE;
        if (!load_more(link, CHUNK_ROOM))
            return LINK_FAILED;
    }
}

/* For a link that does not start with a sound lsb header. */
static enum link_verdict judge_header(const struct link *link)
{
    if (header_detect(NULL, bytes_of(link), link->loaded.size).fault == HEADER_SOUND)
        return is_archive(link, "the dialect is not lsb");
    const struct header_verdict verdict =
        header_detect(&dialects[DIALECT_LSB], bytes_of(link), link->loaded.size);
    const bool is_cut = verdict.fault == HEADER_CUT_SHORT;
    damaged(link, verdict.bit / 8, "%s%s: %s", is_cut ? CUT_SHORT : "damaged: no sound header",
            is_promised(link) ? ", where the trailer before promises more" : "",
            VERDICT_TEXT(&verdict));
    return is_promised(link) ? LINK_FAILED : LINK_UNKNOWN;
}

/* Follows ARCHIVE_END. */
static enum link_verdict judge_end(struct link *link, size_t length)
{
    if (!load(link, length + TRAILER_SIZE))
        return LINK_FAILED;
    if (is_promised(link) || (link->loaded.size >= length + TRAILER_MAGIC_SIZE &&
                              trailer_has_magic(bytes_of(link) + length)))
        return check_trailer(link, length);
    damaged(link, length,
            "cut short, or not a stream: there is no checksum trailer" ARCHIVE_ADVICE);
    return LINK_ARCHIVE;
}

static struct nameless decode_loaded(const struct link *link)
{
    return nameless_decode(&link->workspace->decoder, bytes_of(link), link->loaded.size,
                           link->workspace->output, sizeof link->workspace->output);
}

/* Only decoding shows where an ordinary piece ends, so more is loaded until that is enough. */
static enum link_verdict read_ordinary(struct link *link, size_t limit)
{
    if (check_by_search(link) != LINK_PIECE)
        return LINK_FAILED;
    struct nameless decoded = decode_loaded(link);
    while (decoded.verdict == NAMELESS_CUT_SHORT && !link->has_ended) {
        if (link->loaded.size >= limit)
            return is_archive(link, "a piece is too long");
        if (!load(link, MIN(2 * link->loaded.size, limit)))
            return LINK_FAILED;
        decoded = decode_loaded(link);
    }
    if (header_detect(&dialects[DIALECT_LSB], bytes_of(link), link->loaded.size).fault !=
        HEADER_SOUND)
        return judge_header(link);
    if (decoded.verdict == NAMELESS_CUT_SHORT)
        return damaged(link, link->loaded.size,
                       CUT_SHORT ": found its end, expected more of the piece");
    if (decoded.verdict == NAMELESS_BAD_SYMBOL)
        return damaged(link, decoded.end_bit / 8,
                       "damaged: found a misplaced FILENAME_END, expected a byte or a terminator");
    if (decoded.verdict == NAMELESS_HAS_NAME)
        return is_archive(link, "a member has a name");
    if (decoded.verdict == NAMELESS_HAS_SUCCESSOR)
        return is_archive(link, "a piece has several members");
    if (decoded.verdict == NAMELESS_TOO_LARGE || decoded.size > PIECE_MAX_SIZE)
        return is_archive(link, "a piece is over 1 MiB");
    link->bits = decoded.end_bit;
    link->size = decoded.size;
    return judge_end(link, (decoded.end_bit + 7) / 8);
}

static enum link_verdict read_either(struct link *link, bool goes_back)
{
    if (!load(link, NUMERIC_MAGIC_SIZE))
        return LINK_FAILED;
    if (numeric_has_magic(bytes_of(link), link->loaded.size))
        return read_numeric(link);
    return read_ordinary(link, goes_back ? LINK_USUAL_MAX_SIZE - TRAILER_SIZE : SIZE_MAX);
}

enum link_verdict link_read(struct source *source, struct chain_position *position, bool goes_back,
                            struct sink sink, struct error *error)
{
    struct link link = {.source = source, .position = position, .error = error};
    link.workspace = aligned_alloc(_Alignof(struct workspace), sizeof *link.workspace);
    enum link_verdict verdict = LINK_FAILED;
    if (link.workspace || fail_memory(error))
        verdict = read_either(&link, goes_back);
    if (verdict == LINK_PIECE) {
        chain_pass(position, bytes_of(&link) + (link.bits + 7) / 8, link.bits, link.size);
        if (!sink_write(sink, link.workspace->output, link.size, error))
            verdict = LINK_FAILED;
    }
    free(link.workspace);
    free(link.loaded.bytes);
    return verdict;
}

bool link_starts_piece(const uint8_t *bytes, size_t size)
{
    return numeric_has_magic(bytes, size) || header_starts_member(bytes, size, "");
}
