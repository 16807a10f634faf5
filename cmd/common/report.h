/* Messages and exit statuses: the only code that writes to standard error, progress aside. */
#ifndef COMMON_REPORT_H
#define COMMON_REPORT_H

#include "base/error.h"
#include "common/options.h"

/*
 * archiver sets this for the tools that it runs. They then give their messages in its name, and
 * keep quiet about a failure that only follows from another tool's.
 */
#define PARENT_VARIABLE "HUFF_PARENT"

enum verbosity { QUIET, NORMAL, VERBOSE };

/* Advice about an option is passed on only if the tool has it. */
void report_as(const char *tool, const enum option_id *options);
void report_verbosity(enum verbosity level);
bool report_has_parent(void);

notify_fn report_notice;

/* Prints the error, if there is one, and returns the status to exit with. */
int report_outcome(const struct error *error);

_Noreturn void usage_error(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
