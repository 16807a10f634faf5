#include "base/hash_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

enum { FIRST_BUCKETS = 256 };

struct hash_entry {
    uint64_t hash[2];
    uint64_t value;
    uint32_t next; /* in the chain */
};

static struct hash_entry hash_key(const char *key, size_t size)
{
    struct hash_entry entry = {.hash = {hash_mix(size), ~(uint64_t)size}};
    for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
        uint64_t word = 0;
        if (size >= sizeof word)
            memcpy(&word, key + MIN(done, size - sizeof word), sizeof word);
        else
            memcpy(&word, key, size);
        entry.hash[0] = hash_mix(entry.hash[0] ^ word);
        entry.hash[1] = hash_mix(entry.hash[1] + entry.hash[0]);
    }
    return entry;
}

static struct hash_entry *entry_at(const struct hash_table *table, uint32_t number)
{
    return (struct hash_entry *)(void *)table->entries.bytes + (number - 1);
}

static uint32_t *bucket_of(const struct hash_table *table, const struct hash_entry *entry)
{
    return &table->buckets[entry->hash[1] & (table->bucket_count - 1)];
}

static void chain(struct hash_table *table, uint32_t number)
{
    struct hash_entry *const entry = entry_at(table, number);
    entry->next = *bucket_of(table, entry);
    *bucket_of(table, entry) = number;
}

static bool grow(struct hash_table *table)
{
    const uint32_t count = MAX(2 * table->bucket_count, FIRST_BUCKETS);
    uint32_t *const buckets = count > table->count ? calloc(count, sizeof *buckets) : NULL;
    if (!buckets)
        return false;
    free(table->buckets);
    table->buckets = buckets;
    table->bucket_count = count;
    for (uint32_t number = 1; number <= table->count; number++)
        chain(table, number);
    return true;
}

static uint64_t *find(const struct hash_table *table, const struct hash_entry *wanted)
{
    for (uint32_t number = table->count > 0 ? *bucket_of(table, wanted) : 0; number > 0;) {
        struct hash_entry *const entry = entry_at(table, number);
        if (memcmp(entry->hash, wanted->hash, sizeof entry->hash) == 0)
            return &entry->value;
        number = entry->next;
    }
    return NULL;
}

uint64_t *hash_table_find(const struct hash_table *table, const void *key, size_t size)
{
    if (!(table->key_sizes >> size % 64 & 1))
        return NULL;
    const struct hash_entry wanted = hash_key(key, size);
    return find(table, &wanted);
}

bool hash_table_put(struct hash_table *table, const void *key, size_t size, uint64_t value)
{
    struct hash_entry entry = hash_key(key, size);
    entry.value = value;
    uint64_t *const old = find(table, &entry);
    if (old) {
        *old = value;
        return true;
    }
    if ((table->count == table->bucket_count && !grow(table)) ||
        !buffer_append(&table->entries, &entry, sizeof entry))
        return false;
    chain(table, ++table->count);
    table->key_sizes |= UINT64_C(1) << size % 64;
    return true;
}

void hash_table_free(struct hash_table *table)
{
    free(table->entries.bytes);
    free(table->buckets);
    *table = (struct hash_table){0};
}
