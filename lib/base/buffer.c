#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_ROOM = 4096 };

bool buffer_reserve(struct buffer *buffer, size_t size)
{
    if (!buffer->bytes || size > buffer->room - buffer->size) {
        const size_t room = buffer->room + buffer->room / 2 + size + FIRST_ROOM;
        char *const grown = realloc(buffer->bytes, room);
        if (!grown)
            return false;
        buffer->bytes = grown;
        buffer->room = room;
    }
    return true;
}

bool buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    if (!buffer_reserve(buffer, size))
        return false;
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    return true;
}
