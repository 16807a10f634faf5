#include "process/locate.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/native.h"

#ifndef BINDIR
#define BINDIR "/usr/local/bin"
#endif

static bool look_in(char path[PATH_SIZE], const char *directory, size_t size, const char *name)
{
    struct stat status;
    return snprintf(path, PATH_SIZE, "%.*s/%s", (int)size, directory, name) < PATH_SIZE &&
           stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static bool look_on_path(char path[PATH_SIZE], const char *name)
{
    for (const char *entry = getenv("PATH"); entry;) {
        const size_t size = strcspn(entry, ":");
        if (size > 0 ? look_in(path, entry, size, name) : look_in(path, ".", 1, name))
            return true;
        entry = entry[size] ? entry + size + 1 : NULL;
    }
    return false;
}

static bool look_beside(char path[PATH_SIZE], const char *name, const char *self)
{
    char *own = native_own_path();
    if (!own && strchr(self, '/'))
        own = realpath(self, NULL);
    else if (!own && look_on_path(path, self))
        own = realpath(path, NULL);
    const bool found = own && look_in(path, own, (size_t)(path_last(own) - own) - 1, name);
    free(own);
    return found;
}

bool locate_program(char path[PATH_SIZE], const char *name, const char *self, struct error *error)
{
    return look_beside(path, name, self) || look_in(path, BINDIR, strlen(BINDIR), name) ||
           look_on_path(path, name) ||
           fail(error, name, "not found beside %s, in %s or on PATH", SHOWN(path_last(self)),
                SHOWN(BINDIR));
}
