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
 * messages. An attribute that cannot be read is left out: with a warning if it was refused and
 * `warnings` is not NULL, and otherwise with the errno in `*failure`. False if they are over
 * XATTRS_MAX_SIZE, or if memory is short.
 */
bool xattrs_read(struct buffer *text, const struct file_ref *file, const char *path,
                 struct xattr_warnings *warnings, int *failure, struct error *error);

/*
 * Whether a catalog entry's further fields, which may be NULL, have just the attributes in `text`.
 */
bool xattrs_match(const char *text, const char *fields);

/* Whether the text has an attribute that only root may read, whatever the file's mode. */
bool xattrs_are_privileged(const char *text);

/*
 * Most attributes may need a write permission that the mode takes away. An ACL must follow the
 * mode, since setting the mode changes the ACL's mask. Capabilities must follow the owner, since a
 * change of owner drops them. So attributes are set in three rounds.
 */
enum xattr_round { XATTRS_BEFORE_MODE, XATTRS_AFTER_MODE, XATTRS_AFTER_OWNER };

/*
 * Sets that round's attributes, and ignores fields of other kinds in the text. An attribute that is
 * refused gives a warning. If the file's ACL cannot be set, `*mode` is narrowed to what is safe
 * without it. False, with errno set, if the system failed for any attribute.
 */
bool xattrs_write(const char *text, const struct file_ref *file, enum xattr_round round,
                  mode_t *mode, const char *path, struct xattr_warnings *warnings);

#endif
