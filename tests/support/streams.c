#include "support/streams.h"

#include "archive/read/reader.h"

bool stream_unpack(const struct buffer *stream, size_t size, struct workers *workers,
                   struct buffer *output)
{
    struct error error;
    struct source source = source_of_memory(stream->bytes, size, "stream");
    const struct reading_style style = {
        .grouping = GROUP_NAMELESS, .streams = STREAMS_ONLY, .pieces = buffer_sink(output)};
    output->size = 0;
    error.text[0] = '\0';
    struct archive_reader *const reader =
        archive_open(&source, style, workers, notify_nobody, &error);
    bool ok = reader;
    for (const struct member *member = NULL;
         ok && (ok = archive_next(reader, &member, &error)) && member;)
        ok = archive_read(reader, style.pieces, &error);
    archive_close(reader);
    REQUIRE(ok || error.text[0]);
    return ok;
}
