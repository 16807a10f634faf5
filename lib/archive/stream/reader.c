/*
 * Pieces are found without decoding: a trailer's magic is looked for, and the lengths must lead
 * from it back to where the reading stands. That is a guess until the decoder ends exactly at each
 * trailer.
 */
#include "archive/stream/stream.h"

#include "archive/format/header.h"
#include "codec/decode/block_decoder.h"
#include "codec/kernels/crc32c.h"

enum {
    BATCH_MAX_PIECES = 4,
    /* What is read past a batch's last trailer is read again for the next, so steps are small. */
    FIRST_READ_SIZE = 128 * 1024,
    NEXT_READ_SIZE = 32 * 1024,
};

/* The pieces in one chunk. */
struct batch {
    uint32_t crc; /* before the first */
    size_t count, sound_count;
    size_t trailers[BATCH_MAX_PIECES]; /* their offsets */
    size_t end_bit;                    /* of the last sound piece */
    size_t size;                       /* of the output */
    struct block_decoder decoder;
    uint8_t output[PIECE_MAX_SIZE];
};

_Static_assert(sizeof(struct batch) <= CHUNK_SCRATCH_SIZE, "it is its chunk's scratch");
_Static_assert((int)LANE_INPUT_MARGIN <= (int)CHUNK_SLACK, "a lane may read past a piece");

struct stream_reader {
    struct source *source;
    struct sink sink;
    struct stream_position *position;
    struct trailer fetched; /* the latest that was found */
    size_t latest_size;     /* of a batch */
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

static bool fetch_batch(void *context, struct chunk *chunk, struct error *error)
{
    struct stream_reader *const reader = context;
    struct batch *const batch = chunk->scratch;
    batch->crc = reader->fetched.checksum.crc;
    batch->count = chunk->size = 0;
    /* The search goes backwards, so it is short if this ends just past a trailer. */
    const size_t first_read_size =
        MAX(FIRST_READ_SIZE, reader->latest_size + reader->latest_size / 16);
    for (size_t size = 0; reader->fetched.version == TRAILER_MORE && size < CHUNK_ROOM;) {
        const size_t most = MIN(size > 0 ? NEXT_READ_SIZE : first_read_size, CHUNK_ROOM - size);
        const ssize_t got =
            source_read(reader->source, chunk->offset + size, chunk->bytes + size, 1, most, error);
        if (got <= 0)
            return got == 0;
        const size_t searched = size - MIN(size, TRAILER_SIZE - 1);
        size += (size_t)got;
        const size_t at = searched + trailer_find_last(chunk->bytes + searched, size - searched);
        if (at == size)
            continue;
        if (trace_back(batch, chunk->bytes, at)) {
            const size_t last = batch->trailers[batch->count - 1];
            reader->fetched = trailer_read(chunk->bytes + last);
            chunk->size = reader->latest_size = last + TRAILER_SIZE;
            memset(chunk->bytes + chunk->size, 0, LANE_INPUT_MARGIN);
        }
        break;
    }
    return true;
}

static bool collect(void *context, const struct iovec *pieces, size_t count, struct error *error)
{
    (void)error;
    struct batch *const batch = context;
    for (size_t i = 0; i < count; batch->size += pieces[i++].iov_len) {
        if (pieces[i].iov_len > sizeof batch->output - batch->size)
            return false;
        memcpy(batch->output + batch->size, pieces[i].iov_base, pieces[i].iov_len);
    }
    return true;
}

static bool decode_piece(struct batch *batch, const uint8_t *bytes, size_t start, size_t end)
{
    struct code code;
    const struct header_verdict header =
        header_read(&code, &dialects[DIALECT_LSB], bytes, end, 8 * start);
    size_t position = header.end;
    if (header.fault != HEADER_SOUND)
        return false;
    const struct decode_table *const table = &batch->decoder.table;
    block_decoder_use(&batch->decoder, &code, 8 * end - position);
    if (decode_symbol(table, bytes, &position) != FILENAME_END ||
        !block_decode(&batch->decoder, bytes, &position, 8 * end, (struct sink){collect, batch},
                      NULL) ||
        position >= 8 * end || decode_symbol(table, bytes, &position) != ARCHIVE_END ||
        (position + 7) / 8 != end)
        return false;
    batch->end_bit = position;
    return true;
}

static void decode_batch(void *context, const struct chunk *chunk)
{
    (void)context;
    struct batch *const batch = chunk->scratch;
    batch->size = batch->sound_count = 0;
    for (size_t start = 0; chunk->size > 0 && batch->sound_count < batch->count;
         batch->sound_count++) {
        const size_t end = batch->trailers[batch->sound_count];
        const size_t size_before = batch->size;
        batch->crc = crc32c(batch->crc, chunk->bytes + start, end - start);
        if (batch->crc != trailer_read(chunk->bytes + end).checksum.crc ||
            !decode_piece(batch, chunk->bytes, start, end)) {
            batch->size = size_before;
            break;
        }
        start = end + TRAILER_SIZE;
    }
}

static enum chunk_verdict send_batch(void *context, const struct chunk *chunk, struct error *error)
{
    const struct stream_reader *const reader = context;
    const struct batch *const batch = chunk->scratch;
    struct stream_position *const position = reader->position;
    if (batch->sound_count == 0)
        return CHUNK_STOP;
    const size_t last = batch->trailers[batch->sound_count - 1];
    position->offset = chunk->offset + last + TRAILER_SIZE;
    position->trailer = trailer_read(chunk->bytes + last);
    position->plain_size += batch->size;
    position->pieces += batch->sound_count;
    position->end_bit = 8 * chunk->offset + batch->end_bit;
    if (!sink_write(reader->sink, batch->output, batch->size, error))
        return CHUNK_FAILED;
    return batch->sound_count == batch->count ? CHUNK_NEXT : CHUNK_STOP;
}

bool stream_read_ahead(struct source *source, struct workers *workers,
                       struct stream_position *position, struct sink sink, struct error *error)
{
    struct stream_reader reader = {source, sink, position, position->trailer, 0};
    const struct chunk_job job = {
        .source = source,
        .offset = position->offset,
        .solo_size = WORKERS_SOLO_SIZE,
        .fetch = fetch_batch,
        .work = decode_batch,
        .finish = send_batch,
        .context = &reader,
    };
    return workers_run(workers, &job, error);
}
