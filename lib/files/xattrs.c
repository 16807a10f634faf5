#include "files/xattrs.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/descriptor.h"
#include "base/native.h"

#define FIELD_START "xattr="

/* Linux's own limits for a name, for one value, and for a file's list of names. */
enum { NAME_ROOM = 256, VALUE_ROOM = 64 * 1024, LIST_ROOM = 64 * 1024 };

/* A file's attributes fit in any file system's block if their text is no longer than this. */
enum { SMALL_TEXT_SIZE = 512 };

/* Warns of errno. `name` is empty for the list of attributes. */
static void warn(struct xattr_warnings *warnings, const char *path, const char *verb,
                 const char *name)
{
    const int cause = errno;
    bool *const told = &warnings->told[(size_t)cause % COUNT_OF(warnings->told)];
    if (!*told)
        warnings->notify(NOTICE_WARNING, path,
                         "cannot %s the extended attribute%s%s: %s; others like it go unreported",
                         verb, *name ? " " : "s", SHOWN(name), strerror(cause));
    *told = true;
}

/* Deals with the errno of a failure to read, as xattrs_read describes. */
static void note_unread(struct xattr_warnings *warnings, const char *path, const char *verb,
                        const char *name, int *failure)
{
    if (warnings && is_refusal(errno))
        warn(warnings, path, verb, name);
    else
        permissions_note_error(failure);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool append_field(struct buffer *text, const char *name, const uint8_t *value, size_t size)
{
    char escaped[ESCAPE_MAX_SIZE * (NAME_ROOM + 2)];
    escape(escaped, sizeof escaped, name);
    bool ok = buffer_append(text, "\t", text->size > 0) &&
              buffer_append(text, FIELD_START, strlen(FIELD_START)) &&
              buffer_append(text, escaped, strlen(escaped)) && buffer_append(text, "=", 1);
    for (size_t i = 0; ok && i < size; i++) {
        char digits[2];
        digits_write(digits, value[i], 16, sizeof digits);
        ok = buffer_append(text, digits, sizeof digits);
    }
    return ok;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool append_fields(struct buffer *text, const struct file_ref *file, const char **names,
                          size_t count, const char *path, struct xattr_warnings *warnings,
                          int *failure, struct error *error)
{
    uint8_t value[VALUE_ROOM];
    size_t total = 0;
    qsort(names, count, sizeof *names, by_name);
    for (size_t i = 0; i < count; i++) {
        const ssize_t size = native_read_xattr(file->fd, file->name, names[i], value, sizeof value);
        if (size < 0) {
            note_unread(warnings, path, "read", names[i], failure);
            continue;
        }
        total += strlen(names[i]) + (size_t)size;
        if (total > XATTRS_MAX_SIZE)
            return fail(error, path, "has over 1 MiB of extended attributes, too much to store");
        if (!append_field(text, names[i], value, (size_t)size))
            return fail_memory(error);
    }
    return true;
}

bool xattrs_read(struct buffer *text, const struct file_ref *file, const char *path,
                 struct xattr_warnings *warnings, int *failure, struct error *error)
{
    char list[LIST_ROOM];
    const ssize_t size = native_list_xattrs(file->fd, file->name, list, sizeof list);
    if (size < 0 && !is_unsupported(errno))
        note_unread(warnings, path, "list", "", failure);
    struct buffer names = {0};
    bool ok = true;
    for (const char *name = list; ok && name < list + MAX(size, 0); name += strlen(name) + 1)
        ok = buffer_append(&names, &name, sizeof name) || fail_memory(error);
    text->size = 0;
    ok = ok &&
         (names.size == 0 ||
          append_fields(text, file, (const char **)(void *)names.bytes, names.size / sizeof(char *),
                        path, warnings, failure, error)) &&
         (buffer_append(text, "", 1) || fail_memory(error));
    free(names.bytes);
    return ok;
}

/*
 * Takes NAME=VALUE, which ends at `end`. Returns the size of the value, or -1 if it is malformed.
 */
static ssize_t parse_field(const char *field, const char *end,
                           char name[ESCAPE_MAX_SIZE * NAME_ROOM], uint8_t value[VALUE_ROOM])
{
    const char *digits = end;
    while (digits > field && digits[-1] != '=')
        digits--;
    const size_t size = (size_t)(end - digits) / 2;
    name[0] = '\0';
    if (digits <= field + 1 || digits - field > (ptrdiff_t)ESCAPE_MAX_SIZE * NAME_ROOM ||
        (end - digits) % 2 != 0 || size > VALUE_ROOM)
        return -1;
    *stpncpy(name, field, (size_t)(digits - 1 - field)) = '\0';
    for (size_t i = 0; digits && i < size; i++) {
        uint32_t byte = 0;
        digits = digits_read(digits, &byte, 16, 2);
        value[i] = (uint8_t)byte;
    }
    return digits && unescape(name) == UNESCAPED ? (ssize_t)size : -1;
}

bool xattrs_are_privileged(const char *text)
{
    static const char start[] = "\t" FIELD_START "trusted.";
    return strstr(text, start + 1) == text || strstr(text, start);
}

bool xattrs_match(const char *text, const char *fields)
{
    for (size_t size = 0; fields && *fields; fields += size + (fields[size] == '\t')) {
        size = strcspn(fields, "\t");
        if (!starts_with(fields, FIELD_START))
            continue;
        if (strcspn(text, "\t") != size || memcmp(text, fields, size) != 0)
            return false;
        text += size + (text[size] == '\t');
    }
    return !*text;
}

static enum xattr_round round_of(const char *field)
{
    if (starts_with(field, "security.capability="))
        return XATTRS_AFTER_OWNER;
    return starts_with(field, "system.") ? XATTRS_AFTER_MODE : XATTRS_BEFORE_MODE;
}

bool xattrs_write(const char *text, const struct file_ref *file, enum xattr_round round,
                  mode_t *mode, const char *path, struct xattr_warnings *warnings)
{
    /* ENOSPC is also how ext4 says that a file's attributes do not fit in one block. */
    const bool may_not_fit = strlen(text) > SMALL_TEXT_SIZE;
    int failure = 0;
    for (const char *end = text; *text; text = end + (*end == '\t')) {
        char name[ESCAPE_MAX_SIZE * NAME_ROOM];
        uint8_t value[VALUE_ROOM];
        end = text + strcspn(text, "\t");
        if (!starts_with(text, FIELD_START) || round_of(text + strlen(FIELD_START)) != round)
            continue;
        const ssize_t size = parse_field(text + strlen(FIELD_START), end, name, value);
        errno = EINVAL;
        if (size >= 0 && native_write_xattr(file->fd, file->name, name, value, (size_t)size))
            continue;
        if (size >= 0 && strcmp(name, NATIVE_ACL_ATTRIBUTE) == 0)
            *mode = permissions_for_lost_acl(*mode, value, (size_t)size);
        if (is_refusal(errno) || (errno == ENOSPC && may_not_fit))
            warn(warnings, path, "set", name);
        else
            permissions_note_failure(&failure);
    }
    errno = failure;
    return failure == 0;
}
