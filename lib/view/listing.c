#include "view/listing.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <time.h>

#include "base/decimal.h"

static uint64_t packed_size(struct member_sizes sizes)
{
    return (sizes.packed_bits + 7) / 8;
}

/* As ls has it. */
static void write_mode(struct output *output, const struct entry *entry)
{
    const uint32_t mode = entry->attributes.mode;
    char text[] = "\t-rwxrwxrwx";
    text[1] = (char)(entry->type == ENTRY_FILE ? '-' : entry->type);
    for (unsigned i = 0; i < 9; i++)
        if (!(mode & 0400U >> i))
            text[2 + i] = '-';
    for (unsigned i = 0; i < 3; i++)
        if (mode & 04000U >> i)
            text[4 + 3 * i] = (text[4 + 3 * i] == 'x' ? "sst" : "SST")[i];
    output_text(output, text);
}

static void write_entry(struct output *output, const struct entry *entry)
{
    const struct attributes *const attributes = &entry->attributes;
    const time_t seconds = (time_t)attributes->seconds;
    struct tm parts;
    char time[64];
    static pthread_once_t zone_is_read = PTHREAD_ONCE_INIT;
    pthread_once(&zone_is_read, tzset);
    if (seconds != attributes->seconds || !localtime_r(&seconds, &parts) ||
        !strftime(time, sizeof time, "%Y-%m-%d %H:%M:%S", &parts))
        snprintf(time, sizeof time, "@%" PRId64, attributes->seconds);
    write_mode(output, entry);
    output_format(output, "\t%" PRIu32 "/%" PRIu32 "\t%s", attributes->owner, attributes->group,
                  time);
    if (entry_is_link(entry)) {
        output_text(output, "\t");
        output_escaped(output, entry->target);
    }
}

void listing_write(struct output *output, const char *name, struct member_sizes sizes,
                   const char *dialect, const struct entry *entry)
{
    output_escaped(output, member_title(name));
    char *to = output_reserve(output, (size_t)2 * (1 + DECIMAL_MAX_SIZE));
    *to++ = '\t';
    to = decimal_write(to, sizes.plain);
    *to++ = '\t';
    output_commit(output, decimal_write(to, packed_size(sizes)));
    if (sizes.plain > 0)
        output_format(output, "\t%.3f", (double)packed_size(sizes) / (double)sizes.plain);
    else
        output_text(output, "\t-");
    if (dialect)
        output_format(output, "\t%s", dialect);
    if (entry)
        write_entry(output, entry);
    output_text(output, "\n");
}

void listing_notify(notify_fn *notify, const char *name, struct member_sizes sizes)
{
    notify(NOTICE_DETAIL, member_title(name), "%" PRIu64 " bytes, %" PRIu64 " packed", sizes.plain,
           packed_size(sizes));
}
