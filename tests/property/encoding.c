#include <stdlib.h>

#include "codec/encode/encoder.h"
#include "property/properties.h"
#include "property/samples.h"

static struct encode_table table;

/* The buffers are of exactly the promised size, so that a sanitizer sees any step outside. */
static void check_kernel(const struct sample *sample, const struct buffer *message, size_t coded,
                         unsigned offset)
{
    struct plain_bits expected = {0};
    sample_encode(sample, offset, &(struct buffer){message->bytes, coded, 0}, &expected);
    uint8_t *const input = malloc(MAX(message->size, 1));
    uint8_t *const output = malloc(message->size * sample->code.longest / 8 + 1 + BIT_CURSOR_SLACK);
    REQUIRE(input && output);
    if (message->size > 0)
        memcpy(input, message->bytes, message->size);

    struct bit_cursor cursor = {output, 0, offset};
    if (offset > 0)
        cursor.pending = buffer_bytes(&expected.bytes)[0] % (1U << offset);
    REQUIRE(encode_bytes(&table, input, message->size, &cursor) == coded);
    REQUIRE(8 * (size_t)(cursor.next - output) + cursor.count == expected.count);
    REQUIRE(cursor.pending >> cursor.count == 0);
    *cursor.next = (uint8_t)cursor.pending;
    REQUIRE(
        buffer_equals(&(struct buffer){(char *)output, expected.bytes.size, 0}, &expected.bytes));
    free(input);
    free(output);
    buffer_free(&expected.bytes);
}

void encoder_matches_plain(void)
{
    for (unsigned round = 0; round < 4 * SHAPE_COUNT; round++) {
        const struct sample *const sample = sample_code(round % SHAPE_COUNT);
        encode_table_init(&table, &sample->code);
        if (round / SHAPE_COUNT % 2)
            encode_table_expect(&table, UINT32_MAX, UINT8_MAX);
        for (unsigned step = 0; step < 208; step++) {
            const size_t size = step < 200 ? step : random_below(4000);
            const unsigned offset = step < 200 ? random_below(8) : step % 8;
            DESCRIBE("round %u: %zu bytes at bit %u", round, size, offset);
            struct buffer message = {0};
            sample_message(sample, size, &message);
            check_kernel(sample, &message, size, offset);
            buffer_free(&message);
        }
    }
}

void encoder_stops_at_missing_code(void)
{
    static const enum shape shapes[] = {SHAPE_TEXT, SHAPE_SIX_BITS, SHAPE_SKEWED, SHAPE_STUBBORN};
    for (size_t round = 0; round < 2 * COUNT_OF(shapes); round++) {
        const struct sample *const sample = sample_code(shapes[round / 2]);
        encode_table_init(&table, &sample->code);
        if (round % 2)
            encode_table_expect(&table, UINT32_MAX, UINT8_MAX);
        for (size_t place = 0; place < 200; place++) {
            DESCRIBE("round %zu, at byte %zu", round, place);
            struct buffer message = {0};
            sample_message(sample, 200, &message);
            while (code_has(&sample->code, buffer_bytes(&message)[place]))
                buffer_bytes(&message)[place] = (uint8_t)random_word();
            check_kernel(sample, &message, place, random_below(8));
            buffer_free(&message);
        }
    }
}

static void check_source(const struct buffer *message, const struct plain_bits *expected,
                         unsigned offset, unsigned threads, bool piped)
{
    static struct bit_writer writer;
    struct buffer output = {0};
    bit_writer_init(&writer, buffer_sink(&output), expected->from_bit_7);
    struct plain_bits lead = *expected;
    while (offset-- > 0)
        bit_cursor_put(&writer.cursor, (uint64_t)plain_take_bit(&lead), 1);

    struct workers *const workers = workers_new(threads);
    const int fd = piped ? pipe_holding(message) : file_holding(message->bytes, message->size);
    struct source source;
    struct encoded result;
    struct error error;
    REQUIRE(workers && source_init(&source, fd, "message", workers_history(workers), &error));
    REQUIRE(encode_source(&table, &source, workers, &writer, SINK_NOWHERE, &result, &error));
    REQUIRE(!result.stuck && result.size == message->size);
    REQUIRE(bit_writer_position(&writer) == expected->count);
    bit_cursor_align(&writer.cursor);
    REQUIRE(bit_writer_flush(&writer, &error) && buffer_equals(&output, &expected->bytes));

    source_free(&source);
    if (piped)
        pipe_finish(fd);
    workers_free(workers);
    buffer_free(&output);
}

void encoder_threads_agree(void)
{
    static const enum shape shapes[] = {SHAPE_TEXT, SHAPE_EIGHT_BITS, SHAPE_SKEWED};
    for (unsigned round = 0; round < COUNT_OF(shapes); round++) {
        const struct sample *const sample = sample_code(shapes[round]);
        encode_table_init(&table, &sample->code);
        const size_t size = 8 * (size_t)CHUNK_MAX_SIZE + round - 1;
        const unsigned offset = random_below(8);
        struct buffer message = {0};
        struct plain_bits expected = {.from_bit_7 = round % 2};
        sample_message(sample, size, &message);
        sample_encode(sample, offset, &message, &expected);
        for (unsigned threads = 1; threads <= 4; threads++) {
            DESCRIBE("round %u, %u threads", round, threads);
            check_source(&message, &expected, offset, threads, (round + threads) % 2);
        }
        buffer_free(&message);
        buffer_free(&expected.bytes);
    }
}
