#include "job/pack/changing_file.h"

#include <inttypes.h>

#include "huffman/lengths.h"

struct changing_file {
    struct new_archive *archive;
    struct member_input member;
    struct snapshot seen;
    struct code code;
    bool warned;
};

static void warn_once(struct changing_file *file, const char *cause)
{
    if (!file->warned)
        file->archive->job->notify(NOTICE_WARNING, file->member.subject, "%s", cause);
    file->warned = true;
}

static bool count(const struct changing_file *file, uint64_t limit, uint64_t counts[SYMBOL_COUNT],
                  struct snapshot *snapshot, struct error *error)
{
    struct source *const source = file->member.content;
    source->limit = limit;
    *snapshot = snapshot_begin(&source->status);
    return histogram_add_source(counts, source, file->archive->job->workers,
                                snapshot_sink(snapshot), error);
}

/* Whether the file is the one that was seen, and still starts with the same bytes. */
static bool check_only_grew(const struct changing_file *file, bool *only_grew, struct error *error)
{
    uint64_t counts[SYMBOL_COUNT] = {0};
    struct snapshot now;
    if (!count(file, file->seen.size, counts, &now, error))
        return false;
    *only_grew = now.identity == file->seen.identity && now.size == file->seen.size &&
                 now.fingerprint == file->seen.fingerprint;
    return true;
}

/*
 * Counts the file again, and makes it a new code. With `complete`, the code has a codeword for
 * every byte. That costs a little space, but then no further change can bring a byte that has none.
 */
static bool recount(struct changing_file *file, bool complete, struct error *error)
{
    uint64_t counts[SYMBOL_COUNT] = {0};
    struct source *const source = file->member.content;
    if (source->seekable &&
        !(source_refresh(source, error) && count(file, UINT64_MAX, counts, &file->seen, error)))
        return false;
    member_count_frame(counts, file->member.name);
    for (unsigned byte = 0; complete && byte < BYTE_VALUES; byte++)
        counts[byte] += counts[byte] == 0;
    huffman_code(counts, &file->code);
    file->member.code = &file->code;
    return true;
}

/*
 * Writes the member. `*whole` says that it has as many bytes as were counted, and `*steady` that
 * the file, besides, did nothing but grow while it was read.
 */
static enum file_outcome write_once(struct changing_file *file, bool *whole, bool *steady,
                                    struct error *error)
{
    struct source *const source = file->member.content;
    const struct encoded *const content = &file->archive->writer.content;
    source->limit = file->seen.size;
    const enum file_outcome outcome = new_archive_write(file->archive, &file->member, error);
    *whole = *steady = !source->seekable || (!content->stuck && content->size == file->seen.size);
    if (outcome != FILE_TAKEN || !*whole || !source->seekable)
        return outcome;
    struct stat after;
    if (fstat(source->fd, &after) != 0)
        return (void)fail_errno(error, source->name), FILE_UNREADABLE;
    return snapshot_is_current(&file->seen, &after) || check_only_grew(file, steady, error)
               ? FILE_TAKEN
               : FILE_UNREADABLE;
}

enum file_outcome changing_file_write(struct new_archive *archive,
                                      const struct member_input *member,
                                      const struct snapshot *seen, bool *changed,
                                      struct error *error)
{
    struct changing_file file = {.archive = archive, .member = *member, .seen = *seen};
    const bool seekable = member->content->seekable;
    *changed = !snapshot_is_current(seen, &member->content->status) || !seekable;
    if (*changed) {
        bool only_grew = false;
        if ((seekable && !check_only_grew(&file, &only_grew, error)) ||
            !recount(&file, !seekable, error))
            return FILE_UNREADABLE;
        if (!only_grew)
            warn_once(&file, "changed since it was counted; stored as it is now");
    }

    bool whole = false;
    bool steady = false;
    const enum file_outcome outcome = write_once(&file, &whole, &steady, error);
    if (outcome != FILE_TAKEN || steady)
        return outcome;
    *changed = true;
    if (new_archive_take_back(archive)) {
        warn_once(&file, "changed while it was being packed");
        return recount(&file, true, error) ? write_once(&file, &whole, &steady, error)
                                           : FILE_UNREADABLE;
    }
    if (whole)
        archive->job->notify(NOTICE_WARNING, member->subject, "changed while it was being packed");
    else
        archive->job->notify(
            NOTICE_OMISSION, member->subject,
            "warning: changed while it was being packed; its member ends after %" PRIu64 " bytes",
            archive->writer.content.size);
    return FILE_TAKEN;
}
