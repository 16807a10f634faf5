#include "files/spool.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "files/temporary_name.h"
#include "process/signals.h"

#define COPY_PREFIX "spool-"

static bool join_unique(char path[PATH_SIZE], const char *directory, const char *prefix)
{
    char name[1 + TEMPORARY_NAME_SIZE] = "/";
    temporary_name(name + 1, prefix);
    return path_put(path, 0, directory) &&
           path_put(path, strlen(directory), name + path_ends_in_slash(directory));
}

int spool_begin(struct spool *spool, struct error *error)
{
    spool->ready =
        spool->ready || mkdir(spool->directory, 0700) == 0 || (errno == EEXIST && !spool->private);
    int fd = -1;
    if (spool->ready && join_unique(spool->copy, spool->directory, COPY_PREFIX)) {
        signals_hold();
        fd = open(spool->copy, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (fd >= 0)
            signals_remove_on_death(AT_FDCWD, spool->copy);
        signals_release();
    }
    if (fd < 0)
        error_set(error, spool->directory, "cannot spool here: %s", strerror(errno));
    return fd;
}

void spool_end(struct spool *spool, bool keep)
{
    signals_hold();
    if (!keep)
        unlink(spool->copy);
    signals_remove_on_death(-1, NULL);
    signals_release();
}

const char *spool_parent(void)
{
    const char *const parent = getenv("TMPDIR");
    return parent && *parent ? parent : "/tmp";
}

bool spool_choose(char directory[PATH_SIZE], struct error *error)
{
    return join_unique(directory, spool_parent(), "archiver-") || fail_errno(error, "TMPDIR");
}

void spool_remove(const char *directory)
{
    const int fd = descriptor_open(directory, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (fd < 0)
        return;
    DIR *const listing = fdopendir(fd);
    if (!listing) {
        close(fd);
        return;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(listing));)
        if (strncmp(entry->d_name, COPY_PREFIX, strlen(COPY_PREFIX)) == 0)
            unlinkat(fd, entry->d_name, 0);
    closedir(listing);
    rmdir(directory);
}
