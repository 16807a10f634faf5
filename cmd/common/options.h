/*
 * Command lines. All tools draw on one set of options, so a letter means the same in each, except
 * that huff has some of gzip's.
 */
#ifndef COMMON_OPTIONS_H
#define COMMON_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum option_id {
    OPT_NONE, /* ends a list */
    OPT_ALLOW_EMPTY,
    OPT_BY,
    OPT_CHART,
    OPT_CHECKSUM,
    OPT_COLUMNS,
    OPT_COMPLETE,
    OPT_COMPRESS,
    OPT_CONTENT_ONLY,
    OPT_DECOMPRESS,
    OPT_DIALECT,
    OPT_DIFF,
    OPT_DIRECTORY,
    OPT_DOT,
    OPT_EXCLUDE,
    OPT_EXCLUDE_CACHES,
    OPT_EXCLUDE_FROM,
    OPT_EXCLUDE_IF_PRESENT,
    OPT_EXPLAIN,
    OPT_EXTRACT,
    OPT_FILES_FROM,
    OPT_FORCE,
    OPT_FORMAT,
    OPT_HELP,
    OPT_KEEP,
    OPT_KEEP_GOING,
    OPT_LIST,
    OPT_MAX_LENGTH,
    OPT_MERGE,
    OPT_NAME,
    OPT_NULL,
    OPT_ONE_FILE_SYSTEM,
    OPT_OUTPUT,
    OPT_PREFIX,
    OPT_PRESERVE,
    OPT_QUIET,
    OPT_RAW,
    OPT_RECODE,
    OPT_RECURSIVE,
    OPT_RELATIVE,
    OPT_REPRODUCIBLE,
    OPT_REREAD,
    OPT_SPARSE,
    OPT_SPOOL,
    OPT_STATS,
    OPT_STRIP_COMPONENTS,
    OPT_TABLE,
    OPT_TABLES,
    OPT_TEST,
    OPT_THREADS,
    OPT_TOKENS,
    OPT_TO_STDOUT,
    OPT_TRACK,
    OPT_VERBOSE,
    OPT_VERSION,
    OPT_XATTRS,

    /* Only huff has these, most of them as gzip or xz does. */
    OPT_BEST,
    OPT_FAST,
    OPT_FLUSH_TIMEOUT,
    OPT_GZIP_TO_STDOUT,
    OPT_KEEP_INPUT,
    OPT_NO_NAME,
    OPT_NUMERIC,
    OPT_OVERWRITE,
    OPT_RANGE,
    OPT_REMOVE,
    OPT_RESULT,
    OPT_STDOUT,
    OPT_STORE_NAME,
    OPT_SUFFIX,
    OPT_SYNCHRONOUS,
    OPT_UNCOMPRESS,
    OPT_UNPACK,
    OPT_WALK,
    OPT_XZ_THREADS,
    OPT_COUNT,
};

/* A list of options, as an argument. */
#define OPTIONS(...) ((const enum option_id[]){__VA_ARGS__, OPT_NONE})

/*
 * Releases are numbered from 1, in order. An abbreviation keeps the meaning that it had in the
 * first release to know it, so each option says since which release it has existed.
 */
enum { NEWEST_RELEASE = 5 };

/* What counts if an option that takes a value is given more than once. */
enum repetition {
    ONE_VALUE, /* It is refused: the value names data, and dropping one would go unnoticed. */
    LAST_VALUE,
    EVERY_VALUE,
};

struct option_spec {
    const char *name;       /* with its two dashes */
    char letter;            /* or 0 */
    const char *value_name; /* NULL if it takes no value */
    unsigned since;
    enum repetition repeats;
    const char *help;       /* NULL for a rare option, which --help only names */
    bool value_is_optional; /* it can then be given only after an equals sign */
    enum option_id means;   /* if it is only another program's name for that option */
};

extern const struct option_spec option_specs[OPT_COUNT];

/* An option that one tool gained later than the others did. */
struct late_option {
    enum option_id option;
    unsigned since;
};

/* A list of those, as an argument. */
#define LATE_OPTIONS(...) ((const struct late_option[]){__VA_ARGS__, {OPT_NONE, 0}})

struct option_use {
    enum option_id option;
    const char *value;
};

struct command {
    const char *values[OPT_COUNT]; /* NULL unless given; "" for an option that takes none */
    struct option_use *uses;       /* of the options that accumulate, in order */
    size_t use_count;
    const char **operands; /* followed by a NULL */
    size_t operand_count;
};

/* These functions end the process if the command line is wrong. */

/* Accepts the listed options. `late` may be NULL. Reorders argv, which the result points into. */
struct command command_parse(int argc, char **argv, const enum option_id *accepted,
                             const struct late_option *late);

static inline bool given(const struct command *command, enum option_id option)
{
    return command->values[option];
}

/* Whether the option may be given many times, with every value counting. */
static inline bool option_accumulates(enum option_id option)
{
    return option_specs[option].repeats == EVERY_VALUE;
}

/* Which of the options was given, or OPT_NONE. */
enum option_id at_most_one_of(const struct command *command, const enum option_id *options);

/* If the option was given, none of the others may be. */
void excludes(const struct command *command, enum option_id option, const enum option_id *others);

/* If any of the options was given, the needed one must be. */
void only_with(const struct command *command, enum option_id needed, const enum option_id *options);

/* The same, where any of several options will do. */
void only_with_any(const struct command *command, const enum option_id *needed,
                   const enum option_id *options);

uint64_t number_value(const struct command *command, enum option_id option, uint64_t least,
                      uint64_t otherwise);

#endif
