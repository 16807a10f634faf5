/*
 * A map from any bytes to a number. A key is kept as a 128-bit hash, so an entry costs about 36
 * bytes however long its key is.
 */
#ifndef BASE_HASH_TABLE_H
#define BASE_HASH_TABLE_H

#include <stdint.h>

#include "base/buffer.h"

/* Starts as all zeros. */
struct hash_table {
    struct buffer entries;
    uint32_t count;
    uint32_t *buckets; /* each the number, from 1, of the first entry in its chain */
    uint32_t bucket_count;
    /* Has a bit for each size of key, modulo 64, so most absent keys need no hashing. */
    uint64_t key_sizes;
};

/* Returns the key's value, or NULL. The pointer lasts until the next addition. */
uint64_t *hash_table_find(const struct hash_table *table, const void *key, size_t size);

/* Adds the key, or replaces its value. False if memory is short. */
bool hash_table_put(struct hash_table *table, const void *key, size_t size, uint64_t value);

/* Leaves it empty and usable. */
void hash_table_free(struct hash_table *table);

#endif
