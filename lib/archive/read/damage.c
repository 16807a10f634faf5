#include "archive/read/damage.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void damage_set(struct error *error, struct damage_site site, uint64_t bit, const char *format, ...)
{
    char cause[2 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const char *const name = site.name ? site.name : "";
    error_set(error, site.archive, "%s%s (member %" PRIu64 "%s%s, byte %" PRIu64 ", bit %u)",
              site.preface ? site.preface : "", cause, MAX(site.member, 1), *name ? ", " : "",
              SHOWN(name), bit / 8, (unsigned)(bit % 8));
    error->is_damage = true;
}

bool damage_check_sum(struct damage_site site, uint64_t start, struct checksum actual,
                      struct checksum stored, struct error *error)
{
    const uint64_t bit = 8 * (start + actual.length);
    if (stored.length != actual.length)
        return fail_damaged(
            error, site, bit,
            "damaged: the length does not match the checksum trailer: found %" PRIu64
            " bytes, expected %" PRIu64,
            actual.length, stored.length);
    if (stored.crc != actual.crc)
        return fail_damaged(error, site, bit,
                            "damaged: checksum mismatch: found %08" PRIx32 " from byte %" PRIu64
                            " on, expected %08" PRIx32,
                            actual.crc, start, stored.crc);
    return true;
}

bool damage_check_name(struct damage_site site, uint64_t bit, const char *name,
                       const struct entry *entry, struct error *error)
{
    return strcmp(name, entry->name) == 0 ||
           fail_damaged(error, site, bit, "damaged: found the name '%s', expected the catalog's",
                        SHOWN(name));
}

bool damage_check_content(struct damage_site site, uint64_t bit, struct checksum content,
                          const struct entry *entry, struct error *error)
{
    if (content.length != entry->size)
        return fail_damaged(error, site, bit,
                            "damaged: found %" PRIu64 " bytes, expected the catalog's %" PRIu64,
                            content.length, entry->size);
    if (content.crc != entry->crc)
        return fail_damaged(error, site, bit,
                            "damaged: checksum mismatch: found %08" PRIx32
                            ", expected the catalog's %08" PRIx32,
                            content.crc, entry->crc);
    return true;
}
