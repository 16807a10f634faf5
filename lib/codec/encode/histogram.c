#include "codec/encode/histogram.h"

#include "base/cpu.h"
#include "codec/kernels/histogram_planes.h"

enum {
    /* Neighbouring bytes use different counters, so a run never waits on one. */
    WAYS = 16,
    /* Below this, clearing and summing the counters costs more than they save. */
    WAYS_PAY_FROM = 1024,
};

_Static_assert(CHUNK_MAX_SIZE / WAYS <= UINT16_MAX, "no counter overflows");

void histogram_add(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512) && size >= WAYS_PAY_FROM) {
        histogram_planes(counts, bytes, size);
        return;
    }
#endif
    if (size >= WAYS_PAY_FROM) {
        /* A byte's counters lie side by side: a quarter faster than a table for each way. */
        _Alignas(64) uint16_t counters[BYTE_VALUES][WAYS] = {{0}};
        for (; size >= WAYS; size -= WAYS, bytes += WAYS) {
            UNROLLED
            for (unsigned way = 0; way < WAYS; way++)
                counters[bytes[way]][way]++;
        }
        for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
            uint32_t sum = 0;
            for (unsigned way = 0; way < WAYS; way++)
                sum += counters[byte][way];
            counts[byte] += sum;
        }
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

bool histogram_add_source(uint64_t counts[BYTE_VALUES], struct source *source,
                          struct workers *workers, struct sink copy, struct error *error)
{
    struct counting counting = {.copy = copy};
    counting.counts = counts;
    const struct chunk_job job = {
        .source = source,
        .stride = CHUNK_MAX_SIZE,
        .solo_size = WORKERS_SOLO_SIZE,
        .work = count_chunk,
        .finish = sum_chunk,
        .context = &counting,
    };
    return workers_run(workers, &job, error);
}
