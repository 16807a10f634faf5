/*
 * The kernels for strings, planes and records, against their definitions, and strings as a whole.
 * Each buffer is allocated with just the room that is promised, so that ASan sees any step past it.
 */
#include <stdlib.h>

#include "huffman/lengths.h"
#include "numeric/element.h"
#include "numeric/kernels/forks.h"
#include "numeric/kernels/planes.h"
#include "numeric/kernels/records.h"
#include "numeric/kernels/sums.h"
#include "numeric/kernels/tables.h"
#include "numeric/read/string.h"
#include "numeric/write/string.h"
#include "property/properties.h"
#include "property/samples.h"

static uint8_t *noise(size_t size)
{
    uint8_t *const bytes = calloc(MAX(size, 1), 1);
    REQUIRE(bytes);
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++, word >>= 8) {
        word = i % 8 == 0 ? random_word() : word;
        bytes[i] = (uint8_t)word;
    }
    return bytes;
}

static uint8_t *copy_of(const uint8_t *bytes, size_t size, size_t slack)
{
    return memcpy(noise(size + slack), bytes, size);
}

static unsigned field_at(const uint8_t *fields, size_t index, unsigned bits)
{
    unsigned field = 0;
    for (size_t i = 0, bit = index * bits; i < bits; i++, bit++)
        field |= (fields[bit / 8] >> bit % 8 & 1U) << i;
    return field;
}

static void check_fork(size_t count, bool left_repeats)
{
    const uint8_t bound = (uint8_t)(1 + random_below(255));
    uint8_t *const mixed = noise(count);
    for (size_t i = 0; i < count && left_repeats; i++)
        mixed[i] = MAX(mixed[i], (uint8_t)(bound - 1));
    uint8_t *const left = copy_of(mixed, count, ARENA_SLACK);
    uint8_t *const right = noise(count + ARENA_SLACK), *const back = noise(count + ARENA_SLACK);
    uint8_t *const bitmap = noise(packed_size(count, 1) + ARENA_SLACK);
    const size_t rights = fork_split(bitmap, left, count, bound, right, !left_repeats);
    size_t taken = 0;
    for (size_t i = 0; i < 8 * packed_size(count, 1); i++) {
        const bool goes_right = i < count && mixed[i] >= bound;
        REQUIRE(field_at(bitmap, i, 1) == goes_right);
        if (goes_right)
            REQUIRE(right[taken++] == mixed[i]);
        else if (i < count && !left_repeats)
            REQUIRE(left[i - taken] == mixed[i]);
    }
    bitmap[count / 8] |= (uint8_t)(0xff << count % 8); /* a reader must ignore the spare bits */
    REQUIRE(rights == taken && bitmap_ones(bitmap, count) == taken);
    if (left_repeats)
        left[0] = (uint8_t)(bound - 1);
    fork_merge(back, count, bitmap, left, right, left_repeats);
    REQUIRE(memcmp(back, mixed, count) == 0);
    free(mixed);
    free(left);
    free(right);
    free(back);
    free(bitmap);
}

static void check_table(size_t count, unsigned bits)
{
    const unsigned size = 1U << bits;
    const uint8_t first = (uint8_t)random_below(BYTE_VALUES + 1 - size);
    uint8_t *const ranks = noise(count + ARENA_SLACK), *const values = noise(size + ARENA_SLACK);
    uint8_t *const fields = noise(packed_size(count, bits) + ARENA_SLACK);
    uint8_t *const back = noise(count + ARENA_SLACK);
    for (size_t i = 0; i < count; i++)
        ranks[i] = (uint8_t)(first + ranks[i] % size);
    table_pack(fields, ranks, count, bits, first);
    for (size_t bit = count * bits; bit % 8 != 0; bit++)
        REQUIRE(field_at(fields, bit, 1) == 0);
    table_unpack(back, count, fields, bits, values);
    for (size_t i = 0; i < count; i++)
        REQUIRE(field_at(fields, i, bits) + first == ranks[i] &&
                back[i] == values[ranks[i] - first]);
    free(ranks);
    free(values);
    free(fields);
    free(back);
}

