/*
 * A file's extended attributes, among which Linux keeps ACLs and capabilities. As text they are the
 * fields that end a catalog entry: xattr=NAME=VALUE for each, sorted by name, with tabs between.
 */
#ifndef FILES_XATTRS_H
#define FILES_XATTRS_H

#include "base/buffer.h"
#include "base/error.h"
#include "files/permissions.h"

enum {
    XATTRS_MAX_SIZE = 1024 * 1024, /* of a file's names and values together */
    XATTRS_TEXT_MAX_SIZE = 3 * XATTRS_MAX_SIZE,
};

/* Warns once for each cause, since a file system that refuses one file will refuse them all. */
struct xattr_warnings {
    notify_fn *notify;
    bool told[256]; /* by errno */
};

/*
 * Puts the file's attributes in `text`, terminated, in place of what it held. `path` is for
 * messages. False if they are over XATTRS_MAX_SIZE, or if the system fails.
 */
bool xattrs_read(struct buffer *text, const struct file_ref *file, const char *path,
                 struct xattr_warnings *warnings, struct error *error);

/* Whether the text has an attribute that only root may read, whatever the file's mode. */
bool xattrs_are_privileged(const char *text);

/*
 * Setting an ACL also sets the mode, and setting the mode changes an ACL's mask. Other attributes
 * may need a write permission that the mode takes away. So they are set in two rounds.
 */
enum xattr_round { XATTRS_BEFORE_MODE, XATTRS_AFTER_MODE };

/*
 * Sets that round's attributes. Fields of other kinds in the text are ignored. One that is refused
 * is a warning. False, with errno set, if the system fails.
 */
bool xattrs_write(const char *text, const struct file_ref *file, enum xattr_round round,
                  const char *path, struct xattr_warnings *warnings);

#endif
