/* What a backup keeps of a file besides its content: as numbers, as text, and on a file again. */
#ifndef FILES_ATTRIBUTES_H
#define FILES_ATTRIBUTES_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

#include "files/xattrs.h"

enum { ATTRIBUTES_TEXT_SIZE = 64, MODE_BITS = 07777 };

struct attributes {
    uint32_t mode, owner, group;
    uint32_t nanoseconds; /* after the second, also before 1970 */
    int64_t seconds;
    const char *extended; /* the further fields of a catalog entry, with tabs between; or NULL */
};

struct attributes attributes_of(const struct stat *status);

/* Writes mode, owner, group and time with a separator between, unterminated. Returns the end. */
char *attributes_write(char *to, const struct attributes *attributes, char separator);

/* Reads what attributes_write wrote. Returns the text that follows, or NULL. */
const char *attributes_read(const char *text, struct attributes *attributes, char separator);

/* How much of the attributes a file is given. */
struct restoring {
    /*
     * The umask is ignored, and the owner and group are set where that is allowed. A set-user-ID or
     * set-group-ID bit is restored only if the owner or the group could be restored too.
     */
    bool exact;
    uid_t user;                    /* who is restoring */
    mode_t umask;                  /* unless exact: bits that are taken away */
    mode_t kept_bits;              /* unless exact: bits that are set whatever the attributes say */
    struct xattr_warnings *xattrs; /* NULL unless extended attributes are to be set */
};

struct restoring restoring_for(bool exact);

/*
 * These two set all that can be set, and return false with errno set if anything could not. Not
 * being allowed to give a file away does not count, and an extended attribute that is refused is
 * only a warning about `path`.
 */
bool attributes_apply(const struct attributes *attributes, struct restoring restoring, int fd,
                      const char *path);
bool attributes_apply_to_symlink(const struct attributes *attributes, struct restoring restoring,
                                 int directory, const char *path);

/* Reports that a file's attributes could not be restored, with errno as the cause. */
void attributes_report(notify_fn *notify, enum notice notice, const char *path);

#endif
