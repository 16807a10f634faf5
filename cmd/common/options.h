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
    OPT_CHART,
    OPT_CHECKSUM,
    OPT_COMPLETE,
    OPT_COMPRESS,
    OPT_CONTENT_ONLY,
    OPT_DECOMPRESS,
    OPT_DIALECT,
    OPT_DIRECTORY,
    OPT_DOT,
    OPT_EXTRACT,
    OPT_FILES_FROM,
    OPT_FORCE,
    OPT_HELP,
    OPT_KEEP,
    OPT_LIST,
    OPT_MAX_LENGTH,
    OPT_MERGE,
    OPT_NAME,
    OPT_NULL,
    OPT_OUTPUT,
    OPT_QUIET,
    OPT_RAW,
    OPT_RECODE,
    OPT_RECURSIVE,
    OPT_SPOOL,
    OPT_STATS,
    OPT_TABLE,
    OPT_TABLES,
    OPT_TEST,
    OPT_THREADS,
    OPT_TO_STDOUT,
    OPT_VERBOSE,
    OPT_VERSION,

    /* A release's new options go below, after a line of their own in `releases` (options.c). */
    OPT_EXCLUDE,
    OPT_EXCLUDE_FROM,
    OPT_COLUMNS,
    OPT_EXPLAIN,
    OPT_KEEP_GOING,
    OPT_PRESERVE,
    OPT_RELATIVE,
    OPT_REREAD,
    OPT_TRACK,
    OPT_BEST,
    OPT_FAST,
    OPT_KEEP_INPUT,
    OPT_OVERWRITE,
    OPT_REMOVE,
    OPT_STDOUT,
    OPT_UNPACK,
    OPT_NUMERIC,
    OPT_ONE_FILE_SYSTEM,
    OPT_REPRODUCIBLE,
    OPT_SPARSE,
    OPT_STRIP_COMPONENTS,
    OPT_XATTRS,
    OPT_FLUSH_TIMEOUT,
    OPT_GZIP_TO_STDOUT,
    OPT_NO_NAME,
    OPT_RESULT,
    OPT_STORE_NAME,
    OPT_SUFFIX,
    OPT_SYNCHRONOUS,
    OPT_UNCOMPRESS,
    OPT_WALK,
    OPT_XZ_THREADS,
    OPT_RANGE,
    OPT_COUNT,
};

/* A list of options, as an argument. */
#define OPTIONS(...) ((const enum option_id[]){__VA_ARGS__, OPT_NONE})

struct option_spec {
    const char *name;       /* with its two dashes */
    char letter;            /* or 0 */
    const char *value_name; /* NULL if it takes no value */
    const char *help;       /* NULL for a rare option, which --help only names */
    bool value_is_optional; /* it can then be given only after an equals sign */
    enum option_id means;   /* if it is only another program's name for that option */
};

extern const struct option_spec option_specs[OPT_COUNT];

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

/* Accepts the listed options. It reorders argv, which the result points into. */
struct command command_parse(int argc, char **argv, const enum option_id *accepted);

static inline bool given(const struct command *command, enum option_id option)
{
    return command->values[option];
}

/* Whether the option may be given many times, with every value counting. */
static inline bool option_accumulates(enum option_id option)
{
    return option == OPT_EXCLUDE || option == OPT_EXCLUDE_FROM;
}

/* Which of the options was given, or OPT_NONE. */
enum option_id at_most_one_of(const struct command *command, const enum option_id *options);

/* If the option was given, none of the others may be. */
void excludes(const struct command *command, enum option_id option, const enum option_id *others);

/* If any of the options was given, the needed one must be. */
void only_with(const struct command *command, enum option_id needed, const enum option_id *options);

uint64_t number_value(const struct command *command, enum option_id option, uint64_t least,
                      uint64_t otherwise);

#endif
