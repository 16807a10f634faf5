#include "archive/reader_state.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void reader_blame(const struct archive_reader *reader, uint64_t bit, struct error *error,
                  const char *format, ...)
{
    char cause[2 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    char name[NAME_MAX_SIZE + 1];
    const size_t size = reader->has_name ? reader->name_size : 0;
    memcpy(name, reader->lead, size);
    name[size] = '\0';
    error_set(error, reader->source->name, "%s (member %" PRIu64 "%s%s, byte %" PRIu64 ", bit %u)",
              cause, MAX(reader->member_number, 1), size > 0 ? ", " : "", SHOWN(name), bit / 8,
              (unsigned)(bit % 8));
}
