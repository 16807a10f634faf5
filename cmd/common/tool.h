/* How every tool starts and ends. Functions here end the process if they fail. */
#ifndef COMMON_TOOL_H
#define COMMON_TOOL_H

#include "common/options.h"
#include "common/report.h"
#include "io/output.h"
#include "io/workers.h"

struct tool {
    const char *name;
    const char *usage; /* the head of --help */
    const enum option_id *options;
    const char *example;
};

/* Readies the process, reads the command line, and answers --help and --version. */
struct command tool_start(const struct tool *tool, int argc, char **argv);

struct output *tool_output(void);

/* The workers that -j asks for. Also picks the kernels, and shows progress unless -q was given. */
struct workers *tool_workers(const struct command *command, const char *progress_verb);

/* Closes standard output, reports any failure, and returns the status to exit with. */
int tool_finish(bool ok, const struct error *error);

#endif
