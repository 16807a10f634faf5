/*
 * A numeric piece states its length, and is loaded whole. An ordinary piece shows its length only
 * by being decoded, so a window moves along it. Either way the plain data is held back until the
 * trailer has matched.
 */
#include "stream/link.h"

#include <inttypes.h>

#include "format/header.h"
#include "numeric/read/piece.h"
#include "stream/fixed_buffer.h"
#include "stream/window.h"

#define ARCHIVE_ADVICE "; archiver -d reads archives"

enum { WINDOW_ROOM = WINDOW_MAX_SIZE + LANE_INPUT_MARGIN + 2 * ARENA_SLACK };

/* The arena follows right after what the window holds, so that few pages are ever touched. */
struct workspace {
    _Alignas(64) uint8_t plain[PIECE_MAX_SIZE + ARENA_SLACK];
    _Alignas(64) uint8_t window_and_arena[WINDOW_ROOM + NUMERIC_DECODING_ROOM(NUMERIC_MAX_SIZE)];
};

_Static_assert(sizeof(struct workspace) <= WORKERS_SPARE_SIZE, "it is borrowed from the workers");
_Static_assert((int)NUMERIC_MAX_SIZE <= (int)PIECE_MAX_SIZE, "there is room for any plain data");

struct link {
    struct chain_position *position;
    struct workspace *workspace;
    bool verifies; /* false when skipping */
    size_t limit;  /* an ordinary link that is longer than this counts as an archive */
    struct window window;
    size_t bits; /* of the piece, once that is known */
    struct fixed_buffer plain;
};

static bool is_promised(const struct link *link)
{
    return link->position->trailer.version == TRAILER_MORE;
}

/* Reports why the link is no piece, though it may be an archive. */
static enum link_verdict report_archive(const struct link *link, const char *reason)
{
    struct window at_start = link->window;
    at_start.dropped = 0;
    if (is_promised(link))
        window_fail(&at_start, 0, "damaged, or not a stream: %s" ARCHIVE_ADVICE, reason);
    else
        error_set(link->window.error, link->window.source->name, "not a stream: %s" ARCHIVE_ADVICE,
                  reason);
    return LINK_ARCHIVE;
}

/* The memory that is free while the window holds no more than `size` bytes. */
static struct arena arena_after(const struct link *link, size_t size)
{
    struct arena arena = ARENA_OF(link->workspace->window_and_arena);
    arena_take(&arena, size + LANE_INPUT_MARGIN);
    return arena;
}

static bool check_place(const struct link *link, const struct numeric_header *header)
{
    struct chain_position *const position = link->position;
    return chain_place(position, header) ||
           window_fail(&link->window, NUMERIC_PLACE_AT,
                       "damaged numeric piece: the plain bytes before it: found %" PRIu64
                       ", expected %" PRIu64,
                       header->place, position->plain_before + position->plain_size);
}

/* Loads a numeric piece, or as much of it as there is up to `most` bytes, and checks its header. */
static bool load_numeric(struct link *link, struct numeric_header *header, size_t most)
{
    struct window *const window = &link->window;
    /* While the header is not all there, its length is how much to load before the next try. */
    size_t wanted = window->size;
    do {
        struct numeric_fault fault;
        if (!window_load(window, wanted, wanted))
            return false;
        if (!numeric_header_read(header, window->bytes, window->size, &fault))
            return window_fail(window, fault.at, "damaged numeric piece: %s", fault.text);
        wanted = MIN(header->length, most);
    } while (window->size < wanted && !window->has_ended);
    link->bits = 8 * header->length;
    link->plain.used = header->size;
    return true;
}

static bool read_numeric(struct link *link)
{
    struct window *const window = &link->window;
    struct numeric_header header;
    struct numeric_fault fault;
    if (!load_numeric(link, &header, SIZE_MAX) || !window_check_trailer(window, header.length) ||
        !window_check_crc(window, header.length))
        return false;
    if (!numeric_decode(link->plain.bytes, &header, window->bytes, arena_after(link, window->size),
                        &fault))
        return window_fail(window, fault.at, "damaged numeric piece: %s", fault.text);
    return check_place(link, &header);
}

static bool skip_numeric(struct link *link)
{
    struct window *const window = &link->window;
    enum { ENOUGH_FOR_ANY_HEADER = 256 };
    struct numeric_header header;
    if (!load_numeric(link, &header, ENOUGH_FOR_ANY_HEADER))
        return false;
    if (window->size >= NUMERIC_HEADER_SIZE && !check_place(link, &header))
        return false;
    if (!window->has_ended)
        window_jump(window, header.length);
    return window_check_trailer(window, header.length - window->dropped);
}

/*
 * Loads an ordinary link up to the first trailer that seems to close it, but no further than the
 * longest piece that our writers make. Sets `*at` to that trailer, or else to the window's size.
 * The steps grow, since what is loaded beyond a short piece is decoded in vain.
 */
