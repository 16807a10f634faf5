#include "plain/numeric.h"

#include <fenv.h>

#include "base/cpu.h"
#include "codec/bits/word.h"
#include "numeric/kernels/decimals.h"
#include "property/forgery.h"
#include "property/properties.h"
#include "property/samples.h"
#include "stream/writer.h"
#include "support/streams.h"

static void pack(const struct buffer *data, unsigned width, struct workers *workers,
                 struct buffer *stream)
{
    struct source source = source_of_memory(data->size > 0 ? data->bytes : "", data->size, "data");
    stream->size = 0;
    REQUIRE(stream_write(&source, (struct stream_style){true, width, 0}, workers,
                         buffer_sink(stream), &(struct stream_summary){0}, &(struct error){0}));
}

/* Each piece must have that width, unless it is 0. */
static void require_plainly(const struct buffer *stream, const struct buffer *data, unsigned width)
{
    struct buffer plain = {0};
    for (size_t at = 0; at < stream->size;) {
        const uint8_t *const piece = buffer_bytes(stream) + at;
        const size_t length = (size_t)number_load(piece + 7, 4);
        REQUIRE(plain_numeric_piece(piece, length, &plain));
        REQUIRE(width == 0 || piece[23] * piece[25] == (int)width);
        at += length + TRAILER_SIZE;
    }
    REQUIRE(buffer_equals(&plain, data));
    buffer_free(&plain);
}

static void require_unpacks(const struct buffer *stream, const struct buffer *data,
                            struct workers *workers)
{
    struct buffer output = {0};
    REQUIRE(stream_unpack(stream, stream->size, workers, &output) && buffer_equals(&output, data));
    buffer_free(&output);
}

enum { SIZE_STEPS = 16 };

/* Sizes around each edge, and a large one for some widths. */
static size_t size_at(size_t step, unsigned width, size_t large)
{
    const size_t edges[] = {1, width, (size_t)32 * width, 256, 5000};
    const size_t edge = step < SIZE_STEPS - 1 ? edges[step / 3] : width % 4 == 0 ? large : 20000;
    return edge - 1 + (step + width) % 3;
}

void forged_pieces_unpack(void)
{
    struct workers *const workers = workers_new(2);
    struct buffer data = {0}, stream = {0};
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width++) {
        for (size_t step = 0; step < SIZE_STEPS; step++) {
            const size_t size = size_at(step, width, width == 8 ? 300000 : 40000);
            DESCRIBE("width %u, %zu bytes", width, size);
            make_array(&data, size, width);
            forge_version1(&stream, &data, width);
            require_unpacks(&stream, &data, workers);
            forge_version2(&stream, &data, width);
            require_plainly(&stream, &data, width);
            require_unpacks(&stream, &data, workers);
        }
    }
    buffer_free(&data), buffer_free(&stream);
    workers_free(workers);
}

void arrays_come_back(void)
{
    struct workers *const workers = workers_new(2);
    struct buffer data = {0}, stream = {0};
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width++) {
        for (size_t step = 0; step < SIZE_STEPS; step++) {
            const size_t size = size_at(step, width, CHUNK_MAX_SIZE);
            const unsigned given = random_below(2) ? width : 0;
            DESCRIBE("width %u, given as %u, %zu bytes", width, given, size);
            make_array(&data, size, width);
            pack(&data, given, workers, &stream);
            require_plainly(&stream, &data, given);
            require_unpacks(&stream, &data, workers);
        }
    }
    buffer_free(&data), buffer_free(&stream);
    workers_free(workers);
}

void arrays_pack_alike(void)
{
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    struct workers *const workers = workers_new(1);
    struct buffer data = {0}, expected = {0}, stream = {0};
    for (unsigned round = 0; round < 120; round++) {
        DESCRIBE("round %u", round);
        make_array(&data, random_below(round % 20 ? 30000 : 300000), 1U << round % 5);
        REQUIRE(cpu_allow("portable", &(struct error){0}));
        pack(&data, 0, workers, &expected);
        REQUIRE(cpu_allow(NULL, &(struct error){0}) && fesetround(modes[round % 4]) == 0);
        pack(&data, 0, workers, &stream);
        require_unpacks(&stream, &data, workers);
        REQUIRE(fesetround(FE_TONEAREST) == 0 && buffer_equals(&stream, &expected));
    }
    buffer_free(&data), buffer_free(&expected), buffer_free(&stream);
    workers_free(workers);
}

