#include "format/nameless.h"

#include "format/header.h"

struct destination {
    uint8_t *next, *end;
};

static bool collect(void *context, const struct iovec *parts, size_t count, struct error *error)
{
    (void)error;
    struct destination *const to = context;
    for (size_t i = 0; i < count; to->next += parts[i++].iov_len) {
        if (parts[i].iov_len > (size_t)(to->end - to->next))
            return false;
        memcpy(to->next, parts[i].iov_base, parts[i].iov_len);
    }
    return true;
}

bool piece_decode(struct block_decoder *decoder, const uint8_t *bytes, size_t size, uint8_t *to,
                  size_t room, struct decoded_piece *decoded)
{
    struct code code;
    const struct header_verdict header = header_read(&code, &dialects[DIALECT_LSB], bytes, size, 0);
    if (header.fault != HEADER_SOUND)
        return false;
    struct destination destination;
    destination.next = to;
    destination.end = to + room;
    size_t position = header.end;
    block_decoder_use(decoder, &code, 8 * size - position);
    const bool ok = decode_symbol(&decoder->table, bytes, &position) == FILENAME_END &&
                    block_decode(decoder, bytes, &position, 8 * size,
                                 (struct sink){collect, &destination}, NULL) &&
                    position < 8 * size &&
                    decode_symbol(&decoder->table, bytes, &position) == ARCHIVE_END &&
                    (position + 7) / 8 == size;
    *decoded = (struct decoded_piece){(size_t)(destination.next - to), position};
    return ok;
}
