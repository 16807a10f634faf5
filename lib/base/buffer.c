#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_ROOM = 4096 };

bool pool_add(struct pool *pool, const void *bytes, size_t size)
{
    if (!pool->bytes || size > pool->room - pool->size) {
        const size_t room = pool->room + pool->room / 2 + size + FIRST_ROOM;
        char *const grown = realloc(pool->bytes, room);
        if (!grown)
            return false;
        pool->bytes = grown;
        pool->room = room;
    }
    memcpy(pool->bytes + pool->size, bytes, size);
    pool->size += size;
    return true;
}
