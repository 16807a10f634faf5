/* An archive being packed, whose latest member can be taken back as far as the output allows. */
#ifndef JOB_PACK_NEW_ARCHIVE_H
#define JOB_PACK_NEW_ARCHIVE_H

#include "job/pack/cataloguing.h"
#include "job/pack/destination.h"
#include "job/pack/name_set.h"
#include "job/pack/packing.h"

struct new_archive {
    const struct pack_request *request;
    const struct job *job;
    struct name_set names;

    /*
     * The latest member that was kept. Its terminator is not written yet, since that depends on
     * whether another member follows.
     */
    bool has_member;
    char member_name[PATH_SIZE];
    struct member_sizes member_sizes;

    /* A member after that one, which has been written but may yet be taken back. */
    bool is_tentative;        /* there is such a member */
    struct archive_mark mark; /* where the archive stood before it */
    struct checksum content;  /* of its content, if there is to be a catalog */

    struct cataloguer cataloguer;

    struct destination destination;
    struct archive_writer writer;
};

/* Opens the destination. After success, call new_archive_finish or new_archive_abandon. */
bool new_archive_open(struct new_archive *archive, struct error *error);

/* The archive must have a member. */
bool new_archive_finish(struct new_archive *archive, struct error *error);
void new_archive_abandon(struct new_archive *archive);

/* Checks that a member may have this name, and reserves it. */
enum file_outcome new_archive_claim(struct new_archive *archive, const char *name,
                                    const char *subject, struct error *error);

/* Like new_archive_claim, for a symlink, which has no member. */
enum file_outcome new_archive_claim_link(struct new_archive *archive, const char *name,
                                         const char *subject, struct error *error);

/* Writes a member, perhaps only in part: see archive_write_content. It can still be taken back. */
enum file_outcome new_archive_write(struct new_archive *archive, const struct member_input *member,
                                    struct error *error);

/* One of these follows each write. Taking back fails if some of the member has left for a pipe. */
void new_archive_keep(struct new_archive *archive, const char *name);
bool new_archive_take_back(struct new_archive *archive);

/* Fills in where the member that was just kept is, and what it holds. */
void new_archive_locate(const struct new_archive *archive, struct entry *entry);

#endif
