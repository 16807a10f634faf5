/* An archive being packed, whose latest member can be taken back as far as the output allows. */
#ifndef JOB_PACK_NEW_ARCHIVE_H
#define JOB_PACK_NEW_ARCHIVE_H

#include "archive/catalog/writer.h"
#include "job/pack/destination.h"
#include "job/pack/name_set.h"
#include "job/pack/packing.h"

struct packer {
    const struct pack_request *request;
    const struct job *job;
    struct name_set names;

    /* The latest member that was kept has yet to be ended, since another may follow. */
    bool has_member;
    char member_name[PATH_SIZE];
    struct member_sizes member_sizes;
    bool on_trial; /* a later one has been written from the mark on */
    struct archive_mark mark;
    struct checksum content; /* of that one, if there is to be a catalog */

    struct catalog_writer catalog;

    struct destination destination;
    struct archive_writer writer;
};

/* Opens the destination. After success, call packer_finish or packer_abandon. */
bool packer_open(struct packer *packer, struct error *error);
bool packer_finish(struct packer *packer, struct error *error);
void packer_abandon(struct packer *packer);

/* Checks that a member may have this name, and reserves it. */
enum file_outcome packer_claim(struct packer *packer, const char *name, const char *subject,
                               struct error *error);

/* The same for a symlink, which is no member. */
enum file_outcome packer_claim_link(struct packer *packer, const char *name, const char *subject,
                                    struct error *error);

/* Writes a member, perhaps only in part: see archive_write_content. It is then on trial. */
enum file_outcome packer_write(struct packer *packer, const struct member_input *member,
                               struct error *error);

/* Each ends a trial. Taking back fails if some of the member has left for a pipe. */
void packer_keep(struct packer *packer, const char *name);
bool packer_take_back(struct packer *packer);

/* Enters something in the catalog. Given the source of the member just kept, it is that member. */
bool packer_describe(struct packer *packer, struct entry entry, const struct source *source,
                     struct error *error);

#endif
