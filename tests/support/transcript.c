#include "support/transcript.h"

#include "archive/read/reader.h"
#include "format/header.h"
#include "format/trailer.h"
#include "plain/reader.h"

bool transcribe(const uint8_t *archive, size_t size, const struct dialect **dialect,
                struct buffer *transcript)
{
    static struct workers *workers;
    if (!workers)
        workers = workers_new(1);
    REQUIRE(workers);
    struct error error;
    struct source source;
    error.text[0] = '\0';
    REQUIRE(source_init(&source, file_holding(archive, size), "archive", 0, &error));

    const struct reading_style style = {.dialect = *dialect, .splits_streams = true};
    struct archive_reader *const reader =
        archive_open(&source, style, &(struct input_map){0}, workers, notify_nobody, &error);
    const struct member *member = NULL;
    bool ok = reader;
    for (bool first = true; ok && (ok = archive_next(reader, &member, &error)) && member;
         first = false) {
        *dialect = first || *dialect == member->dialect ? member->dialect : NULL;
        buffer_add(transcript, member->name, strlen(member->name) + 1);
        ok = archive_read(reader, buffer_sink(transcript), &error);
        if (ok)
            buffer_add(transcript, &member->sizes.plain, sizeof member->sizes.plain);
    }
    archive_close(reader);
    REQUIRE(ok || (error.text[0] && !strchr(error.text, '\n')));
    source_free(&source);
    return ok;
}

/* The plain reader takes a whole chain in one dialect, and knows no catalog. */
static bool has_mixed_chain(const uint8_t *archive, size_t size, const struct dialect *dialect)
{
    for (size_t at = 0; (at += trailer_find(archive + at, size - at)) + TRAILER_SIZE <= size;
         at++) {
        const uint8_t *const next = archive + at + TRAILER_SIZE;
        const size_t left = size - at - TRAILER_SIZE;
        struct buffer names = {0};
        plain_transcribe(next, left, &dialects[DIALECT_LSB], &names);
        const bool is_named = names.size > 0 && names.bytes[0];
        buffer_free(&names);
        if (trailer_read(archive + at).version == TRAILER_MORE &&
            (dialect != &dialects[DIALECT_LSB] ||
             header_detect(NULL, next, left).dialect != dialect || is_named))
            return true;
    }
    return false;
}

void hold_against_plain(const uint8_t *archive, size_t size, const struct dialect *dialect)
{
    struct buffer real = {0};
    struct buffer plain = {0};
    const bool detected = !dialect;
    const bool sound = transcribe(archive, size, &dialect, &real);
    if (dialect && (sound || !detected) && !has_mixed_chain(archive, size, dialect)) {
        REQUIRE(plain_transcribe(archive, size, dialect, &plain) == sound);
        /* Even from a damaged archive, nothing comes out that the plain reader does not give. */
        REQUIRE(sound ? buffer_equals(&plain, &real) : buffer_starts_with(&plain, &real));
    }
    buffer_free(&real);
    buffer_free(&plain);
}
