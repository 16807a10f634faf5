#include "archive/sequence.h"

#include "archive/boundaries.h"
#include "archive/member_reader.h"
#include "archive/stream.h"

static bool refuse(const struct archive_reader *reader, const char *reason, struct error *error)
{
    return fail_at_bit(reader, reader_bit(reader), error,
                       "not a stream, or a damaged one: %s; archiver -d reads other archives",
                       reason);
}

static bool read_name(struct archive_reader *reader, struct error *error)
{
    if (!member_read_name(reader, error))
        return false;
    if (reader->style.streams != STREAMS_ONLY)
        return true;
    if (reader->name_size > 0)
        return refuse(reader, "a member has a name", error);
    return reader->dialect == &dialects[DIALECT_LSB] ||
           refuse(reader, "the dialect is not lsb", error);
}

bool sequence_next(struct archive_reader *reader, struct error *error)
{
    if (!read_name(reader, error))
        return false;
    memcpy(reader->member.name, reader->lead, reader->name_size);
    reader->member.name[reader->name_size] = '\0';
    reader->member.dialect = reader->dialect;
    reader->member.sizes = (struct member_sizes){0};
    return true;
}

/* Holds back what may be a piece, until that proves too long to be one. */
struct guard {
    struct archive_reader *reader;
    struct sink sink;
    bool is_open;
};

static bool release(struct guard *guard, struct error *error)
{
    struct buffer *const held = &guard->reader->held;
    const size_t size = held->size;
    held->size = 0;
    guard->is_open = true;
    return sink_write(guard->sink, (const uint8_t *)held->bytes, size, error);
}

static bool hold(void *context, const struct iovec *pieces, size_t count, struct error *error)
{
    struct guard *const guard = context;
    struct archive_reader *const reader = guard->reader;
    for (; !guard->is_open && count > 0; pieces++, count--) {
        if (!buffer_append(&reader->held, pieces->iov_base, pieces->iov_len))
            return fail_memory(error);
        if (reader->held.size <= PIECE_MAX_SIZE)
            continue;
        if (reader->style.streams == STREAMS_ONLY)
            return refuse(reader, "a piece is over 1 MiB", error);
        if (!release(guard, error))
            return false;
    }
    return sink_gather(guard->sink, pieces, count, error);
}

/* The pieces after a stream's first go faster whole than as members. */
static bool read_more_pieces(struct archive_reader *reader, struct sink sink, uint64_t *end_bit,
                             struct error *error)
{
    struct stream_position position = {reader_bit(reader) / 8, reader->trailer,
                                       reader->member.sizes.plain, reader->member_number, *end_bit};
    source_tap_from(reader->source, position.offset, SINK_NOWHERE);
    if (!stream_read_ahead(reader->source, reader->decoder.workers, &position, sink, error))
        return false;
    bit_reader_seek(&reader->decoder.bits, 8 * position.offset);
    reader->trailer = position.trailer;
    reader->member.sizes.plain = position.plain_size;
    reader->member_number = position.pieces;
    *end_bit = position.end_bit;
    return true;
}

/* Reads one stored member and the next header. `*end_bit` is where its terminator ends. */
static bool read_part(struct archive_reader *reader, struct sink sink, uint64_t *end_bit,
                      struct error *error)
{
    const bool nameless = reader->name_size == 0;
    const bool strict = reader->style.streams == STREAMS_ONLY;
    struct guard guard = {reader, sink, !nameless || reader->style.streams == STREAMS_UNGUARDED};
    unsigned terminator = 0;
    if (!member_read_content(reader, guard.is_open ? sink : (struct sink){hold, &guard},
                             &reader->member.sizes.plain, &terminator, error))
        return false;
    *end_bit = reader_bit(reader);
    if (terminator == ONE_MORE_FILE)
        return (!strict || refuse(reader, "a piece has several members", error)) &&
               boundary_read_header(reader, error) && release(&guard, error);

    if (!boundary_read_trailer(reader, error))
        return false;
    if (reader->trailer.version == 0)
        return (!strict || refuse(reader, "there is no checksum trailer", error)) &&
               boundary_read_next_archive(reader, error) && release(&guard, error);
    const bool in_stream = nameless && reader->trailer.version == TRAILER_MORE &&
                           reader->style.grouping != GROUP_NOTHING;
    return release(&guard, error) &&
           (!in_stream || read_more_pieces(reader, sink, end_bit, error)) &&
           boundary_read_next_archive(reader, error);
}

static bool may_continue(const struct archive_reader *reader)
{
    const bool starts_piece = reader->chained && !reader->had_members;
    return !*reader->member.name && !reader->at_end &&
           (reader->style.grouping == GROUP_NAMELESS ||
            (reader->style.grouping == GROUP_STREAMS && starts_piece));
}

bool sequence_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    const uint64_t start = reader->member_start;
    for (uint64_t end_bit = 0; read_part(reader, sink, &end_bit, error);) {
        reader->member.sizes.packed_bits = end_bit - start;
        if (!may_continue(reader))
            return true;
        if (!read_name(reader, error))
            break;
        if (reader->name_size > 0)
            return true;
    }
    return false;
}
