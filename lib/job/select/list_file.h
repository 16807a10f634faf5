/* Reading a list of names or patterns, however it was saved. */
#ifndef JOB_SELECT_LIST_FILE_H
#define JOB_SELECT_LIST_FILE_H

#include "base/error.h"

/* For a list that -0 could apply to: what to add to the error about a NUL in it. */
#define NUL_ADVICE "; give -0 if it separates names"

struct list_line {
    const char *list; /* its name, for messages */
    uint64_t number;
    char *text; /* the visitor's to change */
};

typedef bool list_visitor(void *context, const struct list_line *line, struct error *error);

/*
 * Visits each line. A CR before its line feed stays in it. In a list with no line feed, CR ends a
 * line.
 */
bool list_file_read(const char *path, bool has_nuls, const char *nul_advice, list_visitor *visit,
                    void *context, struct error *error);

/*
 * Drops one more of the marks that editors leave: a byte-order mark, or a CR or blank at the end.
 * NULL if there is none.
 */
char *list_line_trim(const struct list_line *line, char *text);

/* Whether something may have this name: it does, or the system cannot tell. */
bool may_exist(const char *path);

#endif
