#include <ctype.h>

#include "base/decimal.h"
#include "base/path.h"
#include "common/tool.h"
#include "job/stream/streaming.h"

static const struct tool tool = {
    .name = "huff",
    .usage =
        "usage: huff [OPTION...] [FILE...]\n"
        "Pack each FILE into FILE.huf, or standard input to standard output.\n",
    .options = OPTIONS(
        OPT_UNPACK, OPT_TEST, OPT_LIST, OPT_NUMERIC, OPT_RANGE, OPT_STDOUT, OPT_RESULT, OPT_SUFFIX,
        OPT_WALK, OPT_OVERWRITE, OPT_REMOVE, OPT_KEEP_INPUT, OPT_THREADS, OPT_QUIET, OPT_VERBOSE,
        OPT_HELP, OPT_VERSION, OPT_FLUSH_TIMEOUT, OPT_SYNCHRONOUS, OPT_SPARSE, OPT_XZ_THREADS,
        OPT_GZIP_TO_STDOUT, OPT_UNCOMPRESS, OPT_NO_NAME, OPT_STORE_NAME, OPT_FAST, OPT_BEST),
    .own_help = {{OPT_TEST, "verify each FILE, and write nothing"},
                 {OPT_LIST, "list each FILE's size, packed size and ratio"},
                 {OPT_NUMERIC, "pack arrays of numbers; WIDTH is a record's size"},
                 {OPT_OVERWRITE, "replace files; allow a tty; with -dc, take any input"},
                 {OPT_VERBOSE, "report sizes, and what --numeric found"}},
    .headings = {{OPT_STDOUT, "Files"}, {OPT_THREADS, "Running"}},
    .example = "tar -I huff -cf docs.tar.huf docs && huff -l docs.tar.huf",
};

static struct stream_style requested_style(const struct command *command)
{
    const uint64_t width = number_value(command, OPT_NUMERIC, 1, 0);
    if (width > NUMERIC_MAX_WIDTH)
        usage_error("--numeric needs a width from 1 to %d", NUMERIC_MAX_WIDTH);
    const uint64_t timeout = number_value(command, OPT_FLUSH_TIMEOUT, 0, 0);
    return (struct stream_style){given(command, OPT_NUMERIC), (unsigned)width,
                                 (int32_t)MIN(timeout, INT32_MAX)};
}

/* Reads a number that may end in K, M or G. Returns what follows it, or NULL. */
static const char *read_size(const char *text, uint64_t *size)
{
    static const char units[] = "KMG";
    const char *const end = decimal_read(text, size);
    const char *const unit = end && *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (!unit)
        return end;
    const unsigned shift = 10 * (unsigned)(unit - units + 1);
    if (*size > UINT64_MAX >> shift)
        return NULL;
    *size <<= shift;
    return end + 1;
}

static struct range requested_range(const struct command *command)
{
    const char *const text = command->values[OPT_RANGE];
    if (!text)
        return WHOLE_RANGE;
    only_with(command, OPT_UNPACK, OPTIONS(OPT_RANGE));
    excludes(command, OPT_RANGE, OPTIONS(OPT_REMOVE, OPT_TEST, OPT_LIST));
    uint64_t start = 0, length = UINT64_MAX;
    const char *end = read_size(text, &start);
    if (end && *end == ',')
        end = read_size(end + 1, &length);
    if (!end || *end)
        usage_error("--range needs START or START,LENGTH, such as 4M,100, not '%s'", SHOWN(text));
    return range_of(start, length);
}

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    const char *const suffix =
        given(&command, OPT_SUFFIX) ? command.values[OPT_SUFFIX] : STREAM_SUFFIX;
    const char *const output = command.values[OPT_RESULT];
    const bool output_is_standard = output && path_is_standard(output);
    excludes(&command, OPT_REMOVE, OPTIONS(OPT_KEEP_INPUT, OPT_STDOUT, OPT_TEST, OPT_LIST));
    excludes(&command, OPT_RESULT, OPTIONS(OPT_STDOUT, OPT_WALK, OPT_TEST, OPT_LIST));
    if (output && (command.operand_count > 1 || !*output))
        usage_error("--output needs a name, and takes only one input");
    if (output_is_standard && given(&command, OPT_REMOVE))
        usage_error("--rm does not go with standard output");
    if (!*suffix || strchr(suffix, '/'))
        usage_error("--suffix must not be empty, or have a slash");
    if (given(&command, OPT_STORE_NAME))
        usage_error("--name is not supported: a stream holds no name or time");

    const struct stream_request request = {
        .action = given(&command, OPT_LIST)     ? STREAM_LIST
                  : given(&command, OPT_TEST)   ? STREAM_TEST
                  : given(&command, OPT_UNPACK) ? STREAM_UNPACK
                                                : STREAM_PACK,
        .paths = command.operand_count > 0 ? command.operands : &(const char *){"-"},
        .path_count = MAX(command.operand_count, 1),
        .style = requested_style(&command),
        .range = requested_range(&command),
        .suffix = suffix,
        .output = output_is_standard ? NULL : output,
        .to_standard_output = given(&command, OPT_STDOUT) || output_is_standard ||
                              (given(&command, OPT_RANGE) && !output),
        .recursive = given(&command, OPT_WALK),
        .force = given(&command, OPT_OVERWRITE),
        .sparse = given(&command, OPT_SPARSE),
        .remove = given(&command, OPT_REMOVE),
        .synchronous = given(&command, OPT_SYNCHRONOUS),
    };
    const struct job *const job =
        tool_job(&command, request.action == STREAM_PACK ? "packing" : "unpacking");
    struct error error;
    return tool_finish(stream_files(&request, job, &error), &error);
}
