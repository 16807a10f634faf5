/* Handing one file's owner, mode and ACL on to another, without opening it to anybody new. */
#ifndef FILES_PERMISSIONS_H
#define FILES_PERMISSIONS_H

#include <sys/stat.h>

#define PERMISSION_BITS ((mode_t)(S_IRWXU | S_IRWXG | S_IRWXO))

/* An entry in the directory `fd` or, if `name` is NULL, the open file `fd` itself. */
struct file_ref {
    int fd;
    const char *name;
    const struct stat *status;
};

/*
 * The file at `fd` must be private so far. Where the system cannot carry something over, it ends up
 * less open than the model.
 */
void permissions_copy(const struct file_ref *model, int fd);

#endif
