#include "files/attributes.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/descriptor.h"
#include "base/native.h"
#include "base/path.h"
#include "files/permissions.h"

enum { MODE_DIGITS = 4, DECIMALS = 9, SECOND = 1000 * 1000 * 1000 };

struct attributes attributes_of(const struct stat *status)
{
    /* The mode of a pipe or a device says nothing of who may read what came through it. */
    const bool is_stored =
        S_ISREG(status->st_mode) || S_ISDIR(status->st_mode) || S_ISLNK(status->st_mode);
    return (struct attributes){is_stored ? status->st_mode & MODE_BITS : S_IRUSR | S_IWUSR,
                               status->st_uid,
                               status->st_gid,
                               (uint32_t)status->st_mtim.tv_nsec,
                               status->st_mtim.tv_sec,
                               NULL};
}

char *attributes_write(char *to, const struct attributes *attributes, char separator)
{
    to = digits_write(to, attributes->mode, 8, MODE_DIGITS);
    *to++ = separator;
    to = decimal_write(to, attributes->owner);
    *to++ = separator;
    to = decimal_write(to, attributes->group);
    *to++ = separator;
    uint64_t whole = (uint64_t)attributes->seconds;
    uint32_t fraction = attributes->nanoseconds;
    if (attributes->seconds < 0) {
        *to++ = '-';
        whole = -whole - (fraction > 0);
        fraction = (SECOND - fraction) % SECOND;
    }
    to = decimal_write(to, whole);
    *to++ = '.';
    return digits_write(to, fraction, 10, DECIMALS);
}

static const char *read_id(const char *text, uint32_t *id, char separator)
{
    uint64_t value = 0;
    text = text && *text == separator ? decimal_read(text + 1, &value) : NULL;
    *id = (uint32_t)value;
    return value <= UINT32_MAX ? text : NULL;
}

const char *attributes_read(const char *text, struct attributes *attributes, char separator)
{
    text = digits_read(text, &attributes->mode, 8, MODE_DIGITS);
    text = read_id(read_id(text, &attributes->owner, separator), &attributes->group, separator);
    if (!text || *text++ != separator)
        return NULL;
    const bool negative = *text == '-';
    uint64_t whole = 0;
    uint32_t fraction = 0;
    text = decimal_read(text + negative, &whole);
    if (!text || *text != '.' || whole > (uint64_t)INT64_MAX + negative)
        return NULL;
    text = digits_read(text + 1, &fraction, 10, DECIMALS);
    const bool borrows = negative && fraction > 0;
    attributes->seconds = (int64_t)(negative ? -whole - borrows : whole);
    attributes->nanoseconds = borrows ? SECOND - fraction : fraction;
    return borrows && whole > INT64_MAX ? NULL : text;
}

struct restoring restoring_for(bool exact)
{
    const mode_t mask = umask(0);
    umask(mask);
    return (struct restoring){.exact = exact, .user = geteuid(), .umask = mask};
}

static bool make_times(const struct attributes *attributes, struct timespec times[2])
{
    times[0] = (struct timespec){.tv_nsec = UTIME_OMIT};
    times[1] = (struct timespec){(time_t)attributes->seconds, (long)attributes->nanoseconds};
    errno = EOVERFLOW;
    return times[1].tv_sec == attributes->seconds;
}

/* A file that is being given its attributes, step by step. permissions.h has the rules. */
struct applying {
    const struct attributes *attributes;
    struct restoring restoring;
    struct file_ref file;
    const char *path;
    mode_t mode; /* to be set; a step that fails may narrow it */
    int failure; /* an errno, or 0 */
};

static void set_extended(struct applying *applying, enum xattr_round round)
{
    const char *const text = applying->attributes->extended;
    if (applying->restoring.xattrs && text &&
        !xattrs_write(text, &applying->file, round, &applying->mode, applying->path,
                      applying->restoring.xattrs))
        permissions_note_error(&applying->failure);
}

