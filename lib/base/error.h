/*
 * How the library says what went wrong. A function that can fail returns false and fills in a
 * struct error. What does not end the work goes to a notify_fn. Only the commands print.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <errno.h>
#include <stdbool.h>
#include <string.h>

#include "base/compiler.h"
#include "base/escape.h"

struct error {
    bool from_upstream; /* an earlier tool in the pipeline failed, and has told the cause */
    bool is_damage;     /* the fault is in an archive's bytes, so what follows may yet be read */
    bool is_out_of_memory;
    const char *advice;        /* starts with the option that would help; or NULL */
    char text[4 * SHOWN_SIZE]; /* "subject: cause" */
};

/*
 * Sets the text to "subject: cause". The subject, which may be NULL, is escaped here. A name within
 * the cause must be escaped by the caller, with SHOWN.
 */
void error_set(struct error *error, const char *subject, const char *format, ...) PRINTF_LIKE(3, 4);

void error_set_memory(struct error *error);

/* Puts "file:line: " in front of the text. */
void error_locate(struct error *error, const char *file, uint64_t line);

/* Adds to the end of the text. */
void error_append(struct error *error, const char *text);

/* For `return fail(...)`. Macros, so that compilers and analysers see the false. */
#define fail(error, ...) (error_set(error, __VA_ARGS__), false)
#define fail_errno(error, subject) fail(error, subject, "%s", strerror(errno))
#define fail_memory(error) (error_set_memory(error), false)

enum notice {
    NOTICE_DETAIL,           /* shown only with -v */
    NOTICE_WARNING,          /* the run can still succeed */
    NOTICE_OMISSION,         /* the run goes on, but its result will lack something */
    NOTICE_EARLIER_OMISSION, /* an omission that an earlier tool has already reported */
    NOTICE_DIFFERENCE,       /* found by a comparison, which has printed it; shown only with -v */
    NOTICE_FAILURE,          /* the run goes on, but has failed */
};

/* Subject and format are as for error_set. */
typedef void notify_fn(enum notice notice, const char *subject, const char *format, ...)
    PRINTF_LIKE(3, 4);

notify_fn notify_nobody;

#endif
