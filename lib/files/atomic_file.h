/*
 * A file that takes its name only when it is whole. Where the system allows, it has no name at all
 * until then, and not even kill -9 leaves anything behind. Elsewhere it has a temporary name, and a
 * process may have only one such file at a time, since a signal removes only one. Functions that
 * fail set errno.
 */
#ifndef FILES_ATOMIC_FILE_H
#define FILES_ATOMIC_FILE_H

#include <stdbool.h>
#include <sys/stat.h>

#include "base/error.h"
#include "files/permissions.h"
#include "files/temporary_name.h"

struct atomic_file {
    int fd;
    int directory;                       /* stays the caller's */
    char temporary[TEMPORARY_NAME_SIZE]; /* empty while there is no such name */

    /* What atomic_file_commit is to set, since nothing else could be set after it. */
    bool has_model;
    uid_t owner;
    gid_t group;
    mode_t special_bits;

    int metadata_failure; /* the errno of a real failure to set any metadata, or 0 */
};

/* Opens the directory that a path's last component is in, or returns -1. */
int atomic_file_directory(const char *path);

/* The mode is as for open. */
bool atomic_file_create(struct atomic_file *file, int directory, mode_t mode);

/* Like atomic_file_create, with the model's permissions or, given NULL, a new file's. */
bool atomic_file_open(struct atomic_file *file, int directory, const struct file_ref *model);

/*
 * These two cannot cost the file its content, and so do not fail: see atomic_file_check_metadata.
 * The first gives a file that is private so far the model's owner, group, permission bits and ACL.
 * The second, after the last write, gives it the model's times, and its set-ID and sticky bits.
 */
void atomic_file_inherit(struct atomic_file *file, const struct file_ref *model);
void atomic_file_inherit_times(struct atomic_file *file, const struct stat *model);

enum commit_flag {
    COMMIT_REPLACE = 1,   /* without it, a name that is taken fails with EEXIST */
    COMMIT_SYNC = 2,      /* the content is on disk before it has the name */
    COMMIT_SYNC_NAME = 4, /* the name is on disk afterwards */
};

/*
 * These two never use a temporary name, so any thread may call them. The price is that they fail
 * where the system has no unnamed files, or if the name is taken.
 */
bool atomic_file_create_unnamed(struct atomic_file *file, int directory, mode_t mode);
bool atomic_file_link(struct atomic_file *file, const char *name);

/* Each of these closes the file, whether it succeeds or not. */
bool atomic_file_commit(struct atomic_file *file, const char *name, unsigned flags);
void atomic_file_discard(struct atomic_file *file);

/* To follow a commit. False if the file has its content and name, but setting metadata failed. */
bool atomic_file_check_metadata(const struct atomic_file *file, const char *path,
                                struct error *error);

#endif
