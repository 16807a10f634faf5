#include "common/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/descriptor.h"
#include "process/pipeline.h"
#include "process/progress.h"

static const char *speaker;
static bool has_parent;
static enum verbosity verbosity = NORMAL;
static const enum option_id *own_options;
static bool has_failed, is_incomplete;

void report_as(const char *tool, const enum option_id *options)
{
    own_options = options;
    const char *const parent = getenv(PARENT_VARIABLE);
    has_parent = parent && strcmp(parent, "archiver") == 0;
    speaker = has_parent ? "archiver" : tool;
}

void report_verbosity(enum verbosity level)
{
    verbosity = level;
}

bool report_has_parent(void)
{
    return has_parent;
}

/* One write, so that the lines of a pipeline's tools do not mingle. */
static void say(const char *text)
{
    struct iovec spans[] = {
        {(void *)speaker, strlen(speaker)}, {": ", 2}, {(void *)text, strlen(text)}, {"\n", 1}};
    progress_erase();
    descriptor_write(STDERR_FILENO, spans, COUNT_OF(spans));
}

void report_notice(enum notice notice, const char *subject, const char *format, ...)
{
    static const enum verbosity heard_from[] = {
        [NOTICE_DETAIL] = VERBOSE,         [NOTICE_WARNING] = NORMAL,     [NOTICE_OMISSION] = QUIET,
        [NOTICE_EARLIER_OMISSION] = QUIET, [NOTICE_DIFFERENCE] = VERBOSE, [NOTICE_FAILURE] = QUIET,
    };
    if (notice == NOTICE_FAILURE)
        has_failed = true;
    if (notice == NOTICE_OMISSION || notice == NOTICE_EARLIER_OMISSION ||
        notice == NOTICE_DIFFERENCE)
        is_incomplete = true;
    if (verbosity < heard_from[notice] || (notice == NOTICE_EARLIER_OMISSION && has_parent))
        return;
    struct error message;
    char cause[sizeof message.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set(&message, subject, "%s%s", notice == NOTICE_WARNING ? "warning: " : "", cause);
    say(message.text);
}

/* Advice starts with an option, and is given only if this tool, or archiver above it, has that. */
static bool can_follow(const char *advice)
{
    const size_t size = strcspn(advice, " ");
    for (const enum option_id *option = own_options; *option; option++) {
        const struct option_spec *const spec = &option_specs[*option];
        if (size == 2 ? spec->letter == advice[1]
                      : strncmp(spec->name, advice, size) == 0 && !spec->name[size])
            return true;
    }
    return has_parent;
}

int report_outcome(const struct error *error)
{
    if (error && error->from_upstream && has_parent)
        return STATUS_ECHO;
    if (error && error->advice && can_follow(error->advice))
        report_notice(NOTICE_FAILURE, NULL, "%s; %s", error->text, error->advice);
    else if (error)
        say(error->text);
    progress_end();
    return error || has_failed ? STATUS_FAILURE
           : is_incomplete     ? STATUS_INCOMPLETE
                               : STATUS_SUCCESS;
}

void usage_error(const char *format, ...)
{
    char cause[2 * SHOWN_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    report_notice(NOTICE_FAILURE, NULL, "%s; try '%s --help'", cause, speaker);
    exit(STATUS_USAGE);
}
