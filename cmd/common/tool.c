#include "common/tool.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "common/requests.h"
#include "process/progress.h"
#include "process/signals.h"

#ifndef VERSION
#define VERSION "unknown"
#endif

static struct output standard_output;
static struct job job = {.output = &standard_output, .notify = report_notice};

enum { NAME_SIZE = 32, HELP_WIDTH = 80 };

static const char *name_and_value(char to[NAME_SIZE], const struct option_spec *spec)
{
    const bool is_optional = spec->value_is_optional;
    snprintf(to, NAME_SIZE, "%s%s%s%s%s", spec->name, is_optional ? "[" : "",
             spec->value_name ? "=" : "", spec->value_name ? spec->value_name : "",
             is_optional ? "]" : "");
    return to;
}

/* NULL for a rare option. */
static const char *help_for(const struct tool *tool, enum option_id option)
{
    for (size_t i = 0; i < COUNT_OF(tool->own_help); i++)
        if (tool->own_help[i].option == option)
            return tool->own_help[i].text;
    return option_specs[option].help;
}

/* completions.awk reads what this and the next function write. */
static void write_rare_options(const struct tool *tool, struct output *output)
{
    size_t column = 0;
    for (const enum option_id *option = tool->options; *option; option++) {
        const struct option_spec *const spec = &option_specs[*option];
        char name[NAME_SIZE];
        const char letter[] = {spec->letter ? '-' : '\0', spec->letter, '|', '\0'};
        const size_t size = strlen("  ") + strlen(letter) + strlen(name_and_value(name, spec));
        if (help_for(tool, *option))
            continue;
        if (column == 0)
            output_format(output, "More, which 'man %s' describes:\n", tool->name);
        if (column + size > HELP_WIDTH) {
            output_text(output, "\n");
            column = 0;
        }
        output_format(output, "  %s%s", letter, name);
        column += size;
    }
    output_text(output, column > 0 ? "\n" : "");
}

static void write_help(const struct tool *tool, struct output *output)
{
    output_text(output, tool->usage);
    for (const enum option_id *option = tool->options; *option; option++) {
        for (size_t i = 0; i < COUNT_OF(tool->headings); i++)
            if (tool->headings[i].before == *option)
                output_format(output, "%s:\n", tool->headings[i].text);
        const struct option_spec *const spec = &option_specs[*option];
        const char letter[] = {spec->letter ? '-' : '\0', spec->letter, ',', '\0'};
        const char *const help = help_for(tool, *option);
        if (help)
            output_format(output, "  %3s %-19s  %s\n", letter,
                          name_and_value((char[NAME_SIZE]){0}, spec), help);
    }
    write_rare_options(tool, output);
    output_format(output, "Example: %s\n", tool->example);
}

struct command tool_start(const struct tool *tool, int argc, char **argv)
{
    struct error error;
    report_as(tool->name, tool->options);
    if (!descriptor_reserve_standard()) {
        (void)fail_errno(&error, "/dev/null");
        exit(report_outcome(&error));
    }
    signals_init();
    output_init(&standard_output, STDOUT_FILENO, "standard output");

    const struct command command = command_parse(argc, argv, tool->options, tool->late_options);
    if (given(&command, OPT_HELP))
        write_help(tool, &standard_output);
    else if (given(&command, OPT_VERSION))
        output_format(&standard_output, "%s %s\n", tool->name, VERSION);
    if (given(&command, OPT_HELP) || given(&command, OPT_VERSION))
        exit(tool_finish(true, NULL));

    if (given(&command, OPT_VERBOSE))
        report_verbosity(VERBOSE);
    if (given(&command, OPT_QUIET))
        report_verbosity(QUIET);
    return command;
}

const struct job *tool_job(const struct command *command, const char *progress_verb)
{
    struct error error;
    if (!progress_verb)
        return &job;
    allow_requested_kernels();
    job.workers = workers_new(requested_threads(command));
    if (!job.workers)
        exit(tool_finish(fail_memory(&error), &error));
    if (!given(command, OPT_QUIET))
        job.progress = progress_start(progress_verb);
    return &job;
}

int tool_finish(bool ok, const struct error *error)
{
    workers_free(job.workers);
    release_requests();
    /* The cause is told first, in case writing to a closed pipe ends the process. */
    if (!ok && !standard_output.interactive) {
        const int status = report_outcome(error);
        output_flush(&standard_output, &(struct error){0});
        return status;
    }
    struct error closing;
    const bool closed = output_close(&standard_output, &closing);
    return report_outcome(!ok ? error : closed ? NULL : &closing);
}
