/*
 * To share pieces among threads, their ends must be found without decoding. A numeric piece states
 * its own length. For ordinary pieces a trailer's magic is searched for. That trailer's length
 * leads back to the trailer before it, and so on, and must lead exactly to where reading stands.
 * This is still a guess until the decoder ends exactly at each trailer.
 *
 * A few pieces make a batch, which one thread fetches and decodes. At the first piece that is not
 * plainly sound the threads stop, link_read takes that one link with care, and they start again.
 */
#include "stream/chain.h"

#include "codec/kernels/crc32c.h"
#include "format/nameless.h"
#include "numeric/read/piece.h"

enum {
    BATCH_MAX_PIECES = 4,
    /* What is read past a batch's last trailer is read again for the next, so steps are small. */
    SMALL_READ_SIZE = 1024,
    NEXT_READ_SIZE = 32 * 1024,
    USUAL_READ_SIZE = 128 * 1024,
    NUMERIC_USUAL_SIZE = CHUNK_MAX_SIZE, /* no writer of ours has made a piece of more plain data */
};

struct batch {
    /* What fetching finds. */
    uint32_t crc; /* of the chain before the first piece */
    size_t count;
    size_t trailers[BATCH_MAX_PIECES]; /* their offsets in the chunk */
    bool is_numeric;                   /* the batch is then a single piece, with this header */
    struct numeric_header header;

    /* What decoding finds. It stops at the first piece that is not sound. */
    size_t sound_count;
    size_t bits[BATCH_MAX_PIECES];  /* of each piece */
    size_t sizes[BATCH_MAX_PIECES]; /* of each piece's plain data */
    uint8_t *output;                /* in the goal's buffer, or in the union below */
    size_t size;                    /* of the output */

    union {
        struct {
            struct block_decoder decoder;
            _Alignas(64) uint8_t output[PIECE_MAX_SIZE];
        } ordinary;
        struct {
            _Alignas(64) uint8_t output[NUMERIC_USUAL_SIZE + ARENA_SLACK];
            _Alignas(64) uint8_t arena[NUMERIC_DECODING_ROOM(NUMERIC_USUAL_SIZE)];
        } numeric;
    };
};

_Static_assert(sizeof(struct batch) <= CHUNK_SCRATCH_SIZE, "it is its chunk's scratch");
_Static_assert((int)LANE_INPUT_MARGIN <= (int)CHUNK_SLACK, "a lane may read past a piece");

struct chain_reader {
    struct source *source;
    struct chain_goal goal;
    struct chain_position *position; /* after the batches that have been sent */
    uint64_t plain_at_start;         /* the position's plain size when the workers were started */
    struct trailer fetched;          /* the last trailer of the batches that have been fetched */
    size_t first_read_size;          /* for the next batch */
};

/*
 * Follows the lengths back from the trailer at `at`, and returns whether they lead to the start of
 * the chunk. The batch gets the earliest pieces, but none beyond the end of the chain.
 */
static bool trace_back(struct batch *batch, const uint8_t *bytes, size_t at)
{
    for (batch->count = 0; trailer_has_magic(bytes + at);) {
        const struct trailer trailer = trailer_read(bytes + at);
        if (!trailer_is_known(trailer) || trailer.checksum.length > at)
            break;
        memmove(batch->trailers + 1, batch->trailers, sizeof batch->trailers - sizeof at);
        batch->trailers[0] = at;
        batch->count =
            trailer.version == TRAILER_LAST ? 1 : MIN(batch->count + 1, BATCH_MAX_PIECES);
        at -= (size_t)trailer.checksum.length;
        if (at < TRAILER_SIZE)
            return at == 0;
        at -= TRAILER_SIZE;
    }
    return false;
}

/* Input in memory is decoded where it lies, if a decoder may read a little past the link. */
static bool can_borrow(const struct source *source, const struct chunk *chunk, size_t link_size)
{
    return source->memory && link_size + LANE_INPUT_MARGIN <= source_size(source) - chunk->offset;
}

/*
 * Reads the rest of a numeric link, of which the chunk has `size` bytes. The batch stays empty if
 * the link is damaged, cut short or too large for a thread.
 */
