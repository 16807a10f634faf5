#include "job/diff/verdicts.h"

#include <inttypes.h>

#include "base/path.h"

/* A name's value has its early differences in the low bits, and its verdict's number above them. */
enum { EARLY_BITS = 10, EARLY_MASK = (1 << EARLY_BITS) - 1 };
_Static_assert((int)DIFFERENCE_UNKNOWN <= (int)EARLY_MASK, "the differences must fit");

/* In the log, the path and the link's target follow. */
struct logged_verdict {
    uint64_t number;
    uint32_t differences;
    uint32_t is_directory;
};

static uint64_t value_of(const struct verdicts *verdicts, const char *path)
{
    const uint64_t *const value = hash_table_find(&verdicts->names, path, strlen(path));
    return value ? *value : 0;
}

static uint64_t latest_verdict(const struct verdicts *verdicts, const char *path)
{
    return value_of(verdicts, path) >> EARLY_BITS;
}

static bool set_value(struct verdicts *verdicts, const char *path, uint64_t verdict, unsigned early,
                      struct error *error)
{
    return hash_table_put(&verdicts->names, path, strlen(path), verdict << EARLY_BITS | early) ||
           fail_memory(error);
}

bool verdicts_set_early(struct verdicts *verdicts, const char *path, unsigned differences,
                        struct error *error)
{
    return set_value(verdicts, path, latest_verdict(verdicts, path), differences, error);
}

unsigned verdicts_early(const struct verdicts *verdicts, const char *path)
{
    return (unsigned)(value_of(verdicts, path) & EARLY_MASK);
}

bool verdicts_add(struct verdicts *verdicts, const struct verdict *verdict, struct error *error)
{
    const struct logged_verdict logged = {++verdicts->count,
                                          verdict->differences & ~(unsigned)DIFFERENCE_UNKNOWN,
                                          verdict->is_directory};
    if (!set_value(verdicts, verdict->path, logged.number, verdicts_early(verdicts, verdict->path),
                   error))
        return false;
    return logged.differences == 0 ||
           (temp_buffer_append(&verdicts->log, &logged, sizeof logged, error) &&
            temp_buffer_append_text(&verdicts->log, verdict->path, error) &&
            temp_buffer_append_text(&verdicts->log, verdict->link_target, error));
}

bool verdicts_has(const struct verdicts *verdicts, const char *path)
{
    return latest_verdict(verdicts, path) > 0;
}

static void print_line(struct output *output, const char *path, bool is_directory,
                       unsigned differences)
{
    static const char *const words[] = {"missing", "type", "content", "link", "mode",
                                        "owner",   "time", "xattrs",  "extra"};
    char name[PATH_SIZE + 1];
    stpcpy(stpcpy(name, *path ? path : "."), is_directory ? "/" : "");
    output_escaped(output, name);
    const char *separator = "\t";
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (differences & 1U << i) {
            output_text(output, separator);
            output_text(output, words[i]);
            separator = ",";
        }
    }
    output_text(output, "\n");
}

bool verdicts_print(struct verdicts *verdicts, const struct job *job, struct error *error)
{
    struct temp_buffer *const log = &verdicts->log;
    uint64_t printed = 0;
    for (uint64_t offset = 0; offset < temp_buffer_size(log);) {
        struct logged_verdict logged;
        char path[PATH_SIZE];
        char target[PATH_SIZE];
        if (!temp_buffer_read(log, &offset, &logged, sizeof logged, error) ||
            !temp_buffer_read_text(log, &offset, path, sizeof path, error) ||
            !temp_buffer_read_text(log, &offset, target, sizeof target, error))
            return false;
        /*
         * If a later member replaces a hard link's target, even a restore would leave the two
         * unlinked. So that is no difference.
         */
        if (*target && latest_verdict(verdicts, target) > logged.number)
            logged.differences &= ~(unsigned)DIFFERENCE_LINK;
        if (logged.differences == 0 || latest_verdict(verdicts, path) != logged.number)
            continue;
        print_line(job->output, path, logged.is_directory, logged.differences);
        printed++;
    }
    if (!output_flush(job->output, error))
        return false;
    if (printed > 0)
        job->notify(NOTICE_DIFFERENCE, NULL, "names that differ: %" PRIu64, printed);
    return true;
}

void verdicts_free(struct verdicts *verdicts)
{
    hash_table_free(&verdicts->names);
    temp_buffer_free(&verdicts->log);
}
