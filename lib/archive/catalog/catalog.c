#include "archive/catalog/catalog.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)ENTRY_LINE_SIZE <= (int)LINE_MAX_SIZE, "what is written can be read");

void catalog_clear(struct catalog *catalog)
{
    temp_buffer_free(&catalog->text);
    free(catalog->starts.bytes);
    catalog->starts = (struct buffer){0};
}

static bool expect(const struct catalog *catalog, const char *expected, struct error *error)
{
    lines_blame(&catalog->lines, catalog->lines.number, error, "expected %s", expected);
    return false;
}

static bool rewind_text(struct catalog *catalog, struct error *error)
{
    struct lines *const lines = &catalog->lines;
    catalog->member_count = 0;
    lines_open_source(lines, &catalog->source);
    return lines_next(lines, error) &&
           ((lines->text && strcmp(lines->text, CATALOG_OPENER) == 0) ||
            expect(catalog, CATALOG_OPENER "; this may be of a later version", error));
}

bool catalog_next(struct catalog *catalog, const struct entry **entry, struct error *error)
{
    struct lines *const lines = &catalog->lines;
    *entry = NULL;
    if (!lines_next(lines, error))
        return false;
    if (!lines->text)
        return expect(catalog, CATALOG_END, error);
    if (strcmp(lines->text, CATALOG_END) == 0)
        return lines_next(lines, error) &&
               (!lines->text || expect(catalog, "nothing after " CATALOG_END, error));
    const char *const expected = entry_parse(&catalog->entry, lines->text);
    if (expected)
        return expect(catalog, expected, error);
    catalog->member_count += catalog->entry.has_member;
    *entry = &catalog->entry;
    return true;
}

static bool check_entries(struct catalog *catalog, uint64_t archive_bits, struct error *error)
{
    uint64_t least = 0;
    for (const struct entry *entry = NULL; catalog_next(catalog, &entry, error);) {
        if (!entry)
            return true;
        if (!entry->has_member)
            continue;
        if (entry->start < least || entry->start >= (least > 0 ? archive_bits : 1))
            return fail_here(&catalog->lines, error,
                             "%s: found bit %" PRIu64
                             ", expected members in order from bit 0, within %" PRIu64 " bits",
                             SHOWN(entry->name), entry->start, archive_bits);
        if (!buffer_append(&catalog->starts, &entry->start, sizeof entry->start))
            return fail_memory(error);
        least = entry->start + 1;
    }
    return false;
}

bool catalog_open(struct catalog *catalog, uint64_t archive_bits, struct error *error)
{
    if (!temp_buffer_source(&catalog->text, &catalog->source, CATALOG_NAME, error))
        return false;
    if (rewind_text(catalog, error) && check_entries(catalog, archive_bits, error))
        return rewind_text(catalog, error);
    error->is_damage = true;
    return false;
}

uint64_t catalog_next_start(const struct catalog *catalog)
{
    uint64_t start = UINT64_MAX;
    if (catalog->member_count < catalog->starts.size / sizeof start)
        memcpy(&start, catalog->starts.bytes + catalog->member_count * sizeof start, sizeof start);
    return start;
}
