#include <stdlib.h>

#include "base/path.h"
#include "common/requests.h"
#include "common/tool.h"
#include "job/unpack/unpacking.h"

static const struct tool tool = {
    .name = "huff-unpack",
    .usage =
        "usage: huff-unpack [OPTION...] [ARCHIVE [MEMBER...]]\n"
        "Write the contents of an archive's members to standard output, or:\n",
    .options = OPTIONS(
        OPT_LIST, OPT_TEST, OPT_TABLES, OPT_EXPLAIN, OPT_DIFF, OPT_RECURSIVE, OPT_ONE_FILE_SYSTEM,
        OPT_EXCLUDE_CACHES, OPT_EXCLUDE_IF_PRESENT, OPT_EXTRACT, OPT_DIRECTORY, OPT_KEEP,
        OPT_PRESERVE, OPT_XATTRS, OPT_SPARSE, OPT_STRIP_COMPONENTS, OPT_FILES_FROM, OPT_NULL,
        OPT_EXCLUDE, OPT_EXCLUDE_FROM, OPT_CHECKSUM, OPT_KEEP_GOING, OPT_DIALECT, OPT_RAW,
        OPT_TABLE, OPT_TOKENS, OPT_THREADS, OPT_QUIET, OPT_VERBOSE, OPT_HELP, OPT_VERSION),
    .late_options = LATE_OPTIONS({OPT_RECURSIVE, 5}, {OPT_ONE_FILE_SYSTEM, 5}, {OPT_FILES_FROM, 5},
                                 {OPT_NULL, 5}),
    .headings = {{OPT_FILES_FROM, "Reading, and running"}},
    .own_help = {{OPT_RECURSIVE, "with --diff, also name files that the archive lacks"},
                 {OPT_DIRECTORY, "extract into DIR, or compare with it"},
                 {OPT_PRESERVE, "restore a backup's exact modes, and its owners"},
                 {OPT_CHECKSUM, "fail if the archive has no checksum"},
                 {OPT_KEEP_GOING, "after damage, read what is left; exit with 3"},
                 {OPT_RAW, "read bare messages, with no header and no name"},
                 {OPT_TABLE, "with --raw, decode by this code table"},
                 {OPT_TOKENS, "with --raw, write the symbols, one to a line"},
                 {OPT_VERBOSE, "report each member"},
                 {OPT_FILES_FROM, "take more MEMBERs from LIST, one to a line"}},
    .example = "huff-unpack -x -C restored notes.huf",
};

static enum unpack_action requested_action(const struct command *command)
{
    switch (at_most_one_of(
        command, OPTIONS(OPT_EXTRACT, OPT_LIST, OPT_TEST, OPT_TABLES, OPT_EXPLAIN, OPT_DIFF))) {
    case OPT_DIFF:
        return UNPACK_DIFF;
    case OPT_EXPLAIN:
        return UNPACK_EXPLAIN;
    case OPT_EXTRACT:
        return UNPACK_EXTRACT;
    case OPT_LIST:
        return UNPACK_LIST;
    case OPT_TEST:
        return UNPACK_TEST;
    case OPT_TABLES:
        return UNPACK_TABLES;
    default:
        return UNPACK_PRINT;
    }
}

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    only_with_any(&command, OPTIONS(OPT_EXTRACT, OPT_DIFF),
                  OPTIONS(OPT_DIRECTORY, OPT_XATTRS, OPT_STRIP_COMPONENTS));
    only_with(&command, OPT_EXTRACT, OPTIONS(OPT_KEEP, OPT_SPARSE));
    only_with(
        &command, OPT_DIFF,
        OPTIONS(OPT_RECURSIVE, OPT_ONE_FILE_SYSTEM, OPT_EXCLUDE_CACHES, OPT_EXCLUDE_IF_PRESENT));
    only_with(&command, OPT_FILES_FROM, OPTIONS(OPT_NULL));
    only_with(&command, OPT_TABLE, OPTIONS(OPT_RAW));
    only_with(&command, OPT_RAW, OPTIONS(OPT_TABLE, OPT_TOKENS));
    excludes(&command, OPT_RAW, OPTIONS(OPT_CHECKSUM, OPT_KEEP_GOING));
    excludes(&command, OPT_EXPLAIN,
             OPTIONS(OPT_RAW, OPT_CHECKSUM, OPT_KEEP_GOING, OPT_EXCLUDE, OPT_EXCLUDE_FROM,
                     OPT_FILES_FROM));
    if (given(&command, OPT_EXPLAIN) && command.operand_count > 1)
        usage_error("--explain takes a whole archive, and no members");
    const bool has_archive = command.operand_count > 0;
    const char *const lanes = getenv("HUFF_LANES");
    const char *const archive = has_archive ? command.operands[0] : "-";
    const char *const list = command.values[OPT_FILES_FROM];
    const bool list_is_standard = list && path_is_standard(list);
    claim_standard_input(&command, OPT_FILES_FROM, path_is_standard(archive));
    const struct unpack_request request = {
        .action = requested_action(&command),
        .archive = archive,
        .exclusions = requested_exclusions(&command, path_is_standard(archive) || list_is_standard),
        .members = command.operands + has_archive,
        .member_count = command.operand_count - has_archive,
        .member_list = list,
        .list_has_nuls = given(&command, OPT_NULL),
        .directory = given(&command, OPT_DIRECTORY) ? command.values[OPT_DIRECTORY] : ".",
        .keep = given(&command, OPT_KEEP),
        .preserve = given(&command, OPT_PRESERVE),
        .xattrs = requested_xattrs(&command),
        .sparse = given(&command, OPT_SPARSE),
        .finds_extras = given(&command, OPT_RECURSIVE),
        .one_file_system = given(&command, OPT_ONE_FILE_SYSTEM),
        .stripped = number_value(&command, OPT_STRIP_COMPONENTS, 0, 0),
        .detailed = given(&command, OPT_VERBOSE),
        .raw_table = command.values[OPT_TABLE],
        .tokens = given(&command, OPT_TOKENS),
        .style.dialect = requested_dialect(&command),
        .style.needs_checksum = given(&command, OPT_CHECKSUM),
        .style.salvages = given(&command, OPT_KEEP_GOING),
        .style.one_lane = lanes && strcmp(lanes, "1") == 0,
    };
    claim_standard_input(&command, OPT_TABLE, path_is_standard(archive) || list_is_standard);
    struct error error;
    return tool_finish(unpack_archive(&request, tool_job(&command, "unpacking"), &error), &error);
}
