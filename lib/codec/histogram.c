#include "codec/histogram.h"

#include "codec/word.h"

enum {
    /* Neighbouring bytes go to different tables, so a run never waits on one counter. */
    TABLES = 8,
    /* A gap between tables keeps a byte's counters from looking alike to the store buffer. */
    TABLE_SIZE = BYTE_VALUES + 16,
    /* Below this, clearing and summing the tables costs more than they save. */
    TABLES_PAY_FROM = 1024,
};

void histogram_add(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    if (size >= TABLES_PAY_FROM) {
        uint32_t tables[TABLES][TABLE_SIZE] = {{0}};
        for (; size >= TABLES; size -= TABLES, bytes += TABLES) {
            const uint64_t word = word_load(bytes);
            UNROLLED
            for (unsigned table = 0; table < TABLES; table++)
                tables[table][word >> (8 * table) & 0xff]++;
        }
        for (unsigned table = 1; table < TABLES; table++)
            for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
                tables[0][byte] += tables[table][byte];
        for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
            counts[byte] += tables[0][byte];
    }
    while (size-- > 0)
        counts[*bytes++]++;
}

struct counting {
    uint64_t *counts;
    struct sink copy;
};

static void count_chunk(void *context, const struct chunk *chunk)
{
    (void)context;
    memset(chunk->scratch, 0, BYTE_VALUES * sizeof(uint64_t));
    histogram_add(chunk->scratch, chunk->bytes, chunk->size);
}

static enum chunk_verdict sum_chunk(void *context, const struct chunk *chunk, struct error *error)
{
    const struct counting *const counting = context;
    const uint64_t *const counts = chunk->scratch;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        counting->counts[byte] += counts[byte];
    return sink_write(counting->copy, chunk->bytes, chunk->size, error) ? CHUNK_NEXT : CHUNK_FAILED;
}

bool histogram_add_source(uint64_t counts[BYTE_VALUES], struct source *source, struct crew *crew,
                          struct sink copy, struct error *error)
{
    struct counting counting = {.copy = copy};
    counting.counts = counts;
    const struct crew_job job = {
        .source = source,
        .stride = CHUNK_MAX_SIZE,
        .solo_size = CREW_SOLO_SIZE,
        .work = count_chunk,
        .finish = sum_chunk,
        .context = &counting,
    };
    return crew_run(crew, &job, error);
}
