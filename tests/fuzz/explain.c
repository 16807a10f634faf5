/*
 * --explain against the reader: what that finds sound, this must. The first byte picks the dialect.
 */
#include "view/explain.h"

#include "fuzz/harness.h"
#include "support/transcript.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2)
        return 0;
    struct buffer archive = {0};
    struct buffer transcript = {0};
    buffer_add(&archive, data + 1, size - 1);
    if (data[0] & 8)
        reseal(&archive);
    const struct dialect *dialect = data[0] % 8 < DIALECT_COUNT ? &dialects[data[0] % 8] : NULL;
    struct source source = source_of_memory(archive.bytes, archive.size, "archive");
    struct error error;
    if (!explain_archive(&source, dialect, data[0] & 16, fuzz_job()->output, &error)) {
        require_text(error.text);
        REQUIRE(!transcribe(buffer_bytes(&archive), archive.size, &dialect, &transcript));
    }
    buffer_free(&archive);
    buffer_free(&transcript);
    return 0;
}
