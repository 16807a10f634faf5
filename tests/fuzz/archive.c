/* The archive reader against the plain one. The first byte picks the dialect and the kernels. */
#include "base/cpu.h"
#include "fuzz/harness.h"
#include "support/transcript.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    const unsigned choice = data[0] % 8;
    REQUIRE(cpu_allow(data[0] & 8 ? "portable" : NULL, &(struct error){0}));
    struct buffer archive = {0};
    buffer_add(&archive, data + 1, size - 1);
    if (data[0] & 16)
        reseal(&archive);
    hold_against_plain(buffer_bytes(&archive), archive.size,
                       choice < DIALECT_COUNT ? &dialects[choice] : NULL);
    buffer_free(&archive);
    return 0;
}
