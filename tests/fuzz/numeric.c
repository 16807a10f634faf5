/*
 * Numeric streams, through the library. The first byte says whether checksums are made to match,
 * whether the rest is also packed as data, which must then come back, and whether the last byte is
 * given as its width. Each buffer has exactly the size that the library is told.
 */
#include <stdlib.h>

#include "fuzz/harness.h"
#include "stream/huff.h"

enum { MOST = 4 * 1024 * 1024 };

static uint8_t *exactly(const void *bytes, size_t size)
{
    uint8_t *const copy = malloc(size);
    REQUIRE(copy || size == 0);
    return bytes ? memcpy(copy, bytes, size) : copy;
}

/* A stream that unpacks has a length. Any less of it is too little, and what follows is ignored. */
static void measure(struct huff *huff, const uint8_t *stream, size_t size, bool is_sound,
                    uint8_t choice)
{
    const int64_t length = huff_packed_size(huff, stream, size);
    REQUIRE(length >= HUFF_DAMAGED && length <= (int64_t)size && (length > 0 || !is_sound));
    if (length <= 0)
        return;
    const size_t less = (size_t)(length - 1) * choice / UINT8_MAX;
    uint8_t *const whole = exactly(stream, (size_t)length), *const part = exactly(stream, less);
    REQUIRE(huff_packed_size(huff, whole, (size_t)length) == length);
    REQUIRE(huff_packed_size(huff, part, less) == 0);
    free(whole), free(part);
}

/* Whatever the whole gives, the size and a range must agree with. */
static void read_every_way(struct huff *huff, const uint8_t *stream, size_t size, uint8_t choice)
{
    static uint8_t whole[MOST];
    const size_t room = (size_t)choice * 13, start = (size_t)choice * choice / 8;
    uint8_t *const part = exactly(NULL, room);
    const int64_t total = huff_unpack(huff, whole, sizeof whole, stream, size);
    if (total != HUFF_NO_ROOM) {
        const int64_t stated = huff_size(huff, stream, size);
        const int64_t got = huff_unpack_range(huff, part, room, stream, size, start);
        REQUIRE(total >= HUFF_DAMAGED && stated >= HUFF_DAMAGED && got >= HUFF_DAMAGED);
        const size_t left = (size_t)total - MIN((size_t)total, start);
        REQUIRE(total < 0 || (stated == total && got == (int64_t)MIN(room, left) &&
                              (got == 0 || memcmp(part, whole + start, (size_t)got) == 0)));
    }
    if (total < 0)
        require_text(huff_error(huff));
    measure(huff, stream, size, total >= 0, choice);
    free(part);
}

static void round_trip(struct huff *huff, const uint8_t *data, size_t size, unsigned width)
{
    uint8_t *const room = exactly(NULL, huff_bound(size)), *const back = exactly(NULL, size);
    const int64_t length = huff_pack(huff, room, huff_bound(size), data, size, width);
    REQUIRE(length > 0);
    REQUIRE(huff_unpack(huff, back, size, room, (size_t)length) == (int64_t)size);
    REQUIRE(memcmp(back, data, size) == 0);
    free(room), free(back);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct huff *huff;
    if (size < 2)
        return 0;
    REQUIRE(huff || (huff = huff_new()));
    struct buffer input = {0};
    buffer_add(&input, data + 1, size - 1);
    if (data[0] & 1)
        reseal(&input);
    uint8_t *const bytes = exactly(input.bytes, input.size);
    read_every_way(huff, bytes, input.size, data[0]);
    if (data[0] & 2)
        round_trip(huff, bytes, input.size, data[0] & 4 ? data[size - 1] : 0);
    free(bytes);
    buffer_free(&input);
    return 0;
}