static bool fetch_numeric(struct chain_reader *reader, struct chunk *chunk, size_t size,
                          struct error *error)
{
    struct batch *const batch = chunk->scratch;
    struct numeric_fault fault;
    const bool has_header = size >= SMALL_READ_SIZE;
    /* While the header is not all there, its length is how much to read before the next try. */
    while (numeric_header_read(&batch->header, chunk->bytes, size, &fault)) {
        const size_t length = batch->header.length, link_size = length + TRAILER_SIZE;
        if (link_size > CHUNK_ROOM || batch->header.size > NUMERIC_USUAL_SIZE)
            break;
        if (size >= link_size) {
            batch->trailers[0] = length;
            batch->count = trailer_closes(chunk->bytes + length, length);
            break;
        }
        if (has_header && can_borrow(reader->source, chunk, link_size)) {
            chunk->bytes = (uint8_t *)reader->source->memory + chunk->offset;
        } else {
            const size_t missing = link_size - size;
            const ssize_t got = source_read(reader->source, chunk->offset + size,
                                            chunk->bytes + size, missing, missing, error);
            if (got < (ssize_t)missing)
                return got >= 0;
        }
        size = link_size;
    }
    return true;
}

/* Waits for no byte beyond the first trailer, so that a slow writer's piece is sent on at once. */
static bool find_pieces(struct chain_reader *reader, struct chunk *chunk, struct error *error)
{
    struct batch *const batch = chunk->scratch;
    for (size_t size = 0; size < CHUNK_ROOM;) {
        const size_t most =
            MIN(size > 0 ? NEXT_READ_SIZE : reader->first_read_size, CHUNK_ROOM - size);
        const ssize_t got =
            source_read(reader->source, chunk->offset + size, chunk->bytes + size, 1, most, error);
        if (got <= 0)
            return got == 0;
        const size_t searched = size - MIN(size, TRAILER_SIZE - 1);
        size += (size_t)got;
        batch->is_numeric = numeric_has_magic(chunk->bytes, size);
        if (batch->is_numeric)
            return fetch_numeric(reader, chunk, size, error);
        const size_t at = searched + trailer_find_last(chunk->bytes + searched, size - searched);
        if (at < size) {
            if (!trace_back(batch, chunk->bytes, at))
                batch->count = 0;
            break;
        }
    }
    return true;
}

/*
 * The next batch is expected to be like this one. The search for a trailer goes backwards, so it is
 * shortest if the first read ends just past one. A numeric piece needs only its header at first.
 */
static size_t next_read_size(const struct batch *batch, size_t size)
{
    if (batch->is_numeric)
        return SMALL_READ_SIZE;
    if (size < NEXT_READ_SIZE)
        return SMALL_READ_SIZE + size * BATCH_MAX_PIECES / batch->count;
    return MAX(USUAL_READ_SIZE, size + size / 16);
}

static bool fetch_batch(void *context, struct chunk *chunk, struct error *error)
{
    struct chain_reader *const reader = context;
    struct batch *const batch = chunk->scratch;
    uint8_t *const own_bytes = chunk->bytes;
    batch->crc = reader->fetched.checksum.crc;
    batch->count = chunk->size = 0;
    batch->is_numeric = false;
    if (reader->fetched.version != TRAILER_LAST && !find_pieces(reader, chunk, error))
        return false;
    if (batch->count == 0)
        return true;
    const size_t last = batch->trailers[batch->count - 1];
    reader->fetched = trailer_read(chunk->bytes + last);
    chunk->size = last + TRAILER_SIZE;
    if (chunk->bytes == own_bytes)
        memset(chunk->bytes + chunk->size, 0, LANE_INPUT_MARGIN);
    reader->first_read_size = next_read_size(batch, chunk->size);
    return true;
}

/* Decoding straight into the buffer saves a copy, if all that may be written fits there. */
static uint8_t *choose_output(const struct chain_reader *reader, const struct chunk *chunk)
{
    struct batch *const batch = chunk->scratch;
    const struct fixed_buffer *const to = reader->goal.buffer;
    const size_t most = batch->is_numeric ? batch->header.size + ARENA_SLACK : PIECE_MAX_SIZE;
    if (to && chunk->in_turn && reader->position->plain_size >= reader->goal.stored_from &&
        most <= to->room - to->used)
        return to->bytes + to->used;
    return batch->is_numeric ? batch->numeric.output : batch->ordinary.output;
}

