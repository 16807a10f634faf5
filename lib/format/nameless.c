#include "format/nameless.h"

#include "format/header.h"

struct room_left {
    uint8_t *next, *end;
};

static bool collect(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    (void)error;
    struct room_left *const to = context;
    for (size_t i = 0; i < count; to->next += spans[i++].iov_len) {
        if (spans[i].iov_len > (size_t)(to->end - to->next))
            return false;
        memcpy(to->next, spans[i].iov_base, spans[i].iov_len);
    }
    return true;
}

/* Reads the symbol at `*position`, unless the input ends within it. */
static bool take_symbol(const struct block_decoder *decoder, const uint8_t *bytes, size_t size,
                        size_t *position, unsigned *symbol)
{
    if (*position >= 8 * size)
        return false;
    *symbol = decode_symbol(&decoder->table, bytes, position);
    return *position <= 8 * size;
}

static bool decode_member(struct block_decoder *decoder, const uint8_t *bytes, size_t size,
                          size_t *position, struct room_left *to)
{
    unsigned symbol = 0;
    if (!take_symbol(decoder, bytes, size, position, &symbol) || symbol != FILENAME_END)
        return false;
    if (!block_decode(decoder, bytes, position, 8 * size, (struct sink){collect, to}, NULL))
        return false;
    return take_symbol(decoder, bytes, size, position, &symbol) && symbol == ARCHIVE_END;
}

struct nameless nameless_decode(struct block_decoder *decoder, const uint8_t *bytes, size_t size,
                                uint8_t *to, size_t room)
{
    struct code code;
    const struct header_verdict header = header_read(&code, &dialects[DIALECT_LSB], bytes, size, 0);
    if (header.fault != HEADER_SOUND)
        return (struct nameless){.is_sound = false};
    struct room_left destination;
    destination.next = to;
    destination.end = to + room;
    size_t position = header.end;
    block_decoder_use(decoder, &code, 8 * size - position);
    const bool is_sound = decode_member(decoder, bytes, size, &position, &destination);
    return (struct nameless){is_sound, (size_t)(destination.next - to), position};
}
