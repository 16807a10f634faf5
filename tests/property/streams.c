
#include "support/streams.h"
#include "format/header.h"
#include "format/member.h"
#include "huffman/lengths.h"
#include "plain/coder.h"
#include "property/properties.h"
#include "property/samples.h"
#include "stream/cuts.h"
#include "stream/writer.h"

/* Appends a piece, and a trailer of that version. */
static void add_piece(struct buffer *stream, struct checksum *checksum,
                      const struct buffer *content, unsigned version, struct workers *workers)
{
    struct error error;
    struct buffer piece = {0};
    struct source source = source_of_memory(content->bytes, content->size, "piece");
    REQUIRE(stream_write(&source, (struct stream_style){0}, workers, buffer_sink(&piece),
                         &(struct stream_summary){0}, &error));
    const size_t size = piece.size - TRAILER_SIZE;
    checksum->length = 0;
    REQUIRE(sink_write(checksum_sink(checksum), buffer_bytes(&piece), size, &error));
    trailer_write(buffer_bytes(&piece) + size, (struct trailer){version, *checksum});
    buffer_add(stream, piece.bytes, piece.size);
    buffer_free(&piece);
}

void stream_damage_is_caught(void)
{
    enum { PIECES = 7, PIECE_SIZE = 9 };
    struct workers *const workers = workers_new(1);
    struct buffer stream = {0}, data = {0}, output = {0};
    struct checksum checksum = {0};
    random_bytes(&data, (size_t)PIECES * PIECE_SIZE);
    for (size_t i = 0; i < PIECES; i++)
        add_piece(&stream, &checksum, &(struct buffer){data.bytes + i * PIECE_SIZE, PIECE_SIZE, 0},
                  i + 1 < PIECES ? TRAILER_MORE : TRAILER_LAST, workers);
    REQUIRE(stream_unpack(&stream, stream.size, workers, &output) && buffer_equals(&output, &data));
    for (size_t bit = 0; bit < 8 * stream.size; bit++) {
        DESCRIBE("bit %zu", bit);
        REQUIRE(bit % 8 != 0 || !stream_unpack(&stream, bit / 8, workers, &output));
        buffer_bytes(&stream)[bit / 8] ^= (uint8_t)(1 << bit % 8);
        REQUIRE(!stream_unpack(&stream, stream.size, workers, &output));
        REQUIRE(output.size % PIECE_SIZE == 0 && buffer_starts_with(&data, &output));
        buffer_bytes(&stream)[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    buffer_free(&stream), buffer_free(&data), buffer_free(&output);
    workers_free(workers);
}

/* Data that a sample could misjudge: records with a rare field, long runs, and steep counts. */
static uint8_t awkward_byte(unsigned kind, size_t at, const uint8_t *noise)
{
    switch (kind) {
    case 0:
        return at % 512 < 64 ? 0 : noise[at] % 16;
    case 1:
        return at % 4096 < 8 ? noise[at] : 'a' + noise[at] % 4;
    case 2:
        return noise[at / 700];
    case 3:
        return noise[at] % 2 ? 0 : 255;
    default:
        return at % 2000 == 0 ? noise[at] : (uint8_t)trailing_zeros(noise[at] | 256U);
    }
}

/* The size of pieces of that many bytes, each under its best code. */
static uint64_t size_with_best_codes(const struct buffer *data, size_t piece_size)
{
    uint64_t bits = 0;
    for (size_t at = 0; at < data->size; at += piece_size) {
        uint64_t counts[SYMBOL_COUNT] = {0};
        struct code code;
        histogram_add(counts, buffer_bytes(data) + at, piece_size);
        member_count_frame(counts, "");
        huffman_code(counts, &code);
        bits += header_bits(&code) + 8 * TRAILER_SIZE;
        for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
            bits += counts[symbol] * code.lengths[symbol];
    }
    return bits / 8;
}

void samples_cost_little(void)
{
    struct workers *const workers = workers_new(1);
    struct buffer noise = {0}, data = {0}, stream = {0}, output = {0};
    random_bytes(&noise, (size_t)2 * CUT_BLOCK_SIZE);
    for (unsigned kind = 0; kind < 5; kind++) {
        DESCRIBE("kind %u", kind);
        data.size = stream.size = 0;
        for (size_t at = 0; at < noise.size; at++)
            buffer_add(&data, &(uint8_t){awkward_byte(kind, at, buffer_bytes(&noise))}, 1);
        struct source source = source_of_memory(data.bytes, data.size, "data");
        struct error error;
        REQUIRE(stream_write(&source, (struct stream_style){0}, workers, buffer_sink(&stream),
                             &(struct stream_summary){0}, &error));
        REQUIRE(50 * stream.size <= 51 * size_with_best_codes(&data, CUT_BLOCK_SIZE));
        REQUIRE(stream_unpack(&stream, stream.size, workers, &output) &&
                buffer_equals(&output, &data));
    }
    buffer_free(&noise), buffer_free(&data), buffer_free(&stream), buffer_free(&output);
    workers_free(workers);
}

void streams_come_back_with_threads(void)
{
    struct buffer data = {0}, output = {0}, first = {0};
    for (unsigned part = 0; part < 3 * SHAPE_COUNT; part++)
        sample_message(sample_code(part % SHAPE_COUNT), data.size + random_below(250000), &data);
    for (unsigned threads = 1; threads <= 3; threads += 2) {
        DESCRIBE("%u threads", threads);
        struct workers *const workers = workers_new(threads);
        struct source source = source_of_memory(data.bytes, data.size, "data");
        struct buffer second = {0};
        struct buffer *const stream = threads == 1 ? &first : &second;
        struct error error;
        REQUIRE(stream_write(&source, (struct stream_style){0}, workers, buffer_sink(stream),
                             &(struct stream_summary){0}, &error));
        REQUIRE(buffer_equals(stream, &first));
        REQUIRE(stream_unpack(stream, stream->size, workers, &output) &&
                buffer_equals(&output, &data));
        buffer_free(&second);
        workers_free(workers);
    }
    buffer_free(&data), buffer_free(&output), buffer_free(&first);
}
