#include "format/numeric.h"

#include "codec/kernels/planes.h"
#include "property/properties.h"
#include "property/samples.h"
#include "stream/numeric_writer.h"
#include "stream/writer.h"
#include "support/streams.h"

/* Plane `number` of the data, byte by byte as huff-archive(5) has it. */
static void plain_plane(const struct buffer *data, const struct numeric_header *header,
                        unsigned number, struct buffer *plane)
{
    const uint8_t *const bytes = buffer_bytes(data);
    plane->size = 0;
    for (size_t at = number; at < data->size; at += header->width) {
        const uint8_t before = bytes[(at + data->size - 1) % data->size];
        buffer_add(
            plane,
            &(uint8_t){header->is_shifted ? (uint8_t)(bytes[at] << 1 | before >> 7) : bytes[at]},
            1);
    }
    for (unsigned round = 0; round < header->planes[number].differences; round++)
        for (size_t at = plane->size; at > 1; at--)
            buffer_bytes(plane)[at - 1] -= buffer_bytes(plane)[at - 2];
}

static void pack(const struct buffer *data, struct stream_style style, struct workers *workers,
                 struct buffer *stream)
{
    struct source source = source_of_memory(data->size > 0 ? data->bytes : "", data->size, "data");
    stream->size = 0;
    REQUIRE(stream_write(&source, style, workers, buffer_sink(stream), &(struct stream_summary){0},
                         &(struct error){0}));
}

static void seal(struct buffer *stream)
{
    const size_t length = stream->size - TRAILER_SIZE;
    trailer_write(
        buffer_bytes(stream) + length,
        (struct trailer){TRAILER_LAST, {length, plain_crc32c(0, buffer_bytes(stream), length)}});
}

/* A stream of one piece with random choices, made without the product's writer of planes. */
static void forge_piece(const struct buffer *data, unsigned width, struct workers *workers,
                        struct buffer *stream)
{
    struct numeric_header header = {width, random_below(2), (uint32_t)data->size, {{0}}};
    struct buffer plane = {0}, coded = {0};
    stream->size = 0;
    random_bytes(stream, numeric_header_size(width));
    for (unsigned i = 0; i < width; i++) {
        header.planes[i].differences = random_below(3);
        plain_plane(data, &header, i, &plane);
        const bool is_coded = plane.size <= CUT_UNIT_SIZE && random_below(2);
        if (is_coded)
            pack(&plane, (struct stream_style){0}, workers, &coded);
        header.planes[i].method = is_coded          ? PLANE_CODED
                                  : plane.size == 1 ? PLANE_CONSTANT
                                                    : PLANE_STORED;
        header.planes[i].length = (uint32_t)(is_coded ? coded.size - TRAILER_SIZE : plane.size);
        if (header.planes[i].length > 0)
            buffer_add(stream, is_coded ? coded.bytes : plane.bytes, header.planes[i].length);
    }
    numeric_header_write(buffer_bytes(stream), &header);
    buffer_add(stream, (uint8_t[TRAILER_SIZE]){0}, TRAILER_SIZE);
    seal(stream);
    buffer_free(&plane), buffer_free(&coded);
}

/* Elements whose bytes are, by position: noise, constant, slowly rising, or one of a few. */
static void make_array(struct buffer *data, size_t size, unsigned width)
{
    const uint64_t kinds = random_word();
    data->size = 0;
    random_bytes(data, size);
    for (size_t at = 0; at < size; at++) {
        uint8_t *const byte = buffer_bytes(data) + at;
        const uint8_t choices[] = {*byte, 0x7f, (uint8_t)(at / width * 3 + *byte % 2),
                                   *byte & 0x83};
        *byte = choices[kinds >> 2 * (at % width) & 3];
    }
}

void numeric_pieces_come_back(void)
{
    struct workers *const workers = workers_new(2);
    struct buffer data = {0}, stream = {0}, output = {0};
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width++) {
        const size_t edges[] = {1, width, (size_t)16 * width, 256, 5000};
        for (size_t step = 0; step <= 3 * COUNT_OF(edges); step++) {
            const size_t edge = step < 3 * COUNT_OF(edges) ? edges[step / 3]
                                : width % 5 == 1 || width == 4
                                    ? (size_t)NUMERIC_PIECE_SIZE << width % 4
                                    : 700;
            const size_t size = MIN(edge - 1 + (step + width) % 3, NUMERIC_MAX_SIZE);
            DESCRIBE("width %u, %zu bytes", width, size);
            make_array(&data, size, width);
            forge_piece(&data, width, workers, &stream);
            REQUIRE(stream_unpack(&stream, stream.size, workers, &output) &&
                    buffer_equals(&output, &data));
            pack(&data, (struct stream_style){true, random_below(2) ? width : 0, 0}, workers,
                 &stream);
            REQUIRE(numeric_has_magic(buffer_bytes(&stream), stream.size));
            REQUIRE(stream_unpack(&stream, stream.size, workers, &output) &&
                    buffer_equals(&output, &data));
        }
    }
    buffer_free(&data), buffer_free(&stream), buffer_free(&output);
    workers_free(workers);
}

void numeric_damage_is_caught(void)
{
    struct workers *const workers = workers_new(1);
    struct buffer data = {0}, stream = {0}, output = {0};
    make_array(&data, 50, 3);
    forge_piece(&data, 3, workers, &stream);
    for (size_t bit = 0; bit < 8 * stream.size; bit++) {
        DESCRIBE("bit %zu", bit);
        uint8_t *const byte = buffer_bytes(&stream) + bit / 8;
        REQUIRE(bit % 8 != 0 || !stream_unpack(&stream, bit / 8, workers, &output));
        *byte ^= (uint8_t)(1 << bit % 8);
        REQUIRE(!stream_unpack(&stream, stream.size, workers, &output) && output.size == 0);
        if (bit / 8 < stream.size - TRAILER_SIZE) {
            seal(&stream);
            REQUIRE(stream_unpack(&stream, stream.size, workers, &output) ? output.size == data.size
                                                                          : output.size == 0);
        }
        *byte ^= (uint8_t)(1 << bit % 8);
        seal(&stream);
    }
    buffer_free(&data), buffer_free(&stream), buffer_free(&output);
    workers_free(workers);
}
