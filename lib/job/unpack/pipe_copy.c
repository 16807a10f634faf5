#include "job/unpack/pipe_copy.h"

#include "archive/read/reader.h"

/*
 * Input that does not start as an archive may be a backup whose start is damaged, so it is copied
 * all the same. But it may just as well be endless noise, so the copy stops at this size.
 */
#define UNRECOGNISED_MAX_SIZE (UINT64_C(16) << 20)

/* Cuts the path back to the nearest directory that exists. */
static const char *nearest_directory(char path[PATH_SIZE], const char *directory)
{
    struct stat status;
    if (!directory || !path_put(path, 0, directory))
        return NULL;
    while (*path && stat(path, &status) != 0 && errno == ENOENT) {
        path[path_trimmed_size(path)] = '\0';
        path[path_last(path) - path] = '\0';
    }
    return *path ? path : ".";
}

static bool starts_as_archive(struct source *pipe, struct reading_style style,
                              const struct job *job, struct error *error)
{
    const struct member *member = NULL;
    struct archive_reader *const reader =
        archive_open(pipe, style, &(struct input_map){0}, job->workers, notify_nobody, error);
    const bool ok = reader && archive_next(reader, &member, error);
    archive_close(reader);
    source_tap_from(pipe, 0, SINK_NOWHERE);
    return ok;
}

bool pipe_copy_make(struct pipe_copy *copy, struct source *pipe, const char *directory,
                    const struct reading_style *style, const struct job *job, struct error *error)
{
    copy->bytes = (struct temp_buffer){.directory = nearest_directory(copy->directory, directory)};
    struct error refusal;
    const bool is_welcome = style->salvages || starts_as_archive(pipe, *style, job, &refusal);
    const uint64_t limit = is_welcome ? UINT64_MAX : UNRECOGNISED_MAX_SIZE;
    if (!source_copy(pipe, limit, temp_buffer_sink(&copy->bytes), error))
        return false;
    if (temp_buffer_size(&copy->bytes) >= limit) {
        *error = refusal;
        return false;
    }
    return temp_buffer_source(&copy->bytes, &copy->source, pipe->name, error);
}

void pipe_copy_free(struct pipe_copy *copy)
{
    temp_buffer_free(&copy->bytes);
}
