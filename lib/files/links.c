#include "files/links.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "files/temporary_name.h"
#include "process/signals.h"

/* A symlink has no target directory. */
static bool replace(int target_directory, const char *target, int directory, const char *name)
{
    char temporary[TEMPORARY_NAME_SIZE];
    temporary_name(temporary, ".huff-");
    signals_hold();
    const bool made =
        (target_directory < 0 ? symlinkat(target, directory, temporary)
                              : linkat(target_directory, target, directory, temporary, 0)) == 0;
    const bool ok = made && renameat(directory, temporary, directory, name) == 0;
    const int cause = errno;
    /* Renaming one name of a file to another of its names succeeds, and does nothing. */
    if (made)
        unlinkat(directory, temporary, 0);
    errno = cause;
    signals_release();
    return ok;
}

bool link_symbolic(const char *target, int directory, const char *name)
{
    return replace(-1, target, directory, name);
}

bool link_hard(int target_directory, const char *target, int directory, const char *name)
{
    return replace(target_directory, target, directory, name);
}
