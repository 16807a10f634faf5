#include "files/tree.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"

enum {
    /* A directory above this depth is cheaply reached from the root. Others are, through "..". */
    LEAST_DEEP = 4,
    MOST_STEPS_UP = 256,
};

static int open_below(int parent, const char *name)
{
    return descriptor_open_at(parent, name, native_search_flag() | O_DIRECTORY | O_NOFOLLOW);
}

static void start_at(struct tree *tree, int root, uint64_t identity)
{
    tree->root = tree->current = root;
    tree->identity = identity;
    tree->current_path[0] = '\0';
    tree->depth = 0;
    tree->prepare = NULL;
}

static bool adopt(struct tree *tree, int root)
{
    struct stat status;
    if (root < 0 || fstat(root, &status) != 0) {
        descriptor_discard(root);
        return false;
    }
    start_at(tree, root, file_identity(&status));
    return true;
}

bool tree_open_at(struct tree *tree, int base, const char *root)
{
    return adopt(tree, descriptor_open_at(base, root, native_search_flag() | O_DIRECTORY));
}

bool tree_open(struct tree *tree, const char *root)
{
    return tree_open_at(tree, AT_FDCWD, root);
}

bool tree_reopen(struct tree *tree, const char *root, uint64_t identity)
{
    if (!tree_open(tree, root))
        return false;
    if (tree->identity == identity)
        return true;
    tree_close(tree);

    char names[PATH_SIZE];
    char *rest = NULL;
    int fd = path_put(names, 0, root) ? open_below(AT_FDCWD, *root == '/' ? "/" : ".") : -1;
    for (char *text = names, *name = NULL; fd >= 0 && (name = strtok_r(text, "/", &rest));
         text = NULL) {
        const int parent = fd;
        fd = open_below(parent, name);
        descriptor_discard(parent);
    }
    return adopt(tree, fd);
}

static void move_to(struct tree *tree, int directory, size_t path_size, size_t depth)
{
    if (tree->current != tree->root)
        close(tree->current);
    tree->current = directory;
    tree->current_path[path_size] = '\0';
    tree->depth = depth;
}

void tree_share(struct tree *view, const struct tree *tree)
{
    start_at(view, tree->root, tree->identity);
}

void tree_leave(struct tree *tree)
{
    move_to(tree, tree->root, 0, 0);
}

void tree_close(struct tree *tree)
{
    tree_leave(tree);
    close(tree->root);
}

/* Opens the ancestor at that depth. -1 if it is not what it was, since something has been moved. */
static int open_ancestor(const struct tree *tree, size_t depth)
{
    char path[sizeof "../" * MOST_STEPS_UP];
    if (depth < LEAST_DEEP || tree->depth - depth > MOST_STEPS_UP)
        return -1;
    char *end = stpcpy(path, "..");
    for (size_t i = depth + 1; i < tree->depth; i++)
        end = stpcpy(end, "/..");
    struct stat status;
    const int fd = open_below(tree->current, path);
    if (fd >= 0 && fstat(fd, &status) == 0 && file_identity(&status) == tree->ancestors[depth])
        return fd;
    descriptor_discard(fd);
    return -1;
}

/* Goes up to a directory on the way to the path: the deepest if that can be done, or the root. */
static void ascend(struct tree *tree, const char *path, size_t size)
{
    const char *const current = tree->current_path;
    size_t shared = 0;
    size_t depth = 0;
    for (size_t at = 0; depth < tree->depth && at <= size; at++) {
        const int next = at < size ? path[at] : '/';
        if (next != (current[at] ? current[at] : '/'))
            break;
        if (next == '/') {
            shared = at;
            depth++;
        }
    }
    if (depth == tree->depth)
        return;
    const int ancestor = open_ancestor(tree, depth);
    if (ancestor >= 0)
        move_to(tree, ancestor, shared, depth);
    else
        tree_leave(tree);
}

static int open_child(struct tree *tree, const char *name)
{
    if (tree->prepare && !tree->prepare(tree->context, tree->current, name, tree->current_path))
        return -1;
    const int fd = open_below(tree->current, name);
    if (fd < 0 || tree->depth + 1 < LEAST_DEEP)
        return fd;
    struct stat status;
    if (fstat(fd, &status) != 0) {
        descriptor_discard(fd);
        return -1;
    }
    tree->ancestors[tree->depth + 1] = file_identity(&status);
    return fd;
}

int tree_enter(struct tree *tree, const char *path, size_t size)
{
    ascend(tree, path, size);
    for (size_t done = strlen(tree->current_path); done < size;) {
        const size_t start = done + (done > 0);
        const size_t end = start + strcspn(path + start, "/");
        memcpy(tree->current_path + done, path + done, end - done);
        tree->current_path[end] = '\0';
        const int directory = open_child(tree, tree->current_path + start);
        if (directory < 0) {
            tree->obstacle_size = end;
            tree->current_path[done] = '\0';
            return -1;
        }
        move_to(tree, directory, end, tree->depth + 1);
        done = end;
    }
    return tree->current;
}

bool tree_change_mode(int parent, const char *name, mode_t mode)
{
    const int fd = open_below(parent, name);
    const bool ok = fd >= 0 && fchmodat(fd, ".", mode, 0) == 0;
    descriptor_discard(fd);
    return ok || (errno == EACCES && fchmodat(parent, name, mode, AT_SYMLINK_NOFOLLOW) == 0);
}

int tree_enter_parent(struct tree *tree, const char *path)
{
    const size_t last_at = (size_t)(path_last(path) - path);
    return tree_enter(tree, path, last_at > 0 ? last_at - 1 : 0);
}

int tree_open_file(struct tree *tree, const char *path)
{
    const int directory = tree_enter_parent(tree, path);
    const int flags = O_RDONLY | O_NOFOLLOW | O_NONBLOCK | native_no_atime_flag();
    return directory < 0 ? -1 : descriptor_open_at(directory, path_last(path), flags);
}
