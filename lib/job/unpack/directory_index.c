#include "job/unpack/directory_index.h"

static size_t prefix_size(const struct directory_index *index, const char *name)
{
    return (size_t)(path_stripped(name, index->stripped) - name);
}

static bool add_entry(struct directory_index *index, const char *name, uint64_t place)
{
    char key[PATH_SIZE];
    const size_t size = prefix_size(index, name);
    memcpy(key, name, size);
    const bool escapes = path_confine(key + size, name + size);
    /*
     * The target directory takes its attributes from "./" only, not from "../" or a stripped name.
     */
    if (!key[size] && (escapes || !name[size]))
        return true;
    return hash_table_put(&index->places, key, strlen(key), place);
}

static bool add_entries(struct directory_index *index, struct error *error)
{
    for (;;) {
        const uint64_t place = index->cursor.offset;
        const struct entry *entry = NULL;
        if (!catalog_next(index->catalog, &index->cursor, &entry, error))
            return false;
        if (!entry)
            return true;
        if (entry->type == ENTRY_DIRECTORY && !add_entry(index, entry->name, place))
            return fail_memory(error);
    }
}

bool directory_index_follow(struct directory_index *index, const struct member *member,
                            bool *has_changed, struct error *error)
{
    const size_t size = prefix_size(index, member->name);
    const uint64_t serial = member->catalog ? member->catalog->serial : 0;
    *has_changed = serial != index->serial || strlen(index->prefix) != size ||
                   memcmp(index->prefix, member->name, size) != 0;
    *stpncpy(index->prefix, member->name, size) = '\0';
    if (serial == index->serial)
        return true;
    directory_index_free(index);
    index->catalog = member->catalog;
    index->serial = serial;
    return !index->catalog || add_entries(index, error);
}

bool directory_index_find(struct directory_index *index, const char *path,
                          struct described_directory *found, struct error *error)
{
    char key[2 * PATH_SIZE];
    const char *const end = stpcpy(stpcpy(key, index->prefix), path);
    const uint64_t *const place = hash_table_find(&index->places, key, (size_t)(end - key));
    const struct entry *entry = NULL;
    *found = (struct described_directory){0};
    if (!place)
        return true;
    index->cursor.offset = *place;
    if (!catalog_next(index->catalog, &index->cursor, &entry, error))
        return false;
    found->attributes = &entry->attributes;
    found->is_selected = selection_takes(index->selection, entry->name);
    return true;
}

void directory_index_free(struct directory_index *index)
{
    hash_table_free(&index->places);
    catalog_rewind(&index->cursor);
}
