/*
 * libhuff packs arrays of numbers in memory, as `huff --numeric` does, and unpacks whatever
 * `huff -d` does. It also gives the code lengths of Huffman codes. libhuff(3) has examples.
 *
 * These hold for every call:
 *
 *  - A result of type int64_t is either a number, or one of the negative HUFF_ codes below. After
 *    such a failure the output buffer holds nothing of use, huff_error gives the cause, and the
 *    struct huff can be used again.
 *  - Buffers need no alignment and no slack. An input must not overlap the output. A pointer may be
 *    NULL if its size is 0. After a success, the output's bytes beyond the result are as they were.
 *  - Packed input may be damaged or hostile. It can neither make a call touch memory outside the
 *    buffers, nor make it allocate any.
 *  - The library needs no setting up, opens no file, starts no thread and handles no signal. The
 *    floating-point modes, traps and flags have no effect on it, and are left as they were. A call
 *    may use 256 KiB of stack.
 */
#ifndef HUFF_H
#define HUFF_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of this header. Version 1.0.0 lacked this macro. */
#define HUFF_VERSION "1.1.0"

#define HUFF_DAMAGED (-1)      /* the input is no sound stream */
#define HUFF_NO_ROOM (-2)      /* the result does not fit in the output */
#define HUFF_NO_MEMORY (-3)    /* an allocation failed */
#define HUFF_BAD_ARGUMENT (-4) /* a number out of range, a NULL pointer, or an overlap */

/* The version of the library that is running, which may be later than the header's. Since 1.1.0. */
const char *huff_version(void);

/* Working memory. Only one thread may use it at a time, but each thread can have its own. */
struct huff;

/*
 * Returns working memory, or NULL if there is none. It reserves 11 MiB of address space, of which
 * the usual calls touch 1 to 4. Keep it from call to call, since the first use of a page is slow.
 */
struct huff *huff_new(void);

/* Frees the working memory. NULL is allowed. */
void huff_free(struct huff *huff);

/*
 * The cause of the latest failure, as one line of English without a newline. The text belongs to
 * the struct huff, and is valid until that is used again.
 */
const char *huff_error(const struct huff *huff);

/*
 * Room that is always enough for huff_pack of `size` bytes: about 3% more, and 112 bytes. Returns 0
 * if that would not fit in a size_t.
 */
size_t huff_bound(size_t size);

/*
 * Packs the `size` bytes at `from` as one stream, into the `room` bytes at `to`, and returns the
 * stream's length. That is never 0, even for no data. `width` is the size of a record in bytes, up
 * to 255, or 0 to have it found. Any data comes back exactly, whatever the width.
 *
 * The stream is the same on every processor. A later version may write other bytes, but reads
 * these. Each call searches for the data's shape anew, so packing is several times slower than
 * unpacking, and calls of under 64 KiB are slower for each byte than long ones.
 */
int64_t huff_pack(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                  unsigned width);

/*
 * Unpacks the `size` bytes at `from` into the `room` bytes at `to`, verifies every checksum, and
 * returns the plain size. The input must be one or more whole streams, which zeros may follow.
 * Anything else, even an empty buffer, is HUFF_DAMAGED. With HUFF_NO_ROOM, huff_size tells how much
 * room is needed. Data is decoded right into `to`, but its end takes a copy unless there is room to
 * spare: 64 bytes for huff_pack's streams, and 1 MiB for others.
 */
int64_t huff_unpack(struct huff *huff, void *to, size_t room, const void *from, size_t size);

/*
 * Like huff_unpack, but gives only `room` plain bytes from `start` on, counted from 0. Returns how
 * many it gave, which is fewer than `room`, or 0, only at the end of the data.
 *
 * What it gives has been verified, but damage elsewhere may go unnoticed. In huff_pack's streams it
 * skips what lies before the range, and decodes only the pieces that overlap it, each of at most
 * 256 KiB. Other streams, such as those of plain `huff`, are decoded from their start.
 */
int64_t huff_unpack_range(struct huff *huff, void *to, size_t room, const void *from, size_t size,
                          uint64_t start);

/*
 * Returns the plain size of input that huff_unpack would take. Of each of huff_pack's streams it
 * decodes and verifies only the last piece, so it may miss damage that does not change the size.
 * Other streams are decoded whole, which takes as long as huff_unpack. A forged stream can hold
 * 10,000 times its own length and more, so set a limit before allocating what this returns.
 */
int64_t huff_size(struct huff *huff, const void *from, size_t size);

/*
 * Returns the length of the first stream in the `size` bytes at `from`, whatever follows it. So
 * streams can be embedded in other data, or taken from a socket as they come. Returns 0 if the
 * bytes, even none, could be the start of a stream but end too soon, and HUFF_DAMAGED as soon as a
 * field is out of range.
 *
 * It verifies no checksum; huff_unpack does. Of huff_pack's streams it reads only the pieces'
 * headers and trailers, but those of plain `huff` must be decoded, anew in each call. Since 1.1.0.
 */
int64_t huff_packed_size(struct huff *huff, const void *from, size_t size);

/*
 * Sets lengths[i] to the length in bits of symbol i's codeword in a Huffman code for the counts, as
 * huff-table does, and returns the longest. A symbol whose count is 0 gets 0, and a lone symbol 1.
 * If `max_length` is not 0, the code is the best one that has no longer codeword.
 *
 * It is HUFF_BAD_ARGUMENT if the limit leaves too few codewords for the symbols that occur, if the
 * counts add up to 2^64 or more, or if there are 2^31 symbols or more. This is the only call that
 * allocates. It sorts the symbols, and a limit that takes effect adds time and memory in proportion
 * to `symbol_count` times `max_length`. Since 1.1.0.
 */
int64_t huff_code_lengths(struct huff *huff, uint8_t *lengths, const uint64_t *counts,
                          size_t symbol_count, unsigned max_length);

#ifdef __cplusplus
}
#endif

#endif
