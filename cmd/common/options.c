#include "common/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "common/report.h"

const struct option_spec option_specs[OPT_COUNT] = {
    [OPT_ALLOW_EMPTY] = {"--allow-empty", 0, NULL, .since = 5},
    [OPT_BY] = {"--by", 0, "UNIT", .since = 5, .repeats = LAST_VALUE,
                .help = "byte, char, word or line"},
    [OPT_CHART] = {"--chart", 0, NULL, .since = 1, .help = "draw a bar chart instead of a table"},
    [OPT_CHECKSUM] = {"--checksum", 0, NULL, .since = 1,
                      .help = "append a CRC-32C; in reading, insist on one"},
    [OPT_COLUMNS] = {"--columns", 0, "LIST", .since = 2,
                     .help = "symbol, name, char, hex, octal, count, length, code, -"},
    [OPT_COMPLETE] = {"--complete", 0, NULL, .since = 1,
                      .help = "give a code to all that any input could need"},
    [OPT_COMPRESS] = {"--compress", 'c', NULL, .since = 1, .help = "create ARCHIVE from the FILEs"},
    [OPT_CONTENT_ONLY] = {"--content-only", 0, NULL, .since = 1,
                          .help = "count no name and no service symbols"},
    [OPT_DECOMPRESS] = {"--decompress", 'd', NULL, .since = 1,
                        .help = "extract the members to files"},
    [OPT_DIALECT] = {"--dialect", 0, "NAME", .since = 1, .repeats = LAST_VALUE,
                     .help = "lsb, msb, msb-fill, lsb-fill or txt"},
    [OPT_DIFF] = {"--diff", 0, NULL, .since = 5,
                  .help = "name the files that differ from the members"},
    [OPT_DIRECTORY] = {"--directory", 'C', "DIR", .since = 1,
                       .help = "find the FILEs in DIR, or extract into it"},
    [OPT_DOT] = {"--dot", 0, NULL, .since = 1, .help = "print the code's trie for Graphviz"},
    [OPT_EXCLUDE] = {"--exclude", 0, "PATTERN", .since = 2, .repeats = EVERY_VALUE,
                     .help = "leave out the names that match"},
    [OPT_EXCLUDE_CACHES] = {"--exclude-caches", 0, NULL, .since = 5},
    [OPT_EXCLUDE_FROM] = {"--exclude-from", 'X', "LIST", .since = 2, .repeats = EVERY_VALUE,
                          .help = "take such patterns from LIST, one to a line"},
    [OPT_EXCLUDE_IF_PRESENT] = {"--exclude-if-present", 0, "NAME", .since = 5,
                                .repeats = EVERY_VALUE},
    [OPT_EXPLAIN] = {"--explain", 0, NULL, .since = 2,
                     .help = "annotate each field and codeword; with -v, all"},
    [OPT_EXTRACT] = {"--extract", 'x', NULL, .since = 1, .help = "extract the members to files"},
    [OPT_FILES_FROM] = {"--files-from", 'T', "LIST", .since = 1,
                        .help = "take more files from LIST, one to a line"},
    [OPT_FORCE] = {"--force", 'f', NULL, .since = 1,
                   .help = "replace a file that is no archive; write to a tty"},
    [OPT_FORMAT] = {"--format", 0, "NAME", .since = 5, .repeats = LAST_VALUE,
                    .help = "table, json, lengths or c"},
    [OPT_HELP] = {"--help", 'h', NULL, .since = 1, .help = "print this help"},
    [OPT_KEEP] = {"--keep", 'k', NULL, .since = 1, .help = "keep existing files"},
    [OPT_KEEP_GOING] = {"--keep-going", 0, NULL, .since = 2,
                        .help = "pass over what is unreadable or damaged; exit with 3"},
    [OPT_LIST] = {"--list", 'l', NULL, .since = 1,
                  .help = "list name, size, packed size and ratio"},
    [OPT_MAX_LENGTH] = {"--max-length", 0, "N", .since = 1,
                        .help = "make the best code with no codeword over N bits"},
    [OPT_MERGE] = {"--merge", 0, NULL, .since = 1, .help = "add all the tables up into one"},
    [OPT_NAME] = {"--name", 'n', "NAME", .since = 1,
                  .help = "name standard input, or the sole FILE"},
    [OPT_NULL] = {"--null", '0', NULL, .since = 1, .help = "names in LIST end in NUL"},
    [OPT_ONE_FILE_SYSTEM] = {"--one-file-system", 0, NULL, .since = 3},
    [OPT_OUTPUT] = {"--output", 'o', "ARCHIVE", .since = 1,
                    .help = "write ARCHIVE, whole or not at all"},
    [OPT_PREFIX] = {"--prefix", 0, "NAME", .since = 5, .repeats = LAST_VALUE,
                    .help = "start the names in the C header with NAME"},
    [OPT_PRESERVE] = {"--preserve", 'p', NULL, .since = 2,
                      .help = "keep modes, owners, times and links, in a catalog"},
    [OPT_QUIET] = {"--quiet", 'q', NULL, .since = 1, .help = "show no progress and no warnings"},
    [OPT_RAW] = {"--raw", 0, NULL, .since = 1, .help = "bare messages, with no header and no name"},
    [OPT_RECODE] = {"--recode", 0, NULL, .since = 1,
                    .help = "read code tables, and make their codes canonical"},
    [OPT_RECURSIVE] = {"--recursive", 'r', NULL, .since = 1,
                       .help = "take the files in directories"},
    [OPT_RELATIVE] = {"--relative", 'R', NULL, .since = 2,
                      .help = "store each file under its path as given"},
    [OPT_REPRODUCIBLE] = {"--reproducible", 0, NULL, .since = 3},
    [OPT_REREAD] = {"--reread", 0, NULL, .since = 2,
                    .help = "leave standard input, if a file, for huff-pack"},
    [OPT_SPARSE] = {"--sparse", 0, NULL, .since = 3},
    [OPT_SPOOL] = {"--spool", 0, "DIR", .since = 1,
                   .help = "copy what cannot be read twice into DIR"},
    [OPT_STATS] = {"--stats", 0, NULL, .since = 1,
                   .help = "print entropy, code lengths and the packed size"},
    [OPT_STRIP_COMPONENTS] = {"--strip-components", 0, "N", .since = 3},
    [OPT_TABLE] = {"--table", 0, "TABLE", .since = 1,
                   .help = "use this one code table for all the data"},
    [OPT_TABLES] = {"--tables", 0, NULL, .since = 1,
                    .help = "print the code tables in the archive"},
    [OPT_TEST] = {"--test", 't', NULL, .since = 1, .help = "decode everything and write nothing"},
    [OPT_THREADS] = {"--threads", 'j', "N", .since = 1, .repeats = LAST_VALUE,
                     .help = "use N threads (default: one a core, up to 8)"},
    [OPT_TOKENS] = {"--tokens", 0, NULL, .since = 5,
                    .help = "with --raw, read symbols as the table spells them"},
    [OPT_TO_STDOUT] = {"--to-stdout", 'O', NULL, .since = 1,
                       .help = "extract the contents to standard output"},
    [OPT_TRACK] = {"--track", 0, NULL, .since = 2,
                   .help = "let huff-pack cope with files that change"},
    [OPT_VERBOSE] = {"--verbose", 'v', NULL, .since = 1, .help = "report each file"},
    [OPT_VERSION] = {"--version", 'V', NULL, .since = 1, .help = "print the version"},
    [OPT_XATTRS] = {"--xattrs", 0, NULL, .since = 3},

    [OPT_BEST] = {"--best", '9', NULL, .since = 2},
    [OPT_FAST] = {"--fast", '1', NULL, .since = 2},
    [OPT_FLUSH_TIMEOUT] = {"--flush-timeout", 0, "MS", .since = 3, .repeats = LAST_VALUE},
    [OPT_GZIP_TO_STDOUT] = {"--to-stdout", 0, NULL, .since = 3, .means = OPT_STDOUT},
    [OPT_KEEP_INPUT] = {"--keep", 'k', NULL, .since = 2,
                        .help = "keep each FILE, which is the default"},
    [OPT_NO_NAME] = {"--no-name", 'n', NULL, .since = 3},
    [OPT_NUMERIC] = {"--numeric", 0, "WIDTH", .since = 3, .repeats = LAST_VALUE,
                     .help = "pack arrays of numbers, of WIDTH bytes if given",
                     .value_is_optional = true},
    [OPT_OVERWRITE] = {"--force", 'f', NULL, .since = 2,
                       .help = "replace files; use a tty; with -dc, take anything"},
    [OPT_RANGE] = {"--range", 0, "START[,LEN]", .since = 4,
                   .help = "unpack only those bytes, to standard output"},
    [OPT_REMOVE] = {"--rm", 0, NULL, .since = 2,
                    .help = "remove each FILE once its result is on disk"},
    [OPT_RESULT] = {"--output", 'o', "FILE", .since = 3, .help = "write the sole result to FILE"},
    [OPT_STDOUT] = {"--stdout", 'c', NULL, .since = 2, .help = "write to standard output"},
    [OPT_STORE_NAME] = {"--name", 'N', NULL, .since = 3},
    [OPT_SUFFIX] = {"--suffix", 'S', "SUFFIX", .since = 3, .repeats = LAST_VALUE,
                    .help = "use SUFFIX in place of .huf"},
    [OPT_SYNCHRONOUS] = {"--synchronous", 0, NULL, .since = 3},
    [OPT_UNCOMPRESS] = {"--uncompress", 0, NULL, .since = 3, .means = OPT_UNPACK},
    [OPT_UNPACK] = {"--decompress", 'd', NULL, .since = 2,
                    .help = "unpack each FILE.huf into FILE"},
    [OPT_WALK] = {"--recursive", 'r', NULL, .since = 3, .help = "take the files in directories"},
    [OPT_XZ_THREADS] = {"--threads", 'T', "N", .since = 3, .means = OPT_THREADS},
};