/* If the file is to be our own, the owner is set with the group, which saves a call. */
static void set_group(struct applying *applying)
{
    const struct attributes *const attributes = applying->attributes;
    const int fd = applying->file.fd;
    const bool is_ours = attributes->owner == applying->restoring.user;
    if (is_ours && fchown(fd, attributes->owner, attributes->group) == 0)
        return;
    /* A server that makes files under another user may refuse our id, and yet allow the group. */
    if ((!is_ours || is_refusal(errno)) &&
        (fchown(fd, (uid_t)-1, attributes->group) == 0 || is_refusal(errno)))
        return;
    permissions_note_error(&applying->failure);
    applying->mode = permissions_for_another_group(applying->mode) | (applying->mode & S_ISVTX);
}

/*
 * An ACL that the directory handed down is not the file's own, and the mode would bring it to life.
 */
static void drop_inherited_acl(struct applying *applying)
{
    if (native_write_acl(applying->file.fd, NULL, 0))
        return;
    const int cause = errno;
    if (is_refusal(cause) && native_read_acl(applying->file.fd, NULL, NULL, 0) == 0)
        return;
    errno = cause;
    permissions_note_error(&applying->failure);
    applying->mode &= (mode_t)~S_IRWXG;
}

static void set_mode(struct applying *applying)
{
    if (fchmod(applying->file.fd, applying->mode) != 0)
        permissions_note_error(&applying->failure);
}

static void set_owner(struct applying *applying)
{
    const struct attributes *const attributes = applying->attributes;
    const int fd = applying->file.fd;
    if (attributes->owner != applying->restoring.user &&
        fchown(fd, attributes->owner, (gid_t)-1) != 0)
        permissions_note_failure(&applying->failure);
    if (!permissions_add_special(fd, attributes->mode & (S_ISUID | S_ISGID), attributes->owner,
                                 attributes->group))
        permissions_note_error(&applying->failure);
}

bool attributes_apply(const struct attributes *attributes, struct restoring restoring, int fd,
                      const char *path)
{
    struct applying applying = {attributes, restoring, {.fd = fd}, path, 0, 0};
    applying.mode = attributes->mode & (PERMISSION_BITS | S_ISVTX);
    if (restoring.exact)
        set_group(&applying);
    else
        applying.mode = (applying.mode & ~restoring.umask) | restoring.kept_bits;
    /* An ACL would undo the narrowing of the mode for a group that could not be set. */
    const bool takes_acl = applying.failure == 0;

    set_extended(&applying, XATTRS_BEFORE_MODE);
    if (restoring.xattrs)
        drop_inherited_acl(&applying);
    set_mode(&applying);
    const mode_t mode = applying.mode;
    if (takes_acl)
        set_extended(&applying, XATTRS_AFTER_MODE);
    if (applying.mode != mode)
        set_mode(&applying);

    struct timespec times[2];
    if (!make_times(attributes, times) || futimens(fd, times) != 0)
        permissions_note_error(&applying.failure);
    if (restoring.exact)
        set_owner(&applying);
    set_extended(&applying, XATTRS_AFTER_OWNER);
    errno = applying.failure;
    return applying.failure == 0;
}

void attributes_report(notify_fn *notify, enum notice notice, const char *path)
{
    notify(notice, path, "cannot restore its mode, owner or time: %s", strerror(errno));
}

bool attributes_apply_to_symlink(const struct attributes *attributes, struct restoring restoring,
                                 int directory, const char *path)
{
    const char *const name = path_last(path);
    struct applying applying = {attributes, restoring, {directory, name, NULL}, path, 0, 0};
    set_extended(&applying, XATTRS_BEFORE_MODE);
    struct timespec times[2];
    if (!make_times(attributes, times) ||
        utimensat(directory, name, times, AT_SYMLINK_NOFOLLOW) != 0)
        permissions_note_error(&applying.failure);
    if (restoring.exact &&
        fchownat(directory, name, attributes->owner, attributes->group, AT_SYMLINK_NOFOLLOW) != 0)
        permissions_note_failure(&applying.failure);
    set_extended(&applying, XATTRS_AFTER_OWNER);
    errno = applying.failure;
    return applying.failure == 0;
}
