#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/delegate.h"
#include "common/requests.h"
#include "common/tool.h"
#include "files/spool.h"
#include "format/member.h"
#include "process/signals.h"

static const struct tool tool = {
    .name = "archiver",
    .usage =
        "usage: archiver -c [OPTION...] ARCHIVE FILE...\n"
        "       archiver -d|-l|-t|--diff [OPTION...] ARCHIVE [MEMBER...]\n"
        "Create and read Huffman archives. '-' is standard input or output.\n",
    .options = OPTIONS(OPT_COMPRESS, OPT_DECOMPRESS, OPT_LIST, OPT_TEST, OPT_DIFF, OPT_RECURSIVE,
                       OPT_RELATIVE, OPT_NAME, OPT_FORCE, OPT_ALLOW_EMPTY, OPT_ONE_FILE_SYSTEM,
                       OPT_EXCLUDE_CACHES, OPT_EXCLUDE_IF_PRESENT, OPT_REPRODUCIBLE, OPT_KEEP,
                       OPT_TO_STDOUT, OPT_SPARSE, OPT_STRIP_COMPONENTS, OPT_DIRECTORY,
                       OPT_FILES_FROM, OPT_NULL, OPT_PRESERVE, OPT_XATTRS, OPT_CHECKSUM,
                       OPT_EXCLUDE, OPT_EXCLUDE_FROM, OPT_KEEP_GOING, OPT_DIALECT, OPT_THREADS,
                       OPT_QUIET, OPT_VERBOSE, OPT_HELP, OPT_VERSION),
    .headings = {{OPT_RECURSIVE, "Creating"}, {OPT_KEEP, "Extracting"}, {OPT_DIRECTORY, "Both"}},
    .own_help = {{OPT_DIFF, "name the files that differ; with -r, extra ones too"},
                 {OPT_DIRECTORY, "find the FILEs in DIR, or extract into it"},
                 {OPT_FILES_FROM, "take more FILEs or MEMBERs from LIST, one to a line"},
                 {OPT_CHECKSUM, "append a CRC-32C; in reading, insist on one"}},
    .example = "archiver -cp docs.huf -r docs && archiver -d docs.huf -C restored",
};

/* `spool` may be NULL. */
static int run(struct stage *stages, size_t count, const char *spool)
{
    struct outcome outcome;
    struct error error;
    const bool ok = pipeline_run(stages, count, &outcome, &error);
    for (size_t i = 0; i < count; i++)
        free(stages[i].arguments);
    if (spool)
        spool_remove(spool);
    if (outcome.signal)
        signals_die(outcome.signal);
    return ok && outcome.status != STATUS_SUCCESS ? outcome.status : tool_finish(ok, &error);
}

/* A descriptor for huff-pack's tables, if it can read standard input for itself; or else 0. */
static int set_aside_descriptor(void)
{
    struct stat status;
    const bool is_file = fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode);
    const int fd = is_file ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1) : -1;
    return fd < 0 ? STDIN_FILENO : fd;
}

static int create(const char *self, struct command files)
{
    struct command packing = files;
    packing.values[OPT_OUTPUT] = *files.operands++;
    packing.operand_count = 0;
    if (--files.operand_count == 0 && !given(&files, OPT_FILES_FROM))
        usage_error("no files to archive in %s", SHOWN(packing.values[OPT_OUTPUT]));
    const struct file_list list = requested_files(&files);
    if (!list.name && file_list_has_standard(&list))
        files.values[OPT_NAME] = NAMELESS;

    char spool[PATH_SIZE];
    struct error error;
    if (!spool_choose(spool, &error))
        return tool_finish(false, &error);
    files.values[OPT_SPOOL] = spool;

    const int tables_fd = set_aside_descriptor();
    char tables[32];
    snprintf(tables, sizeof tables, "/dev/fd/%d", tables_fd);
    files.values[OPT_TRACK] = "";
    files.values[OPT_REREAD] = tables_fd != STDIN_FILENO ? "" : NULL;

    struct stage stages[3];
    delegate(&stages[0], self, "huff-freq", &files,
             OPTIONS(OPT_RECURSIVE, OPT_RELATIVE, OPT_FILES_FROM, OPT_NULL, OPT_EXCLUDE,
                     OPT_EXCLUDE_FROM, OPT_EXCLUDE_CACHES, OPT_EXCLUDE_IF_PRESENT, OPT_NAME,
                     OPT_PRESERVE, OPT_KEEP_GOING, OPT_TRACK, OPT_SPOOL, OPT_REREAD, OPT_DIRECTORY,
                     OPT_ONE_FILE_SYSTEM, OPT_THREADS, OPT_QUIET));
    delegate(&stages[1], self, "huff-table", &packing, OPTIONS(OPT_NONE));
    packing.operands = (const char *[]){tables};
    packing.operand_count = tables_fd != STDIN_FILENO;
    delegate(&stages[2], self, "huff-pack", &packing,
             OPTIONS(OPT_OUTPUT, OPT_ALLOW_EMPTY, OPT_XATTRS, OPT_REPRODUCIBLE, OPT_FORCE,
                     OPT_DIALECT, OPT_CHECKSUM, OPT_PRESERVE, OPT_KEEP_GOING, OPT_THREADS,
                     OPT_QUIET, OPT_VERBOSE));
    stages[2].input_fd = tables_fd;
    return run(stages, COUNT_OF(stages), spool);
}

