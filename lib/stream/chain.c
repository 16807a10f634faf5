/*
 * Pieces are found without decoding. A numeric piece gives its own length. For ordinary ones a
 * trailer's magic is looked for, and the lengths must lead from it back to where the reading
 * stands. That is a guess until the decoder ends exactly at each trailer.
 */
#include "stream/chain.h"

#include "codec/kernels/crc32c.h"
#include "format/nameless.h"
#include "numeric/read/piece.h"

enum {
    BATCH_MAX_PIECES = 4,
    /* What is read past a batch's last trailer is read again for the next, so steps are small. */
    FIRST_READ_SIZE = 128 * 1024,
    NEXT_READ_SIZE = 32 * 1024,
    NUMERIC_READ_SIZE = 256,
    NUMERIC_USUAL_SIZE = CHUNK_MAX_SIZE, /* no writer of ours has made a piece of more plain data */
};

/* The pieces in one chunk. */
struct batch {
    uint32_t crc; /* before the first */
    size_t count, sound_count;
    size_t trailers[BATCH_MAX_PIECES]; /* their offsets */
    size_t bits[BATCH_MAX_PIECES];     /* of each sound piece */
    size_t sizes[BATCH_MAX_PIECES];    /* of its plain data */
    size_t size;                       /* of the output */
    bool is_numeric;                   /* it is then a single piece, with this header */
    struct numeric_header header;
    union {
        struct block_decoder decoder;
        _Alignas(64) uint8_t arena[NUMERIC_DECODING_ROOM(NUMERIC_USUAL_SIZE)];
    };
    _Alignas(64) uint8_t output[PIECE_MAX_SIZE + PIECE_OVERSHOOT];
};

_Static_assert(sizeof(struct batch) <= CHUNK_SCRATCH_SIZE, "it is its chunk's scratch");
_Static_assert((int)LANE_INPUT_MARGIN <= (int)CHUNK_SLACK, "a lane may read past a piece");

struct chain_reader {
    struct source *source;
    struct chain_goal goal;
    struct chain_position *position;
    struct trailer fetched; /* the latest that was found */
    size_t first_read_size; /* for the next batch, going by the latest */
};

/*
 * Goes back from a trailer by the lengths, and keeps the earliest pieces. False unless that ends at
 * 0.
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

/* Leaves the chunk empty if the piece is damaged or does not fit. `size` bytes have been read. */
static bool fetch_numeric(struct chain_reader *reader, struct chunk *chunk, size_t size,
                          struct error *error)
{
    struct batch *const batch = chunk->scratch;
    struct numeric_fault fault;
    while (numeric_header_read(&batch->header, chunk->bytes, size, &fault) &&
           batch->header.length + TRAILER_SIZE <= CHUNK_ROOM &&
           batch->header.size <= NUMERIC_USUAL_SIZE) {
        const size_t length = batch->header.length;
        if (size >= length + TRAILER_SIZE) {
            batch->trailers[0] = length;
            batch->count = trailer_closes(chunk->bytes + length, length);
            break;
        }
        const size_t missing = length + TRAILER_SIZE - size;
        const ssize_t got = source_read(reader->source, chunk->offset + size, chunk->bytes + size,
                                        missing, missing, error);
        if (got < (ssize_t)missing)
            return got >= 0;
        size += missing;
    }
    return true;
}

/*
 * Waits for no byte beyond the first trailer, so that a slow writer's piece is passed on at once.
 */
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

static bool fetch_batch(void *context, struct chunk *chunk, struct error *error)
{
    struct chain_reader *const reader = context;
    struct batch *const batch = chunk->scratch;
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
    memset(chunk->bytes + chunk->size, 0, LANE_INPUT_MARGIN);
    /* The search for a trailer goes backwards, so it is short if a read ends just past one. */
    reader->first_read_size = batch->is_numeric
                                  ? NUMERIC_READ_SIZE
                                  : MAX(FIRST_READ_SIZE, chunk->size + chunk->size / 16);
    return true;
}

static bool decode_piece(struct batch *batch, const uint8_t *piece, size_t length)
{
    struct nameless decoded = {NAMELESS_SOUND, batch->header.size, 8 * length};
    if (!batch->is_numeric)
        decoded = nameless_decode(&batch->decoder, piece, length, batch->output + batch->size,
                                  PIECE_MAX_SIZE - batch->size);
    else if (!numeric_decode(batch->output, &batch->header, piece, ARENA_OF(batch->arena),
                             &(struct numeric_fault){0}))
        return false;
    if (!nameless_fills(decoded, length))
        return false;
    batch->bits[batch->sound_count] = decoded.end_bit;
    batch->sizes[batch->sound_count] = decoded.size;
    batch->size += decoded.size;
    return true;
}

static void decode_batch(void *context, const struct chunk *chunk)
{
    (void)context;
    struct batch *const batch = chunk->scratch;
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
    const bool goes_on =
        batch->sound_count == batch->count && position->plain_size < reader->goal.plain_size;
    return goes_on ? CHUNK_NEXT : CHUNK_STOP;
}

static bool is_done(const struct chain_position *position, struct chain_goal goal)
{
    return position->trailer.version == TRAILER_LAST || position->plain_size >= goal.plain_size;
}

enum link_verdict chain_read(struct source *source, struct workers *workers,
                             struct chain_position *position, struct chain_goal goal,
                             struct error *error)
{
    while (!is_done(position, goal)) {
        struct chain_reader reader = {source, goal, position, position->trailer, NEXT_READ_SIZE};
        const struct chunk_job job = {
            .source = source,
            .offset = position->offset,
            .solo_size = WORKERS_SOLO_SIZE,
            .fetch = fetch_batch,
            .work = decode_batch,
            .finish = send_batch,
            .context = &reader,
        };
        if (!workers_run(workers, &job, error))
            return LINK_FAILED;
        if (is_done(position, goal))
            break;
        const enum link_verdict verdict =
            link_read(source, position, goal.goes_back, goal.sink, error);
        if (verdict != LINK_PIECE)
            return verdict;
    }
    return LINK_PIECE;
}
