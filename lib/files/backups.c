#include "files/backups.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/decimal.h"
#include "base/descriptor.h"
#include "process/signals.h"

#define NOT_KEPT UINT64_MAX

static const char *numbered(char name[TEMPORARY_NAME_SIZE], uint64_t number)
{
    *(number == NOT_KEPT ? name : decimal_write(name, number)) = '\0';
    return name;
}

static void remove_all(void *context)
{
    const struct backups *const backups = context;
    char name[TEMPORARY_NAME_SIZE];
    for (uint32_t number = 0; number < backups->count; number++)
        unlinkat(backups->directory, numbered(name, number), 0);
    unlinkat(backups->tree->root, backups->name, AT_REMOVEDIR);
}

static bool make_directory(struct backups *backups)
{
    const int root = backups->tree->root;
    temporary_name(backups->name, ".huff-");
    backups->directory =
        mkdirat(root, backups->name, S_IRWXU) != 0
            ? -1
            : descriptor_open_at(root, backups->name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (backups->directory >= 0)
        signals_call_on_death(remove_all, backups);
    else
        backups->name[0] = '\0';
    return backups->directory >= 0;
}

static bool has_room(const struct backups *backups)
{
    struct statvfs system;
    return fstatvfs(backups->directory, &system) == 0 && system.f_frsize > 0 &&
           backups->size / system.f_frsize < system.f_bavail;
}

bool backups_keep(struct backups *backups, const char *path, int directory, const struct stat *file)
{
    char name[TEMPORARY_NAME_SIZE];
    struct error error;
    if (backups_find(backups, path, name))
        return *name;
    backups->size += (uint64_t)file->st_size;
    signals_hold();
    const bool kept = (*backups->name || make_directory(backups)) && has_room(backups) &&
                      temp_buffer_append_text(&backups->paths, path, &error) &&
                      linkat(directory, path_last(path), backups->directory,
                             numbered(name, backups->count), 0) == 0;
    backups->count += kept;
    signals_release();
    backups->size -= kept ? 0 : (uint64_t)file->st_size;
    return hash_table_put(&backups->numbers, path, strlen(path),
                          kept ? backups->count - 1 : NOT_KEPT) &&
           kept;
}

bool backups_find(const struct backups *backups, const char *path, char name[TEMPORARY_NAME_SIZE])
{
    const uint64_t *const number = hash_table_find(&backups->numbers, path, strlen(path));
    numbered(name, number ? *number : NOT_KEPT);
    return number;
}

bool backups_restore(struct backups *backups, const char *path)
{
    char name[TEMPORARY_NAME_SIZE];
    const int directory =
        backups_find(backups, path, name) && *name ? tree_enter_parent(backups->tree, path) : -1;
    return directory >= 0 && renameat(backups->directory, name, directory, path_last(path)) == 0;
}

void backups_restore_all(struct backups *backups)
{
    char path[PATH_SIZE];
    struct error error;
    for (uint64_t at = 0; at < temp_buffer_size(&backups->paths) &&
                          temp_buffer_read_text(&backups->paths, &at, path, &error);)
        backups_restore(backups, path);
}

void backups_clear(struct backups *backups)
{
    if (*backups->name) {
        signals_hold();
        remove_all(backups);
        signals_call_on_death(NULL, NULL);
        signals_release();
        close(backups->directory);
    }
    hash_table_free(&backups->numbers);
    temp_buffer_free(&backups->paths);
    *backups = (struct backups){.tree = backups->tree};
}
