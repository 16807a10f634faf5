/*
 * A catalog comes after its members, so a job that reads in order must remember the members until
 * it knows whether one will come: to list them with their entries, and to name the damaged ones.
 */
#ifndef JOB_UNPACK_MEMBER_LOG_H
#define JOB_UNPACK_MEMBER_LOG_H

#include "archive/read/damage.h"
#include "archive/read/reading.h"

/* Starts as all zeros. */
struct member_log {
    struct temp_buffer records;
};

/* `crc` is that of the member's content, or NULL if it was not taken. */
bool member_log_add(struct member_log *log, const struct member *member, const uint32_t *crc,
                    struct error *error);

/*
 * Is shown each member, with its entry if it has one. `damage` is set if the member and the catalog
 * disagree, which includes a member that only one of them has.
 */
typedef bool member_visitor(void *context, const struct member *member, const struct error *damage,
                            struct error *error);

/*
 * Goes through the members and the entries of `found`, which may be NULL, in the archive's order.
 * The log is empty afterwards. `archive` is for messages.
 */
bool member_log_replay(struct member_log *log, const struct trailing_catalog *found,
                       const char *archive, member_visitor *visit, void *context,
                       struct error *error);

#endif
