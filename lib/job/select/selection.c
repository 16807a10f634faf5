#include "job/select/selection.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/path.h"

/* From the last resort to the first choice. */
enum reading { AS_PATTERN, AS_ESCAPED, AS_LITERAL };

struct request {
    const char *text;
    enum reading reading;
    bool granted;
};

/* The key for ".", which is a directory above every name. */
#define EVERYTHING "/."

/* Leaves the request as it is compared with names: with no "./" before it or slash after it. */
static bool make_key(char key[PATH_SIZE], const char *text)
{
    const char *const undotted = path_undotted(text);
    const bool is_dot = strcmp(undotted, ".") == 0 || (!*undotted && *text);
    if (!path_put(key, 0, is_dot ? EVERYTHING : undotted))
        return false;
    key[path_trimmed_size(key)] = '\0';
    return true;
}

static bool add_request(struct selection *selection, const char *text)
{
    char key[PATH_SIZE];
    const bool fits = make_key(key, text);
    if (fits && hash_table_find(&selection->literal, key, strlen(key)))
        return true;
    const size_t index = selection->count++;
    const bool unsure = fits && has_wildcards(key);
    selection->requests[index] = (struct request){text, unsure ? AS_PATTERN : AS_LITERAL, false};
    selection->unsure += unsure;
    return !fits || (hash_table_put(&selection->literal, key, strlen(key), index) &&
                     (!strchr(key, '\\') || unescape(key) != UNESCAPED ||
                      hash_table_put(&selection->unescaped, key, strlen(key), index)));
}

bool selection_init(struct selection *selection, const char *const *names, size_t count,
                    struct error *error)
{
    *selection = (struct selection){.requests = calloc(count + 1, sizeof *selection->requests)};
    bool ok = selection->requests;
    for (size_t i = 0; ok && i < count; i++)
        ok = add_request(selection, names[i]);
    return ok || fail_memory(error);
}

void selection_free(struct selection *selection)
{
    free(selection->requests);
    hash_table_free(&selection->literal);
    hash_table_free(&selection->unescaped);
}

typedef bool match_fn(struct selection *selection, struct request *request, enum reading reading);

static bool match_key(struct selection *selection, const char *key, size_t size, match_fn *match)
{
    const uint64_t *const literal = hash_table_find(&selection->literal, key, size);
    const uint64_t *const escaped = hash_table_find(&selection->unescaped, key, size);
    const bool matched = literal && match(selection, &selection->requests[*literal], AS_LITERAL);
    return (escaped && match(selection, &selection->requests[*escaped], AS_ESCAPED)) || matched;
}

/* Calls `match` for each request that names this member or a directory on its way. */
static bool match_names(struct selection *selection, const char *name, match_fn *match)
{
    bool matched = match_key(selection, EVERYTHING, strlen(EVERYTHING), match);
    for (size_t size = 0; *name; size++) {
        size += strcspn(name + size, "/");
        matched = match_key(selection, name, size, match) || matched;
        if (!name[size])
            break;
    }
    return matched;
}

static bool prefer(struct selection *selection, struct request *request, enum reading reading)
{
    selection->unsure -= reading == AS_LITERAL && request->reading != AS_LITERAL;
    request->reading = MAX(request->reading, reading);
    return true;
}

void selection_preview(struct selection *selection, const char *name)
{
    match_names(selection, path_undotted(name), prefer);
}

static bool grant(struct selection *selection, struct request *request, enum reading reading)
{
    (void)selection;
    request->granted = request->granted || request->reading == reading;
    return request->reading == reading;
}

bool selection_takes(struct selection *selection, const char *name)
{
    if (selection->count == 0)
        return true;
    name = path_undotted(name);
    bool taken = match_names(selection, name, grant);
    for (size_t i = 0; selection->unsure > 0 && i < selection->count; i++) {
        struct request *const request = &selection->requests[i];
        char pattern[PATH_SIZE];
        if (request->reading == AS_PATTERN && make_key(pattern, request->text) &&
            pattern_covers(pattern, name))
            taken = request->granted = true;
    }
    return taken;
}

bool selection_confirm(const struct selection *selection, notify_fn *notify)
{
    bool all_granted = true;
    for (size_t i = 0; i < selection->count; i++) {
        const struct request *const request = &selection->requests[i];
        if (request->granted)
            continue;
        struct stat status;
        const bool is_file = stat(request->text, &status) == 0 && S_ISREG(status.st_mode);
        notify(NOTICE_FAILURE, request->text, "not in the archive%s",
               is_file ? "; one archive is read at a time, and the names after it are members"
                       : "");
        all_granted = false;
    }
    return all_granted;
}
