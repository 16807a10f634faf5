/*
 * A program that uses libhuff as any other would: user CHECK FILE. Every buffer is allocated at
 * exactly its size, so that a sanitizer sees any byte too many.
 */
#define _GNU_SOURCE /* NOLINT: for feenableexcept */
#include <fenv.h>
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

/* Room beyond the result stays as it was, wherever the buffer starts. */
static void check_spare_room(struct huff *huff, struct bytes packed, struct bytes data)
{
    const struct bytes room = exactly(NULL, 1 + data.size + 200);
    memset(room.start, 'x', room.size);
    REQUIRE(huff_unpack(huff, room.start + 1, room.size - 1, packed.start, packed.size) ==
            (int64_t)data.size);
    REQUIRE(data.size == 0 || memcmp(room.start + 1, data.start, data.size) == 0);
    REQUIRE(room.start[0] == 'x');
    for (size_t at = 1 + data.size; at < room.size; at++)
        REQUIRE(room.start[at] == 'x');
    memset(room.start, 'x', room.size);
    REQUIRE(huff_unpack_range(huff, room.start, room.size, packed.start, packed.size, data.size) ==
            0);
    for (size_t at = 0; at < room.size; at++)
        REQUIRE(room.start[at] == 'x');
    free(room.start);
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
    REQUIRE(huff_packed_size(huff, packed.start, packed.size) == (int64_t)packed.size);
    REQUIRE(huff_packed_size(huff, cut.start, cut.size) == 0);
    check_spare_room(huff, packed, data);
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
                   size % 3 ? 0 : (unsigned)(size % 256));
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
    REQUIRE(huff_pack(huff, room, sizeof room, "a", 1, 256) == HUFF_BAD_ARGUMENT);
    REQUIRE(strstr(huff_error(huff), "256") != NULL);
    REQUIRE(huff_size(huff, NULL, 0) == HUFF_DAMAGED);
    REQUIRE(huff_unpack_range(huff, NULL, 0, file.start, file.size, 0) == HUFF_DAMAGED);
    REQUIRE(strcmp(huff_error(huff), "not in huff format") == 0);
    REQUIRE(huff_packed_size(NULL, "a", 1) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_packed_size(huff, NULL, 1) == HUFF_BAD_ARGUMENT);
    REQUIRE(strcmp(huff_version(), HUFF_VERSION) == 0);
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

static int64_t packed_size(struct huff *huff, const unsigned char *start, size_t size)
{
    const struct bytes copy = exactly(start, size);
    const int64_t result = huff_packed_size(huff, copy.start, size);
    free(copy.start);
    return result;
}

/*
 * The file is one stream. A wrong byte in a trailer, before its CRC, is refused once it has come.
 */
static void check_framing(struct huff *huff, struct bytes file)
{
    enum { TRAILER_SIZE = 21, CRC_SIZE = 4 };
    REQUIRE(file.size > TRAILER_SIZE);
    for (size_t size = 0; size < file.size;
         size += size < 300 || file.size - size < 100 ? 1 : 1 + (file.size - size) / 4)
        REQUIRE(packed_size(huff, file.start, size) == 0);
    const struct bytes more = exactly(NULL, 2 * file.size);
    REQUIRE(more.start != NULL);
    memcpy(more.start, file.start, file.size);
    memcpy(more.start + file.size, file.start, file.size);
    for (size_t extra = 0; extra <= file.size; extra += 1 + 3 * extra)
        REQUIRE(packed_size(huff, more.start, file.size + extra) == (int64_t)file.size);
    for (size_t at = file.size - TRAILER_SIZE; at < file.size - CRC_SIZE; at++) {
        more.start[at] ^= 0x40;
        REQUIRE(packed_size(huff, more.start, at + 1) == HUFF_DAMAGED);
        more.start[at] ^= 0x40;
    }
    free(more.start);
    REQUIRE(huff_packed_size(huff, "\377\377HUX", 5) == HUFF_DAMAGED);
    REQUIRE(huff_packed_size(huff, "\377\377HUFN\77", 7) == HUFF_DAMAGED);
    REQUIRE(huff_packed_size(huff, "\377\377HUFN\2\377\377\377\377", 11) == HUFF_DAMAGED);
    REQUIRE(strstr(huff_error(huff), "the length") != NULL);
}

