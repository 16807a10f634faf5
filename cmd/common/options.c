#include "common/options.h"

#include <getopt.h>
#include <inttypes.h>

#include "base/decimal.h"
#include "common/report.h"

const struct option_spec option_specs[OPT_COUNT] = {
    [OPT_CHART] = {"--chart", 0, NULL, "draw a bar chart instead of a table"},
    [OPT_CHECKSUM] = {"--checksum", 0, NULL, "append a CRC-32C, which other readers ignore"},
    [OPT_COMPLETE] = {"--complete", 0, NULL, "give all 259 symbols a code"},
    [OPT_COMPRESS] = {"--compress", 'c', NULL, "create ARCHIVE from the FILEs"},
    [OPT_CONTENT_ONLY] = {"--content-only", 0, NULL, "count no name and no service symbols"},
    [OPT_DECOMPRESS] = {"--decompress", 'd', NULL, "extract the members to files"},
    [OPT_DIALECT] = {"--dialect", 0, "NAME", "lsb, msb, msb-fill, lsb-fill or txt"},
    [OPT_DIRECTORY] = {"--directory", 'C', "DIR", "extract into DIR, creating it if need be"},
    [OPT_DOT] = {"--dot", 0, NULL, "print the code's trie for Graphviz"},
    [OPT_EXTRACT] = {"--extract", 'x', NULL, "extract the members to files"},
    [OPT_FILES_FROM] = {"--files-from", 'T', "LIST", "take more files from LIST, one to a line"},
    [OPT_FORCE] = {"--force", 'f', NULL, "write over a file that is no archive, or to a terminal"},
    [OPT_HELP] = {"--help", 'h', NULL, "print this help"},
    [OPT_KEEP] = {"--keep", 'k', NULL, "keep existing files"},
    [OPT_LIST] = {"--list", 'l', NULL, "list name, size, packed size and ratio"},
    [OPT_MAX_LENGTH] = {"--max-length", 0, "N", "make the best code with no word over N bits"},
    [OPT_MERGE] = {"--merge", 0, NULL, "add all the tables up into one"},
    [OPT_NAME] = {"--name", 'n', "NAME", "name standard input, or the sole FILE"},
    [OPT_NULL] = {"--null", '0', NULL, "names in LIST end in NUL"},
    [OPT_OUTPUT] = {"--output", 'o', "ARCHIVE", "write ARCHIVE, whole or not at all"},
    [OPT_QUIET] = {"--quiet", 'q', NULL, "show no progress and no warnings"},
    [OPT_RAW] = {"--raw", 0, NULL, "bare messages, with no header and no name"},
    [OPT_RECODE] = {"--recode", 0, NULL, "read code tables, and make their codes canonical"},
    [OPT_RECURSIVE] = {"--recursive", 'r', NULL, "take the files in directories"},
    [OPT_SPOOL] = {"--spool", 0, "DIR", "copy what cannot be read twice into DIR"},
    [OPT_STATS] = {"--stats", 0, NULL, "print entropy, code lengths and the packed size"},
    [OPT_TABLE] = {"--table", 0, "TABLE", "use this one code table for all the data"},
    [OPT_TABLES] = {"--tables", 0, NULL, "print the code tables in the archive"},
    [OPT_TEST] = {"--test", 't', NULL, "decode everything and write nothing"},
    [OPT_THREADS] = {"--threads", 'j', "N", "use N threads (default: one a core, up to 8)"},
    [OPT_TO_STDOUT] = {"--to-stdout", 'O', NULL, "extract the contents to standard output"},
    [OPT_VERBOSE] = {"--verbose", 'v', NULL, "report each file"},
    [OPT_VERSION] = {"--version", 'V', NULL, "print the version"},
};

enum {
    OPERAND = 1,      /* what getopt_long returns for one, given a leading '-' */
    LONG_BASE = 1000, /* added to an option's id, to stand clear of the letters */
};

struct getopt_tables {
    char letters[3 + 2 * OPT_COUNT];
    struct option names[OPT_COUNT];
};

