#include "job/names.h"

#include <stdlib.h>

#include "os/scramble.h"

enum {
    FIRST_BUCKETS = 256,
    ORIGINS_BASE_BUDGET = 1024 * 1024,
    ORIGINS_BUDGET_PER_NAME = 24,
    /* An origin is one of these marks and a text. A path is mostly a directory and the name. */
    NAME_FOLLOWS = '+',
    WHOLE_PATH = '=',
};

struct entry {
    uint64_t hash[2];
    uint32_t next;   /* in the chain */
    uint32_t origin; /* an offset in the origins, plus 1; or 0 */
};

static struct entry hash_name(const char *name)
{
    const size_t size = strlen(name);
    struct entry entry = {.hash = {size, ~(uint64_t)size}};
    for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, name + done, MIN(size - done, sizeof word));
        entry.hash[0] = scramble(entry.hash[0] ^ word);
        entry.hash[1] = scramble(entry.hash[1] + entry.hash[0]);
    }
    return entry;
}

static struct entry *entry_at(const struct names *names, uint32_t number)
{
    return (struct entry *)(void *)names->entries.bytes + (number - 1);
}

static uint32_t *bucket_of(const struct names *names, const struct entry *entry)
{
    return &names->buckets[entry->hash[1] & (names->bucket_count - 1)];
}

static void chain(struct names *names, uint32_t number)
{
    struct entry *const entry = entry_at(names, number);
    entry->next = *bucket_of(names, entry);
    *bucket_of(names, entry) = number;
}

static bool grow(struct names *names)
{
    free(names->buckets);
    names->bucket_count = MAX(2 * names->bucket_count, FIRST_BUCKETS);
    names->buckets = calloc(names->bucket_count, sizeof *names->buckets);
    if (!names->buckets || names->bucket_count <= names->count)
        return false;
    for (uint32_t number = 1; number <= names->count; number++)
        chain(names, number);
    return true;
}

static uint32_t remember_origin(struct names *names, const char *name, const char *path)
{
    char origin[1 + PATH_SIZE];
    origin[0] = WHOLE_PATH;
    if (!path_put(origin + 1, 0, path))
        return 0;
    const size_t size = strlen(path);
    if (size >= strlen(name) && strcmp(path + size - strlen(name), name) == 0) {
        origin[0] = NAME_FOLLOWS;
        origin[1 + size - strlen(name)] = '\0';
    }

    struct pool *const origins = &names->origins;
    if (origins->size == 0 || strcmp(origins->bytes + names->latest_origin, origin) != 0) {
        const size_t offset = origins->size;
        const uint64_t budget =
            ORIGINS_BASE_BUDGET + (uint64_t)ORIGINS_BUDGET_PER_NAME * names->count;
        if (offset >= MIN(budget, UINT32_MAX) || !pool_add(origins, origin, strlen(origin) + 1))
            return 0;
        names->latest_origin = offset;
    }
    return (uint32_t)names->latest_origin + 1;
}

static void recall_origin(const struct names *names, const struct entry *entry, const char *name,
                          char path[PATH_SIZE])
{
    path[0] = '\0';
    if (entry->origin == 0)
        return;
    const char *const origin = names->origins.bytes + entry->origin - 1;
    if (path_put(path, 0, origin + 1) && origin[0] == NAME_FOLLOWS)
        path_put(path, strlen(path), name);
}

bool names_add(struct names *names, const char *name, const char *path, struct repeat *repeat,
               struct error *error)
{
    if (names->count == names->bucket_count && !grow(names))
        return fail_memory(error);
    struct entry entry = hash_name(name);
    for (uint32_t number = *bucket_of(names, &entry); number > 0;) {
        const struct entry *const other = entry_at(names, number);
        repeat->found = memcmp(other->hash, entry.hash, sizeof entry.hash) == 0;
        if (repeat->found) {
            recall_origin(names, other, name, repeat->earlier_path);
            return true;
        }
        number = other->next;
    }

    repeat->found = false;
    entry.origin = remember_origin(names, name, path);
    if (!pool_add(&names->entries, &entry, sizeof entry))
        return fail_memory(error);
    chain(names, ++names->count);
    return true;
}

void names_free(struct names *names)
{
    free(names->entries.bytes);
    free(names->buckets);
    free(names->origins.bytes);
}
