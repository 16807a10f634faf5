/* From operands, lists and trees to the files that they mean, and the name each is stored under. */
#ifndef JOB_SELECT_FILE_LIST_H
#define JOB_SELECT_FILE_LIST_H

#include "files/walk.h"
#include "job/job.h"
#include "job/select/exclusions.h"
#include "job/select/list_file.h"

struct file_list {
    const char *const *operands; /* "-" is standard input, as is no operand and no list */
    size_t operand_count;
    const char *list;      /* a file of more paths, or NULL */
    const char *directory; /* the paths are relative to this; or NULL */
    bool list_has_nuls;
    bool one_file_system;
    bool recursive;
    bool relative;         /* names are the paths as given */
    bool keeps_links;      /* a symlink is visited, not skipped; with -r or -R, a named one too */
    bool keep_going;       /* a file that cannot be stored is left out */
    bool tolerates_change; /* a file that a walk found may be gone */
    const char *name;      /* for standard input or else the sole operand; or NULL */
    const struct exclusions *exclusions; /* or NULL */
};

struct listed_file {
    const char *path;
    const char *name;
    enum file_kind kind;          /* a FIFO or a device that is to be read counts as regular */
    struct walk *walk;            /* the walk that found it, or NULL */
    const struct list_line *line; /* the line of the list that led to it, or NULL */
};

enum file_outcome {
    FILE_TAKEN,
    FILE_GONE,       /* a file that a walk found is gone, or is of another kind now */
    FILE_UNREADABLE, /* the error is about this file alone */
    FILE_FATAL,
};

typedef enum file_outcome file_visitor(void *context, const struct listed_file *file,
                                       struct error *error);

bool file_list_has_standard(const struct file_list *files);

/*
 * Visits each file. It also tells the progress line the total size, where that can be known, and
 * sets `*omitted` if it keeps going past a file.
 */
bool file_list_visit(const struct file_list *files, file_visitor *visit, void *context,
                     const struct job *job, bool *omitted, struct error *error);

/* Whether errno, after a failed open, says that a found file is gone or of another kind. */
bool found_file_is_gone(void);

#endif
