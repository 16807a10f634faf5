/* Reading chains, catalogs and damage in every way but extraction. The first byte picks how. */
#include "fuzz/harness.h"
#include "job/unpack/unpacking.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const enum unpack_action actions[] = {UNPACK_PRINT, UNPACK_LIST, UNPACK_TEST,
                                                 UNPACK_TABLES};
    if (size < 2)
        return 0;
    struct buffer archive = {0};
    buffer_add(&archive, data + 1, size - 1);
    if (data[0] & 4)
        reseal(&archive);
    const struct unpack_request request = {
        .action = actions[data[0] % 4],
        .archive = input_begin(&archive, data[0] & 8),
        .members = &(const char *){"*a*"},
        .member_count = data[0] >> 4 & 1,
        .detailed = true,
        .style = {.salvages = !(data[0] & 32), .needs_checksum = data[0] & 64},
    };
    struct error error;
    if (!unpack_archive(&request, fuzz_job(), &error))
        require_text(error.text);
    input_finish();
    buffer_free(&archive);
    return 0;
}
