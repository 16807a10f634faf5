#include "plain/numeric.h"

#include <fenv.h>

#include "base/cpu.h"
#include "codec/bits/word.h"
#include "numeric/kernels/decimals.h"
#include "numeric/write/piece.h"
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

/* The plain decoder must read the stream. Each piece must be of the oldest version that it can. */
static void require_plainly(const struct buffer *stream, const struct buffer *data, bool is_forged)
{
    struct buffer plain = {0};
    for (size_t at = 0; at < stream->size;) {
        uint8_t *const piece = buffer_bytes(stream) + at;
        const size_t length = (size_t)number_load(piece + 7, 4);
        if (piece[6] == 3 && !is_forged) {
            piece[6] = 2;
            REQUIRE(!plain_numeric_piece(piece, length, &plain));
            piece[6] = 3;
        }
        REQUIRE(plain_numeric_piece(piece, length, &plain));
        REQUIRE(is_forged || length <= number_load(piece + 11, 4) + NUMERIC_MAX_GROWTH);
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
    const size_t edge = step < SIZE_STEPS - 1 ? edges[step / 3] : width % 8 == 0 ? large : 12000;
    return edge - 1 + (step + width) % 3;
}

/* All the small widths, some of the others, and the limits of each version. */
static unsigned next_width(unsigned width)
{
    static const unsigned wider[] = {24, 31, 32, 33, 34, 56, 100, 248, 254, 255};
    for (size_t i = 0; width >= 16 && i < COUNT_OF(wider); i++)
        if (wider[i] > width)
            return wider[i];
    return width + 1;
}

void forged_pieces_unpack(void)
{
    struct workers *const workers = workers_new(2);
    struct buffer data = {0}, stream = {0};
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width = next_width(width)) {
        for (size_t step = 0; step < SIZE_STEPS; step++) {
            const size_t size = size_at(step, width, width == 8 ? 300000 : 40000);
            make_array(&data, size, width);
            for (unsigned version = width <= OLD_MAX_WIDTH ? 1 : 3; version <= 3; version++) {
                DESCRIBE("version %u, width %u, %zu bytes", version, width, size);
                forge_piece(&stream, &data, width, version);
                if (version > 1)
                    require_plainly(&stream, &data, true);
                require_unpacks(&stream, &data, workers);
            }
        }
    }
    buffer_free(&data), buffer_free(&stream);
    workers_free(workers);
}

void arrays_come_back(void)
{
    struct workers *const workers = workers_new(2);
    struct buffer data = {0}, stream = {0};
    for (unsigned width = 1; width <= NUMERIC_MAX_WIDTH; width = next_width(width)) {
        for (size_t step = 0; step < SIZE_STEPS; step++) {
            const size_t size = size_at(step, width, CHUNK_MAX_SIZE);
            const unsigned wrong = 1 + random_below(NUMERIC_MAX_WIDTH);
            const unsigned given = (unsigned[]){0, 0, width, wrong}[random_below(4)];
            DESCRIBE("width %u, given as %u, %zu bytes", width, given, size);
            make_array(&data, size, width);
            pack(&data, given, workers, &stream);
            require_plainly(&stream, &data, false);
            require_unpacks(&stream, &data, workers);
        }
    }
    buffer_free(&data), buffer_free(&stream);
    workers_free(workers);
}

/* A walk in steps of a decimal place, with every ninth float one bit off. */
static void make_decimals(struct buffer *data, size_t count, unsigned size)
{
    const unsigned power = 1 + random_below(4);
    uint64_t floats[1000];
    for (size_t i = 0; i < COUNT_OF(floats); i++)
        floats[i] = plain_decimal(UINT64_C(37) * i - 9000, power, size);
    data->size = 0;
    for (size_t i = 0, walk = 0; i < count; i++, walk += random_below(9))
        add_number(data, floats[walk % COUNT_OF(floats)] + (random_below(9) == 0), size);
}

/* What cpu_allow needs, to bring back the kernels that are allowed now. */
static const char *allowed_level(void)
{
    if (!cpu_has(CPU_VECTORS))
        return "portable";
    return cpu_has(CPU_AVX2) && !cpu_has(CPU_AVX512) ? "avx2" : NULL;
}

