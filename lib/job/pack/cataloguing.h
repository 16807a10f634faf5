/* Deciding what a catalog says of each input, and who may read the archive in view of that. */
#ifndef JOB_PACK_CATALOGUING_H
#define JOB_PACK_CATALOGUING_H

#include "archive/catalog/writer.h"
#include "files/xattrs.h"
#include "job/pack/audience.h"
#include "job/pack/packing.h"

/* Set the first three fields and leave the rest zero. */
struct cataloguer {
    const struct pack_request *request;
    struct audience audience;
    struct xattr_warnings warnings;

    struct catalog_writer writer;
    struct hash_table directories; /* from a stored name to the number of its record */
    struct buffer records;
    bool has_dropped_set_id; /* and has warned of that */

    /* Of the input that was examined last. */
    struct buffer xattrs;
    bool has_acl;        /* or may have one, for all that is known */
    mode_t allowed_bits; /* the bits of its mode that are true without the ACL */
    int acl_error;       /* the errno of a failure to read the ACL, or 0 */
};

struct catalogued_input {
    const char *path;
    bool was_found; /* by a walk, and so reached through no symlink */
    bool is_symlink;
    /* Its descriptor is -1 if it could not be opened. Its status is NULL unless it has a member. */
    struct file_ref file;
};

/*
 * Reads an input's ACL and extended attributes. This comes before its member is written, so that if
 * it fails, the input can still be left out.
 */
bool cataloguer_examine(struct cataloguer *cataloguer, const struct catalogued_input *input,
                        struct error *error);

/* Adds the entry for the input that was examined last. */
bool cataloguer_add(struct cataloguer *cataloguer, struct entry entry,
                    const struct catalogued_input *input, struct error *error);

void cataloguer_free(struct cataloguer *cataloguer);

#endif
