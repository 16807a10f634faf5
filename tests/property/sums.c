#include "codec/encode/histogram.h"
#include "codec/kernels/crc32c.h"
#include "property/properties.h"
#include "property/samples.h"

void histogram_matches_plain(void)
{
    for (unsigned round = 0; round < 40 * SHAPE_COUNT; round++) {
        const size_t size = round % 3 == 0 ? round / 3
                            : round % 3 == 1
                                ? 950 + round / 3
                                : random_below(round % 12 == 2 ? CHUNK_MAX_SIZE : 70000);
        const size_t skipped = random_below(64);
        DESCRIBE("round %u: %zu bytes", round, size);
        struct buffer message = {0};
        sample_message(sample_code(random_below(SHAPE_COUNT)), skipped + size + 1, &message);
        uint8_t *const bytes = buffer_bytes(&message) + skipped;
        /* One pair so common that 16 bits cannot count it, where a probe for repeats misses it. */
        for (size_t i = 0; round % 24 == 2 && i < size; i++)
            bytes[i] = i % (MAX(size, 4096) / 64 - 1) < 8 ? bytes[i] : 7;

        uint64_t counts[BYTE_VALUES];
        uint64_t expected[BYTE_VALUES];
        for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
            counts[byte] = expected[byte] = UINT32_MAX - byte;
        histogram_add(counts, bytes, size);
        for (size_t i = 0; i < size; i++)
            expected[bytes[i]]++;
        REQUIRE(memcmp(counts, expected, sizeof counts) == 0);
        buffer_free(&message);
    }
}

void crc_matches_plain(void)
{
    REQUIRE(crc32c(0, (const uint8_t *)"123456789", 9) == 0xe3069283);
    struct buffer data = {0};
    random_bytes(&data, 40000);
    const uint8_t *const bytes = buffer_bytes(&data);
    for (size_t size = 0; size < data.size; size += size < 1400 ? 1 : 1 + random_below(999)) {
        const size_t split = random_below(size + 1);
        DESCRIBE("%zu bytes, split at %zu", size, split);
        REQUIRE(crc32c(crc32c(0, bytes, split), bytes + split, size - split) ==
                plain_crc32c(0, bytes, size));
    }
    buffer_free(&data);
}