struct parser {
    const enum option_id *accepted;
    const struct late_option *late;
    char **next; /* argument */
    struct command command;
};

static unsigned first_release(const struct parser *parser, enum option_id option)
{
    for (const struct late_option *late = parser->late; late && late->option; late++)
        if (late->option == option)
            return late->since;
    return option_specs[option].since;
}

static enum option_id find_name(const struct parser *parser, const char *text, size_t size)
{
    for (const enum option_id *option = parser->accepted; *option; option++)
        if (strncmp(option_specs[*option].name, text, size) == 0 &&
            !option_specs[*option].name[size])
            return *option;
    for (unsigned release = 1; release <= NEWEST_RELEASE; release++) {
        enum option_id found = OPT_NONE;
        for (const enum option_id *option = parser->accepted; *option; option++) {
            if (first_release(parser, *option) > release ||
                strncmp(option_specs[*option].name, text, size) != 0)
                continue;
            if (found)
                return OPT_NONE;
            found = *option;
        }
        if (found)
            return found;
    }
    return OPT_NONE;
}

/* `value` is what the option's own argument holds of one, or NULL. */
static void record(struct parser *parser, enum option_id option, const char *value)
{
    option = option_specs[option].means ? option_specs[option].means : option;
    const struct option_spec *const spec = &option_specs[option];
    struct command *const command = &parser->command;
    if (value && !spec->value_name)
        usage_error("%s takes no value", spec->name);
    const bool needs_value = spec->value_name && !spec->value_is_optional;
    if (value ? spec->value_is_optional && !*value : needs_value && !*parser->next)
        usage_error("%s needs a value", spec->name);
    if (!value)
        value = needs_value ? *parser->next++ : "";

    if (spec->repeats == EVERY_VALUE)
        command->uses[command->use_count++] = (struct option_use){option, value};
    else if (spec->repeats == ONE_VALUE && spec->value_name && given(command, option))
        usage_error("%s may be given only once", spec->name);
    command->values[option] = value;
}

