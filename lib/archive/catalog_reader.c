#include "archive/catalog_reader.h"

#include <string.h>

#include "archive/read/boundary.h"
#include "archive/read/member_reader.h"

bool catalog_is_next(const struct archive_reader *reader)
{
    /* If the search passed over the trailer before it, this is all that there is to go by. */
    const bool is_placed =
        reader->was_found ? reader->member_start % 8 == 0 : reader->chained && reader->is_first;
    return is_placed && reader->dialect == &dialects[DIALECT_LSB] &&
           reader->name_size == strlen(CATALOG_NAME) &&
           memcmp(reader->lead, CATALOG_NAME, reader->name_size) == 0;
}

bool catalog_load(struct archive_reader *reader, struct error *error)
{
    struct catalog *const catalog = &reader->catalog;
    unsigned terminator = 0;
    catalog_clear(catalog);
    reader->catalog_is_due = true;
    if (!member_read_content(reader, temp_buffer_sink(&catalog->text), &(uint64_t){0}, &terminator,
                             error))
        return false;
    if (terminator != ARCHIVE_END)
        return fail_at_bit(reader, reader_bit(reader), error,
                           "found ONE_MORE_FILE, expected ARCHIVE_END");
    if (!reader->chained)
        return fail_at_bit(reader, reader->member_start, error,
                           "found no sound trailer before it, expected one");
    reader->had_names = false;
    const bool has_trailer = boundary_read_trailer(reader, error);
    reader->catalog_is_due = true;
    if (!has_trailer)
        return false;
    if (reader->trailer.version != TRAILER_LAST)
        return fail_at_bit(reader, reader_bit(reader), error,
                           "found a trailer of version 2, expected 1");
    if (catalog_open(catalog, 8 * reader->described.trailer.checksum.length, error)) {
        reader->catalog_is_due = false;
        return reader->has_catalog = true;
    }
    const struct error cause = *error;
    return cause.is_damage &&
           fail_at_bit(reader, reader->member_start, error, "%.*s", SHOWN_SIZE, cause.text);
}

void catalog_blame(struct archive_reader *reader, struct error *error)
{
    if (!error->is_damage || !reader->catalog_is_due)
        return;
    const struct error cause = *error;
    const size_t subject_size = strlen(SHOWN(reader->source->name)) + strlen(": ");
    error_set(error, reader->source->name,
              "the catalog is damaged or cut off, so the members are unverified%s: %s",
              reader->has_mismatch ? ", and their checksum does not match" : "",
              cause.text + subject_size);
    error->is_damage = reader->lost_catalog = true;
    reader->catalog_is_due = reader->has_mismatch = false;
}