/* The decoder scribbles past its output. In a fixed buffer, those bytes must be put back. */
static bool decode_numeric(struct batch *batch, const uint8_t *piece)
{
    uint8_t beyond[ARENA_SLACK];
    struct numeric_fault fault;
    uint8_t *const end = batch->output + batch->header.size;
    memcpy(beyond, end, sizeof beyond);
    const bool is_sound = numeric_decode(batch->output, &batch->header, piece,
                                         ARENA_OF(batch->numeric.arena), &fault);
    memcpy(end, beyond, sizeof beyond);
    return is_sound;
}

static bool decode_piece(struct batch *batch, const uint8_t *piece, size_t length)
{
    size_t bits = 8 * length, size = 0;
    if (batch->is_numeric) {
        if (!decode_numeric(batch, piece))
            return false;
        size = batch->header.size;
    } else {
        const struct nameless decoded =
            nameless_decode(&batch->ordinary.decoder, piece, length, batch->output + batch->size,
                            PIECE_MAX_SIZE - batch->size);
        if (!nameless_fills(decoded, length))
            return false;
        bits = decoded.end_bit;
        size = decoded.size;
    }
    batch->bits[batch->sound_count] = bits;
    batch->sizes[batch->sound_count] = size;
    batch->size += size;
    return true;
}

static void decode_batch(void *context, const struct chunk *chunk)
{
    struct batch *const batch = chunk->scratch;
    batch->output = choose_output(context, chunk);
    batch->size = batch->sound_count = 0;
    for (size_t start = 0; batch->sound_count < batch->count; batch->sound_count++) {
        const size_t end = batch->trailers[batch->sound_count];
        batch->crc = crc32c(batch->crc, chunk->bytes + start, end - start);
        if (batch->crc != trailer_read(chunk->bytes + end).checksum.crc ||
            !decode_piece(batch, chunk->bytes + start, end - start))
            break;
        start = end + TRAILER_SIZE;
    }
}

static bool is_done(const struct chain_position *position, const struct chain_goal *goal)
{
    return position->trailer.version == TRAILER_LAST || position->plain_size >= goal->plain_size;
}

static enum chunk_verdict send_batch(void *context, const struct chunk *chunk, struct error *error)
{
    struct chain_reader *const reader = context;
    const struct batch *const batch = chunk->scratch;
    struct chain_position *const position = reader->position;
    if (batch->is_numeric && batch->sound_count > 0 && !chain_place(position, &batch->header))
        return CHUNK_STOP;
    for (size_t i = 0; i < batch->sound_count; i++)
        chain_pass(position, chunk->bytes + batch->trailers[i], batch->bits[i], batch->sizes[i]);
    if (!sink_write(reader->goal.sink, batch->output, batch->size, error))
        return CHUNK_FAILED;
    const bool goes_on = batch->sound_count == batch->count && !is_done(position, &reader->goal);
    return goes_on ? CHUNK_NEXT : CHUNK_STOP;
}

/* Work is measured in plain bytes, since a few packed bytes can stand for a whole block. */
static uint64_t plain_progress(void *context)
{
    const struct chain_reader *const reader = context;
    return reader->position->plain_size - reader->plain_at_start;
}

enum link_verdict chain_read(struct source *source, struct workers *workers,
                             struct chain_position *position, struct chain_goal goal,
                             struct error *error)
{
    while (!is_done(position, &goal)) {
        struct chain_reader reader = {
            .source = source,
            .goal = goal,
            .position = position,
            .plain_at_start = position->plain_size,
            .fetched = position->trailer,
            .first_read_size = SMALL_READ_SIZE,
        };
        const struct chunk_job job = {
            .source = source,
            .offset = position->offset,
            .solo_size = WORKERS_SOLO_SIZE,
            .progress = plain_progress,
            .fetch = fetch_batch,
            .work = decode_batch,
            .finish = send_batch,
            .context = &reader,
        };
        if (!workers_run(workers, &job, error))
            return LINK_FAILED;
        if (is_done(position, &goal))
            break;
        const enum link_verdict verdict =
            link_read(source, workers, position, goal.goes_back, goal.sink, error);
        if (verdict != LINK_PIECE)
            return verdict;
    }
    return LINK_PIECE;
}
