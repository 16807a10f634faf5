#include "files/tree.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "base/native.h"

static int open_below(int parent, const char *name)
{
    return descriptor_open_at(parent, name, native_search_flag() | O_DIRECTORY | O_NOFOLLOW);
}

static bool adopt(struct tree *tree, int root)
{
    struct stat status;
    if (root < 0 || fstat(root, &status) != 0) {
        descriptor_discard(root);
        return false;
    }
    tree->root = tree->current = root;
    tree->identity = file_identity(&status);
    tree->current_path[0] = '\0';
    tree->make = NULL;
    return true;
}

bool tree_open(struct tree *tree, const char *root)
{
    return adopt(tree, descriptor_open(root, native_search_flag() | O_DIRECTORY));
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

static void move_to(struct tree *tree, int directory, size_t path_size)
{
    if (tree->current != tree->root)
        close(tree->current);
    tree->current = directory;
    tree->current_path[path_size] = '\0';
}

void tree_close(struct tree *tree)
{
    move_to(tree, tree->root, 0);
    close(tree->root);
}

static int open_or_make(const struct tree *tree, const char *name)
{
    const int fd = open_below(tree->current, name);
    if (fd >= 0 || !is_absence(errno) || !tree->make ||
        (!tree->make(tree->context, tree->current, name, tree->current_path) && errno != EEXIST))
        return fd;
    return open_below(tree->current, name);
}

int tree_enter(struct tree *tree, const char *path, size_t size)
{
    size_t done = strlen(tree->current_path);
    const bool on_the_way = done <= size && memcmp(tree->current_path, path, done) == 0 &&
                            (done == size || path[done] == '/');
    if (!on_the_way) {
        move_to(tree, tree->root, 0);
        done = 0;
    }
    while (done < size) {
        const size_t start = done + (done > 0);
        const size_t end = start + strcspn(path + start, "/");
        memcpy(tree->current_path + done, path + done, end - done);
        tree->current_path[end] = '\0';
        const int directory = open_or_make(tree, tree->current_path + start);
        if (directory < 0) {
            tree->obstacle_size = end;
            tree->current_path[done] = '\0';
            return -1;
        }
        move_to(tree, directory, end);
        done = end;
    }
    return tree->current;
}

int tree_enter_parent(struct tree *tree, const char *path)
{
    const size_t last_at = (size_t)(path_last(path) - path);
    return tree_enter(tree, path, last_at > 0 ? last_at - 1 : 0);
}

int tree_open_file(struct tree *tree, const char *path)
{
    const int directory = tree_enter_parent(tree, path);
    return directory < 0
               ? -1
               : descriptor_open_at(directory, path_last(path), O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
}
