/*
 * Numeric streams. The first byte says whether checksums are made to match, and whether the rest is
 * also packed as data, which must then come back.
 */
#include "fuzz/harness.h"
#include "stream/writer.h"
#include "support/streams.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    struct workers *const workers = fuzz_job()->workers;
    struct buffer input = {0}, stream = {0}, output = {0};
    buffer_add(&input, data + 1, size - 1);
    if (data[0] & 1)
        reseal(&input);
    stream_unpack(&input, input.size, workers, &output);
    if (data[0] & 2) {
        struct source source = source_of_memory(input.bytes, input.size, "data");
        const struct stream_style style = {.is_numeric = true, .width = data[0] / 4 % 33U};
        REQUIRE(stream_write(&source, style, workers, buffer_sink(&stream),
                             &(struct stream_summary){0}, &(struct error){0}));
        REQUIRE(stream_unpack(&stream, stream.size, workers, &output) &&
                buffer_equals(&output, &input));
    }
    buffer_free(&input), buffer_free(&stream), buffer_free(&output);
    return 0;
}
