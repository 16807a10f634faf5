/*
 * Counting is the first step of Huffman coding. In "abracadabra" it finds
 *
 *     a 5    b 2    c 1    d 1    r 2
 *
 * and those counts are all that the later steps know of the text: the commoner a byte, the shorter
 * its codeword will be. The loop at the top of histogram_add is the whole idea. The kernels reach
 * the same counts faster. Counts simply add up, so threads count the chunks of a long input apart.
 */
#include "codec/encode/histogram.h"

#include "base/cpu.h"
#include "codec/kernels/histogram_planes.h"
#include "codec/kernels/histogram_scalar.h"

/* Below this, clearing and summing a kernel's counters costs more than the kernel saves. */
enum { KERNELS_PAY_FROM = 1024 };

_Static_assert((int)CHUNK_MAX_SIZE <= (int)HISTOGRAM_SCALAR_MAX_SIZE, "a chunk is counted at once");

void histogram_add(uint64_t counts[BYTE_VALUES], const uint8_t *bytes, size_t size)
{
    if (size < KERNELS_PAY_FROM) {
        while (size-- > 0)
            counts[*bytes++]++;
        return;
    }
#if HAVE_X86_KERNELS
    if (cpu_has(CPU_AVX512)) {
        histogram_planes(counts, bytes, size);
        return;
    }
#endif
    histogram_scalar(counts, bytes, size);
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
