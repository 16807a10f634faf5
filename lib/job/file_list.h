/* From operands, lists and trees to the files that they mean, and the name each is stored under. */
#ifndef JOB_FILE_LIST_H
#define JOB_FILE_LIST_H

#include "base/error.h"

struct inputs {
    const char *const *operands; /* "-" is standard input, as is no operand and no list */
    size_t operand_count;
    const char *list; /* a file of more paths, or NULL */
    bool list_has_nuls;
    bool recursive;
    const char *name; /* for standard input or else the sole operand; or NULL */
};

enum input_origin {
    INPUT_NAMED,
    INPUT_FOUND, /* in a tree, where it was a regular file a moment ago */
    INPUT_EMPTY_DIRECTORY,
};

struct input {
    const char *path;
    const char *name;
    enum input_origin origin;
};

typedef bool input_visitor(void *context, const struct input *input, struct error *error);

bool inputs_include_standard(const struct inputs *inputs);

/* Also tells the progress line the total size, where that can be known. */
bool inputs_visit(const struct inputs *inputs, input_visitor *visit, void *context,
                  notify_fn *notify, struct error *error);

#endif
