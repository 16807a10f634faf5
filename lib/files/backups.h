/*
 * Files that have been replaced by what may yet prove damaged. Each lives on as a numbered hard
 * link, in a temporary directory at the root of the tree.
 */
#ifndef FILES_BACKUPS_H
#define FILES_BACKUPS_H

#include "base/hash_table.h"
#include "files/temp_buffer.h"
#include "files/temporary_name.h"
#include "files/tree.h"

/* Starts as all zeros but for the tree. */
struct backups {
    struct tree *tree;
    char name[TEMPORARY_NAME_SIZE]; /* of the directory; empty while there is none */
    int directory;
    uint32_t count;
    uint64_t size;             /* of all of them */
    struct hash_table numbers; /* by path */
    struct temp_buffer paths;
};

/*
 * Notes that the file at `path`, whose directory is `directory`, is to be replaced, and says
 * whether it could be kept. That takes hard links, and as much free space again as all the kept
 * files use.
 */
bool backups_keep(struct backups *backups, const char *path, int directory,
                  const struct stat *file);

/* Whether `path` was noted. If so, the name of its link is set; it is empty if there is none. */
bool backups_find(const struct backups *backups, const char *path, char name[TEMPORARY_NAME_SIZE]);

/* Each puts back what it can, over whatever has the name now. */
bool backups_restore(struct backups *backups, const char *path);
void backups_restore_all(struct backups *backups);

/* Lets them all go. */
void backups_clear(struct backups *backups);

#endif
