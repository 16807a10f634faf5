#include "view/dump.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { MEANING_SIZE = 512 };

size_t dump_peek(struct dump *dump, uint8_t *to, size_t size)
{
    const ssize_t got = dump->has_failed ? -1
                                         : source_read(dump->source, dump->position / 8, to, size,
                                                       size, dump->error);
    dump->has_failed = got < 0;
    return (size_t)MAX(got, 0);
}

int dump_take_bit(struct dump *dump)
{
    if (dump->position / 8 - dump->offset >= dump->size) {
        dump->offset = dump->position / 8;
        dump->size = dump_peek(dump, dump->window, DUMP_WINDOW);
        if (dump->size == 0)
            return DUMP_END;
    }
    const uint8_t byte = dump->window[dump->position / 8 - dump->offset];
    const unsigned place = dump->position++ % 8;
    return byte >> (dump->dialect->mirrored ? 7 - place : place) & 1;
}

static void end_line(struct dump *dump, const char *format, va_list arguments)
{
    char text[MEANING_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    output_format(dump->output, "%s\n", text);
}

void dump_item(struct dump *dump, uint64_t start, const char *bits, const char *value,
               const char *format, ...)
{
    output_format(dump->output, "%" PRIu64 "\t%s\t%s\t", start, *bits ? bits : "-", value);
    va_list arguments;
    va_start(arguments, format);
    end_line(dump, format, arguments);
    va_end(arguments);
}

void dump_number(struct dump *dump, uint64_t start, const char *bits, uint64_t value,
                 const char *format, ...)
{
    output_format(dump->output, "%" PRIu64 "\t%s\t%" PRIu64 "\t", start, bits, value);
    va_list arguments;
    va_start(arguments, format);
    end_line(dump, format, arguments);
    va_end(arguments);
}

void dump_remark(struct dump *dump, const char *format, ...)
{
    output_text(dump->output, "# ");
    va_list arguments;
    va_start(arguments, format);
    end_line(dump, format, arguments);
    va_end(arguments);
}

bool dump_fail(struct dump *dump, uint64_t bit, const char *format, ...)
{
    if (dump->has_failed)
        return false;
    char cause[MEANING_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    dump_remark(dump, "^ WRONG: %s", cause);
    return fail(dump->error, dump->source->name,
                "as %s, %s (member %" PRIu64 ", byte %" PRIu64 ", bit %u)", dump->dialect->name,
                cause, MAX(dump->member, 1), bit / 8, (unsigned)(bit % 8));
}
