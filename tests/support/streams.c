#include "support/streams.h"

#include "stream/reader.h"

bool stream_unpack(const struct buffer *stream, size_t size, struct workers *workers,
                   struct buffer *output)
{
    struct error error;
    struct source source = source_of_memory(stream->bytes, size, "stream");
    output->size = 0;
    error.text[0] = '\0';
    const bool ok = stream_read(
        &source, workers, &(struct excerpt){.range = WHOLE_RANGE, .sink = buffer_sink(output)},
        &(uint64_t){0}, &error);
    REQUIRE(ok || error.text[0]);
    return ok;
}
