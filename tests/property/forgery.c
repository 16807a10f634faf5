#include "property/forgery.h"

#include <stdlib.h>

#include "plain/numeric.h"
#include "property/samples.h"
#include "stream/writer.h"

static unsigned element_size_for(unsigned width)
{
    unsigned size = random_below(4) > 0 ? 8 : 1U << random_below(4);
    while (width % size != 0)
        size /= 2;
    return size;
}

static uint64_t odd_float(unsigned size)
{
    const unsigned fraction = size == 8 ? 52 : size == 4 ? 23 : 3;
    const uint64_t infinity = plain_wrap(UINT64_MAX, size) >> 1 >> fraction << fraction;
    const uint64_t odd[] = {0, 1, infinity, infinity + 1, infinity - 1, infinity | infinity >> 1};
    return odd[random_below(COUNT_OF(odd))] | (uint64_t)random_below(2) << (8 * size - 1);
}

void make_array(struct buffer *data, size_t size, unsigned width)
{
    const unsigned element = element_size_for(width), head = random_below(element);
    const unsigned power = random_below(element == 8 ? 23 : 11), order = random_below(2);
    const size_t row = (size_t)width * (2 + random_below(300)), rarity = 1 + random_below(400);
    const uint64_t kinds = random_below(2) ? random_word() : random_below(16) * (UINT64_MAX / 15);
    uint64_t walks[NUMERIC_MAX_WIDTH] = {0};
    const uint64_t factor =
        2 + (random_word() >> (66 - 8 * element + random_below(8 * element - 2)) >> 3);
    uint64_t value = 0;
    data->size = 0;
    random_bytes(data, size);
    for (size_t at = head; at + element <= size; at += element) {
        const size_t field = at % width / element;
        const uint64_t walk = walks[field] += random_below(41) - UINT64_C(20);
        const unsigned kind = (kinds >> 4 * (field % 16) & 15) % 12;
        const uint64_t values[] = {random_word(),
                                   0x7f,
                                   walk,
                                   at / width,
                                   walk % 700 * UINT64_C(0x9e3779b97f4a7c15),
                                   at % row * (at % row) * 977 % 5003 + random_below(3),
                                   random_word() & 0x8307078307078307,
                                   kind == 7 && element >= 4 ? plain_decimal(walk, power, element)
                                                             : 0,
                                   walk * factor + (random_below(9) == 0),
                                   (random_below(300) - UINT64_C(100)) * factor,
                                   value + random_below(3) + (field == 0 ? random_below(999) : 0),
                                   random_below(41) - UINT64_C(20)};
        value = random_below(rarity) == 1 ? odd_float(element) : values[kind];
        for (unsigned byte = 0; byte < element; byte++)
            buffer_bytes(data)[at + (order ? element - 1 - byte : byte)] =
                (uint8_t)(value >> 8 * byte);
    }
}

void add_number(struct buffer *buffer, uint64_t value, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        buffer_add(buffer, &(uint8_t){(uint8_t)(value >> 8 * i)}, 1);
}

void seal(struct buffer *stream)
{
    const size_t length = stream->size - TRAILER_SIZE;
    trailer_write(
        buffer_bytes(stream) + length,
        (struct trailer){TRAILER_LAST, {length, plain_crc32c(0, buffer_bytes(stream), length)}});
}

static void finish(struct buffer *stream, struct buffer *body)
{
    random_bytes(body, TRAILER_SIZE);
    buffer_add(stream, body->bytes, body->size);
    buffer_free(body);
    seal(stream);
}

static void forge_version1(struct buffer *stream, const struct buffer *data, unsigned width)
{
    struct workers *const workers = workers_new(1);
    const uint8_t *const bytes = buffer_bytes(data);
    const unsigned shift = random_below(2);
    struct buffer bodies = {0};
    stream->size = 0;
    buffer_add(stream,
               (uint8_t[]){0xff, 0xff, 'H', 'U', 'F', 'N', 1, (uint8_t)width, (uint8_t)shift}, 9);
    add_number(stream, data->size, 4);
    for (unsigned i = 0; i < width; i++) {
        uint8_t *const plane = plain_array(data->size, 1);
        size_t size = 0;
        for (size_t at = i; at < data->size; at += width)
            plane[size++] =
                (uint8_t)((bytes[at] << 8 | bytes[(at + data->size - 1) % data->size]) >>
                          (8 - shift));
        const unsigned differences = random_below(3);
        for (unsigned round = 0; round < differences; round++)
            for (size_t at = size; at > 1; at--)
                plane[at - 1] -= plane[at - 2];
        const size_t start = bodies.size;
        const bool is_coded = size <= (size_t)32 * 1024 && random_below(2);
        struct source source = source_of_memory(plane, size, "plane");
        if (is_coded)
            REQUIRE(stream_write(&source, (struct stream_style){0}, workers, buffer_sink(&bodies),
                                 &(struct stream_summary){0}, &(struct error){0}));
        else if (size > 0)
            buffer_add(&bodies, plane, size);
        bodies.size -= is_coded ? TRAILER_SIZE : 0;
        add_number(stream, is_coded ? 2 : size == 1, 1);
        add_number(stream, differences, 1);
        add_number(stream, bodies.size - start, 4);
        free(plane);
    }
    finish(stream, &bodies);
    workers_free(workers);
}

