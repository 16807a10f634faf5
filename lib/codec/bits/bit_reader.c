#include "codec/bits/bit_reader.h"

#include "codec/kernels/mirror.h"

void bit_reader_init(struct bit_reader *reader, struct source *source)
{
    reader->source = source;
    reader->mirrored = reader->ended = false;
    reader->offset = 0;
    reader->size = reader->position = 0;
}

bool bit_reader_need(struct bit_reader *reader, size_t size, struct error *error)
{
    const size_t kept = bit_reader_available(reader);
    if (kept >= size || reader->ended)
        return true;
    memmove(reader->window, reader->window + reader->size - kept, kept);
    reader->offset += reader->position / 8;
    reader->position %= 8;

    const ssize_t got = source_read(reader->source, reader->offset + kept, reader->window + kept,
                                    size - kept, BIT_READER_WINDOW - kept, error);
    if (got < 0)
        return false;
    if (reader->mirrored)
        mirror_bytes(reader->window + kept, (size_t)got);
    reader->size = kept + (size_t)got;
    reader->ended = reader->size < size;
    memset(reader->window + reader->size, 0, BIT_READER_PADDING);
    return true;
}

void bit_reader_seek(struct bit_reader *reader, uint64_t bit)
{
    if (bit / 8 < reader->offset || bit / 8 > reader->offset + reader->size) {
        reader->offset = bit / 8;
        reader->size = 0;
        reader->ended = false;
    }
    reader->position = (size_t)(bit - 8 * reader->offset);
}

void bit_reader_mirror(struct bit_reader *reader, bool mirrored)
{
    if (mirrored != reader->mirrored)
        mirror_bytes(reader->window, reader->size);
    reader->mirrored = mirrored;
}