static bool load_to_trailer(struct window *window, size_t *at)
{
    enum { FIRST_STEP = 4096 };
    for (size_t from = 0;;) {
        *at = from + trailer_find(window->bytes + from, window->size - from);
        if (*at + TRAILER_SIZE <= window->size) {
            if (trailer_closes(window->bytes + *at, *at))
                return true;
            from = *at + 1;
            continue;
        }
        *at = window->size;
        if (window->has_ended || window->size >= CHUNK_ROOM)
            return true;
        from = window->size - MIN(window->size, TRAILER_SIZE - 1);
        const size_t most = MIN(window->size + window->size / 2 + FIRST_STEP, CHUNK_ROOM);
        if (!window_load(window, window->size + 1, most))
            return false;
    }
}

/* Whether the window's few bytes are the start of a numeric piece's magic. */
static bool starts_numeric_magic(const struct link *link)
{
    uint8_t completed[NUMERIC_HEADER_SIZE];
    numeric_header_write(completed, &(struct numeric_header){0});
    return link->window.size < NUMERIC_MAGIC_SIZE &&
           memcmp(completed, link->window.bytes, link->window.size) == 0;
}

/* For a link that does not start with a sound lsb header. */
static enum link_verdict report_header(struct link *link, const struct header_verdict *verdict)
{
    struct window *const window = &link->window;
    const bool is_cut = verdict->fault == HEADER_CUT_SHORT;
    window->is_cut_short = is_cut || starts_numeric_magic(link);
    if (header_detect(NULL, window->bytes, window->size).fault == HEADER_SOUND)
        return report_archive(link, "the dialect is not lsb");
    window_fail(
        window, verdict->bit / 8, "%s%s: %s", is_cut ? CUT_SHORT : "damaged: no sound header",
        is_promised(link) ? ", where the trailer before promises more" : "", VERDICT_TEXT(verdict));
    return is_promised(link) ? LINK_FAILED : LINK_UNKNOWN;
}

/* An ordinary piece while it is being decoded. */
struct member_cursor {
    struct block_decoder *decoder;
    size_t bit;        /* in the window */
    bool is_past_name; /* FILENAME_END has been read */
};

/* Reasons to stop decoding, which are returned in place of a symbol. */
enum { WINDOW_ENDED = SYMBOL_COUNT, TOO_MANY_BYTES };

/* Takes one symbol, unless the window ends within its codeword. */
static unsigned next_symbol(const struct link *link, struct member_cursor *cursor)
{
    size_t after = cursor->bit;
    if (after >= 8 * link->window.size)
        return WINDOW_ENDED;
    const unsigned symbol = decode_symbol(&cursor->decoder->table, link->window.bytes, &after);
    if (after > 8 * link->window.size)
        return WINDOW_ENDED;
    cursor->bit = after;
    return symbol;
}

/* Decodes the content that is in the window, and returns the symbol or the reason that ends it. */
static unsigned decode_content(struct link *link, struct member_cursor *cursor)
{
    struct window *const window = &link->window;
    /* The fast decoder may run past its end, so the window's last bytes are taken one by one. */
    const size_t end = 8 * (window->size - MIN(window->size, LANE_INPUT_MARGIN));
    const struct sink sink = fixed_buffer_sink(&link->plain);
    if (!block_decode(cursor->decoder, window->bytes, &cursor->bit, end, sink, window->error))
        return TOO_MANY_BYTES;
    for (;;) {
        const unsigned symbol = next_symbol(link, cursor);
        if (symbol >= BYTE_VALUES)
            return symbol;
        if (!sink_write(sink, &(uint8_t){(uint8_t)symbol}, 1, window->error))
            return TOO_MANY_BYTES;
    }
}

/* Reads the trailer after ARCHIVE_END. The piece ends at byte `at` of the window. */
static enum link_verdict read_end(struct link *link, size_t at)
{
    struct window *const window = &link->window;
    if (window_check_trailer(window, at))
        return !link->verifies || window_check_crc(window, at) ? LINK_PIECE : LINK_FAILED;
    const bool has_magic =
        window->size >= at + TRAILER_MAGIC_SIZE && trailer_has_magic(window->bytes + at);
    if (!window->error->is_damage || is_promised(link) || has_magic)
        return LINK_FAILED;
    window_fail(window, at,
                "cut short, or not a stream: there is no checksum trailer" ARCHIVE_ADVICE);
    return LINK_ARCHIVE;
}

