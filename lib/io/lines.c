#include "io/lines.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "base/path.h"
#include "io/input.h"

static bool make_buffer(struct lines *lines, struct error *error)
{
    lines->buffer = calloc(1, lines->max_size + LINE_MAX_SIZE + 1 + LINES_SLACK);
    return lines->buffer || fail_memory(error);
}

bool lines_open(struct lines *lines, const char *path, enum line_ending ending, struct error *error)
{
    *lines = (struct lines){.fd = input_open(path, 0, error),
                            .name = path_title(path),
                            .ending = ending,
                            .max_size = LINE_MAX_SIZE};
    if (lines->fd < 0 || make_buffer(lines, error))
        return lines->fd >= 0;
    lines_close(lines);
    return false;
}

bool lines_open_source(struct lines *lines, struct source *source, size_t max_size,
                       struct error *error)
{
    *lines = (struct lines){.source = source,
                            .name = source->name,
                            .started = true,
                            .nul_advice = "",
                            .max_size = max_size};
    return make_buffer(lines, error);
}

void lines_close(struct lines *lines)
{
    free(lines->buffer);
    if (!lines->source)
        input_close(lines->fd);
}

void lines_blame(const struct lines *lines, uint64_t number, struct error *error,
                 const char *format, ...)
{
    error_set(error, NULL, "%s", "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    error_locate(error, lines->name, number);
}

/* Reads what a byte-order mark would be. That of UTF-16 is dropped. */
static bool read_mark(struct lines *lines, struct error *error)
{
    const ssize_t got = descriptor_read_fully(lines->fd, lines->buffer, 2);
    if (got < 0)
        return fail_errno(error, lines->name);
    lines->buffer[got] = '\0';
    lines->utf16.big_endian = strcmp(lines->buffer, "\xfe\xff") == 0;
    lines->is_utf16 = lines->utf16.big_endian || strcmp(lines->buffer, "\xff\xfe") == 0;
    lines->filled = lines->is_utf16 ? 0 : (size_t)got;
    lines->buffer[lines->filled] = '\0';
    lines->started = true;
    lines->ended = got < 2;
    return true;
}

static ssize_t read_more(struct lines *lines, void *to, size_t room, struct error *error)
{
    const ssize_t got = lines->source
                            ? source_read(lines->source, lines->offset, to, 1, room, error)
                            : descriptor_read(lines->fd, to, room);
    if (got < 0 && !lines->source)
        (void)fail_errno(error, lines->name);
    lines->offset += (uint64_t)MAX(got, 0);
    return got;
}

static bool refill(struct lines *lines, struct error *error)
{
    if (!lines->started && lines->ending != ENDS_IN_NUL)
        return read_mark(lines, error);
    lines->filled -= lines->next;
    memmove(lines->buffer, lines->buffer + lines->next, lines->filled);
    lines->next = 0;

    char *const to = lines->buffer + lines->filled;
    uint8_t units[LINE_MAX_SIZE / 4];
    const ssize_t got = lines->is_utf16 ? read_more(lines, units, sizeof units, error)
                                        : read_more(lines, to, LINE_MAX_SIZE, error);
    if (got < 0)
        return false;
    lines->ended = got == 0;
    lines->filled +=
        lines->is_utf16 ? utf16_convert(&lines->utf16, units, (size_t)got, to) : (size_t)got;
    lines->buffer[lines->filled] = '\0';
    return !(lines->utf16.invalid || (lines->ended && lines->utf16.held_size > 0)) ||
           fail(error, lines->name, "the text is marked as UTF-16, but is damaged or cut short");
}

/* Measures the next line as far as it has been read. The buffer always ends in a NUL. */
static size_t measure(struct lines *lines)
{
    static const char *const stops[] = {
        [ENDS_IN_LF] = "\n", [ENDS_IN_NUL] = "", [ENDS_IN_LF_OR_CR] = "\n\r"};
    if (lines->after_cr && lines->next < lines->filled) {
        lines->follows_cr = lines->buffer[lines->next] != '\n';
        lines->next += !lines->follows_cr;
        lines->after_cr = false;
    }
    const char *const start = lines->buffer + lines->next;
    const char *const feed = lines->ending == ENDS_IN_LF ? strchr(start, '\n') : NULL;
    return feed ? (size_t)(feed - start) : strcspn(start, stops[lines->ending]);
}

static bool refuse_nul(const struct lines *lines, struct error *error)
{
    return fail_here(lines, error, "a NUL byte%s",
                     lines->nul_advice
                         ? lines->nul_advice
                         : ": this is binary data, or UTF-16 without a byte-order mark");
}

/* Reads until the next line is whole, or too long. */
static bool fill_line(struct lines *lines, size_t *size, struct error *error)
{
    *size = measure(lines);
    while (lines->next + *size == lines->filled && *size <= lines->max_size && !lines->ended) {
        if (!refill(lines, error))
            return false;
        *size = measure(lines);
    }
    return true;
}

const char *lines_peek(struct lines *lines, struct error *error)
{
    return fill_line(lines, &(size_t){0}, error) ? lines->buffer : NULL;
}

/* Takes as much of a long line as makes a part, if that is at least half of the most it can be. */
static bool take_part(struct lines *lines, struct error *error)
{
    const bool is_comment = !lines->is_part && lines->text[strspn(lines->text, " \t")] == '#';
    size_t size = lines->may_cut && !is_comment ? lines->max_size : 0;
    while (size > lines->max_size / 2 && !strchr(" \t,;", lines->text[size - 1]))
        size--;
    if (size <= lines->max_size / 2)
        return fail_here(lines, error, "the line is over %zu KiB", lines->max_size / 1024);
    lines->is_part = lines->goes_on = true;
    lines->unfinished = false;
    lines->size = size;
    lines->covered = lines->text[size];
    lines->text[size] = '\0';
    lines->next += size;
    return true;
}

bool lines_next(struct lines *lines, struct error *error)
{
    size_t size = 0;
    lines->follows_cr = false;
    lines->is_part = lines->goes_on;
    if (lines->goes_on)
        lines->buffer[lines->next] = lines->covered;
    lines->goes_on = false;
    if (!fill_line(lines, &size, error))
        return false;
    lines->unfinished = lines->next + size == lines->filled;
    if (lines->unfinished && size == 0) {
        lines->text = NULL;
        return true;
    }

    lines->number += !lines->is_part;
    lines->text = lines->buffer + lines->next;
    lines->size = size;
    if (size > lines->max_size)
        return take_part(lines, error);
    if (!lines->unfinished && lines->text[size] == '\0' && lines->ending != ENDS_IN_NUL)
        return refuse_nul(lines, error);
    lines->after_cr = lines->text[size] == '\r';
    lines->text[size] = '\0';
    lines->next += size + !lines->unfinished;
    return true;
}
