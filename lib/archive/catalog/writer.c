#include "archive/catalog/writer.h"

#include <string.h>

#include "archive/catalog/catalog.h"
#include "huffman/lengths.h"

static bool append(struct catalog_writer *catalog, const char *text, size_t size,
                   struct error *error)
{
    static const char opener[] = CATALOG_OPENER "\n";
    return (temp_buffer_size(&catalog->text) > 0 ||
            temp_buffer_append(&catalog->text, opener, strlen(opener), error)) &&
           temp_buffer_append(&catalog->text, text, size, error);
}

/* The table `linked` holds one number for each line, so a line's offset and size share it. */
static bool link_to_line(struct catalog_writer *catalog, uint64_t place, struct entry *entry,
                         char line[ENTRY_LINE_SIZE], struct error *error)
{
    const size_t size = (size_t)(place % ENTRY_LINE_SIZE);
    if (!temp_buffer_read(&catalog->text, &(uint64_t){place / ENTRY_LINE_SIZE}, line, size, error))
        return false;
    line[size - 1] = '\0';
    struct entry first;
    if (!entry_parse(&first, line) && first.size == entry->size && first.crc == entry->crc &&
        *first.name) {
        entry->type = ENTRY_HARD_LINK;
        entry->target = first.name;
    }
    return true;
}

bool catalog_writer_add(struct catalog_writer *catalog, struct entry entry,
                        const struct stat *status, struct error *error)
{
    const bool has_links = status && S_ISREG(status->st_mode) && status->st_nlink > 1;
    const uint64_t key[] = {has_links ? (uint64_t)status->st_dev : 0,
                            has_links ? (uint64_t)status->st_ino : 0};
    const uint64_t *const first =
        has_links ? hash_table_find(&catalog->linked, key, sizeof key) : NULL;
    char first_line[ENTRY_LINE_SIZE];
    if (first && !link_to_line(catalog, *first, &entry, first_line, error))
        return false;

    char line[ENTRY_LINE_SIZE];
    const size_t size = entry_write(line, &entry);
    if (!append(catalog, line, size - 1, error))
        return false;
    const uint64_t place = (temp_buffer_size(&catalog->text) - (size - 1)) * ENTRY_LINE_SIZE + size;
    const char *const extended = entry.attributes.extended;
    if ((extended && *extended &&
         !(append(catalog, "\t", 1, error) &&
           append(catalog, extended, strlen(extended), error))) ||
        !append(catalog, "\n", 1, error))
        return false;
    return !has_links || entry.type == ENTRY_HARD_LINK ||
           hash_table_put(&catalog->linked, key, sizeof key, place) || fail_memory(error);
}

bool catalog_writer_finish(struct catalog_writer *catalog, struct archive_writer *writer,
                           struct error *error)
{
    struct source text;
    uint64_t counts[SYMBOL_COUNT] = {0};
    if (!append(catalog, CATALOG_END "\n", strlen(CATALOG_END "\n"), error) ||
        !temp_buffer_source(&catalog->text, &text, CATALOG_NAME, error) ||
        !histogram_add_source(counts, &text, writer->workers, SINK_NOWHERE, error))
        return false;
    struct code code;
    member_count_frame(counts, CATALOG_NAME);
    huffman_code(counts, &code);
    const struct member_input member = {CATALOG_NAME, CATALOG_NAME, &code, &text, SINK_NOWHERE};
    return archive_write_heading(writer, &member, error) &&
           archive_write_content(writer, &member, error) &&
           archive_end_member(writer, THEN_NOTHING, CATALOG_NAME, error);
}

void catalog_writer_free(struct catalog_writer *catalog)
{
    temp_buffer_free(&catalog->text);
    hash_table_free(&catalog->linked);
}
