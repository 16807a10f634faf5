#include "io/lines.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/descriptor.h"
#include "base/path.h"
#include "io/input.h"

bool lines_open(struct lines *lines, const char *path, enum line_ending ending, struct error *error)
{
    memset(lines, 0, offsetof(struct lines, buffer) + 1);
    lines->name = path_title(path);
    lines->ending = ending;
    lines->fd = input_open(path, 0, error);
    return lines->fd >= 0;
}

void lines_close(struct lines *lines)
{
    input_close(lines->fd);
}

void lines_blame(const struct lines *lines, uint64_t number, struct error *error,
                 const char *format, ...)
{
    char cause[2 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set(error, NULL, "%s:%" PRIu64 ": %s", SHOWN(lines->name), number, cause);
}

static bool refill(struct lines *lines, struct error *error)
{
    lines->filled -= lines->next;
    memmove(lines->buffer, lines->buffer + lines->next, lines->filled);
    lines->next = 0;
    const ssize_t got = descriptor_read(lines->fd, lines->buffer + lines->filled,
                                        sizeof lines->buffer - 1 - lines->filled);
    if (got < 0)
        return fail_errno(error, lines->name);
    lines->ended = got == 0;
    lines->filled += (size_t)got;
    lines->buffer[lines->filled] = '\0';
    return true;
}

/* Measures the next line as far as it has been read. The buffer always ends in a NUL. */
static size_t measure(struct lines *lines)
{
    static const char *const stops[] = {
        [ENDS_IN_LF] = "\n", [ENDS_IN_NUL] = "", [ENDS_IN_LF_OR_CR] = "\n\r"};
    if (lines->after_cr && lines->next < lines->filled) {
        lines->next += lines->buffer[lines->next] == '\n';
        lines->after_cr = false;
    }
    return strcspn(lines->buffer + lines->next, stops[lines->ending]);
}

static bool refuse_nul(const struct lines *lines, struct error *error)
{
    const bool marked = !memcmp(lines->text, "\xff\xfe", 2) || !memcmp(lines->text, "\xfe\xff", 2);
    if (marked)
        return fail_here(lines, error, "the text is UTF-16; save it as UTF-8");
    if (lines->ending == ENDS_IN_LF)
        return fail_here(lines, error, "a NUL byte; give -0 if it separates names");
    return fail_here(lines, error, "a NUL byte: this is binary data or UTF-16, not plain text");
}

bool lines_next(struct lines *lines, struct error *error)
{
    size_t size = measure(lines);
    while (lines->next + size == lines->filled && size <= LINE_MAX_SIZE && !lines->ended) {
        if (!refill(lines, error))
            return false;
        size = measure(lines);
    }
    lines->unfinished = lines->next + size == lines->filled;
    if (lines->unfinished && size == 0) {
        lines->text = NULL;
        return true;
    }

    lines->number++;
    lines->text = lines->buffer + lines->next;
    lines->size = size;
    if (size > LINE_MAX_SIZE)
        return fail_here(lines, error, "the line is over 64 KiB");
    if (!lines->unfinished && lines->text[size] == '\0' && lines->ending != ENDS_IN_NUL)
        return refuse_nul(lines, error);
    lines->after_cr = lines->text[size] == '\r';
    lines->text[size] = '\0';
    lines->next += size + !lines->unfinished;
    return true;
}
