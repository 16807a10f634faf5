#include "archive/read/trailing_catalog.h"

bool trailing_catalog_read(struct boundary *boundary, struct trailing_catalog *found,
                           struct error *mismatch, struct error *error)
{
    const struct extent described = boundary->previous;
    const uint64_t length = described.trailer.checksum.length;
    unsigned terminator = 0;
    catalog_clear(found->catalog);
    if (!member_read_content(boundary->members, catalog_sink(found->catalog), &(uint64_t){0},
                             &terminator, error))
        return false;
    const struct damage_site site = member_reader_site(boundary->members);
    const uint64_t start = member_reader_heading(boundary->members)->start;
    if (terminator != ARCHIVE_END)
        return fail_damaged(error, site, start, "found ONE_MORE_FILE, expected ARCHIVE_END");
    if (!boundary_is_chained(boundary))
        return fail_damaged(error, site, start, "found no sound trailer before it, expected one");
    if (!boundary_read_trailer(boundary, error) ||
        !boundary_check(boundary, &boundary->current, error))
        return false;
    if (boundary->current.trailer.version != TRAILER_LAST)
        return fail_damaged(error, site, start, "found a trailer of version 2, expected 1");
    struct error cause;
    if (!catalog_parse(found->catalog, 8 * length, &cause)) {
        if (cause.is_damage)
            return fail_damaged(error, site, start, "%.*s", SHOWN_SIZE, cause.text);
        *error = cause;
        return false;
    }

    /*
     * Damage can look like the end of one archive and the start of another. The archive that the
     * catalog describes then starts earlier than the reader thinks, as its trailer's length shows.
     */
    const uint64_t end = described.end - TRAILER_SIZE;
    found->archive_start = length <= end ? MIN(end - length, described.start) : described.start;
    member_reader_label(boundary->members, NULL, NULL);
    found->mismatch = boundary_check(boundary, &described, mismatch) ? NULL : mismatch;
    return true;
}
