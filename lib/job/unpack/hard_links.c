#include "job/unpack/hard_links.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/links.h"
#include "files/permissions.h"

static void report_not_restored(const struct extraction *extraction)
{
    extraction->notify(NOTICE_FAILURE, extraction->path, NOT_RESTORED ": %s", strerror(errno));
}

/*
 * Until the end, a directory that was there is open to its owner, and to nobody who will lose it.
 */
static void narrow(const struct extraction *extraction, int directory, mode_t final)
{
    struct stat status;
    if (!extraction->restoring.exact)
        final &= ~extraction->restoring.umask;
    if (fstat(directory, &status) != 0)
        return;
    const mode_t mode = (status.st_mode & MODE_BITS & (final | ~PERMISSION_BITS)) | S_IRWXU;
    if (mode != (status.st_mode & MODE_BITS))
        fchmodat(directory, ".", mode, 0);
}

bool restore_directory(struct extraction *extraction, const struct entry *entry,
                       struct error *error)
{
    const int directory = placement_enter(extraction);
    const enum directory_plan plan =
        directories_plan_of(&extraction->directories, extraction->path);
    const bool was_there =
        plan == DIRECTORY_UNKNOWN || plan == DIRECTORY_UNLOCKED || plan == DIRECTORY_ADOPTED;
    if (directory < 0 || (was_there && extraction->keep))
        return true;
    if (plan != DIRECTORY_PRIVATE)
        narrow(extraction, directory, (mode_t)entry->attributes.mode);
    return directories_plan(&extraction->directories, extraction->path,
                            was_there ? DIRECTORY_ADOPTED : DIRECTORY_RESTORED, entry->attributes,
                            error);
}

void restore_symlink(struct extraction *extraction, const struct entry *entry)
{
    struct place place;
    if (!placement_find(extraction, &place))
        return;
    if (place.is_taken ? !link_symbolic(entry->target, place.directory, place.name)
                       : symlinkat(entry->target, place.directory, place.name) != 0)
        placement_report(extraction, strerror(errno));
    else if (!attributes_apply_to_symlink(&entry->attributes, extraction->restoring,
                                          place.directory, place.name))
        report_not_restored(extraction);
}

/* False if `target` is not a file of this run's with the same content. */
static bool link_to(struct extraction *extraction, const char *target, const struct member *member)
{
    struct place from;
    struct place to;
    if (!placement_recall(extraction, target, member, &from))
        return false;
    const int directory = fcntl(from.directory, F_DUPFD_CLOEXEC, 0);
    if (placement_recall(extraction, extraction->path, member, &to)) {
        if (directory >= 0 && link_hard(directory, from.name, to.directory, to.name))
            *hash_table_find(&extraction->files, extraction->path, strlen(extraction->path)) =
                placement_signature(file_identity(&from.old), member->sizes.plain, member->crc);
        else
            extraction->notify(NOTICE_WARNING, extraction->path, "is a copy of %s, not a link: %s",
                               SHOWN(target), strerror(errno));
    }
    descriptor_discard(directory);
    return true;
}

bool restore_hard_link(struct extraction *extraction, const struct member *member,
                       struct error *error)
{
    char target[PATH_SIZE];
    char stand_in[PATH_SIZE];
    path_confine(target, member->entry->target);
    if (link_to(extraction, target, member))
        return true;
    const uint64_t *const at = hash_table_find(&extraction->stand_ins, target, strlen(target));
    if (at &&
        !temp_buffer_read_text(&extraction->stand_in_paths, &(uint64_t){*at}, stand_in, error))
        return false;
    if (at && link_to(extraction, stand_in, member))
        return true;
    return (hash_table_put(&extraction->stand_ins, target, strlen(target),
                           temp_buffer_size(&extraction->stand_in_paths)) ||
            fail_memory(error)) &&
           temp_buffer_append_text(&extraction->stand_in_paths, extraction->path, error);
}

static int open_own(const struct place *place)
{
    /* It may have taken a mode without read access from the file that it replaced. */
    if (!(place->old.st_mode & S_IRUSR) && geteuid() != 0)
        fchmodat(place->directory, place->name, PRIVATE_MODE, 0);
    const int fd =
        descriptor_open_at(place->directory, place->name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    if (fd < 0 || descriptor_is(fd, &place->old))
        return fd;
    close(fd);
    errno = ESTALE;
    return -1;
}

/* A replacement whose model could not be kept stays private. */
static bool give_usual_mode(const struct extraction *extraction, int fd)
{
    const struct backups *const backups = &extraction->backups;
    char name[TEMPORARY_NAME_SIZE];
    struct stat old;
    const bool replaced = backups_find(backups, extraction->path, name);
    if (replaced && (!*name || fstatat(backups->directory, name, &old, AT_SYMLINK_NOFOLLOW) != 0))
        return true;
    if (!replaced || !S_ISREG(old.st_mode))
        return fchmod(fd, NEW_FILE_MODE & ~extraction->restoring.umask) == 0;
    permissions_copy(&(struct file_ref){backups->directory, name, &old}, fd);
    return true;
}

void restore_late_file(struct extraction *extraction, const struct member *member)
{
    struct place place;
    if (!placement_recall(extraction, extraction->path, member, &place))
        return;
    const int fd = open_own(&place);
    if (fd < 0 ||
        (member->entry ? !attributes_apply(&member->entry->attributes, extraction->restoring, fd)
                       : !give_usual_mode(extraction, fd)))
        report_not_restored(extraction);
    descriptor_discard(fd);
}

void withdraw_late_file(struct extraction *extraction, const struct member *member)
{
    struct place place;
    if (placement_recall(extraction, extraction->path, member, &place) &&
        !backups_restore(&extraction->backups, extraction->path) &&
        unlinkat(tree_enter_parent(&extraction->target, extraction->path), place.name, 0) != 0)
        extraction->notify(NOTICE_FAILURE, extraction->path,
                           "is damaged, and cannot be removed: %s", strerror(errno));
}
