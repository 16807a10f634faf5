/* One line of the catalog: a file, a directory or a link, and where its member is. */
#ifndef ARCHIVE_CATALOG_ENTRY_H
#define ARCHIVE_CATALOG_ENTRY_H

#include "files/attributes.h"
#include "format/member.h"

/* Room for the line of any entry whose name and target are within NAME_MAX_SIZE. */
enum { ENTRY_LINE_SIZE = 2 * ESCAPE_MAX_SIZE * (NAME_MAX_SIZE + 2) + 192 };

enum entry_type {
    ENTRY_NONE,
    ENTRY_DIRECTORY = 'd',
    ENTRY_FILE = 'f',
    ENTRY_HARD_LINK = 'h',
    ENTRY_SYMLINK = 'l',
};

struct entry {
    enum entry_type type;
    struct attributes attributes;
    bool has_member;
    uint64_t size;
    uint32_t crc;
    uint64_t start; /* the bit of its member's header, from the archive's first */
    const char *name;
    const char *target; /* of a link; otherwise empty */
};

static inline bool entry_is_link(const struct entry *entry)
{
    return entry->type == ENTRY_HARD_LINK || entry->type == ENTRY_SYMLINK;
}

/* Writes the line without any extended attributes. It is not terminated. Returns its size. */
size_t entry_write(char to[ENTRY_LINE_SIZE], const struct entry *entry);

/*
 * Parses a line, which has no line feed, in place. Returns NULL or, if the line is malformed, a
 * description of what was expected.
 */
const char *entry_parse(struct entry *entry, char *line);

#endif
