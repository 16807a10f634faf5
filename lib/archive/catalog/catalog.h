/* A catalog that is being read: its text is gathered, parsed once, and then gone through. */
#ifndef ARCHIVE_CATALOG_CATALOG_H
#define ARCHIVE_CATALOG_CATALOG_H

#include "archive/catalog/entry.h"
#include "files/temp_buffer.h"

#define CATALOG_NAME ".huff-catalog"
#define CATALOG_OPENER "#huff-catalog 1"
#define CATALOG_END "#end"

/* Starts as all zeros. */
struct catalog {
    struct temp_buffer text; /* until it is parsed */
    /* For each entry: its struct, its name, its target and any further fields. */
    struct temp_buffer entries;
    struct buffer starts; /* the first bit of each member, as uint64_t */
    uint64_t serial;      /* counts the texts that have been parsed, to tell them apart */
};

/* A place among the entries, and room for one of them. It starts as all zeros. */
struct catalog_cursor {
    uint64_t offset;
    size_t members_passed;
    struct entry entry;
    char name[NAME_MAX_SIZE + 1], target[NAME_MAX_SIZE + 1];
    struct buffer extended;
};

/* Leaves it empty and usable. */
void catalog_clear(struct catalog *catalog);

/* Takes the text. */
struct sink catalog_sink(struct catalog *catalog);

/*
 * Checks every line, and that the members lie in order within an archive of that many bits. A fault
 * in the text is damage, and the error then starts with the number of the line.
 */
bool catalog_parse(struct catalog *catalog, uint64_t archive_bits, struct error *error);

/* Frees what the cursor holds, and puts it back before the first entry. */
void catalog_rewind(struct catalog_cursor *cursor);

/* Sets `*entry`, which lasts until the cursor moves again, to NULL at the end. */
bool catalog_next(struct catalog *catalog, struct catalog_cursor *cursor,
                  const struct entry **entry, struct error *error);

/* The bit at which the first member after the cursor starts, or UINT64_MAX if there is none. */
uint64_t catalog_next_start(const struct catalog *catalog, const struct catalog_cursor *cursor);

#endif
