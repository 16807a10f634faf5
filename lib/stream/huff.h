/*
 * libhuff packs arrays of numbers in memory, as `huff --numeric` does, and unpacks whatever
 * `huff -d` does. libhuff(3) is the manual.
 */
#ifndef HUFF_H
#define HUFF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a call returns in place of a number of bytes. */
#define HUFF_DAMAGED (-1)
#define HUFF_NO_ROOM (-2)
#define HUFF_NO_MEMORY (-3)
#define HUFF_BAD_ARGUMENT (-4)

/* Working memory, for one thread at a time. */
struct huff;

/* NULL if there is no memory. */
struct huff *huff_new(void);
void huff_free(struct huff *huff);

/* The latest failure, in words. */
const char *huff_error(const struct huff *huff);

/* Room that is always enough for huff_pack; or 0 if that would not fit in a size_t. */
size_t huff_bound(size_t size);

/* `width` is the size of a record, from 1 to 32; or 0 to have it found. */
int64_t huff_pack(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                  unsigned width);

/* The size of the plain data. */
int64_t huff_size(struct huff *huff, const void *from, size_t size);

int64_t huff_unpack(struct huff *huff, void *to, size_t room, const void *from, size_t size);

/* Gives `room` plain bytes from `start` on, or fewer at the end. */
int64_t huff_unpack_range(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                          uint64_t start);

#ifdef __cplusplus
}
#endif

#endif
