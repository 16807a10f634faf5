/* Packing one file: opening it as safely as it was found, and writing it as it is now. */
#ifndef JOB_PACK_INPUT_FILE_H
#define JOB_PACK_INPUT_FILE_H

#include "job/pack/new_archive.h"
#include "table/annotations.h"

struct input_file {
    const char *path, *name;
    const struct code *code;
    const struct annotations *annotations; /* NULL if the code was not made for this file */
};

/*
 * The tree in which huff-freq found the latest input. It is kept open, since the next input is
 * likely to be in it too. None is open while the path is empty.
 */
struct input_root {
    struct tree tree;
    uint64_t identity;
    char path[PATH_SIZE];
};

enum file_outcome input_file_pack(struct new_archive *archive, struct input_root *root,
                                  const struct input_file *input, struct error *error);

/* Adds a catalog entry for a symlink, or for a directory that needs no member. */
enum file_outcome input_file_describe(struct new_archive *archive, struct input_root *root,
                                      const struct input_file *input, struct error *error);

void input_root_leave(struct input_root *root);

#endif