static void check_translation(size_t count)
{
    uint8_t *const from = noise(count), *const to = noise(count), *const table = noise(BYTE_VALUES);
    for (size_t i = 0; i < count && count % 2 == 0; i++)
        from[i] %= 128; /* for which AVX2 has a shorter way */
    table_translate(to, from, count, table);
    for (size_t i = 0; i < count; i++)
        REQUIRE(to[i] == table[from[i]]);
    free(from);
    free(to);
    free(table);
}

static void check_planes(size_t count, unsigned size, enum mapping mapping)
{
    uint8_t *const elements = noise(count * size), *const back = noise(count * size);
    uint8_t *planes[ELEMENT_MAX_SIZE];
    REQUIRE(size >= 1 && size <= ELEMENT_MAX_SIZE);
    for (unsigned i = 0; i < size; i++)
        planes[i] = noise(count);
    planes_split(planes, elements, count, size, mapping);
    for (size_t at = 0; at < count; at++) {
        const uint64_t element = number_load(elements + at * size, size);
        const uint64_t mapped[] = {[MAP_NOTHING] = element,
                                   [MAP_ROTATE] = element_rotate(element, size),
                                   [MAP_ZIGZAG] = element_zigzag(element, size)};
        for (unsigned i = 0; i < size; i++)
            REQUIRE(planes[i][at] == (uint8_t)(mapped[mapping] >> 8 * i));
    }
    planes_join(back, (const uint8_t *const *)planes, count, size, mapping);
    REQUIRE(memcmp(back, elements, count * size) == 0);
    if (size == 1) {
        planes_join(planes[0], (const uint8_t *const *)planes, count, size, mapping);
        REQUIRE(memcmp(planes[0], elements, count) == 0);
    }
    for (unsigned i = 0; i < size; i++)
        free(planes[i]);
    free(elements);
    free(back);
}

static void check_records(size_t count, unsigned column_count, unsigned size)
{
    const size_t width = (size_t)column_count * size;
    uint8_t *const records = noise(count * width), *const back = noise(count * width);
    uint8_t *columns[255] = {0};
    for (size_t i = 0; i < column_count; i++)
        columns[i] = noise(count * size);
    columns_split(columns, records, count, column_count, size);
    for (size_t i = 0; i < column_count; i++)
        for (size_t at = 0; at < count; at++)
            REQUIRE(memcmp(columns[i] + at * size, records + at * width + i * size, size) == 0);
    columns_join(back, (const uint8_t *const *)columns, count, column_count, size);
    REQUIRE(memcmp(back, records, count * width) == 0);
    for (size_t i = 0; i < column_count; i++)
        free(columns[i]);
    free(records);
    free(back);
}

static void check_sums(size_t count, unsigned size, size_t lag)
{
    uint8_t *const differences = noise(count * size);
    uint8_t *const sums = copy_of(differences, count * size, 0);
    sums_along(sums, count, size, lag);
    for (size_t i = 0; i < count; i++) {
        const uint64_t before = i >= lag ? number_load(sums + (i - lag) * size, size) : 0;
        REQUIRE(element_wrap(number_load(sums + i * size, size) - before, size) ==
                number_load(differences + i * size, size));
    }
    free(differences);
    free(sums);
}

void string_kernels_match_plain(void)
{
    for (size_t count = 0; count < 1200; count += count < 140 ? 1 : 1 + random_below(60)) {
        DESCRIBE("%zu items", count);
        check_fork(count, false);
        check_fork(count, true);
        check_translation(count);
        for (unsigned bits = 1; bits <= TABLE_MAX_BITS; bits++)
            check_table(count, bits);
        for (unsigned size = 1; size <= ELEMENT_MAX_SIZE; size *= 2)
            check_planes(count, size, (enum mapping)random_below(3));
    }
    for (unsigned size = 1; size <= ELEMENT_MAX_SIZE; size *= 2) {
        for (unsigned n = 1; n * size <= 255; n += n * size < 70 ? 1 : 1 + random_below(9)) {
            DESCRIBE("%u columns, or a lag of that many, of %u bytes", n, size);
            check_records(random_below(48 / size), n, size);
            check_records((48 + random_below(64)) / size, n, size);
            check_sums(random_below(100 / size), size, n);
            check_sums((300 + random_below(64)) / size, size, n);
        }
    }
}

