/* From operands, lists and trees to the files that they mean, and the name each is stored under. */
#ifndef JOB_FILE_LIST_H
#define JOB_FILE_LIST_H

#include "job/job.h"

struct file_list {
    const char *const *operands; /* "-" is standard input, as is no operand and no list */
    size_t operand_count;
    const char *list; /* a file of more paths, or NULL */
    bool list_has_nuls;
    bool recursive;
    const char *name; /* for standard input or else the sole operand; or NULL */
};

enum file_origin {
    FILE_NAMED,
    FILE_FOUND, /* in a tree, where it was a regular file a moment ago */
    FILE_EMPTY_DIRECTORY,
};

struct listed_file {
    const char *path;
    const char *name;
    enum file_origin origin;
};

typedef bool file_visitor(void *context, const struct listed_file *input, struct error *error);

bool file_list_has_standard(const struct file_list *files);

/* Also tells the progress line the total size, where that can be known. */
bool file_list_visit(const struct file_list *files, file_visitor *visit, void *context,
                     const struct job *job, struct error *error);

#endif
