#include "job/unpack/target.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/permissions.h"
#include "files/target.h"

bool placement_make_directory(void *context, int parent, const char *name, const char *path)
{
    struct extraction *const extraction = context;
    struct error error;
    /* An earlier member of this name comes first, even if it is still in the queue. */
    if (extraction->queue && hash_table_find(&extraction->files, path, strlen(path)))
        file_queue_wait(extraction->queue);
    if (mkdirat(parent, name, extraction->is_private ? S_IRWXU : PERMISSION_BITS) != 0)
        return false;
    errno = ENOMEM;
    return directories_plan(&extraction->directories, path,
                            extraction->is_private ? DIRECTORY_PRIVATE : DIRECTORY_MADE,
                            (struct attributes){0}, &error);
}

void placement_report(const struct extraction *extraction, const char *cause)
{
    extraction->notify(NOTICE_FAILURE, extraction->path, "%s", cause);
}

/* A directory that an earlier restore left read-only would refuse this one's files. */
static void unlock(struct extraction *extraction, int directory)
{
    const char *const path = extraction->target.current_path;
    struct stat status;
    struct error error;
    if (directories_plan_of(&extraction->directories, path) == DIRECTORY_UNKNOWN && *path &&
        fstat(directory, &status) == 0 && !(status.st_mode & S_IWUSR) &&
        status.st_uid == geteuid() &&
        directories_plan(&extraction->directories, path, DIRECTORY_UNLOCKED, attributes_of(&status),
                         &error))
        fchmodat(directory, ".", (status.st_mode & MODE_BITS) | S_IWUSR, 0);
}

static int enter(struct extraction *extraction, size_t path_size)
{
    struct error error;
    const int directory = tree_enter(&extraction->target, extraction->path, path_size);
    if (directory < 0) {
        target_explain(&extraction->target, extraction->path, &error);
        extraction->notify(NOTICE_FAILURE, NULL, "%s", error.text);
    } else if (extraction->is_private) {
        unlock(extraction, directory);
    }
    return directory;
}

int placement_enter(struct extraction *extraction)
{
    return enter(extraction, strlen(extraction->path));
}

bool placement_find(struct extraction *extraction, struct place *place)
{
    place->name = path_last(extraction->path);
    const size_t name_at = (size_t)(place->name - extraction->path);
    place->directory = enter(extraction, name_at > 0 ? name_at - 1 : 0);
    if (place->directory < 0)
        return false;
    place->is_taken = fstatat(place->directory, place->name, &place->old, AT_SYMLINK_NOFOLLOW) == 0;
    if (!place->is_taken && errno != ENOENT)
        placement_report(extraction, strerror(errno));
    else if (place->is_taken && extraction->keep)
        extraction->notify(NOTICE_DETAIL, extraction->path, "exists; kept");
    else if (place->is_taken && S_ISDIR(place->old.st_mode))
        placement_report(extraction, "a directory is in the way");
    else if (place->is_taken && same_file(&place->old, &extraction->archive->status))
        placement_report(extraction, "is the archive being read; not replaced");
    else
        return true;
    return false;
}

uint64_t placement_signature(uint64_t identity, uint64_t size, uint32_t crc)
{
    return hash_mix(hash_mix(identity + size) + crc) | 1;
}

bool placement_recall(struct extraction *extraction, const char *path, const struct member *member,
                      struct place *place)
{
    const uint64_t *const signature = hash_table_find(&extraction->files, path, strlen(path));
    place->name = path_last(path);
    place->directory = signature && *signature ? tree_enter_parent(&extraction->target, path) : -1;
    place->is_taken = place->directory >= 0 &&
                      fstatat(place->directory, place->name, &place->old, AT_SYMLINK_NOFOLLOW) == 0;
    return place->is_taken && S_ISREG(place->old.st_mode) &&
           *signature ==
               placement_signature(file_identity(&place->old), member->sizes.plain, member->crc);
}
