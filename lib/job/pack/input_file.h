/* Packing one file: opening it as safely as it was found, and writing it as it is now. */
#ifndef JOB_PACK_INPUT_FILE_H
#define JOB_PACK_INPUT_FILE_H

#include "job/pack/new_archive.h"
#include "table/annotations.h"

struct item {
    const char *path, *name;
    const struct code *code;
    const struct annotations *annotations; /* NULL if the code was not made for this file */
};

/* The tree that the latest found file was in. There is none while the path is empty. */
struct item_root {
    struct tree tree;
    uint64_t identity;
    char path[PATH_SIZE];
};

enum file_outcome item_pack(struct packer *packer, struct item_root *root, const struct item *item,
                            struct error *error);

void item_root_leave(struct item_root *root);

#endif
