#include "plain/numeric.h"

#include <stdio.h>
#include <stdlib.h>

#include "plain/coder.h"

/* Once the piece is found damaged, every number reads as 0, which soon ends every loop. */
struct reading {
    const uint8_t *next, *end;
    uint64_t string_bytes, most_string_bytes;
    bool is_damaged;
    uint64_t version;
    uint64_t **columns; /* those that are finished */
    size_t finished_columns;
};

void *plain_array(size_t count, size_t size)
{
    void *const array = calloc(count + 1, size);
    REQUIRE(array);
    return array;
}

static bool expect(struct reading *reading, bool condition)
{
    reading->is_damaged = reading->is_damaged || !condition;
    return !reading->is_damaged;
}

static uint64_t number(struct reading *reading, unsigned size)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < size && expect(reading, reading->next < reading->end); i++)
        value |= (uint64_t)*reading->next++ << 8 * i;
    return reading->is_damaged ? 0 : value;
}

static unsigned bit_at(const uint8_t *bytes, size_t position)
{
    return bytes[position / 8] >> position % 8 & 1;
}

static uint8_t *string(struct reading *reading, size_t n, unsigned depth);

static void table(struct reading *reading, uint8_t *bytes, size_t n, unsigned k, unsigned depth)
{
    uint8_t values[16] = {0};
    for (unsigned i = 0; i < 1U << k; i++)
        values[i] = (uint8_t)number(reading, 1);
    uint8_t *const indexes = string(reading, (n * k + 7) / 8, depth + 1);
    for (size_t i = 0; i < n; i++) {
        unsigned index = 0;
        for (unsigned bit = 0; bit < k; bit++)
            index |= bit_at(indexes, i * k + bit) << bit;
        bytes[i] = values[index];
    }
    free(indexes);
}

static void fork_of(struct reading *reading, uint8_t *bytes, size_t n, unsigned depth)
{
    uint8_t *const bitmap = string(reading, (n + 7) / 8, depth + 1);
    for (unsigned side = 0; side < 2; side++) {
        size_t count = 0;
        for (size_t i = 0; i < n; i++)
            count += bit_at(bitmap, i) == side;
        uint8_t *const taken = string(reading, count, depth + 1);
        for (size_t i = 0, next = 0; i < n; i++)
            if (bit_at(bitmap, i) == side)
                bytes[i] = taken[next++];
        free(taken);
    }
    free(bitmap);
}

static uint8_t *string(struct reading *reading, size_t n, unsigned depth)
{
    uint8_t *const bytes = plain_array(n, 1);
    if (n == 0)
        return bytes;
    reading->string_bytes += n;
    const unsigned kind = (unsigned)number(reading, 1);
    if (!expect(reading,
                kind <= 6 && depth <= 20 && reading->string_bytes <= reading->most_string_bytes))
        return bytes;
    if (kind <= 4)
        table(reading, bytes, n, kind, depth);
    if (kind == 5)
        fork_of(reading, bytes, n, depth);
    for (size_t i = 0; kind == 6 && i < n; i++)
        bytes[i] = (uint8_t)number(reading, 1);
    return bytes;
}

static uint64_t *planes(struct reading *reading, size_t count, unsigned size, bool are_zigzag)
{
    uint64_t *const elements = plain_array(count, sizeof *elements);
    for (unsigned plane = 0; plane < size; plane++) {
        uint8_t *const bytes = string(reading, count, 1);
        for (size_t i = 0; i < count; i++)
            elements[i] |= (uint64_t)bytes[i] << 8 * plane;
        free(bytes);
    }
    for (size_t i = 0; are_zigzag && i < count; i++)
        elements[i] = elements[i] % 2 ? -(elements[i] / 2) - 1 : elements[i] / 2;
    return elements;
}

static uint64_t *column(struct reading *reading, size_t count, unsigned size, bool is_inner);

static uint64_t *differences(struct reading *reading, size_t count, unsigned size)
{
    size_t lags[3] = {0};
    size_t lag_count = (size_t)number(reading, 1);
    if (!expect(reading, (lag_count >= 1 || reading->version == 3) && lag_count <= 3))
        lag_count = 0;
    for (size_t i = 0; i < lag_count; i++)
        expect(reading, (lags[i] = (size_t)number(reading, 2)) > 0);
    uint64_t *const elements = planes(reading, count, size, true);
    while (lag_count-- > 0)
        for (size_t i = lags[lag_count]; i < count; i++)
            elements[i] += elements[i - lags[lag_count]];
    return elements;
}

/* The C library rounds a decimal correctly, whatever the processor's division does. */
uint64_t plain_decimal(uint64_t integer, unsigned power, unsigned size)
{
    const int64_t half = size == 4 ? INT64_C(1) << 31 : INT64_C(1) << 51;
    const int64_t value = (int64_t)((integer + (uint64_t)half) % (2 * (uint64_t)half)) - half;
    const volatile float rounded = (float)value;
    char text[64];
    snprintf(text, sizeof text, "%llde-%u", size == 4 ? (long long)rounded : (long long)value,
             power);
    const union {
        float number;
        uint32_t bits;
    } narrow = {strtof(text, NULL)};
    const union {
        double number;
        uint64_t bits;
    } wide = {strtod(text, NULL)};
    return size == 4 ? narrow.bits : wide.bits;
}

