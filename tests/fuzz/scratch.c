#include "fuzz/scratch.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "support/memory.h"

static struct scratch scratch;

typedef void entry_visitor(int directory, const char *name, uint64_t *sum);

static void visit_entries(int parent, const char *name, entry_visitor *visit, uint64_t *sum)
{
    DIR *const directory = fdopendir(openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW));
    REQUIRE(directory);
    for (const struct dirent *entry = NULL; (entry = readdir(directory));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            visit(dirfd(directory), entry->d_name, sum);
    closedir(directory);
}

static void remove_entry(int directory, const char *name, uint64_t *unused)
{
    struct stat status;
    if (fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return;
    if (S_ISDIR(status.st_mode)) {
        fchmodat(directory, name, S_IRWXU, 0);
        visit_entries(directory, name, remove_entry, unused);
    }
    REQUIRE(unlinkat(directory, name, S_ISDIR(status.st_mode) ? AT_REMOVEDIR : 0) == 0);
}

static void add_entry(int directory, const char *name, uint64_t *sum)
{
    struct stat status;
    REQUIRE(fstatat(directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0);
    if (strcmp(name, "target") == 0)
        return;
    const uint64_t parts[] = {status.st_ino,
                              status.st_mode,
                              status.st_nlink,
                              status.st_uid,
                              status.st_gid,
                              (uint64_t)status.st_size,
                              (uint64_t)status.st_mtim.tv_sec,
                              (uint64_t)status.st_mtim.tv_nsec};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        *sum = hash_mix(*sum + parts[i]);
    if (S_ISDIR(status.st_mode))
        visit_entries(directory, name, add_entry, sum);
}

static void make_file(int directory, const char *name)
{
    const int fd = openat(directory, name, O_WRONLY | O_CREAT, 0640);
    REQUIRE(fd >= 0 && write(fd, "xx", 2) == 2 && close(fd) == 0);
}

/* Every directory on the way down has a file called victim. */
static void make_root(void)
{
    REQUIRE(getcwd(scratch.root, sizeof scratch.root - sizeof "/scratch"));
    memcpy(scratch.root + strlen(scratch.root), "/scratch", sizeof "/scratch");
    remove_entry(AT_FDCWD, scratch.root, NULL);
    char *end = stpcpy(scratch.target, scratch.root);
    for (int depth = 1; depth <= SCRATCH_DEPTH; depth++) {
        const int directory =
            mkdir(scratch.target, 0750) == 0 ? open(scratch.target, O_RDONLY) : -1;
        make_file(directory, "victim");
        close(directory);
        end = stpcpy(end, depth < SCRATCH_DEPTH ? "/up" : "/target");
    }
}

const struct scratch *scratch_reset(void)
{
    if (!*scratch.root)
        make_root();
    remove_entry(AT_FDCWD, scratch.target, NULL);
    const int target = mkdir(scratch.target, 0755) == 0 ? open(scratch.target, O_RDONLY) : -1;
    make_file(target, "old");
    REQUIRE(symlinkat("..", target, "out") == 0 && symlinkat("../victim", target, "link") == 0);
    close(target);
    return &scratch;
}

uint64_t scratch_survey(void)
{
    uint64_t sum = 0;
    add_entry(AT_FDCWD, scratch.root, &sum);
    return sum;
}