/* For the end of a complaint about -x or --extract, which tar's users try on archiver. */
static const char *advice_on_extracting(const struct parser *parser)
{
    for (const enum option_id *option = parser->accepted; *option; option++)
        if (*option == OPT_DECOMPRESS)
            return "; -d extracts";
    return "";
}

static void take_long(struct parser *parser, const char *argument)
{
    const size_t size = strcspn(argument, "=");
    const enum option_id option = find_name(parser, argument, size);
    if (!option)
        usage_error("unknown or ambiguous option %s%s", SHOWN(argument),
                    strcmp(argument, "--extract") == 0 ? advice_on_extracting(parser) : "");
    record(parser, option, argument[size] ? argument + size + 1 : NULL);
}

static void take_letters(struct parser *parser, const char *letters)
{
    for (; *letters; letters++) {
        const enum option_id *option = parser->accepted;
        /* gzip's levels are all one to us. */
        const int letter = *letters > '1' && *letters < '9' ? '1' : *letters;
        while (*option && option_specs[*option].letter != letter)
            option++;
        if (!*option)
            usage_error("unknown option -%s%s", SHOWN(((char[]){*letters, '\0'})),
                        *letters == 'x' ? advice_on_extracting(parser) : "");
        const bool takes_rest = option_specs[*option].value_name && letters[1];
        record(parser, *option, takes_rest ? letters + 1 : NULL);
        if (takes_rest)
            break;
    }
}