uint32_t plain_elements_crc(const uint64_t *elements, size_t count, unsigned size)
{
    uint32_t crc = 0;
    for (size_t i = 0; i < count * size; i++)
        crc = plain_crc32c(crc, &(uint8_t){(uint8_t)(elements[i / size] >> 8 * (i % size))}, 1);
    return crc;
}

static uint64_t *decimals(struct reading *reading, size_t count, unsigned size)
{
    const unsigned power = (unsigned)number(reading, 1);
    const uint64_t crc = number(reading, 4);
    expect(reading, (size == 4 && power <= 10) || (size == 8 && power <= 22));
    uint64_t *const integers = column(reading, count, size, true);
    uint64_t *const elements = planes(reading, count, size, true);
    for (size_t i = 0; !reading->is_damaged && i < count; i++)
        elements[i] += plain_decimal(integers[i], power, size);
    expect(reading, plain_elements_crc(elements, count, size) == crc);
    free(integers);
    return elements;
}

static uint64_t *dictionary(struct reading *reading, size_t count, unsigned size)
{
    const size_t entry_count = (size_t)number(reading, 2) + 1;
    expect(reading, size >= 2 && entry_count <= count);
    uint64_t *const entries = column(reading, entry_count, size, true);
    uint64_t *const elements = column(reading, count, entry_count <= 256 ? 1 : 2, true);
    for (size_t i = 0; i < count && expect(reading, elements[i] < entry_count); i++)
        elements[i] = entries[elements[i]];
    free(entries);
    return elements;
}

static uint64_t *relative(struct reading *reading, size_t count, unsigned size)
{
    const size_t distance = (size_t)number(reading, 1);
    expect(reading, distance >= 1 && distance <= reading->finished_columns);
    expect(reading, reading->next < reading->end && *reading->next != 5);
    uint64_t *const elements = column(reading, count, size, false);
    for (size_t i = 0; !reading->is_damaged && i < count; i++)
        elements[i] += reading->columns[reading->finished_columns - distance][i];
    return elements;
}

static uint64_t *multiples(struct reading *reading, size_t count, unsigned size)
{
    const uint64_t factor = number(reading, size);
    uint64_t *const quotients = column(reading, count, size, true);
    uint64_t *const elements = column(reading, count, size, true);
    for (size_t i = 0; i < count; i++)
        elements[i] += quotients[i] * factor;
    free(quotients);
    return elements;
}

static uint64_t *column(struct reading *reading, size_t count, unsigned size, bool is_inner)
{
    const uint64_t last_kind = reading->version == 3 ? 6 : 4;
    uint64_t kind = number(reading, 1);
    if (!expect(reading, kind <= (is_inner ? 2 : last_kind)))
        kind = 0;
    uint64_t *const elements = kind == 2   ? differences(reading, count, size)
                               : kind == 3 ? decimals(reading, count, size)
                               : kind == 4 ? dictionary(reading, count, size)
                               : kind == 5 ? relative(reading, count, size)
                               : kind == 6 ? multiples(reading, count, size)
                                           : planes(reading, count, size, false);
    for (size_t i = 0; i < count; i++)
        elements[i] = kind == 1 ? elements[i] / 2 + (elements[i] % 2 << (8 * size - 1))
                                : plain_wrap(elements[i], size);
    return elements;
}

bool plain_numeric_piece(const uint8_t *piece, size_t length, struct buffer *chain)
{
    struct reading reading = {.next = piece, .end = piece + length};
    expect(&reading, length <= 1024 * 1024 + 64 * 1024);
    expect(&reading, number(&reading, 6) == UINT64_C(0x4e465548ffff));
    reading.version = number(&reading, 1);
    expect(&reading, reading.version == 2 || reading.version == 3);
    expect(&reading, number(&reading, 4) == length);
    const size_t plain_size = (size_t)number(&reading, 4);
    expect(&reading, number(&reading, 8) == chain->size);
    const unsigned size = (unsigned)number(&reading, 1), order = (unsigned)number(&reading, 1);
    const size_t columns = (size_t)number(&reading, 1), head = (size_t)number(&reading, 1);
    expect(&reading, reading.version == 3 || (columns * size <= 32 && head <= 7));
    if (!expect(&reading, plain_size <= (size_t)1024 * 1024 && order <= 1 &&
                              (size == 1 || size == 2 || size == 4 || size == 8) && columns >= 1 &&
                              columns * size <= 255 && head <= plain_size))
        return false;
    reading.most_string_bytes = 32 * (uint64_t)plain_size + 1024;

    uint8_t *const plain = plain_array(plain_size, 1);
    uint64_t **const finished = plain_array(columns, sizeof *finished);
    reading.columns = finished;
    const size_t total = (plain_size - head) / size;
    for (size_t at = 0; at < plain_size; at++)
        if (at < head || at >= head + total * size)
            plain[at] = (uint8_t)number(&reading, 1);
    for (size_t k = 0; k < columns; k++) {
        const size_t count = (total + columns - 1 - k) / columns;
        uint64_t *const elements = column(&reading, count, size, false);
        for (size_t i = 0; i < count; i++)
            for (size_t byte = 0; byte < size; byte++)
                plain[head + (k + i * columns) * size + (order ? size - 1 - byte : byte)] =
                    (uint8_t)(elements[i] >> 8 * byte);
        finished[k] = elements;
        reading.finished_columns++;
    }
    for (size_t k = 0; k < columns; k++)
        free(finished[k]);
    free(finished);
    if (expect(&reading, reading.next == reading.end) && plain_size > 0)
        buffer_add(chain, plain, plain_size);
    free(plain);
    return !reading.is_damaged;
}
