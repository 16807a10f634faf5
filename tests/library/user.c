/*
 * A program that uses libhuff as any other would: user CHECK FILE. Every buffer is allocated at
 * exactly its size, so that a sanitizer sees any byte too many.
 */
#include <huff.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition, __LINE__)

struct bytes {
    unsigned char *start;
    size_t size;
};

static void require(int holds, const char *condition, int line)
{
    if (!holds) {
        fprintf(stderr, "line %d: not true: %s\n", line, condition);
        abort();
    }
}

static struct bytes exactly(const void *from, size_t size)
{
    const struct bytes bytes = {size > 0 ? malloc(size) : NULL, size};
    REQUIRE(bytes.start || size == 0);
    if (from && size > 0)
        memcpy(bytes.start, from, size);
    return bytes;
}

static struct bytes pack(struct huff *huff, struct bytes data, unsigned width)
{
    const struct bytes room = exactly(NULL, huff_bound(data.size));
    const int64_t size = huff_pack(huff, room.start, room.size, data.start, data.size, width);
    REQUIRE(size > 0);
    const struct bytes packed = exactly(room.start, (size_t)size);
    free(room.start);
    return packed;
}

static void check_size(struct huff *huff, const unsigned char *start, size_t size, unsigned width)
{
    const struct bytes data = exactly(start, size), packed = pack(huff, data, width);
    const struct bytes back = exactly(NULL, size), less = exactly(NULL, size - (size > 0));
    const struct bytes tight = exactly(NULL, packed.size - 1),
                       cut = exactly(packed.start, tight.size);
    REQUIRE(huff_pack(huff, packed.start, packed.size, data.start, size, width) ==
            (int64_t)packed.size);
    REQUIRE(huff_pack(huff, tight.start, tight.size, data.start, size, width) == HUFF_NO_ROOM);
    REQUIRE(huff_size(huff, packed.start, packed.size) == (int64_t)size);
    REQUIRE(huff_unpack(huff, back.start, size, packed.start, packed.size) == (int64_t)size);
    REQUIRE(size == 0 || memcmp(back.start, start, size) == 0);
    REQUIRE(size == 0 ||
            huff_unpack(huff, less.start, less.size, packed.start, packed.size) == HUFF_NO_ROOM);
    REQUIRE(huff_unpack(huff, back.start, size, cut.start, cut.size) == HUFF_DAMAGED);
    REQUIRE(strstr(huff_error(huff), "cut short") != NULL);
    REQUIRE(huff_size(huff, cut.start, cut.size) == HUFF_DAMAGED);
    for (size_t from = 0; from <= size + 1; from += 1 + size / 3) {
        const size_t left = from < size ? size - from : 0,
                     given = left < less.size ? left : less.size;
        REQUIRE(huff_unpack_range(huff, less.start, less.size, packed.start, packed.size, from) ==
                (int64_t)given);
        REQUIRE(given == 0 || memcmp(less.start, start + from, given) == 0);
    }
    free(data.start), free(packed.start), free(back.start);
    free(less.start), free(tight.start), free(cut.start);
}

static void *check_sizes(void *argument)
{
    const struct bytes *const file = argument;
    struct huff *const huff = huff_new();
    REQUIRE(huff != NULL);
    for (size_t size = 0; size <= file->size; size += 1 + size / 2)
        check_size(huff, file->start + (file->size - size) / 3, size,
                   size % 3 ? 0 : (unsigned)(size % 33));
    huff_free(huff);
    return NULL;
}

static void check_threads(struct bytes file)
{
    pthread_t threads[4];
    for (size_t i = 0; i < 4; i++)
        REQUIRE(pthread_create(&threads[i], NULL, check_sizes, &file) == 0);
    for (size_t i = 0; i < 4; i++)
        REQUIRE(pthread_join(threads[i], NULL) == 0);
}

static void check_mistakes(struct huff *huff, struct bytes file)
{
    char room[256];
    REQUIRE(huff_bound(SIZE_MAX) == 0 && huff_bound(0) > 0);
    REQUIRE(huff_pack(NULL, room, sizeof room, "a", 1, 0) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_pack(huff, NULL, 1, "a", 1, 0) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_unpack(huff, room, sizeof room, NULL, 1) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_pack(huff, file.start, 100, file.start + 99, 1, 0) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_pack(huff, room, sizeof room, "a", 1, 33) == HUFF_BAD_ARGUMENT);
    REQUIRE(strstr(huff_error(huff), "33") != NULL);
    REQUIRE(huff_size(huff, NULL, 0) == HUFF_DAMAGED);
    REQUIRE(huff_unpack_range(huff, NULL, 0, file.start, file.size, 0) == HUFF_DAMAGED);
    REQUIRE(strcmp(huff_error(huff), "not in huff format") == 0);
    huff_free(NULL);
}

static struct bytes unpack(struct huff *huff, struct bytes file)
{
    const int64_t size = huff_size(huff, file.start, file.size);
    REQUIRE(size >= 0);
    const struct bytes plain = exactly(NULL, (size_t)size);
    REQUIRE(huff_unpack(huff, plain.start, plain.size, file.start, file.size) == size);
    return plain;
}

int main(int argc, char **argv)
{
    static unsigned char room[8 * 1024 * 1024];
    REQUIRE(argc == 3 && freopen(argv[2], "rb", stdin));
    struct bytes file = exactly(room, fread(room, 1, sizeof room, stdin)), result = {0};
    struct huff *const huff = huff_new();
    if (strcmp(argv[1], "sizes") == 0)
        check_sizes(&file);
    else if (strcmp(argv[1], "threads") == 0)
        check_threads(file);
    else if (strcmp(argv[1], "mistakes") == 0)
        check_mistakes(huff, file);
    else
        result = strcmp(argv[1], "pack") == 0 ? pack(huff, file, 0) : unpack(huff, file);
    REQUIRE(result.size == 0 || fwrite(result.start, result.size, 1, stdout) == 1);
    free(result.start), free(file.start);
    huff_free(huff);
    return 0;
}
