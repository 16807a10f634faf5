/*
 * Each step moves one vector of each column. With few columns, the step's records are as many
 * vectors, and each result is picked together from all of those by lookups. That work grows with
 * the square of the columns, so more are taken in tiles. A tile is one slice from each of as many
 * records as a slice has elements. It is a square, and is transposed by interleaving.
 */
#include "numeric/kernels/records.h"

#include "numeric/element.h"
#include "numeric/kernels/vector.h"

struct record_shape {
    size_t record_count;
    unsigned column_count, size;
};

#if HAVE_VECTORS
enum { FEW = 4, PICKS_NOTHING = 0x80 };

/* The lookups that take what result `to` needs from source `from`, as picks[to][from]. */
struct picks {
    vector of[FEW][FEW];
};

VECTOR_INLINE void plan_picks(struct picks *picks, unsigned column_count, unsigned size, bool joins)
{
    uint8_t indexes[FEW][FEW][SLICE_SIZE];
    memset(indexes, PICKS_NOTHING, sizeof indexes);
    for (unsigned column = 0; column < column_count; column++) {
        for (unsigned byte = 0; byte < SLICE_SIZE; byte++) {
            const unsigned within = byte & (size - 1);
            const unsigned at = (byte - within) * column_count + column * size + within;
            if (joins)
                indexes[at / SLICE_SIZE][column][at % SLICE_SIZE] = (uint8_t)byte;
            else
                indexes[column][at / SLICE_SIZE][byte] = (uint8_t)(at % SLICE_SIZE);
        }
    }
    for (unsigned to = 0; to < column_count; to++)
        for (unsigned from = 0; from < column_count; from++)
            picks->of[to][from] = vector_of_slice(slice_load(indexes[to][from]));
}

VECTOR_INLINE vector pick(const vector sources[FEW], const vector picks[FEW], unsigned count)
{
    vector result = {0};
    UNROLLED
    for (unsigned i = 0; i < count; i++)
        result |= vector_lookup(sources[i], picks[i]);
    return result;
}

VECTOR_INLINE size_t split_few(uint8_t *const *columns, const uint8_t *records,
                               struct record_shape shape, unsigned count)
{
    struct picks picks;
    plan_picks(&picks, count, shape.size, false);
    uint8_t *to[FEW];
    memcpy(to, columns, count * sizeof *to);
    const size_t length = shape.record_count * shape.size;
    for (size_t at = 0; at < length; at = next_step(at, VECTOR_SIZE, length)) {
        vector sources[FEW];
        UNROLLED
        for (size_t i = 0; i < count; i++)
            sources[i] = vector_load_slices(records + at * count + i * SLICE_SIZE,
                                            (size_t)count * SLICE_SIZE);
        UNROLLED
        for (size_t i = 0; i < count; i++)
            vector_store(to[i] + at, pick(sources, picks.of[i], count));
    }
    return shape.record_count;
}

VECTOR_INLINE size_t join_few(uint8_t *records, const uint8_t *const *columns,
                              struct record_shape shape, unsigned count)
{
    struct picks picks;
    plan_picks(&picks, count, shape.size, true);
    const uint8_t *from[FEW];
    memcpy(from, columns, count * sizeof *from);
    const size_t length = shape.record_count * shape.size;
    for (size_t at = 0; at < length; at = next_step(at, VECTOR_SIZE, length)) {
        vector sources[FEW];
        UNROLLED
        for (size_t i = 0; i < count; i++)
            sources[i] = vector_load(from[i] + at);
        UNROLLED
        for (size_t i = 0; i < count; i++)
            vector_store_slices(records + at * count + i * SLICE_SIZE, (size_t)count * SLICE_SIZE,
                                pick(sources, picks.of[i], count));
    }
    return shape.record_count;
}

/*
 * How many records the tiles can do. If a record is shorter than a slice, the slices of the last
 * few records would pass the end of the buffer.
 */
static size_t tiled_records(struct record_shape shape)
{
    const size_t unsafe = (SLICE_SIZE - 1) / (shape.column_count * shape.size);
    const size_t safe = shape.record_count - MIN(unsafe, shape.record_count);
    return safe * shape.size >= VECTOR_SIZE ? safe : 0;
}

/* The last tile ends where the record does, so it may repeat columns of the tile before. */
static ALWAYS_INLINE size_t tile_start(size_t column, size_t column_count, size_t side)
{
    return column_count < side ? 0 : MIN(column, column_count - side);
}

