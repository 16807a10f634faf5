/* The archive reader against the plain one. The first byte picks the dialect and the kernels. */
#include "base/cpu.h"
#include "fuzz/target.h"
#include "support/transcript.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const unsigned choice = data[0] % 8;
    REQUIRE(cpu_allow(data[0] & 8 ? "portable" : NULL, &(struct error){0}));
    hold_against_plain(data + 1, size - 1, choice < DIALECT_COUNT ? &dialects[choice] : NULL);
    return 0;
}
