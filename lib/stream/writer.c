#include "stream/writer.h"

#include "base/clock.h"
#include "codec/kernels/crc32c.h"
#include "stream/block.h"

_Static_assert(sizeof(struct packed_block) <= CHUNK_SCRATCH_SIZE, "it is its chunk's scratch");
_Static_assert((int)CUT_BLOCK_SIZE < (int)CHUNK_ROOM, "a chunk is a block and one byte");

struct stream_writer {
    struct source *source;
    struct stream_style style;
    struct sink sink;
    uint32_t crc; /* of all the pieces that have been sent */
    struct stream_summary *summary;
};

/* Reads a whole block, or as much of one as has come by the timeout after its first byte. */
static bool fetch_in_time(void *context, struct chunk *chunk, struct error *error)
{
    const struct stream_writer *const writer = context;
    uint64_t deadline = 0;
    chunk->size = 0;
    for (bool is_ready = true; is_ready && chunk->size < CUT_BLOCK_SIZE;) {
        const ssize_t got =
            source_read(writer->source, chunk->offset + chunk->size, chunk->bytes + chunk->size, 1,
                        CUT_BLOCK_SIZE - chunk->size, error);
        if (got <= 0)
            return got == 0;
        if (chunk->size == 0)
            deadline = clock_milliseconds() + (uint64_t)writer->style.flush_timeout;
        chunk->size += (size_t)got;
        if (chunk->size < CUT_BLOCK_SIZE &&
            !source_wait(writer->source, chunk->offset + chunk->size, deadline, &is_ready, error))
            return false;
    }
    return true;
}

/* A file never keeps its reader waiting, so it is packed as if there were no timeout. */
static bool has_timeout(const struct stream_writer *writer)
{
    return writer->style.flush_timeout > 0 && !writer->source->seekable;
}

static void pack_block(void *context, const struct chunk *chunk)
{
    const struct stream_writer *const writer = context;
    struct packed_block *const block = chunk->scratch;
    const size_t size = MIN(chunk->size, CUT_BLOCK_SIZE);
    if (writer->style.is_numeric)
        block_pack_numeric(block, chunk->bytes, size, chunk->offset, writer->style.width);
    else
        block_pack(block, chunk->bytes, size);
}

/* Each CRC continues from the one before, so trailers are added here, where blocks are in order. */
static enum chunk_verdict send_block(void *context, const struct chunk *chunk, struct error *error)
{
    struct stream_writer *const writer = context;
    struct packed_block *const block = chunk->scratch;
    /*
     * The last trailer must say that it is the last. Usually one byte beyond the block shows
     * whether more follows. With a timeout we cannot wait for that byte, so an empty piece ends the
     * stream.
     */
    const bool ends_stream = has_timeout(writer) ? chunk->size == 0 : chunk->size <= CUT_BLOCK_SIZE;
    const uint8_t *start = block->bytes;
    for (size_t i = 0; i < block->count; start = block->ends[i++] + TRAILER_SIZE) {
        const bool is_last = ends_stream && i + 1 == block->count;
        const size_t length = (size_t)(block->ends[i] - start);
        writer->crc = crc32c(writer->crc, start, length);
        trailer_write(block->ends[i], (struct trailer){is_last ? TRAILER_LAST : TRAILER_MORE,
                                                       {length, writer->crc}});
    }
    const size_t size = (size_t)(start - block->bytes);
    writer->summary->plain += MIN(chunk->size, CUT_BLOCK_SIZE);
    writer->summary->packed += size;
    findings_add(&writer->summary->findings, &block->findings);
    return sink_write(writer->sink, block->bytes, size, error) ? CHUNK_NEXT : CHUNK_FAILED;
}

bool stream_write(struct source *source, struct stream_style style, struct workers *workers,
                  struct sink sink, struct stream_summary *summary, struct error *error)
{
    *summary = (struct stream_summary){0};
    struct stream_writer writer = {
        .source = source, .style = style, .sink = sink, .summary = summary};
    const struct chunk_job job = {
        .source = source,
        .stride = CUT_BLOCK_SIZE,
        .overlap = 1, /* tells whether the block is the last */
        .only_reads = style.is_numeric,
        .solo_size = WORKERS_SOLO_SIZE,
        .fetch = has_timeout(&writer) ? fetch_in_time : NULL,
        .work = pack_block,
        .finish = send_block,
        .context = &writer,
    };
    return workers_run(workers, &job, error);
}
