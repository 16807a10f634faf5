#include "archive/catalog/catalog.h"

#include <inttypes.h>
#include <stdlib.h>

#include "io/lines.h"

enum { LONGEST_LINE = ENTRY_LINE_SIZE + XATTRS_TEXT_MAX_SIZE };

void catalog_clear(struct catalog *catalog)
{
    temp_buffer_free(&catalog->text);
    temp_buffer_free(&catalog->entries);
    free(catalog->starts.bytes);
    catalog->starts = (struct buffer){0};
}

struct sink catalog_sink(struct catalog *catalog)
{
    return temp_buffer_sink(&catalog->text);
}

static bool next_line(struct lines *lines, struct error *error)
{
    const uint64_t number = lines->number;
    if (lines_next(lines, error))
        return true;
    /* A line that is too long has been counted, and is damage. A failed read counts no line. */
    error->is_damage = lines->number > number;
    return false;
}

static bool expect(const struct lines *lines, const char *expected, struct error *error)
{
    lines_blame(lines, lines->number, error, "expected %s", expected);
    error->is_damage = true;
    return false;
}

static bool add_entry(struct catalog *catalog, const struct entry *entry, struct error *error)
{
    return (!entry->has_member ||
            buffer_append(&catalog->starts, &entry->start, sizeof entry->start) ||
            fail_memory(error)) &&
           temp_buffer_append(&catalog->entries, entry, sizeof *entry, error) &&
           temp_buffer_append_text(&catalog->entries, entry->name, error) &&
           temp_buffer_append_text(&catalog->entries, entry->target, error) &&
           (!entry->attributes.extended ||
            temp_buffer_append_text(&catalog->entries, entry->attributes.extended, error));
}

static bool parse_lines(struct catalog *catalog, struct lines *lines, uint64_t archive_bits,
                        struct error *error)
{
    if (!next_line(lines, error))
        return false;
    if (!lines->text || strcmp(lines->text, CATALOG_OPENER) != 0)
        return expect(lines, CATALOG_OPENER "; this may be of a later version", error);
    for (uint64_t least = 0; next_line(lines, error);) {
        if (lines->text && strcmp(lines->text, CATALOG_END) == 0)
            return next_line(lines, error) &&
                   (!lines->text || expect(lines, "nothing after " CATALOG_END, error));
        struct entry entry;
        const char *const expected = lines->text ? entry_parse(&entry, lines->text) : CATALOG_END;
        if (expected)
            return expect(lines, expected, error);
        if (entry.has_member &&
            (entry.start < least || entry.start >= (least > 0 ? archive_bits : 1)))
            return expect(lines, "members in order from bit 0, and within the archive", error);
        least = entry.has_member ? entry.start + 1 : least;
        if (!add_entry(catalog, &entry, error))
            break;
    }
    return false;
}

bool catalog_parse(struct catalog *catalog, uint64_t archive_bits, struct error *error)
{
    struct source source;
    struct lines lines;
    catalog->serial++;
    if (!temp_buffer_source(&catalog->text, &source, CATALOG_NAME, error))
        return false;
    const bool ok = lines_open_source(&lines, &source,
                                      (size_t)MIN(source_size(&source), LONGEST_LINE), error) &&
                    parse_lines(catalog, &lines, archive_bits, error);
    lines_close(&lines);
    temp_buffer_free(&catalog->text);
    return ok;
}

void catalog_rewind(struct catalog_cursor *cursor)
{
    free(cursor->extended.bytes);
    cursor->extended = (struct buffer){0};
    cursor->offset = cursor->members_passed = 0;
}

bool catalog_next(struct catalog *catalog, struct catalog_cursor *cursor,
                  const struct entry **entry, struct error *error)
{
    struct temp_buffer *const entries = &catalog->entries;
    *entry = NULL;
    if (cursor->offset == temp_buffer_size(entries))
        return true;
    if (!temp_buffer_read(entries, &cursor->offset, &cursor->entry, sizeof cursor->entry, error) ||
        !temp_buffer_read_text(entries, &cursor->offset, cursor->name, sizeof cursor->name,
                               error) ||
        !temp_buffer_read_text(entries, &cursor->offset, cursor->target, sizeof cursor->target,
                               error))
        return false;
    if (cursor->entry.attributes.extended) {
        if (!temp_buffer_read_long_text(entries, &cursor->offset, &cursor->extended, error))
            return false;
        cursor->entry.attributes.extended = cursor->extended.bytes;
    }
    cursor->entry.name = cursor->name;
    cursor->entry.target = cursor->target;
    cursor->members_passed += cursor->entry.has_member;
    *entry = &cursor->entry;
    return true;
}

uint64_t catalog_next_start(const struct catalog *catalog, const struct catalog_cursor *cursor)
{
    uint64_t start = UINT64_MAX;
    if (cursor->members_passed < catalog->starts.size / sizeof start)
        memcpy(&start, catalog->starts.bytes + cursor->members_passed * sizeof start, sizeof start);
    return start;
}
