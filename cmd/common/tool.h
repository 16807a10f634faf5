/* How every tool starts and ends. Functions here end the process if they fail. */
#ifndef COMMON_TOOL_H
#define COMMON_TOOL_H

#include "common/options.h"
#include "common/report.h"
#include "job/job.h"

/* A line of --help that comes before one of the options. */
struct help_heading {
    enum option_id before;
    const char *text;
};

/* A tool's own words for an option, or NULL to have its --help only name the option. */
struct own_help {
    enum option_id option;
    const char *text;
};

struct tool {
    const char *name;
    const char *usage; /* the head of --help */
    const enum option_id *options;
    const struct late_option *late_options; /* or NULL */
    struct help_heading headings[4];
    struct own_help own_help[12];
    const char *example;
};

/* Readies the process, reads the command line, and answers --help and --version. */
struct command tool_start(const struct tool *tool, int argc, char **argv);

/*
 * Sets up the job. Given a verb, the job also gets the kernels, the threads that -j asks for and,
 * without -q, a progress line that starts with the verb.
 */
const struct job *tool_job(const struct command *command, const char *progress_verb);

/* Closes standard output, reports any failure, and returns the status to exit with. */
int tool_finish(bool ok, const struct error *error);

#endif
