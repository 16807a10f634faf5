#include "job/select/selection.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/path.h"
#include "io/lines.h"
#include "job/select/list_file.h"

/* How a request is understood. Of the readings that select anything, the last one here is used. */
enum reading { AS_PATTERN, AS_ESCAPED, AS_LITERAL };

struct request {
    size_t text_at;
    enum reading reading;
    bool granted;

    /*
     * A name such as "/etc/hosts" makes two requests: one as it stands, for the odd archive that
     * has such names, and one for "etc/hosts". The user is content if either is granted.
     */
    bool is_users;    /* as opposed to only the second of such a pair */
    size_t second_at; /* the index of the second; or of this request, if there is none */
};

static struct request *request_at(const struct selection *selection, uint64_t index)
{
    return (struct request *)(void *)selection->requests.bytes + index;
}

static size_t request_count(const struct selection *selection)
{
    return selection->requests.size / sizeof(struct request);
}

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

/* Sets `*index` to that of the request, which is new unless an earlier one has the same key. */
static bool add_request(struct selection *selection, const char *text, size_t *index)
{
    char key[PATH_SIZE];
    const bool fits = make_key(key, text);
    const uint64_t *const known =
        fits ? hash_table_find(&selection->literal, key, strlen(key)) : NULL;
    *index = known ? (size_t)*known : request_count(selection);
    if (known)
        return true;
    const bool unsure = fits && has_wildcards(key);
    const struct request request = {.text_at = selection->texts.size,
                                    .reading = unsure ? AS_PATTERN : AS_LITERAL,
                                    .second_at = *index};
    selection->unsure += unsure;
    if (!buffer_append(&selection->texts, text, strlen(text) + 1) ||
        !buffer_append(&selection->requests, &request, sizeof request) ||
        (unsure && !buffer_append(&selection->patterns, index, sizeof *index)))
        return false;
    if (!fits)
        return true;
    if (!hash_table_put(&selection->literal, key, strlen(key), *index))
        return false;
    const bool is_escaped = strchr(key, '\\') && unescape(key) == UNESCAPED;
    return !is_escaped || hash_table_put(&selection->unescaped, key, strlen(key), *index);
}

/* `cleaned` is the text without any marks that an editor may have left on it. */
static bool add_name(struct selection *selection, const char *text, const char *cleaned,
                     struct error *error)
{
    const char *const relative = cleaned + strspn(cleaned, "/");
    size_t first = 0;
    size_t second = 0;
    if (!add_request(selection, text, &first) ||
        !add_request(selection, *relative ? relative : text, &second))
        return fail_memory(error);
    request_at(selection, first)->is_users = true;
    request_at(selection, first)->second_at = second;
    return true;
}

bool selection_init(struct selection *selection, const char *const *names, size_t count,
                    struct error *error)
{
    *selection = (struct selection){.takes_all = count == 0};
    for (size_t i = 0; i < count; i++)
        if (!add_name(selection, names[i], names[i], error))
            return false;
    selection->operand_count = request_count(selection);
    return true;
}

static bool add_exact_line(void *selection, const struct list_line *line, struct error *error)
{
    return !*line->text || add_name(selection, line->text, line->text, error);
}

/* Blanks at the end of a line stay: without them, it might select a member that was not meant. */
static bool add_text_line(void *selection, const struct list_line *line, struct error *error)
{
    char cleaned[PATH_SIZE];
    const size_t mark_size = line->number == 1 ? byte_order_mark_size(line->text) : 0;
    if (!path_put(cleaned, 0, line->text + mark_size))
        return add_exact_line(selection, line, error);
    if (*cleaned && cleaned[strlen(cleaned) - 1] == '\r')
        cleaned[strlen(cleaned) - 1] = '\0';
    return !*cleaned || add_name(selection, line->text, cleaned, error);
}

bool selection_read(struct selection *selection, const char *list, bool has_nuls,
                    struct error *error)
{
    selection->takes_all = false;
    return list_file_read(list, has_nuls, NUL_ADVICE, has_nuls ? add_exact_line : add_text_line,
                          selection, error);
}

void selection_free(struct selection *selection)
{
    free(selection->requests.bytes);
    free(selection->texts.bytes);
    free(selection->patterns.bytes);
    hash_table_free(&selection->literal);
    hash_table_free(&selection->unescaped);
}

typedef bool match_fn(struct selection *selection, struct request *request, enum reading reading);

static bool match_key(struct selection *selection, const char *key, size_t size, match_fn *match)
{
    const uint64_t *const literal = hash_table_find(&selection->literal, key, size);
    const uint64_t *const escaped = hash_table_find(&selection->unescaped, key, size);
    const bool matched = literal && match(selection, request_at(selection, *literal), AS_LITERAL);
    return (escaped && match(selection, request_at(selection, *escaped), AS_ESCAPED)) || matched;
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

/*
 * A request that has proved to be no pattern, or whose second has, is dropped from the patterns, to
 * keep long lists quick.
 */
static bool match_patterns(struct selection *selection, const char *name)
{
    size_t *const indexes = (size_t *)(void *)selection->patterns.bytes;
    size_t kept = 0;
    bool matched = false;
    for (size_t i = 0; i < selection->patterns.size / sizeof *indexes; i++) {
        struct request *const request = request_at(selection, indexes[i]);
        char pattern[PATH_SIZE];
        if (request->reading != AS_PATTERN ||
            request_at(selection, request->second_at)->reading != AS_PATTERN)
            continue;
        indexes[kept++] = indexes[i];
        if (make_key(pattern, selection->texts.bytes + request->text_at) &&
            pattern_covers(pattern, name))
            matched = request->granted = true;
    }
    selection->patterns.size = kept * sizeof *indexes;
    return matched;
}

bool selection_takes(struct selection *selection, const char *name)
{
    if (selection->takes_all)
        return true;
    name = path_undotted(name);
    const bool is_named = match_names(selection, name, grant);
    return match_patterns(selection, name) || is_named;
}

bool selection_confirm(const struct selection *selection, notify_fn *notify)
{
    bool all_granted = true;
    for (size_t i = 0; i < request_count(selection); i++) {
        const struct request *const request = request_at(selection, i);
        const char *const text = selection->texts.bytes + request->text_at;
        if (!request->is_users || request->granted ||
            request_at(selection, request->second_at)->granted)
            continue;
        struct stat status;
        const bool is_file = stat(text, &status) == 0 && S_ISREG(status.st_mode);
        notify(NOTICE_FAILURE, text, "not in the archive%s",
               is_file && i < selection->operand_count
                   ? "; one archive is read at a time, and the names after it are members"
                   : "");
        all_granted = false;
    }
    return all_granted;
}
