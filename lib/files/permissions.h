/*
 * Handing one file's owner, mode and ACL on to another, without opening it to anybody new.
 *
 * Setting metadata is optional, and the content is not. So wherever metadata is set, a step that
 * fails is followed by the remaining steps, and leaves the file less open rather than more. If the
 * system only refused (see is_refusal), the file does without. A real failure is remembered, and is
 * reported once the content is safe.
 *
 * The owner is always set last, since a process may be allowed to give a file away, and yet not to
 * change a file that is another user's.
 */
#ifndef FILES_PERMISSIONS_H
#define FILES_PERMISSIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

#define PERMISSION_BITS ((mode_t)(S_IRWXU | S_IRWXG | S_IRWXO))
#define SPECIAL_BITS ((mode_t)(S_ISUID | S_ISGID | S_ISVTX))
#define NEW_FILE_MODE ((mode_t)0666)
#define PRIVATE_MODE ((mode_t)0600)

/* An entry in the directory `fd` or, if `name` is NULL, the open file `fd` itself. */
struct file_ref {
    int fd;
    const char *name;
    const struct stat *status;
};

/*
 * Whether a file that replaces `old` in that directory may take over its owner and mode. Only a
 * regular file's, and not in a shared directory such as /tmp, where another user may have put `old`
 * there for just that purpose. False, with errno set, if the directory cannot be examined.
 */
bool permissions_may_inherit(int directory, const struct stat *old, bool *may);

/*
 * The mode for a file that cannot keep its group. Some people then move between "group" and
 * "others", so each class gets only the bits that both had.
 */
mode_t permissions_for_another_group(mode_t mode);

/*
 * Where a file has an ACL, the group bits of its mode are only a limit for everybody whom the ACL
 * names. This puts what the file's own group really may do in their place. If the ACL cannot be
 * read, the group bits are cleared, and the result is false with errno set.
 */
bool permissions_without_acl(const struct file_ref *file, mode_t *mode, bool *has_acl);

/*
 * The mode for a file that cannot keep this ACL. Those whom the ACL names then count as "group" or
 * "others", so those classes get only what all of them had.
 */
mode_t permissions_for_lost_acl(mode_t mode, const uint8_t *acl, size_t size);

/* Records errno in `*failure`, which starts as 0, unless that holds a real failure already. */
void permissions_note_error(int *failure);

/* The same, but only if errno is a real failure and no refusal. */
void permissions_note_failure(int *failure);

/* Gives the file at `fd`, which must be private so far, the model's group, mode and ACL. */
void permissions_copy(const struct file_ref *model, int fd, int *failure);

/*
 * Adds the set-ID and sticky bits of `mode` to those that the file has, as far as permissions_for
 * allows. This must follow writing and any change of owner, which both clear set-ID bits. False,
 * with errno set, if it fails.
 */
bool permissions_add_special(int fd, mode_t mode, uid_t owner, gid_t group);

/*
 * Takes a mode that was meant for that owner and group. If the file has another owner, the
 * set-user-ID bit is dropped, and if it has another group, the set-group-ID bit.
 */
static inline mode_t permissions_for(mode_t mode, uid_t owner, gid_t group,
                                     const struct stat *status)
{
    return mode & (mode_t)(PERMISSION_BITS | S_ISVTX | (status->st_uid == owner ? S_ISUID : 0) |
                           (status->st_gid == group ? S_ISGID : 0));
}

#endif