static int read_archive(const char *self, struct command command)
{
    if (!given(&command, OPT_TO_STDOUT))
        command.values[OPT_EXTRACT] = command.values[OPT_DECOMPRESS];
    struct stage stage;
    delegate(&stage, self, "huff-unpack", &command,
             OPTIONS(OPT_EXTRACT, OPT_XATTRS, OPT_SPARSE, OPT_STRIP_COMPONENTS, OPT_LIST, OPT_TEST,
                     OPT_DIFF, OPT_RECURSIVE, OPT_ONE_FILE_SYSTEM, OPT_EXCLUDE_CACHES,
                     OPT_EXCLUDE_IF_PRESENT, OPT_FILES_FROM, OPT_NULL, OPT_DIRECTORY, OPT_KEEP,
                     OPT_EXCLUDE, OPT_EXCLUDE_FROM, OPT_PRESERVE, OPT_CHECKSUM, OPT_KEEP_GOING,
                     OPT_DIALECT, OPT_THREADS, OPT_QUIET, OPT_VERBOSE));
    return run(&stage, 1, NULL);
}

/* Refuses each option that means nothing in this mode. */
static void check_options(const struct command *command)
{
    only_with(command, OPT_COMPRESS,
              OPTIONS(OPT_RELATIVE, OPT_NAME, OPT_REPRODUCIBLE, OPT_ALLOW_EMPTY));
    only_with(command, OPT_DECOMPRESS, OPTIONS(OPT_KEEP, OPT_TO_STDOUT, OPT_SPARSE));
    only_with(command, OPT_PRESERVE, OPTIONS(OPT_ALLOW_EMPTY));
    only_with_any(
        command, OPTIONS(OPT_COMPRESS, OPT_DIFF),
        OPTIONS(OPT_RECURSIVE, OPT_ONE_FILE_SYSTEM, OPT_EXCLUDE_CACHES, OPT_EXCLUDE_IF_PRESENT));
    only_with_any(command, OPTIONS(OPT_DECOMPRESS, OPT_DIFF), OPTIONS(OPT_STRIP_COMPONENTS));
    only_with_any(command, OPTIONS(OPT_DECOMPRESS, OPT_COMPRESS, OPT_DIFF),
                  OPTIONS(OPT_DIRECTORY, OPT_XATTRS));
    excludes(command, OPT_TO_STDOUT,
             OPTIONS(OPT_DIRECTORY, OPT_KEEP, OPT_XATTRS, OPT_SPARSE, OPT_STRIP_COMPONENTS));
}

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    const enum option_id mode = at_most_one_of(
        &command, OPTIONS(OPT_COMPRESS, OPT_DECOMPRESS, OPT_LIST, OPT_TEST, OPT_DIFF));
    if (mode == OPT_NONE)
        usage_error("one of -c, -d, -l and -t is needed, or --diff");
    if (command.operand_count == 0)
        usage_error("no archive is named");
    check_options(&command);
    /* Checked here, since several stages would each complain. */
    requested_dialect(&command);
    requested_threads(&command);
    requested_xattrs(&command);
    requested_latest_time(&command);
    allow_requested_kernels();
    return mode == OPT_COMPRESS ? create(argv[0], command) : read_archive(argv[0], command);
}