static void add_string(struct buffer *to, const uint8_t *bytes, size_t n, unsigned depth);

/* The bits after the last are random. */
static void add_fields(struct buffer *to, const uint8_t *fields, size_t n, unsigned k,
                       unsigned depth)
{
    uint8_t *const packed = plain_array(n, 1);
    for (size_t bit = 0; bit < (n * k + 7) / 8 * 8; bit++)
        packed[bit / 8] |=
            (uint8_t)((bit < n * k ? fields[bit / k] >> bit % k & 1U : random_below(2)) << bit % 8);
    add_string(to, packed, (n * k + 7) / 8, depth + 1);
    free(packed);
}

static void add_fork(struct buffer *to, const uint8_t *bytes, size_t n, uint8_t *sides,
                     unsigned depth)
{
    const unsigned way = random_below(8);
    const uint8_t pivot = bytes[random_below(n)];
    for (size_t i = 0; i < n; i++)
        sides[i] = way == 0  ? (uint8_t)random_below(2)
                   : way < 4 ? bytes[i] != pivot
                             : bytes[i] >= pivot;
    add_number(to, 5, 1);
    add_fields(to, sides, n, 1, depth);
    uint8_t *const taken = plain_array(n, 1);
    for (unsigned side = 0; side < 2; side++) {
        size_t count = 0;
        for (size_t i = 0; i < n; i++)
            if (sides[i] == side)
                taken[count++] = bytes[i];
        add_string(to, taken, count, depth + 1);
    }
    free(taken);
}

static void add_string(struct buffer *to, const uint8_t *bytes, size_t n, unsigned depth)
{
    if (n == 0)
        return;
    uint8_t *const indexes = plain_array(n, 1), values[17] = {0};
    size_t count = 0;
    for (size_t i = 0; i < n && count <= 16; i++) {
        values[count] = bytes[i];
        while (values[indexes[i]] != bytes[i])
            indexes[i]++;
        count += indexes[i] == count;
    }
    const unsigned k = bit_length(count - 1) + (count <= 8 && random_below(4) == 0);
    if (depth > 2 + random_below(6) || random_below(8) == 0) {
        add_number(to, 6, 1);
        buffer_add(to, bytes, n);
    } else if (count <= 16 && random_below(4) > 0) {
        add_number(to, k, 1);
        buffer_add(to, values, (size_t)1 << k);
        add_fields(to, indexes, n, k, depth);
    } else {
        add_fork(to, bytes, n, indexes, depth);
    }
    free(indexes);
}

static void add_planes(struct buffer *to, uint64_t *elements, size_t count, unsigned size,
                       bool zigzags)
{
    uint8_t *const plane = plain_array(count, 1);
    for (size_t i = 0; zigzags && i < count; i++)
        elements[i] = elements[i] >> (8 * size - 1) & 1 ? ~(2 * elements[i]) : 2 * elements[i];
    for (unsigned byte = 0; byte < size; byte++) {
        for (size_t i = 0; i < count; i++)
            plane[i] = (uint8_t)(elements[i] >> 8 * byte);
        add_string(to, plane, count, 1);
    }
    free(plane);
}

/* A piece that is being forged, from its head on. */
struct forging {
    struct buffer body;
    unsigned version;
};

/* Each function that adds a column uses up the elements. */
static void add_simple(struct forging *forging, uint64_t *elements, size_t count, unsigned size)
{
    struct buffer *const to = &forging->body;
    const unsigned kind = random_below(2) ? 2 : random_below(2);
    const unsigned least_lags = forging->version == 2 ? 1 : 0;
    const unsigned lags = kind == 2 ? least_lags + random_below(4 - least_lags) : 0;
    add_number(to, kind, 1);
    add_number(to, lags, kind == 2);
    for (unsigned pass = 0; pass < lags; pass++) {
        const size_t lag =
            1 + random_below(random_below(4) > 0 ? 40 / size : 2 * MIN(count, 999) + 1);
        add_number(to, lag, 2);
        for (size_t i = count; i-- > lag;)
            elements[i] -= elements[i - lag];
    }
    for (size_t i = 0; kind == 1 && i < count; i++)
        elements[i] = elements[i] << 1 | (elements[i] >> (8 * size - 1) & 1);
    add_planes(to, elements, count, size, kind == 2);
}

