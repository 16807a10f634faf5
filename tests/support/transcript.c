#include "support/transcript.h"

#include "archive/reader.h"
#include "plain/reader.h"

bool transcribe(const uint8_t *archive, size_t size, const struct dialect **dialect,
                struct buffer *transcript)
{
    static struct workers *workers;
    static struct archive_reader *reader;
    if (!workers) {
        workers = workers_new(1);
        reader = archive_reader_new();
    }
    REQUIRE(workers && reader);
    struct error error;
    struct source source;
    error.text[0] = '\0';
    REQUIRE(source_init(&source, file_holding(archive, size), "archive", 0, &error));

    const struct reading_style style = {.dialect = *dialect};
    bool ok = archive_open(reader, &source, style, workers, notify_nobody, &error);
    for (bool first = true; ok && archive_has_member(reader); first = false) {
        ok = archive_read_name(reader, &error);
        if (!ok)
            break;
        *dialect = first || *dialect == reader->member.dialect ? reader->member.dialect : NULL;
        buffer_add(transcript, reader->member.name, strlen(reader->member.name) + 1);
        ok = archive_read_content(reader, buffer_sink(transcript), &error);
        if (ok)
            buffer_add(transcript, &reader->member.sizes.plain, sizeof reader->member.sizes.plain);
    }
    REQUIRE(ok || (error.text[0] && !strchr(error.text, '\n')));
    source_free(&source);
    return ok;
}

void hold_against_plain(const uint8_t *archive, size_t size, const struct dialect *dialect)
{
    struct buffer real = {0};
    struct buffer plain = {0};
    const bool detected = !dialect;
    const bool sound = transcribe(archive, size, &dialect, &real);
    if (dialect && (sound || !detected)) {
        REQUIRE(plain_transcribe(archive, size, dialect, &plain) == sound);
        /* Even from a damaged archive, nothing comes out that the plain reader does not give. */
        REQUIRE(sound ? buffer_equals(&plain, &real) : buffer_starts_with(&plain, &real));
    }
    buffer_free(&real);
    buffer_free(&plain);
}