/* Reads from the end of the header on, and moves the window whenever it has been used up. */
static enum link_verdict read_member(struct link *link, struct member_cursor cursor)
{
    struct window *const window = &link->window;
    for (;;) {
        const unsigned symbol =
            cursor.is_past_name ? decode_content(link, &cursor) : next_symbol(link, &cursor);
        if (symbol == WINDOW_ENDED) {
            if (window->has_ended) {
                window_fail_cut_short(window, "more of the piece");
                return LINK_FAILED;
            }
            if (window->dropped + window->size >= link->limit)
                return report_archive(link, "a piece is too long");
            window_drop(window, cursor.bit / 8);
            cursor.bit %= 8;
            if (!window_load(window, window->size + 1,
                             MIN(CHUNK_ROOM, link->limit - window->dropped)))
                return LINK_FAILED;
        } else if (!cursor.is_past_name) {
            if (symbol != FILENAME_END)
                return report_archive(link, "a member has a name");
            cursor.is_past_name = true;
        } else if (symbol == TOO_MANY_BYTES) {
            return report_archive(link, "a piece is over 1 MiB");
        } else if (symbol == ONE_MORE_FILE) {
            return report_archive(link, "a piece has several members");
        } else if (symbol == ARCHIVE_END) {
            link->bits = 8 * window->dropped + cursor.bit;
            return read_end(link, (cursor.bit + 7) / 8);
        } else {
            window_fail(window, cursor.bit / 8,
                        "damaged: found a misplaced FILENAME_END, expected a byte or a terminator");
            return LINK_FAILED;
        }
    }
}

static enum link_verdict read_ordinary(struct link *link)
{
    struct window *const window = &link->window;
    size_t trailer_at = 0;
    if (!load_to_trailer(window, &trailer_at))
        return LINK_FAILED;
    /*
     * Damage can make a piece look like any other archive: it may gain a name, or end early. Its
     * trailer gives it away, so the CRC is checked before anything is concluded from decoding.
     */
    if (link->verifies && trailer_at < window->size && !window_check_crc(window, trailer_at))
        return LINK_FAILED;

    struct code code;
    struct header_verdict header;
    for (;;) {
        header = header_read(&code, &dialects[DIALECT_LSB], window->bytes, window->size, 0);
        if (header.fault != HEADER_CUT_SHORT || window->has_ended)
            break;
        if (!window_load(window, window->size + 1, CHUNK_ROOM))
            return LINK_FAILED;
    }
    if (header.fault != HEADER_SOUND)
        return report_header(link, &header);

    struct arena arena = arena_after(link, CHUNK_ROOM + TRAILER_SIZE);
    struct block_decoder *const decoder = arena_take(&arena, sizeof *decoder);
    block_decoder_use(decoder, &code, 8 * window->size - header.end);
    return read_member(link, (struct member_cursor){decoder, header.end, false});
}

static struct link link_at(struct source *source, struct workers *workers,
                           struct chain_position *position, struct error *error)
{
    struct workspace *const workspace = workers_spare_memory(workers);
    return (struct link){
        .position = position,
        .workspace = workspace,
        .limit = SIZE_MAX,
        .window = window_at(source, position, workspace->window_and_arena, error),
        .plain = {.bytes = workspace->plain, .room = PIECE_MAX_SIZE},
    };
}

/* Reads or skips the link, and moves the position past it if it is a piece. */
static enum link_verdict pass(struct link *link)
{
    struct window *const window = &link->window;
    if (!window_load(window, NUMERIC_MAGIC_SIZE, NUMERIC_MAGIC_SIZE))
        return LINK_FAILED;
    enum link_verdict verdict = LINK_PIECE;
    if (!numeric_has_magic(window->bytes, window->size))
        verdict = read_ordinary(link);
    else if (!(link->verifies ? read_numeric(link) : skip_numeric(link)))
        verdict = LINK_FAILED;
    if (verdict == LINK_PIECE)
        chain_pass(link->position, window->bytes + ((link->bits + 7) / 8 - window->dropped),
                   link->bits, link->plain.used);
    return verdict;
}

enum link_verdict link_read(struct source *source, struct workers *workers,
                            struct chain_position *position, bool goes_back, struct sink sink,
                            struct error *error)
{
    struct link link = link_at(source, workers, position, error);
    link.verifies = true;
    if (goes_back)
        link.limit = LINK_USUAL_MAX_SIZE - TRAILER_SIZE;
    const enum link_verdict verdict = pass(&link);
    if (verdict == LINK_PIECE && !sink_write(sink, link.plain.bytes, link.plain.used, error))
        return LINK_FAILED;
    return verdict;
}

bool link_skip(struct source *source, struct workers *workers, struct chain_position *position,
               bool *is_cut_short, struct error *error)
{
    struct link link = link_at(source, workers, position, error);
    const enum link_verdict verdict = pass(&link);
    *is_cut_short = link.window.is_cut_short;
    return verdict == LINK_PIECE;
}

bool link_starts_piece(const uint8_t *bytes, size_t size)
{
    return numeric_has_magic(bytes, size) || header_starts_member(bytes, size, "");
}