static void add_decimals(struct forging *forging, uint64_t *elements, size_t count, unsigned size)
{
    struct buffer *const to = &forging->body;
    const unsigned power = random_below(size == 8 ? 23 : 11);
    uint64_t *const integers = plain_array(count, sizeof *integers);
    add_number(to, 3, 1);
    add_number(to, power, 1);
    add_number(to, plain_elements_crc(elements, count, size), 4);
    for (size_t i = 0; i < count; i++) {
        integers[i] = (random_word() >> random_below(64)) ^ -(uint64_t)random_below(2);
        elements[i] -= plain_decimal(integers[i], power, size);
    }
    add_simple(forging, integers, count, size);
    add_planes(to, elements, count, size, true);
    free(integers);
}

static void add_dictionary(struct forging *forging, uint64_t *elements, size_t count, unsigned size)
{
    struct buffer *const to = &forging->body;
    uint64_t *const entries = plain_array(count, sizeof *entries);
    size_t entry_count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t index = 0;
        for (entries[entry_count] = elements[i]; entries[index] != elements[i];)
            index++;
        entry_count += index == entry_count;
        elements[i] = index;
    }
    add_number(to, 4, 1);
    add_number(to, entry_count - 1, 2);
    add_simple(forging, entries, entry_count, size);
    add_simple(forging, elements, count, entry_count <= 256 ? 1 : 2);
    free(entries);
}

/* Any quotient will do, since the remainder makes up for it. */
static void add_multiples(struct forging *forging, uint64_t *elements, size_t count, unsigned size)
{
    const uint64_t factor = plain_wrap(random_word() >> random_below(64), size);
    uint64_t *const quotients = plain_array(count, sizeof *quotients);
    for (size_t i = 0; i < count; i++) {
        quotients[i] = factor > 0 && random_below(9) > 0 ? elements[i] / factor : random_word();
        elements[i] -= quotients[i] * factor;
    }
    add_number(&forging->body, 6, 1);
    add_number(&forging->body, factor, size);
    add_simple(forging, quotients, count, size);
    add_simple(forging, elements, count, size);
    free(quotients);
}

static void add_column(struct forging *forging, uint64_t *elements, size_t count, unsigned size)
{
    const unsigned way = random_below(4);
    if (way == 0 && size >= 4 && count < 9000)
        add_decimals(forging, elements, count, size);
    else if (way == 1 && size >= 2 && count > 0 && count < 9000)
        add_dictionary(forging, elements, count, size);
    else if (way == 2 && forging->version == 3)
        add_multiples(forging, elements, count, size);
    else
        add_simple(forging, elements, count, size);
}

static uint64_t element_at(const uint8_t *bytes, unsigned size, bool is_big_endian)
{
    uint64_t element = 0;
    for (unsigned i = 0; i < size; i++)
        element |= (uint64_t)bytes[i] << 8 * (is_big_endian ? size - 1 - i : i);
    return element;
}

static void forge_columns(struct buffer *stream, const struct buffer *data, unsigned width,
                          unsigned version)
{
    const uint8_t *const bytes = buffer_bytes(data);
    const unsigned size = element_size_for(width), order = random_below(2);
    const size_t longest_head = version == 3 && random_below(2) ? 255 : 7;
    const size_t columns = width / size, head = random_below(MIN(data->size, longest_head) + 1);
    const size_t total = (data->size - head) / size;
    struct forging forging = {.version = version};
    for (size_t at = 0; at < data->size; at++)
        add_number(&forging.body, bytes[at], at < head || at >= head + total * size);
    for (size_t k = 0; k < columns; k++) {
        const size_t count = (total + columns - 1 - k) / columns;
        const size_t distance = version == 3 && k > 0 && random_below(2) ? 1 + random_below(k) : 0;
        uint64_t *const elements = plain_array(count, sizeof *elements);
        for (size_t i = 0; i < count; i++) {
            const uint8_t *const at = bytes + head + (k + i * columns) * size;
            const uint64_t earlier =
                distance > 0 ? element_at(at - distance * size, size, order) : 0;
            elements[i] = plain_wrap(element_at(at, size, order) - earlier, size);
        }
        add_number(&forging.body, 5 | distance << 8, distance > 0 ? 2 : 0);
        add_column(&forging, elements, count, size);
        free(elements);
    }
    stream->size = 0;
    buffer_add(stream, "\377\377HUFN", 6);
    add_number(stream, version, 1);
    add_number(stream, 27 + forging.body.size, 4);
    add_number(stream, data->size, 4);
    add_number(stream, 0, 8);
    buffer_add(stream, (uint8_t[]){(uint8_t)size, (uint8_t)order, (uint8_t)columns, (uint8_t)head},
               4);
    finish(stream, &forging.body);
}

void forge_piece(struct buffer *stream, const struct buffer *data, unsigned width, unsigned version)
{
    if (version == 1)
        forge_version1(stream, data, width);
    else
        forge_columns(stream, data, width, version);
}
