#include "codec/decode/decoder.h"
#include "property/properties.h"
#include "property/samples.h"

/* What the plain decoder makes of a stream, from one bit on. */
struct reading {
    const struct sample *sample;
    struct plain_bits stream;
    unsigned offset;
    struct buffer bytes;
    int stop;
};

static void read_plainly(struct reading *reading)
{
    reading->bytes.size = 0;
    reading->stream.position = reading->offset;
    while ((reading->stop = plain_decode(&reading->sample->plain, &reading->stream)) >= 0 &&
           reading->stop < BYTE_VALUES)
        buffer_add(&reading->bytes, &(uint8_t){(uint8_t)reading->stop}, 1);
}

static void check(const struct reading *reading, unsigned threads, bool piped)
{
    static struct decoder decoder;
    const struct buffer *const input = &reading->stream.bytes;
    const int fd = piped ? pipe_holding(input) : file_holding(input->bytes, input->size);
    struct workers *const workers = workers_new(threads);
    struct source source;
    struct error error;
    REQUIRE(workers && source_init(&source, fd, "stream", workers_history(workers), &error));
    decoder_init(&decoder, &source, workers, false);
    bit_reader_mirror(&decoder.bits, reading->stream.from_bit_7);
    bit_reader_seek(&decoder.bits, reading->offset);
    decoder_use(&decoder, &reading->sample->code, 0);

    struct buffer output = {0};
    uint64_t size = 0;
    unsigned stop = 0;
    REQUIRE(decoder_run(&decoder, buffer_sink(&output), &size, &stop, &error));
    REQUIRE(buffer_equals(&output, &reading->bytes) && size == output.size);
    if (reading->stop >= 0)
        REQUIRE((int)stop == reading->stop &&
                bit_reader_tell(&decoder.bits) == reading->stream.position);
    else
        REQUIRE(stop == END_OF_INPUT || (stop == NO_CODEWORD && !reading->sample->plain.complete));

    source_free(&source);
    if (piped)
        pipe_finish(fd);
    workers_free(workers);
    buffer_free(&output);
}

/* A message of about that many bits, ARCHIVE_END, and noise such as the next member would be. */
static struct reading make_reading(const struct sample *sample, size_t bits, unsigned offset,
                                   size_t noise)
{
    struct reading reading = {sample, {.from_bit_7 = random_below(2)}, offset, {0}, 0};
    struct buffer message = {0};
    for (size_t counted = 0, total = 0; total < bits; counted++) {
        sample_message(sample, counted + MAX((bits - total) / CODE_MAX_LENGTH, 1), &message);
        total += sample->code.lengths[buffer_bytes(&message)[counted]];
    }
    sample_encode(sample, offset, &message, &reading.stream);
    plain_encode(&sample->plain, ARCHIVE_END, &reading.stream);
    random_bytes(&reading.stream.bytes, noise);
    reading.bytes = message;
    reading.stop = ARCHIVE_END;
    reading.stream.position = reading.stream.count;
    return reading;
}

static void free_reading(struct reading *reading)
{
    buffer_free(&reading->stream.bytes);
    buffer_free(&reading->bytes);
}

void decoder_matches_plain(void)
{
    for (unsigned round = 0; round < 2 * SHAPE_COUNT; round++) {
        const struct sample *const sample = sample_code(round % SHAPE_COUNT);
        for (unsigned step = 0; step < 96; step++) {
            /* Ends fall near the kernel's margin, near the edges of segments, and anywhere. */
            const size_t edge = (size_t)SPECULATION_UNIT_BITS / LANES * (1 + random_below(40));
            const size_t bits = step < 24   ? (size_t)step * 30
                                : step < 88 ? edge - 30 + random_below(60)
                                            : random_below(200000);
            DESCRIBE("round %u, step %u: %zu bits", round, step, bits);
            struct reading reading =
                make_reading(sample, bits, step % 8, (size_t)step % 3 * step % 5 * 500);
            check(&reading, 1, step % 11 == 0);
            free_reading(&reading);
        }
    }
}

void decoder_reads_noise(void)
{
    for (unsigned round = 0; round < 30 * SHAPE_COUNT; round++) {
        DESCRIBE("round %u", round);
        struct reading reading = {.sample = sample_code(round % SHAPE_COUNT), .offset = round % 8};
        random_bytes(&reading.stream.bytes, 1 + random_below(round % 2 ? 200 : 20000));
        read_plainly(&reading);
        check(&reading, 1, false);
        free_reading(&reading);
    }
}

void decoder_crosses_windows(void)
{
    for (unsigned shape = 0; shape < SHAPE_COUNT; shape++) {
        const struct sample *const sample = sample_code(shape);
        const size_t edge = 8 * (size_t)(BIT_READER_WINDOW - shape % 2 * LANE_INPUT_MARGIN);
        DESCRIBE("shape %u", shape);
        struct reading reading = make_reading(sample, edge - 40 + random_below(80), shape % 8, 999);
        check(&reading, 1, false);
        check(&reading, 1, true);
        reading.stream.bytes.size = reading.stream.count / 8 - random_below(100);
        read_plainly(&reading);
        check(&reading, 1, false);
        free_reading(&reading);
    }
}

void decoder_threads_agree(void)
{
    for (unsigned shape = 0; shape < SHAPE_COUNT; shape++) {
        const size_t size =
            (size_t)WORKERS_SOLO_SIZE + (size_t)3 * CHUNK_MAX_SIZE + random_below(CHUNK_MAX_SIZE);
        struct reading reading = make_reading(sample_code(shape), 8 * size, shape % 8,
                                              shape % 2 * (size_t)CHUNK_MAX_SIZE);
        for (unsigned threads = 2; threads <= 3; threads++) {
            DESCRIBE("shape %u, %u threads", shape, threads);
            check(&reading, threads, (shape / 2 + threads) % 2);
        }
        free_reading(&reading);
    }
}

/* Runs of the shortest codeword, or of long ones, make vector lanes share, stall and fill up. */
void decoder_takes_uneven_input(void)
{
    for (unsigned round = 0; round < 12; round++) {
        DESCRIBE("round %u", round);
        const struct sample *const sample = sample_code(round % 2 ? SHAPE_TEXT : SHAPE_BINARY);
        struct vector_table table;
        vector_table_init(&table, &sample->code);
        REQUIRE(table.window_count > 0);
        struct reading reading = {.sample = sample, .offset = round % 8};
        struct buffer message = {0};
        while (message.size < 700000) {
            sample_message(sample, message.size + random_below(60000), &message);
            const unsigned rank = round % 3 > 0 ? 0 : random_below(sample->code.size);
            const uint32_t symbol = sample->code.symbols[rank];
            for (size_t run = random_below(90000); symbol < BYTE_VALUES && run > 0; run--)
                buffer_add(&message, &(uint8_t){(uint8_t)symbol}, 1);
        }
        sample_encode(sample, reading.offset, &message, &reading.stream);
        read_plainly(&reading);
        check(&reading, 1, false);
        free_reading(&reading);
        buffer_free(&message);
    }
}