/* Plain C under the usual rounding is held against the allowed kernels under each mode. */
void arrays_pack_alike(void)
{
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    static const unsigned widths[] = {1, 2, 4, 8, 16, 3, 12, 34, 56};
    const char *const level = allowed_level();
    struct workers *const workers = workers_new(1);
    struct buffer data = {0}, expected = {0}, stream = {0};
    for (unsigned round = 0; round < 50; round++) {
        const bool has_decimals = round < 2 * COUNT_OF(modes);
        DESCRIBE("round %u", round);
        if (has_decimals)
            make_decimals(&data, 40000, round < COUNT_OF(modes) ? 4 : 8);
        else
            make_array(&data, random_below(round % 19 ? 30000 : 300000),
                       widths[round % COUNT_OF(widths)]);
        REQUIRE(cpu_allow("portable", &(struct error){0}));
        pack(&data, 0, workers, &expected);
        REQUIRE(!has_decimals || buffer_bytes(&expected)[NUMERIC_HEADER_SIZE] == COLUMN_DECIMALS);
        REQUIRE(cpu_allow(level, &(struct error){0}));
        REQUIRE(fesetround(modes[round % COUNT_OF(modes)]) == 0);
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
    if (version > 1) {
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
    for (unsigned round = 0; round < 9; round++) {
        const unsigned version = round == 0 ? 1 : round <= 4 ? 2 : 3;
        const unsigned width = round == 0 ? 3 : (version - 1) << round % 4;
        make_array(&data, 50, width);
        forge_piece(&stream, &data, width, version);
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

/* A column of plain planes. Each is that many forks deep, with coded bitmaps that all go left. */
static void add_deep_column(struct buffer *stream, unsigned element_size, unsigned forks)
{
    add_number(stream, COLUMN_PLAIN, 1);
    for (unsigned plane = 0; plane < element_size; plane++) {
        for (unsigned i = 0; i < forks; i++)
            add_number(stream, STRING_FORK, 3);
        add_number(stream, 0, 2);
    }
}

/*
 * A piece that needs the most memory. Each column is multiples if its elements are bytes, and
 * otherwise a dictionary. The second half of each is deep, and is read while the first is held.
 */
static void forge_deep(struct buffer *stream, size_t size, struct layout layout, unsigned forks)
{
    const size_t entries = MIN(size / layout.element_size / layout.columns, 65536);
    stream->size = 0;
    buffer_add(stream, "\377\377HUFN\3....", 11);
    add_number(stream, size, 4);
    add_number(stream, 0, 8);
    buffer_add(stream, (uint8_t[]){(uint8_t)layout.element_size, 0, (uint8_t)layout.columns, 0}, 4);
    for (unsigned i = 0; i < layout.columns; i++) {
        if (i > 0)
            add_number(stream, COLUMN_RELATIVE | i << 8, 2);
        if (layout.element_size == 1)
            add_number(stream, COLUMN_MULTIPLES | 7 << 8, 2);
        else
            add_number(stream, COLUMN_DICTIONARY | (entries - 1) << 8, 3);
        add_deep_column(stream, layout.element_size, 0);
        add_deep_column(stream, layout.element_size, forks);
    }
    number_store(buffer_bytes(stream) + 7, stream->size, 4);
    random_bytes(stream, TRAILER_SIZE);
    seal(stream);
}

void deep_pieces_stay_in_bounds(void)
{
    static const struct layout layouts[] = {{1, false, 1, 0},
                                            {2, false, 1, 0},
                                            {1, false, 2, 0},
                                            {1, false, 255, 0},
                                            {2, false, 127, 0}};
    struct workers *const workers = workers_new(1);
    struct buffer stream = {0}, output = {0};
    for (size_t size = CHUNK_MAX_SIZE; size <= NUMERIC_MAX_SIZE; size *= 4) {
        for (size_t i = 0; i < COUNT_OF(layouts); i++) {
            DESCRIBE("%zu bytes in layout %zu", size, i);
            forge_deep(&stream, size, layouts[i], STRING_MAX_DEPTH - 1);
            REQUIRE(stream_unpack(&stream, stream.size, workers, &output) && output.size == size);
            forge_deep(&stream, size, layouts[i], STRING_MAX_DEPTH);
            REQUIRE(!stream_unpack(&stream, stream.size, workers, &output));
        }
    }
    buffer_free(&stream), buffer_free(&output);
    workers_free(workers);
}
