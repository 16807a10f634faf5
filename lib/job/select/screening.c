#include "job/select/screening.h"

#include <fcntl.h>
#include <sys/stat.h>

#include "base/path.h"

void screening_warn_if_lost(struct screening *screening, const char *path, const char *given)
{
    char above[PATH_SIZE];
    *stpncpy(above, given, path_size_above_last(given)) = '\0';
    struct stat status;
    if (screening->warned_of_lost ||
        !exclusions_match_path(screening->exclusions, above, strlen(above)) ||
        stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return;
    screening->notify(NOTICE_WARNING, path,
                      "is left out, with all that it holds, since a pattern with a slash "
                      "matches a directory above it");
    screening->warned_of_lost = true;
}

void screening_warn_if_spared(struct screening *screening, const char *path, const char *given)
{
    if (screening->warned_of_spared || !exclusions_match_path(screening->exclusions, given, 0))
        return;
    screening->notify(NOTICE_WARNING, path,
                      "is not left out, since a pattern without a slash does not count "
                      "against the directories above an operand");
    screening->warned_of_spared = true;
}

/*
 * Like markers_examine, for the first `size` bytes of the path, and only once for each directory.
 */
static bool examine(struct screening *screening, const char *path, size_t size,
                    enum marking *marking)
{
    const uint64_t *const known = hash_table_find(&screening->markings, path, size);
    if (known) {
        *marking = (enum marking)(*known);
        return true;
    }
    char directory[PATH_SIZE];
    *stpncpy(directory, path, size) = '\0';
    return markers_examine(&screening->exclusions->markers, AT_FDCWD, directory, marking) &&
           hash_table_put(&screening->markings, path, size, *marking);
}

bool screening_check_markers(struct screening *screening, const char *path, const char *given,
                             bool *is_left_out)
{
    *is_left_out = false;
    if (!screening->exclusions || !markers_are_used(&screening->exclusions->markers))
        return true;
    for (const char *slash = strchr(path + strlen(path) - strlen(given), '/');
         slash && !*is_left_out; slash = strchr(slash + 1, '/')) {
        const char *const below = slash + strspn(slash, "/");
        enum marking marking = UNMARKED;
        if (!examine(screening, path, (size_t)(slash + 1 - path), &marking))
            return false;
        const bool is_kept_of_cache = !*below || strcmp(below, CACHE_TAG_NAME) == 0;
        *is_left_out = marking == MARKED_AS_CACHE ? !is_kept_of_cache : marking == MARKED_BY_NAME;
    }
    return true;
}

void screening_free(struct screening *screening)
{
    hash_table_free(&screening->markings);
}
