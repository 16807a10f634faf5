#include "common/requests.h"
#include "common/tool.h"
#include "job/counting.h"

static const struct tool tool = {
    .name = "huff-freq",
    .usage =
        "usage: huff-freq [OPTION...] [FILE...]\n"
        "Print a frequency table for each FILE, or for standard input.\n",
    .options = OPTIONS(OPT_RECURSIVE, OPT_RELATIVE, OPT_FILES_FROM, OPT_NULL, OPT_DIRECTORY,
                       OPT_ONE_FILE_SYSTEM, OPT_EXCLUDE, OPT_EXCLUDE_FROM, OPT_EXCLUDE_CACHES,
                       OPT_EXCLUDE_IF_PRESENT, OPT_NAME, OPT_KEEP_GOING, OPT_PRESERVE, OPT_TRACK,
                       OPT_SPOOL, OPT_REREAD, OPT_BY, OPT_CONTENT_ONLY, OPT_CHART, OPT_THREADS,
                       OPT_QUIET, OPT_VERBOSE, OPT_HELP, OPT_VERSION),
    .headings = {{OPT_PRESERVE, "For huff-pack"}, {OPT_BY, "Output, and running"}},
    .own_help = {{OPT_DIRECTORY, "find the FILEs in DIR"},
                 {OPT_KEEP_GOING, "pass over what is unreadable; exit with 3"},
                 {OPT_PRESERVE, "note modes, owners, times and links, for a catalog"},
                 {OPT_RELATIVE, "name each file by its path as given"},
                 {OPT_VERBOSE, "report each file's size"}},
    .example = "huff-freq notes.txt | huff-table | huff-pack -o notes.huf",
};

static enum unit requested_unit(const struct command *command)
{
    if (!given(command, OPT_BY))
        return UNIT_BYTE;
    const char *const name = command->values[OPT_BY];
    const enum unit unit = unit_named(name);
    if (unit == UNIT_COUNT)
        usage_error("--by takes byte, char, word or line, not '%s'", SHOWN(name));
    const enum option_id *const for_archives =
        OPTIONS(OPT_NAME, OPT_PRESERVE, OPT_TRACK, OPT_SPOOL, OPT_REREAD);
    for (const enum option_id *option = for_archives; unit != UNIT_BYTE && *option; option++)
        if (given(command, *option))
            usage_error("%s does not go with --by=%s, whose codes serve only --raw --table",
                        option_specs[*option].name, name);
    return unit;
}

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    excludes(&command, OPT_CONTENT_ONLY, OPTIONS(OPT_NAME, OPT_RELATIVE, OPT_TRACK, OPT_PRESERVE));
    excludes(&command, OPT_CHART, OPTIONS(OPT_TRACK, OPT_PRESERVE));
    struct count_request request = {
        .files = requested_files(&command),
        .unit = requested_unit(&command),
        .spool = command.values[OPT_SPOOL],
        .private_spool = report_has_parent(),
        .owns_output = report_has_parent(),
        .content_only = given(&command, OPT_CONTENT_ONLY),
        .chart = given(&command, OPT_CHART),
        .track = given(&command, OPT_TRACK) || given(&command, OPT_PRESERVE),
        .preserve = given(&command, OPT_PRESERVE),
        .reread = given(&command, OPT_REREAD),
    };
    request.files.keeps_links = request.preserve;
    request.files.exclusions = requested_exclusions(
        &command, file_list_has_standard(&request.files) ||
                      (request.files.list && path_is_standard(request.files.list)));
    struct error error;
    return tool_finish(count_inputs(&request, tool_job(&command, "counting"), &error), &error);
}