VECTOR_INLINE size_t split_tiles(uint8_t *const *columns, const uint8_t *records,
                                 struct record_shape shape, unsigned size)
{
    const size_t side = SLICE_SIZE / size, width = (size_t)shape.column_count * size;
    const size_t done = tiled_records(shape);
    for (size_t column = 0; column < shape.column_count; column += side) {
        const size_t first = tile_start(column, shape.column_count, side);
        for (size_t record = 0; record < done; record = next_step(record, SLICES * side, done)) {
            const uint8_t *const corner = records + record * width + first * size;
            vector tile[SLICE_SIZE];
            UNROLLED
            for (size_t i = 0; i < side; i++)
                tile[i] = vector_load_slices(corner + i * width, side * width);
            vectors_interleave(tile, side, trailing_zeros(side), size);
            UNROLLED
            for (size_t i = 0; i < side; i++)
                if (i < shape.column_count)
                    vector_store(columns[first + i] + record * size, tile[i]);
        }
    }
    return done;
}

/* A slice spills over the end of a short record, so the records are written in order. */
VECTOR_INLINE size_t join_tiles(uint8_t *records, const uint8_t *const *columns,
                                struct record_shape shape, unsigned size)
{
    const size_t side = SLICE_SIZE / size, width = (size_t)shape.column_count * size;
    const size_t done = tiled_records(shape);
    for (size_t record = 0; record < done; record = next_step(record, SLICES * side, done)) {
        for (size_t column = 0; column < shape.column_count; column += side) {
            const size_t first = tile_start(column, shape.column_count, side);
            uint8_t *const corner = records + record * width + first * size;
            vector tile[SLICE_SIZE];
            UNROLLED
            for (size_t i = 0; i < side; i++)
                tile[i] = i < shape.column_count ? vector_load(columns[first + i] + record * size)
                                                 : (vector){0};
            vectors_interleave(tile, side, trailing_zeros(side), size);
            UNROLLED
            for (size_t number = 0; number < SLICES; number++) {
                UNROLLED
                for (size_t i = 0; i < side; i++)
                    slice_store(corner + (number * side + i) * width,
                                vector_slice(tile[i], (unsigned)number));
            }
        }
    }
    return done;
}

/* These two return how many records they have done. */

TARGET_VECTORS static size_t split_vectors(uint8_t *const *columns, const uint8_t *records,
                                           struct record_shape shape)
{
    if (shape.record_count * shape.size < VECTOR_SIZE)
        return 0;
    switch (shape.column_count) {
    case 2:
        return split_few(columns, records, shape, 2);
    case 3:
        return split_few(columns, records, shape, 3);
    case 4:
        return split_few(columns, records, shape, 4);
    default:
        return BY_SIZE(shape.size, split_tiles, columns, records, shape);
    }
}

TARGET_VECTORS static size_t join_vectors(uint8_t *records, const uint8_t *const *columns,
                                          struct record_shape shape)
{
    if (shape.record_count * shape.size < VECTOR_SIZE)
        return 0;
    switch (shape.column_count) {
    case 2:
        return join_few(records, columns, shape, 2);
    case 3:
        return join_few(records, columns, shape, 3);
    case 4:
        return join_few(records, columns, shape, 4);
    default:
        return BY_SIZE(shape.size, join_tiles, records, columns, shape);
    }
}
#endif

static ALWAYS_INLINE void copy_elements(uint8_t *to, size_t to_stride, const uint8_t *from,
                                        size_t from_stride, size_t first, size_t end, unsigned size)
{
    UNROLLED_BY_4
    for (size_t i = first; i < end; i++)
        memcpy(to + i * to_stride, from + i * from_stride, size);
}

void columns_split(uint8_t *const *columns, const uint8_t *records, size_t record_count,
                   unsigned column_count, unsigned size)
{
    if (column_count == 1) {
        memcpy(columns[0], records, record_count * size);
        return;
    }
    const size_t done = BY_VECTORS(
        split_vectors(columns, records, (struct record_shape){record_count, column_count, size}));
    for (size_t i = 0; i < column_count && done < record_count; i++)
        BY_SIZE(size, copy_elements, columns[i], size, records + i * size,
                (size_t)column_count * size, done, record_count);
}

void columns_join(uint8_t *records, const uint8_t *const *columns, size_t record_count,
                  unsigned column_count, unsigned size)
{
    if (column_count == 1) {
        memcpy(records, columns[0], record_count * size);
        return;
    }
    const size_t done = BY_VECTORS(
        join_vectors(records, columns, (struct record_shape){record_count, column_count, size}));
    for (size_t i = 0; i < column_count && done < record_count; i++)
        BY_SIZE(size, copy_elements, records + i * size, (size_t)column_count * size, columns[i],
                size, done, record_count);
}