/*
 * Draws bytes from a random choice of values, whose chances fall by that ratio from one to the
 * next.
 */
static void draw(uint8_t *bytes, size_t size, unsigned value_count, double ratio)
{
    double ends[BYTE_VALUES], sum = 0, chance = 1;
    for (unsigned i = 0; i < value_count; i++) {
        sum += chance;
        ends[i] = sum;
        chance *= ratio;
    }
    const unsigned factor = 2 * random_below(128) + 1, offset = random_below(BYTE_VALUES);
    for (size_t at = 0; at < size; at++) {
        const double point = sum * random_below(1 << 30) / (1 << 30);
        unsigned low = 0;
        for (unsigned step = BYTE_VALUES / 2; step > 0; step /= 2)
            low += low + step < value_count && ends[low + step - 1] <= point ? step : 0;
        bytes[at] = (uint8_t)(low * factor + offset);
    }
}

/* Returns the length of the string. */
static size_t check_string(struct plane plane)
{
    enum { FEW_KIB = 8192 };
    const size_t size = plane.size, room = 5 * size + FEW_KIB;
    uint8_t *const string = malloc(4 * size + FEW_KIB), *const arena = malloc(room);
    REQUIRE(string && arena);
    const size_t length =
        (size_t)(string_write(string, plane, (struct arena){arena, arena + room}) - string);
    REQUIRE(length <= size + 1);

    uint8_t *const piece = copy_of(string, length, ARENA_SLACK);
    uint8_t *const to = noise(size + ARENA_SLACK), *const spare = noise(size + ARENA_SLACK);
    struct cursor cursor = {piece, 0, length, STRING_BYTES_PER_BYTE / 2 * size,
                            &(struct numeric_fault){0}};
    const uint8_t *const back =
        string_read(&cursor, to, spare, size, (struct arena){arena, arena + room});
    REQUIRE(back && cursor.at == length && memcmp(back, plane.bytes, size) == 0);
    free(string);
    free(arena);
    free(piece);
    free(to);
    free(spare);
    return length;
}

/* What Huffman's code for these counts takes, with a byte to name each value. */
static size_t huffman_size(const uint64_t counts[SYMBOL_COUNT])
{
    uint16_t lengths[SYMBOL_COUNT];
    huffman_lengths(counts, lengths);
    uint64_t bits = 0;
    for (size_t value = 0; value < BYTE_VALUES; value++)
        bits += counts[value] > 0 ? counts[value] * lengths[value] + 8 : 0;
    return (size_t)(bits / 8);
}

/*
 * A string may exceed Huffman's code by a 32nd of the plain size, and a few bytes for its nodes. A
 * run may cost a bit for each byte, since it gets a fork whose bitmap may then not pack after all.
 */
void strings_come_back(void)
{
    static const unsigned value_counts[] = {1, 2, 3, 16, 17, 64, 100, 255, 256};
    static const double ratios[] = {1, 0.995, 0.97, 0.9, 0.618, 0.3, 0.01};
    for (size_t round = 0; round < 3 * COUNT_OF(value_counts) * COUNT_OF(ratios); round++) {
        const unsigned value_count = value_counts[round % COUNT_OF(value_counts)];
        const double ratio = ratios[round % COUNT_OF(ratios)];
        const size_t size = 1 + (size_t)random_below((size_t)32 << random_below(12));
        DESCRIBE("%zu bytes of %u values, in the ratio %g", size, value_count, ratio);
        uint8_t *const bytes = noise(size);
        draw(bytes, size, value_count, ratio);
        const bool has_run = round % 4 == 0;
        if (has_run)
            memset(bytes + size / 3, bytes[0], size / (2 + random_below(8)));

        uint64_t counts[SYMBOL_COUNT] = {0};
        for (size_t i = 0; i < size; i++)
            counts[bytes[i]]++;
        struct census census;
        census_of_counts(&census, counts, 1);
        const size_t most = huffman_size(counts) + size / (has_run ? 8 : 32) + 64;
        REQUIRE(check_string((struct plane){bytes, size, 0, NULL}) <= most);
        REQUIRE(check_string((struct plane){bytes, size, 0, &census}) <= most);
        free(bytes);
    }
}
