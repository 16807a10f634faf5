/* Bytes appended to one growing block. Growing may move it, so remember offsets, not pointers. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as all zeros. Free `bytes` at the end. */
struct buffer {
    char *bytes;
    size_t size, room;
};

/*
 * Both return false, with errno set, if memory is short. buffer_reserve makes room for `size` more
 * bytes without adding any.
 */
bool buffer_reserve(struct buffer *buffer, size_t size);
bool buffer_append(struct buffer *buffer, const void *bytes, size_t size);

#endif