void decimals_match_plain(void)
{
    enum { COUNT = 1003 };
    for (unsigned size = 4; size <= 8; size += 4) {
        for (unsigned power = 0; power <= decimals_max_power(size); power++) {
            uint8_t integers[COUNT * 8], floats[COUNT * 8], back[COUNT * 8];
            for (size_t i = 0; i < COUNT; i++) {
                const uint64_t magnitude =
                    i < 64 ? UINT64_C(1) << i : random_word() >> random_below(64);
                number_store(integers + i * size, magnitude ^ -(uint64_t)random_below(2), size);
            }
            decimals_to_floats(floats, integers, COUNT, size, power);
            decimals_from_floats(back, floats, COUNT, size, power);
            for (size_t at = 0; at < (size_t)COUNT * size; at += size) {
                const uint64_t integer = number_load(integers + at, size);
                const uint64_t exact = UINT64_C(1) << (float_fraction_bits(size) - 2);
                DESCRIBE("%llx of %u bytes over 10^%u", (unsigned long long)integer, size, power);
                REQUIRE(number_load(floats + at, size) == plain_decimal(integer, power, size));
                REQUIRE(plain_wrap(integer + exact, size) >= 2 * exact ||
                        number_load(back + at, size) == integer);
            }
        }
    }
}

/* With the checksum made to match, the product and the plain decoder must agree. */
static void require_same_verdict(struct buffer *stream, unsigned version, struct workers *workers)
{
    struct buffer output = {0}, plain = {0};
    seal(stream);
    const bool is_sound = stream_unpack(stream, stream->size, workers, &output);
    REQUIRE(is_sound || output.size == 0);
    if (version == 2) {
        REQUIRE(is_sound ==
                plain_numeric_piece(buffer_bytes(stream), stream->size - TRAILER_SIZE, &plain));
        REQUIRE(buffer_equals(&output, &plain));
    }
    buffer_free(&output), buffer_free(&plain);
}

void numeric_damage_is_caught(void)
{
    struct workers *const workers = workers_new(1);
    struct buffer data = {0}, stream = {0}, output = {0};
    for (unsigned round = 0; round < 7; round++) {
        const unsigned version = round == 0 ? 1 : 2, width = round == 0 ? 3 : 1U << round % 4;
        make_array(&data, 50, width);
        (version == 1 ? forge_version1 : forge_version2)(&stream, &data, width);
        for (size_t bit = 0; bit < 8 * stream.size; bit++) {
            DESCRIBE("round %u, bit %zu", round, bit);
            uint8_t *const byte = buffer_bytes(&stream) + bit / 8;
            REQUIRE(bit % 8 != 0 || !stream_unpack(&stream, bit / 8, workers, &output));
            *byte ^= (uint8_t)(1 << bit % 8);
            REQUIRE(!stream_unpack(&stream, stream.size, workers, &output) && output.size == 0);
            if (bit / 8 < stream.size - TRAILER_SIZE)
                require_same_verdict(&stream, version, workers);
            *byte ^= (uint8_t)(1 << bit % 8);
            seal(&stream);
        }
    }
    buffer_free(&data), buffer_free(&stream), buffer_free(&output);
    workers_free(workers);
}

/* A piece whose every plane is that many forks deep, each with a coded bitmap that goes left. */
static void forge_deep(struct buffer *stream, size_t size, unsigned element_size, unsigned forks)
{
    const bool has_dictionary = element_size > 1;
    const size_t entries = MIN(size / element_size, 65536);
    stream->size = 0;
    buffer_add(stream, "\377\377HUFN\2....", 11);
    add_number(stream, size, 4);
    add_number(stream, 0, 8);
    buffer_add(stream, (uint8_t[]){(uint8_t)element_size, 0, 1, 0}, 4);
    if (has_dictionary) {
        add_number(stream, 4 | (entries - 1) << 8, 4);
        for (unsigned i = 0; i < element_size; i++)
            add_number(stream, 0, 2);
    }
    add_number(stream, 0, 1);
    for (unsigned plane = 0; plane < (has_dictionary ? 2U : 1U); plane++) {
        for (unsigned i = 0; i < forks; i++)
            add_number(stream, 5, 3);
        add_number(stream, 0, 2);
    }
    number_store(buffer_bytes(stream) + 7, stream->size, 4);
    random_bytes(stream, TRAILER_SIZE);
    seal(stream);
}

void deep_pieces_stay_in_bounds(void)
{
    struct workers *const workers = workers_new(1);
    struct buffer stream = {0}, output = {0};
    for (size_t size = CHUNK_MAX_SIZE; size <= NUMERIC_MAX_SIZE; size *= 4) {
        for (unsigned element_size = 1; element_size <= 2; element_size++) {
            DESCRIBE("%zu bytes in elements of %u", size, element_size);
            forge_deep(&stream, size, element_size, STRING_MAX_DEPTH - 1);
            REQUIRE(stream_unpack(&stream, stream.size, workers, &output) && output.size == size);
            forge_deep(&stream, size, element_size, STRING_MAX_DEPTH);
            REQUIRE(!stream_unpack(&stream, stream.size, workers, &output));
        }
    }
    buffer_free(&stream), buffer_free(&output);
    workers_free(workers);
}
