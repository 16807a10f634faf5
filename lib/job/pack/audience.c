#include "job/pack/audience.h"

#include <fcntl.h>
#include <stdlib.h>

#include "base/descriptor.h"
#include "base/native.h"
#include "base/path.h"

/*
 * Shuts out each class of user that is not sure to have `access`, which is S_IROTH or S_IXOTH, to
 * this file.
 */
static void narrow(struct audience *audience, struct attributes file, mode_t access)
{
    /* Who is in the file's group is unknown, so all have access only if group and others do. */
    const bool group_may = (file.mode >> 3 & access) == access;
    if (group_may && (file.mode & access) == access)
        return;
    audience->classes &= (file.owner == audience->owner ? S_IRWXU : 0U) |
                         (group_may && file.group == audience->group ? S_IRWXG : 0U);
}

/*
 * Narrows the audience to those who may search a directory and all above it. The climb ends at the
 * root, or at a directory that an earlier climb has examined.
 */
static void climb(struct audience *audience, const char *path)
{
    int fd = descriptor_open(path, native_search_flag() | O_DIRECTORY);
    for (struct stat status; audience->classes != 0;) {
        if (fd < 0 || fstat(fd, &status) != 0) {
            audience->classes = 0;
            break;
        }
        const uint64_t identity = file_identity(&status);
        if (hash_table_find(&audience->directories, &identity, sizeof identity))
            break;
        struct attributes attributes = attributes_of(&status);
        if (native_read_acl(fd, ".", NULL, 0) != 0)
            attributes.mode = 0;
        /* The root is its own parent, so the climb ends only if it is remembered. */
        if (!hash_table_put(&audience->directories, &identity, sizeof identity, 0))
            audience->classes = 0;
        narrow(audience, attributes, S_IXOTH);
        const int parent = descriptor_open_at(fd, "..", native_search_flag() | O_DIRECTORY);
        descriptor_discard(fd);
        fd = parent;
    }
    descriptor_discard(fd);
}

/*
 * Through symlinks, each directory that the path names may lie somewhere else. So the way up to the
 * root is examined from every one of them.
 */
static void admit_directories(struct audience *audience, const char *path)
{
    char prefix[PATH_SIZE];
    if (!path_put(prefix, 0, path))
        audience->classes = 0;
    while (audience->classes != 0) {
        const size_t size = (size_t)(path_last(prefix) - prefix);
        if (hash_table_find(&audience->paths, prefix, size))
            break;
        prefix[size] = '\0';
        climb(audience, size > 0 ? prefix : ".");
        hash_table_put(&audience->paths, prefix, size, 0); /* if this fails, it is examined again */
        if (path_trimmed_size(prefix) == 0)
            break;
        prefix[path_trimmed_size(prefix)] = '\0';
    }
}

void audience_admit(struct audience *audience, const char *path, bool may_be_link,
                    const struct attributes *attributes, bool has_acl)
{
    if (path_is_standard(path) || path_descriptor(path) >= 0)
        audience->classes = 0;
    if (attributes) {
        struct attributes proved = *attributes;
        proved.mode = has_acl ? 0 : proved.mode;
        narrow(audience, proved, S_IROTH);
    }
    admit_directories(audience, path);

    struct stat status;
    if (audience->classes == 0 || !may_be_link ||
        (lstat(path, &status) == 0 && !S_ISLNK(status.st_mode)))
        return;
    char *const real = realpath(path, NULL);
    if (real)
        admit_directories(audience, real);
    else
        audience->classes = 0;
    free(real);
}

void audience_free(struct audience *audience)
{
    hash_table_free(&audience->paths);
    hash_table_free(&audience->directories);
}
