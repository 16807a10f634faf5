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

    char decoded[NAME_MAX_SIZE + 1];
    const size_t decoded_size = reader->has_name ? MIN(reader->name_size, NAME_MAX_SIZE) : 0;
    memcpy(decoded, reader->lead, decoded_size);
    decoded[decoded_size] = '\0';
    const struct member *const member = &reader->member;
    const char *const name = member->entry     ? member->entry->name
                             : member->is_late ? member->name
                                               : decoded;
    error_set(error, reader->source->name, "%s (member %" PRIu64 "%s%s, byte %" PRIu64 ", bit %u)",
              cause, MAX(reader->member_number, 1), *name ? ", " : "", SHOWN(name), bit / 8,
              (unsigned)(bit % 8));
    error->is_damage = true;
}

void reader_take_entry(struct archive_reader *reader, const struct entry *entry)
{
    struct member *const member = &reader->member;
    memcpy(member->name, entry->name, strlen(entry->name) + 1);
    member->entry = entry;
    member->dialect = reader->dialect;
    member->sizes = (struct member_sizes){0};
    member->crc = 0;
}

bool reader_check_entry(const struct archive_reader *reader, uint64_t bit, struct error *error)
{
    const struct member *const member = &reader->member;
    const struct entry *const entry = member->entry;
    if (member->sizes.plain != entry->size)
        return fail_at_bit(reader, bit, error,
                           "damaged: found %" PRIu64 " bytes, expected the catalog's %" PRIu64,
                           member->sizes.plain, entry->size);
    return member->crc == entry->crc || fail_at_bit(reader, bit, error,
                                                    "damaged: checksum mismatch: found %08" PRIx32
                                                    ", expected the catalog's %08" PRIx32,
                                                    member->crc, entry->crc);
}
