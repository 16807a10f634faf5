#include "archive/format/numeric.h"
#include "common/tool.h"
#include "job/streaming.h"

static const struct tool tool = {
    .name = "huff",
    .usage =
        "usage: huff [OPTION...] [FILE...]\n"
        "Pack each FILE into FILE.huf, or standard input to standard output.\n",
    .options = OPTIONS(OPT_UNPACK, OPT_TEST, OPT_LIST, OPT_NUMERIC, OPT_STDOUT, OPT_OVERWRITE,
                       OPT_REMOVE, OPT_KEEP_INPUT, OPT_FAST, OPT_BEST, OPT_THREADS, OPT_QUIET,
                       OPT_VERBOSE, OPT_HELP, OPT_VERSION),
    .headings = {{OPT_STDOUT, "Files"}, {OPT_FAST, "Running"}},
    .example = "tar -I huff -cf docs.tar.huf docs && huff -l docs.tar.huf",
};

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    excludes(&command, OPT_REMOVE, OPTIONS(OPT_KEEP_INPUT, OPT_STDOUT, OPT_TEST, OPT_LIST));
    const uint64_t width = number_value(&command, OPT_NUMERIC, 1, 0);
    if (width > NUMERIC_MAX_WIDTH)
        usage_error("--numeric needs a width from 1 to %d", NUMERIC_MAX_WIDTH);
    const struct stream_request request = {
        .style = {.is_numeric = given(&command, OPT_NUMERIC), .width = (unsigned)width},
        .action = given(&command, OPT_LIST)     ? STREAM_LIST
                  : given(&command, OPT_TEST)   ? STREAM_TEST
                  : given(&command, OPT_UNPACK) ? STREAM_UNPACK
                                                : STREAM_PACK,
        .paths = command.operand_count > 0 ? command.operands : &(const char *){"-"},
        .path_count = MAX(command.operand_count, 1),
        .to_standard_output = given(&command, OPT_STDOUT),
        .force = given(&command, OPT_OVERWRITE),
        .remove = given(&command, OPT_REMOVE),
    };
    const struct job *const job =
        tool_job(&command, request.action == STREAM_PACK ? "packing" : "unpacking");
    struct error error;
    return tool_finish(stream_files(&request, job, &error), &error);
}
