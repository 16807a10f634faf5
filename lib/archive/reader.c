#include "archive/reader.h"

#include <stdlib.h>

#include "archive/boundaries.h"
#include "archive/sequence.h"

struct archive_reader *archive_open(struct source *source, struct reading_style style,
                                    struct workers *workers, notify_fn *notify, struct error *error)
{
    struct archive_reader *const reader =
        aligned_alloc(_Alignof(struct archive_reader), sizeof *reader);
    if (!reader) {
        (void)fail_memory(error);
        return NULL;
    }
    /* The decoder's buffers are large, and stay untouched until a member needs them. */
    memset(reader, 0, offsetof(struct archive_reader, decoder));
    reader->source = source;
    reader->style = style;
    reader->notify = notify;
    reader->member.code = &reader->decoder.table.code;
    decoder_init(&reader->decoder, source, workers, style.one_lane);
    if (boundary_read_start(reader, error))
        return reader;
    archive_close(reader);
    return NULL;
}

void archive_close(struct archive_reader *reader)
{
    if (reader)
        free(reader->held.bytes);
    free(reader);
}

bool archive_next(struct archive_reader *reader, const struct member **member, struct error *error)
{
    *member = reader->at_end ? NULL : &reader->member;
    return reader->at_end || sequence_next(reader, error);
}

bool archive_read(struct archive_reader *reader, struct sink sink, struct error *error)
{
    return sequence_read(reader, sink, error);
}

bool archive_skip(struct archive_reader *reader, struct error *error)
{
    return archive_read(reader, SINK_NOWHERE, error);
}

/* Only decoding tells where a trailer really is, so this reads everything, with its own reader. */
bool archive_verify(struct archive_reader *reader, struct error *error)
{
    if (reader->verified || !reader->source->seekable)
        return true;
    struct source source = *reader->source;
    bool has_trailer = false;
    if (!trailer_search(&source, &has_trailer, error))
        return false;
    reader->verified = true;
    if (!has_trailer)
        return true;

    struct archive_reader *const second =
        archive_open(&source, reader->style, reader->decoder.workers, notify_nobody, error);
    bool ok = second;
    for (const struct member *member = NULL;
         ok && (ok = archive_next(second, &member, error)) && member;)
        ok = archive_skip(second, error);
    archive_close(second);
    return ok;
}

struct archive_summary archive_summary(const struct archive_reader *reader)
{
    return (struct archive_summary){reader->dialect, reader->archives, reader->checksums,
                                    reader_bit(reader) / 8};
}
