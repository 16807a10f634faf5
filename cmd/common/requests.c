#include "common/requests.h"

#include <stdlib.h>

#include "base/cpu.h"
#include "base/decimal.h"
#include "base/native.h"
#include "base/path.h"
#include "common/report.h"
#include "io/workers.h"

void claim_standard_input(const struct command *command, enum option_id option, bool data_needs_it)
{
    if (data_needs_it && given(command, option) && path_is_standard(command->values[option]))
        usage_error("standard input cannot serve both %s and the data", option_specs[option].name);
}

struct file_list requested_files(const struct command *command)
{
    const struct file_list files = {
        .operands = command->operands,
        .operand_count = command->operand_count,
        .list = command->values[OPT_FILES_FROM],
        .directory = command->values[OPT_DIRECTORY],
        .one_file_system = given(command, OPT_ONE_FILE_SYSTEM),
        .list_has_nuls = given(command, OPT_NULL),
        .recursive = given(command, OPT_RECURSIVE),
        .relative = given(command, OPT_RELATIVE),
        .keep_going = given(command, OPT_KEEP_GOING),
        .tolerates_change = given(command, OPT_TRACK) || given(command, OPT_PRESERVE) ||
                            given(command, OPT_KEEP_GOING),
        .name = command->values[OPT_NAME],
    };
    const bool has_standard = file_list_has_standard(&files);
    only_with(command, OPT_FILES_FROM, OPTIONS(OPT_NULL));
    claim_standard_input(command, OPT_FILES_FROM, has_standard);
    if (files.name && !has_standard && (files.operand_count != 1 || files.list))
        usage_error("--name needs standard input, or a sole file, to name");
    return files;
}

static struct exclusions exclusions;

static bool add_exclusion(const struct option_use *use, struct error *error)
{
    switch (use->option) {
    case OPT_EXCLUDE:
        return exclusions_add(&exclusions, use->value, error);
    case OPT_EXCLUDE_FROM:
        return exclusions_read(&exclusions, use->value, error);
    case OPT_EXCLUDE_IF_PRESENT:
        if (!*use->value || *use->value == '/' || path_starts_with_dots(use->value))
            usage_error("--exclude-if-present needs the name of a file in a directory, not '%s'",
                        SHOWN(use->value));
        return buffer_append(&exclusions.markers.names, use->value, strlen(use->value) + 1) ||
               fail_memory(error);
    default:
        return true;
    }
}

const struct exclusions *requested_exclusions(const struct command *command, bool data_is_standard)
{
    exclusions.markers.caches = given(command, OPT_EXCLUDE_CACHES);
    for (const struct option_use *use = command->uses; use < command->uses + command->use_count;
         use++) {
        struct error error;
        if (use->option == OPT_EXCLUDE_FROM && path_is_standard(use->value) && data_is_standard)
            usage_error("standard input cannot serve both --exclude-from and the data");
        if (!add_exclusion(use, &error))
            exit(report_outcome(&error));
    }
    return &exclusions;
}

void release_requests(void)
{
    exclusions_free(&exclusions);
}

const struct dialect *requested_dialect(const struct command *command)
{
    const char *const name = command->values[OPT_DIALECT];
    const struct dialect *const dialect = name ? dialect_named(name) : NULL;
    if (name && !dialect)
        usage_error("unknown dialect '%s'; there are %s", SHOWN(name),
                    option_specs[OPT_DIALECT].help);
    return dialect;
}

unsigned requested_threads(const struct command *command)
{
    const uint64_t threads = number_value(command, OPT_THREADS, 0, 0);
    return (unsigned)MIN(threads, WORKERS_MAX);
}

bool requested_xattrs(const struct command *command)
{
    if (!given(command, OPT_DIFF))
        only_with(command, OPT_PRESERVE, OPTIONS(OPT_XATTRS));
    if (given(command, OPT_XATTRS) && !native_has_xattrs())
        usage_error("--xattrs: extended attributes are not supported on this system");
    return given(command, OPT_XATTRS);
}

int64_t requested_latest_time(const struct command *command)
{
    only_with(command, OPT_PRESERVE, OPTIONS(OPT_REPRODUCIBLE));
    const char *const text = getenv("SOURCE_DATE_EPOCH");
    uint64_t seconds = 0;
    if (!given(command, OPT_REPRODUCIBLE) || !text || !*text)
        return 0;
    const char *const end = decimal_read(text, &seconds);
    if (!end || *end || seconds > INT64_MAX)
        usage_error("SOURCE_DATE_EPOCH must be a whole number of seconds, not '%s'", SHOWN(text));
    return (int64_t)seconds;
}

void allow_requested_kernels(void)
{
    struct error error;
    if (!cpu_allow(getenv("HUFF_KERNEL"), &error))
        usage_error("HUFF_KERNEL=%s", error.text);
}
