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
    return (struct restoring){.exact = exact, .umask = mask};
}

static bool make_times(const struct attributes *attributes, struct timespec times[2])
{
    times[0] = (struct timespec){.tv_nsec = UTIME_OMIT};
    times[1] = (struct timespec){(time_t)attributes->seconds, (long)attributes->nanoseconds};
    errno = EOVERFLOW;
    return times[1].tv_sec == attributes->seconds;
}

static bool set_extended(const struct attributes *attributes, struct restoring restoring,
                         struct file_ref file, enum xattr_round round, const char *path)
{
    return !restoring.xattrs || !attributes->extended ||
           xattrs_write(attributes->extended, &file, round, path, restoring.xattrs);
}

bool attributes_apply(const struct attributes *attributes, struct restoring restoring, int fd,
                      const char *path)
{
    const uid_t owner = attributes->owner;
    const gid_t group = attributes->group;
    mode_t mode = attributes->mode & (PERMISSION_BITS | S_ISVTX);
    if (restoring.exact && !permissions_give_away(fd, owner, group, &(bool){false}))
        return false;
    if (!restoring.exact) {
        mode = (mode & ~restoring.umask) | restoring.kept_bits;
    } else if (mode != attributes->mode) {
        struct stat status;
        if (fstat(fd, &status) != 0)
            return false;
        mode = permissions_for((mode_t)attributes->mode, owner, group, &status);
    }

    /* This follows the change of owner, which would drop capabilities. */
    const struct file_ref file = {.fd = fd};
    if (!set_extended(attributes, restoring, file, XATTRS_BEFORE_MODE, path))
        return false;
    /* An ACL that the directory handed down is not the file's own. */
    if (restoring.xattrs && !native_write_acl(fd, NULL, 0))
        return false;
    if (fchmod(fd, mode) != 0 ||
        !set_extended(attributes, restoring, file, XATTRS_AFTER_MODE, path))
        return false;
    struct timespec times[2];
    return make_times(attributes, times) && futimens(fd, times) == 0;
}

void attributes_report(notify_fn *notify, enum notice notice, const char *path)
{
    notify(notice, path, "cannot restore its mode, owner or time: %s", strerror(errno));
}

bool attributes_apply_to_symlink(const struct attributes *attributes, struct restoring restoring,
                                 int directory, const char *path)
{
    const char *const name = path_last(path);
    if (restoring.exact &&
        fchownat(directory, name, attributes->owner, attributes->group, AT_SYMLINK_NOFOLLOW) != 0 &&
        !is_refusal(errno))
        return false;
    if (!set_extended(attributes, restoring, (struct file_ref){directory, name, NULL},
                      XATTRS_BEFORE_MODE, path))
        return false;
    struct timespec times[2];
    return make_times(attributes, times) &&
           utimensat(directory, name, times, AT_SYMLINK_NOFOLLOW) == 0;
}
