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

/* Reads the same and returns what follows, or NULL. */
const char *attributes_read(const char *text, struct attributes *attributes, char separator);

/* How much of the attributes a file is given. */
struct restoring {
    bool exact;                    /* owners where allowed, set-id bits with them, and no umask */
    mode_t umask;                  /* otherwise */
    mode_t kept_bits;              /* otherwise, too: these are set whatever the attributes say */
    struct xattr_warnings *xattrs; /* NULL unless extended attributes are to be set */
};

struct restoring restoring_for(bool exact);

/*
 * These two set errno if they fail. Not being allowed to give a file away is no failure, and an
 * extended attribute that cannot be set is a warning about `path`.
 */
bool attributes_apply(const struct attributes *attributes, struct restoring restoring, int fd,
                      const char *path);
bool attributes_apply_to_symlink(const struct attributes *attributes, struct restoring restoring,
                                 int directory, const char *path);

/* Tells of such a failure, by errno. */
void attributes_report(notify_fn *notify, enum notice notice, const char *path);

#endif