static void check_lengths(struct huff *huff)
{
    const uint64_t counts[] = {5, 2, 0, 1, 1, 2}, huge[] = {UINT64_MAX, 1};
    uint8_t lengths[6];
    REQUIRE(huff_code_lengths(huff, lengths, counts, 6, 0) == 4);
    REQUIRE(memcmp(lengths, "\1\3\0\4\4\2", 6) == 0);
    REQUIRE(huff_code_lengths(huff, lengths, counts, 6, 3) == 3);
    REQUIRE(memcmp(lengths, "\1\3\0\3\3\3", 6) == 0);
    REQUIRE(huff_code_lengths(huff, lengths, counts, 6, 4000000000U) == 4);
    REQUIRE(huff_code_lengths(huff, lengths, counts, 6, 2) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_code_lengths(huff, lengths, huge, 1, 1) == 1 && lengths[0] == 1);
    REQUIRE(huff_code_lengths(huff, lengths, counts + 2, 1, 0) == 0 && lengths[0] == 0);
    REQUIRE(huff_code_lengths(huff, NULL, NULL, 0, 0) == 0);
    REQUIRE(huff_code_lengths(huff, lengths, huge, 2, 0) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_code_lengths(huff, NULL, counts, 6, 0) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_code_lengths(huff, lengths, counts, SIZE_MAX, 0) == HUFF_BAD_ARGUMENT);
    REQUIRE(huff_code_lengths(NULL, lengths, counts, 6, 0) == HUFF_BAD_ARGUMENT);
}

/* Prints the code length of each byte value. */
static void print_lengths(struct huff *huff, struct bytes file, unsigned max_length)
{
    uint64_t counts[256] = {0};
    uint8_t lengths[256];
    for (size_t at = 0; at < file.size; at++)
        counts[file.start[at]]++;
    REQUIRE(huff_code_lengths(huff, lengths, counts, 256, max_length) > 0);
    for (int byte = 0; byte < 256; byte++)
        printf("%d\n", lengths[byte]);
}

static void check_floats(struct huff *huff)
{
    static double prices[50000];
    static float sizes[50000];
    for (int i = 0; i < 50000; i++) {
        prices[i] = i % 999 == 0 ? 1e-310 : (5000 + i * 37 % 7001) / 100.0;
        sizes[i] = (float)prices[i];
    }
    const struct bytes arrays[] = {{(unsigned char *)prices, sizeof prices},
                                   {(unsigned char *)sizes, sizeof sizes}};
    for (int turn = 0; turn < 4; turn++) {
        const struct bytes data = arrays[turn % 2], usual = pack(huff, data, 0);
        const int mode = turn < 2 ? FE_TONEAREST : FE_UPWARD;
        const int flags = turn < 2 ? 0 : FE_DIVBYZERO;
        feclearexcept(FE_ALL_EXCEPT);
        feraiseexcept(flags);
        fesetround(mode);
#ifdef __GLIBC__
        feenableexcept(FE_ALL_EXCEPT & ~flags);
#endif
        const struct bytes packed = pack(huff, data, 0), back = unpack(huff, packed);
        REQUIRE(fetestexcept(FE_ALL_EXCEPT) == flags);
        volatile double tiny = 1e-30;
#ifdef __GLIBC__
        fedisableexcept(FE_ALL_EXCEPT);
#endif
        const volatile double sum = 1 + tiny;
        REQUIRE((sum > 1) == (mode == FE_UPWARD));
        fesetround(FE_TONEAREST);
        REQUIRE(packed.size == usual.size && memcmp(packed.start, usual.start, usual.size) == 0);
        REQUIRE(back.size == data.size && memcmp(back.start, data.start, data.size) == 0);
        free(usual.start), free(packed.start), free(back.start);
    }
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
    else if (strcmp(argv[1], "framing") == 0)
        check_framing(huff, file);
    else if (strcmp(argv[1], "floats") == 0)
        check_floats(huff);
    else if (strcmp(argv[1], "lengths") == 0)
        check_lengths(huff), print_lengths(huff, file, 0), print_lengths(huff, file, 9);
    else
        result = strcmp(argv[1], "pack") == 0 ? pack(huff, file, 0) : unpack(huff, file);
    REQUIRE(result.size == 0 || fwrite(result.start, result.size, 1, stdout) == 1);
    free(result.start), free(file.start);
    huff_free(huff);
    return 0;
}
