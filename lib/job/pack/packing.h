/* The work of huff-pack: an archive of the files that tables name, or of any under one table. */
#ifndef JOB_PACK_PACKING_H
#define JOB_PACK_PACKING_H

#include "archive/writer.h"
#include "job/select/file_list.h"

struct pack_request {
    struct file_list files; /* the code tables or, given `table`, the data */
    const char *table;
    bool tokens;        /* the data of raw messages spells symbols as that table does */
    const char *output; /* "-" for standard output */
    bool force;
    bool preserve;    /* append a catalog; the style must have a checksum */
    bool allow_empty; /* with a catalog: if there is no input, write a backup of nothing */
    bool xattrs;
    bool reproducible; /* store no owners, and no time after the latest */
    int64_t latest_time;
    struct archive_style style;
};

bool pack_archive(const struct pack_request *request, const struct job *job, struct error *error);

#endif
