#include "common/requests.h"
#include "common/tool.h"
#include "job/pack/packing.h"

static const struct tool tool = {
    .name = "huff-pack",
    .usage =
        "usage: huff-pack [OPTION...] [TABLE...]\n"
        "       huff-pack [OPTION...] --table=TABLE [FILE...]\n"
        "Pack the files that the code tables name, or the FILEs, to standard output.\n",
    .options =
        OPTIONS(OPT_OUTPUT, OPT_FORCE, OPT_TABLE, OPT_NAME, OPT_KEEP_GOING, OPT_ALLOW_EMPTY,
                OPT_PRESERVE, OPT_XATTRS, OPT_REPRODUCIBLE, OPT_CHECKSUM, OPT_DIALECT, OPT_RAW,
                OPT_TOKENS, OPT_THREADS, OPT_QUIET, OPT_VERBOSE, OPT_HELP, OPT_VERSION),
    .headings = {{OPT_OUTPUT, "Files"}, {OPT_PRESERVE, "Format"}, {OPT_THREADS, "Running"}},
    .own_help = {{OPT_NAME, "with --table, name standard input or the sole FILE"},
                 {OPT_KEEP_GOING, "leave out what cannot be read; exit with 3"},
                 {OPT_ALLOW_EMPTY, "with -p, write a backup even if there is no input"},
                 {OPT_PRESERVE, "append a catalog of modes, owners, times and links"},
                 {OPT_CHECKSUM, "append a CRC-32C"},
                 {OPT_RAW, "write bare messages, with no header and no name"},
                 {OPT_VERBOSE, "report each member"}},
    .example = "huff-freq notes.txt | huff-table | huff-pack -o notes.huf",
};

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    only_with(&command, OPT_TABLE, OPTIONS(OPT_NAME, OPT_TOKENS));
    only_with(&command, OPT_RAW, OPTIONS(OPT_TOKENS));
    only_with(&command, OPT_PRESERVE, OPTIONS(OPT_ALLOW_EMPTY));
    excludes(&command, OPT_RAW, OPTIONS(OPT_NAME, OPT_CHECKSUM, OPT_PRESERVE));
    const struct dialect *const dialect = requested_dialect(&command);
    const struct pack_request request = {
        .files = requested_files(&command),
        .table = command.values[OPT_TABLE],
        .tokens = given(&command, OPT_TOKENS),
        .output = given(&command, OPT_OUTPUT) ? command.values[OPT_OUTPUT] : "-",
        .force = given(&command, OPT_FORCE),
        .style.dialect = dialect ? dialect : &dialects[DIALECT_LSB],
        .style.raw = given(&command, OPT_RAW),
        .style.checksum = given(&command, OPT_CHECKSUM) || given(&command, OPT_PRESERVE),
        .preserve = given(&command, OPT_PRESERVE),
        .allow_empty = given(&command, OPT_ALLOW_EMPTY),
        .xattrs = requested_xattrs(&command),
        .reproducible = given(&command, OPT_REPRODUCIBLE),
        .latest_time = requested_latest_time(&command),
    };
    claim_standard_input(&command, OPT_TABLE, file_list_has_standard(&request.files));
    struct error error;
    return tool_finish(pack_archive(&request, tool_job(&command, "packing"), &error), &error);
}