struct command command_parse(int argc, char **argv, const enum option_id *accepted,
                             const struct late_option *late)
{
    static struct option_use *uses;
    uses = calloc((size_t)argc + 1, sizeof *uses);
    if (!uses)
        exit(report_outcome(&(struct error){.text = "out of memory"}));
    /* Operands move down over the arguments that have been read. */
    struct parser parser = {accepted, late, argv + (argc > 0), {.uses = uses}};
    struct command *const command = &parser.command;
    command->operands = (const char **)parser.next;
    for (bool options_ended = false; *parser.next;) {
        const char *const argument = *parser.next++;
        if (options_ended || argument[0] != '-' || !argument[1])
            command->operands[command->operand_count++] = argument;
        else if (argument[1] != '-')
            take_letters(&parser, argument + 1);
        else if (argument[2])
            take_long(&parser, argument);
        else
            options_ended = true;
    }
    command->operands[command->operand_count] = NULL;
    return *command;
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
    only_with_any(command, OPTIONS(needed), options);
}

void only_with_any(const struct command *command, const enum option_id *needed,
                   const enum option_id *options)
{
    char names[128] = "";
    for (; *needed; needed++) {
        if (given(command, *needed))
            return;
        const size_t size = strlen(names);
        snprintf(names + size, sizeof names - size, "%s%s", size > 0 ? " or " : "",
                 option_specs[*needed].name);
    }
    for (; *options; options++)
        if (given(command, *options))
            usage_error("%s needs %s", option_specs[*options].name, names);
}

uint64_t number_value(const struct command *command, enum option_id option, uint64_t least,
                      uint64_t otherwise)
{
    const char *const text = command->values[option];
    if (!text || (!*text && option_specs[option].value_is_optional))
        return otherwise;
    uint64_t value = 0;
    const char *const end = decimal_read(text, &value);
    if (!end || *end || value < least)
        usage_error("%s needs a whole number from %" PRIu64 " up, not '%s'",
                    option_specs[option].name, least, SHOWN(text));
    return value;
}
