/*
 * A file that takes its name only when it is whole. Where the system allows, it has no name at all
 * until then, and not even kill -9 leaves anything behind. A process has one named file at a time.
 * Functions that fail set errno.
 */
#ifndef FILES_ATOMIC_FILE_H
#define FILES_ATOMIC_FILE_H

#include <stdbool.h>
#include <sys/stat.h>

#include "files/permissions.h"
#include "files/temporary_name.h"

struct atomic_file {
    int fd;
    int directory;                       /* stays the caller's */
    char temporary[TEMPORARY_NAME_SIZE]; /* empty while there is no such name */
};

/* Opens the directory that a path's last component is in, or returns -1. */
int atomic_file_directory(const char *path);

/* The mode is as for open. */
bool atomic_file_create(struct atomic_file *file, int directory, mode_t mode);

/* It gets the permissions of the model or, if that is NULL, those of any new file. */
bool atomic_file_open(struct atomic_file *file, int directory, const struct file_ref *model);

enum commit_flag {
    COMMIT_REPLACE = 1,   /* without it, a name that is taken fails with EEXIST */
    COMMIT_SYNC = 2,      /* the content is on disk before it has the name */
    COMMIT_SYNC_NAME = 4, /* the name is on disk afterwards */
};

/*
 * These two make no temporary name, so any thread may use them. They fail wherever the others would
 * find another way, or replace a file.
 */
bool atomic_file_create_unnamed(struct atomic_file *file, int directory, mode_t mode);
bool atomic_file_link(struct atomic_file *file, const char *name);

/* Each ends the file. */
bool atomic_file_commit(struct atomic_file *file, const char *name, unsigned flags);
void atomic_file_discard(struct atomic_file *file);

#endif
