#include "archive/catalog/entry.h"

#include <string.h>

#include "base/decimal.h"
#include "base/path.h"

enum { CRC_DIGITS = 8, ESCAPED_NAME_SIZE = ESCAPE_MAX_SIZE * (NAME_MAX_SIZE + 2) };

#define NO_MEMBER "\t-\t-"

static char *write_name(char *to, const char *name)
{
    *to++ = '\t';
    return to + strlen(escape(to, ESCAPED_NAME_SIZE, name));
}

size_t entry_write(char to[ENTRY_LINE_SIZE], const struct entry *entry)
{
    char *next = to;
    *next++ = (char)entry->type;
    *next++ = '\t';
    next = attributes_write(next, &entry->attributes, '\t');
    *next++ = '\t';
    next = decimal_write(next, entry->size);
    if (entry->has_member) {
        *next++ = '\t';
        next = digits_write(next, entry->crc, 16, CRC_DIGITS);
        *next++ = '\t';
        next = decimal_write(next, entry->start);
    } else {
        next = stpcpy(next, NO_MEMBER);
    }
    next = write_name(next, entry->name);
    if (entry_is_link(entry))
        next = write_name(next, entry->target);
    *next++ = '\n';
    return (size_t)(next - to);
}

static const char *parse_member(struct entry *entry, const char *text)
{
    text = *text == '\t' ? decimal_read(text + 1, &entry->size) : NULL;
    if (!text || *text != '\t')
        return NULL;
    entry->has_member = strncmp(text, NO_MEMBER, strlen(NO_MEMBER)) != 0;
    if (!entry->has_member)
        return text + strlen(NO_MEMBER);
    text = digits_read(text + 1, &entry->crc, 16, CRC_DIGITS);
    return text && *text == '\t' ? decimal_read(text + 1, &entry->start) : NULL;
}

/* Takes the field at `*rest` and moves on, to NULL after the last. */
static bool parse_name(const char **name, char **rest)
{
    char *const field = *rest;
    if (!field)
        return false;
    *rest = strchr(field, '\t');
    if (*rest)
        *(*rest)++ = '\0';
    *name = field;
    return unescape(field) == UNESCAPED && strlen(field) <= NAME_MAX_SIZE;
}

const char *entry_parse(struct entry *entry, char *line)
{
    if (!line[0] || !strchr("dfhl", line[0]) || line[1] != '\t')
        return "the type d, f, h or l";
    *entry = (struct entry){.type = (enum entry_type)line[0], .target = ""};
    const char *text = attributes_read(line + 2, &entry->attributes, '\t');
    if (!text)
        return "a mode, an owner, a group and a time";
    text = parse_member(entry, text);
    if (!text || *text != '\t')
        return "a size, a CRC and a position";
    char *rest = line + (text - line) + 1;
    if (!parse_name(&entry->name, &rest))
        return "a name of at most 4096 bytes, escaped as in tables";
    if (entry_is_link(entry) && (!parse_name(&entry->target, &rest) || !*entry->target))
        return "a target of 1 to 4096 bytes, escaped as in tables";
    entry->attributes.extended = rest;
    if ((entry->type == ENTRY_DIRECTORY) != path_ends_in_slash(entry->name))
        return "a slash at the end of a directory's name, and of no other";
    if (entry->type == ENTRY_DIRECTORY)
        return entry->size == 0 ? NULL : "no content for a directory";
    return entry->has_member == (entry->type != ENTRY_SYMLINK)
               ? NULL
               : "a member for a file, and none for a symlink";
}
