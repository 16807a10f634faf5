#include "stream/recognition.h"

#include "format/foreign.h"
#include "format/header.h"
#include "io/workers.h"
#include "numeric/header.h"

/*
 * Whether the trailer that was found at this offset closes a piece that began the input. Damage may
 * have taken bytes from that piece, or added a few. But if the piece began well into the input, it
 * belongs to something that is embedded there, such as a stream in a tar file.
 */
static bool ends_first_piece(const uint8_t *bytes, uint64_t offset)
{
    enum { MOST_BYTES_ADDED = 256 };
    const struct trailer trailer = trailer_read(bytes);
    return trailer_is_known(trailer) && trailer.checksum.length <= LINK_USUAL_MAX_SIZE &&
           trailer.checksum.length + MOST_BYTES_ADDED >= offset;
}

static bool find_first_trailer(struct source *source, uint64_t limit, bool *found,
                               struct error *error)
{
    uint8_t bytes[32 * 1024];
    for (uint64_t offset = 0; offset < limit; offset += sizeof bytes - TRAILER_SIZE) {
        const ssize_t got = source_read(source, offset, bytes, sizeof bytes, sizeof bytes, error);
        const size_t size = (size_t)MAX(got, 0);
        size_t at = trailer_find(bytes, size);
        while (!*found && at + TRAILER_SIZE <= size) {
            *found = ends_first_piece(bytes + at, offset + at);
            at += 1 + trailer_find(bytes + at + 1, size - at - 1);
        }
        if (*found || size < sizeof bytes)
            return got >= 0;
    }
    return true;
}

struct recognition {
    bool is_ours;
    const char *foreign; /* what it is instead, such as "a gzip file"; or NULL if that is unknown */
};

static bool recognise(struct source *source, uint64_t limit, struct recognition *result,
                      struct error *error)
{
    uint8_t bytes[HEADER_MAX_SIZE];
    size_t size = 0;
    *result = (struct recognition){0};
    for (bool has_grown = true; has_grown && size < sizeof bytes && !result->is_ours;) {
        const ssize_t got = source_read(source, 0, bytes, size + 1, sizeof bytes, error);
        if (got < 0)
            return false;
        has_grown = (size_t)got > size;
        size = (size_t)got;
        result->is_ours = numeric_has_magic(bytes, size) ||
                          header_detect(NULL, bytes, size).fault == HEADER_SOUND;
    }
    result->foreign = result->is_ours ? NULL : foreign_format(bytes, size);
    return result->is_ours || result->foreign ||
           find_first_trailer(source, limit, &result->is_ours, error);
}

bool stream_recognise(struct source *source, uint64_t limit, bool *is_ours, struct error *error)
{
    struct recognition result;
    const bool ok = recognise(source, limit, &result, error);
    *is_ours = result.is_ours;
    return ok;
}

bool stream_require(struct source *source, struct error *error)
{
    struct recognition result;
    if (!recognise(source, CHUNK_ROOM, &result, error))
        return false;
    if (result.foreign)
        return fail(error, source->name, "not in huff format: this is %s", result.foreign);
    return result.is_ours || fail(error, source->name, "not in huff format");
}