static struct getopt_tables make_tables(const enum option_id *accepted)
{
    struct getopt_tables tables = {.letters = "-:"};
    char *letter = tables.letters + strlen(tables.letters);
    for (struct option *name = tables.names; *accepted; accepted++) {
        const struct option_spec *const spec = &option_specs[*accepted];
        *name++ =
            (struct option){spec->name + 2, spec->value_name ? required_argument : no_argument,
                            NULL, LONG_BASE + (int)*accepted};
        if (spec->letter)
            *letter++ = spec->letter;
        if (spec->letter && spec->value_name)
            *letter++ = ':';
    }
    return tables;
}

static enum option_id identify(int code)
{
    for (int option = OPT_NONE + 1; option < OPT_COUNT; option++)
        if (code == LONG_BASE + option || code == option_specs[option].letter)
            return (enum option_id)option;
    return OPT_NONE;
}

static void record(struct command *command, enum option_id option)
{
    /* Where a value names data, letting the last one win would quietly drop the others. */
    const struct option_spec *const spec = &option_specs[option];
    const bool may_repeat = !spec->value_name || option == OPT_THREADS || option == OPT_DIALECT;
    if (given(command, option) && !may_repeat)
        usage_error("%s may be given only once", spec->name);
    command->values[option] = spec->value_name ? optarg : "";
}

/* Like getopt_long, which in musl takes a lone "-" for the end of the options. */
static int next_argument(int argc, char **argv, const struct getopt_tables *tables)
{
    if (optind >= argc || strcmp(argv[optind], "-") != 0)
        return getopt_long(argc, argv, tables->letters, tables->names, NULL);
    optarg = argv[optind++];
    return OPERAND;
}

struct command command_parse(int argc, char **argv, const enum option_id *accepted)
{
    const struct getopt_tables tables = make_tables(accepted);
    /* Operands move down over arguments that getopt_long has done with. */
    struct command command = {.operands = (const char **)argv + (argc > 0)};
    for (int code = 0, at = optind; (code = next_argument(argc, argv, &tables)) != -1;
         at = optind) {
        if (code == OPERAND)
            command.operands[command.operand_count++] = optarg;
        else if (code == ':')
            usage_error("%s needs a value", option_specs[identify(optopt)].name);
        else if (code == '?' && optopt >= LONG_BASE)
            usage_error("%s takes no value", option_specs[identify(optopt)].name);
        else if (code == '?' && optopt == 0)
            usage_error("unknown or ambiguous option %s", SHOWN(argv[at]));
        else if (code == '?')
            usage_error("unknown option -%s", SHOWN(((char[]){(char)optopt, '\0'})));
        else
            record(&command, identify(code));
    }
    while (optind < argc)
        command.operands[command.operand_count++] = argv[optind++];
    command.operands[command.operand_count] = NULL;
    return command;
}

void excludes(const struct command *command, enum option_id option, const enum option_id *others)
{
    for (; *others; others++)
        if (given(command, option) && given(command, *others))
            usage_error("%s does not go with %s", option_specs[*others].name,
                        option_specs[option].name);
}

enum option_id at_most_one_of(const struct command *command, const enum option_id *options)
{
    while (*options && !given(command, *options))
        options++;
    if (*options)
        excludes(command, *options, options + 1);
    return *options;
}

void only_with(const struct command *command, enum option_id needed, const enum option_id *options)
{
    for (; *options; options++)
        if (given(command, *options) && !given(command, needed))
            usage_error("%s needs %s", option_specs[*options].name, option_specs[needed].name);
}

uint64_t number_value(const struct command *command, enum option_id option, uint64_t least,
                      uint64_t otherwise)
{
    const char *const text = command->values[option];
    if (!text)
        return otherwise;
    uint64_t value = 0;
    const char *const end = decimal_read(text, &value);
    if (!end || *end || value < least)
        usage_error("%s needs a whole number from %" PRIu64 " up, not '%s'",
                    option_specs[option].name, least, SHOWN(text));
    return value;
}
