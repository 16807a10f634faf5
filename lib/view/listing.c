#include "view/listing.h"

#include <inttypes.h>

static uint64_t packed_size(struct member_sizes sizes)
{
    return (sizes.packed_bits + 7) / 8;
}

void listing_write(struct output *output, const char *name, struct member_sizes sizes,
                   const char *extra)
{
    output_escaped(output, member_title(name));
    output_format(output, "\t%" PRIu64 "\t%" PRIu64, sizes.plain, packed_size(sizes));
    if (sizes.plain > 0)
        output_format(output, "\t%.3f", (double)packed_size(sizes) / (double)sizes.plain);
    else
        output_text(output, "\t-");
    if (extra)
        output_format(output, "\t%s", extra);
    output_text(output, "\n");
}

void listing_notify(notify_fn *notify, const char *name, struct member_sizes sizes)
{
    notify(NOTICE_DETAIL, member_title(name), "%" PRIu64 " bytes, %" PRIu64 " packed", sizes.plain,
           packed_size(sizes));
}
