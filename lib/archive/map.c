#include "archive/map.h"

#include <stdlib.h>

#include "archive/catalog/catalog.h"
#include "format/header.h"
#include "numeric/header.h"
#include "stream/link.h"

enum { SHORT_REACH = 64 * 1024 };

/*
 * How many times over the input may be read for checksums that then differ. Without a limit, many
 * trailers that all claim the same bytes would take quadratic time.
 */
enum { VAIN_READINGS_ALLOWED = 8 };

/* A trailer and its offset. */
struct located {
    bool exists;
    uint64_t offset;
    struct trailer trailer;
};

struct mapping {
    struct input_map *map;
    struct source source;
    struct workers *workers;
    struct map_effort effort;
    uint64_t mapped_from;  /* the parts so far cover the input from this offset on */
    struct part gap;       /* what is known of the bytes just before that offset */
    uint64_t read_in_vain; /* how many bytes, for checksums that differed */
};

static uint64_t end_of(struct located found)
{
    return found.offset + TRAILER_SIZE;
}

static uint64_t start_of(struct located found)
{
    return found.offset - found.trailer.checksum.length;
}

static bool is_plausible(struct located found)
{
    return found.exists && trailer_is_known(found.trailer) &&
           found.trailer.checksum.length <= found.offset;
}

/* Reads the 21 bytes before `end` as a trailer, which exists if it has the magic. */
static bool read_before(struct source *source, uint64_t end, struct located *found,
                        struct error *error)
{
    uint8_t bytes[TRAILER_SIZE] = {0};
    const uint64_t offset = end - MIN(end, TRAILER_SIZE);
    if (end >= TRAILER_SIZE &&
        source_read(source, offset, bytes, sizeof bytes, sizeof bytes, error) < 0)
        return false;
    *found = (struct located){trailer_has_magic(bytes), offset, trailer_read(bytes)};
    return true;
}

/* A search backwards on several threads. A chunk's offset is its distance from the end. */
struct scan {
    struct source *source;
    uint64_t end, reach;
    struct located *found;
};

struct scanned {
    bool was_read;
    struct located found;
    struct error error;
};

/* The trailer is usually near, behind a little padding, so chunks start small and grow. */
static bool size_chunk(void *context, struct chunk *chunk, struct error *error)
{
    (void)error;
    const struct scan *const scan = context;
    const uint64_t wanted = MIN(chunk->offset + 4096, CHUNK_MAX_SIZE / 2);
    chunk->size = (size_t)MIN(wanted, scan->reach - chunk->offset);
    return true;
}

static void scan_chunk(void *context, const struct chunk *chunk)
{
    const struct scan *const scan = context;
    struct scanned *const result = chunk->scratch;
    const uint64_t start = scan->end - chunk->offset - chunk->size;
    const size_t size = chunk->size + (size_t)MIN(chunk->offset, TRAILER_SIZE - 1);
    const ssize_t got = source_read(scan->source, start, chunk->bytes, size, size, &result->error);
    result->was_read = got >= 0;
    result->found = (struct located){0};
    const size_t at = got < 0 ? 0 : trailer_find_last(chunk->bytes, (size_t)got);
    if ((ssize_t)at < got)
        result->found = (struct located){true, start + at, trailer_read(chunk->bytes + at)};
}

static enum chunk_verdict take_scanned(void *context, const struct chunk *chunk,
                                       struct error *error)
{
    const struct scan *const scan = context;
    const struct scanned *const result = chunk->scratch;
    if (!result->was_read) {
        *error = result->error;
        return CHUNK_FAILED;
    }
    *scan->found = result->found;
    return result->found.exists ? CHUNK_STOP : CHUNK_NEXT;
}

/* Finds the last trailer that ends at or before `end`. */
static bool find_before(struct mapping *mapping, uint64_t end, struct located *found,
                        struct error *error)
{
    if (!read_before(&mapping->source, end, found, error))
        return false;
    if (found->exists)
        return true;
    const uint64_t reach = mapping->effort.scans_all ? end : MIN(end, SHORT_REACH);
    struct scan scan = {&mapping->source, end, reach, found};
    const struct chunk_job job = {
        .source = &mapping->source,
        .solo_size = 2 * WORKERS_SOLO_SIZE,
        .fetch = size_chunk,
        .work = scan_chunk,
        .finish = take_scanned,
        .context = &scan,
    };
    return workers_run(mapping->workers, &job, error);
}

enum opening { OPENS_NOTHING, OPENS_PIECE, OPENS_CATALOG, OPENS_ARCHIVE };

/* Tells what starts at an offset. */
static bool examine(struct mapping *mapping, uint64_t offset, enum opening *opening,
                    struct error *error)
{
    uint8_t bytes[HEADER_AND_NAME_SIZE];
    const ssize_t got =
        source_read(&mapping->source, offset, bytes, sizeof bytes, sizeof bytes, error);
    if (got < 0)
        return false;
    if (link_starts_piece(bytes, (size_t)got))
        *opening = OPENS_PIECE;
    else if (header_starts_member(bytes, (size_t)got, CATALOG_NAME))
        *opening = OPENS_CATALOG;
    else if (header_detect(NULL, bytes, (size_t)got).fault == HEADER_SOUND)
        *opening = OPENS_ARCHIVE;
    else
        *opening = OPENS_NOTHING;
    return true;
}

static bool add_part(struct mapping *mapping, struct part part, struct error *error)
{
    struct input_map *const map = mapping->map;
    if (part.kind != PART_UNVOUCHED && part.end == map->unbroken_from)
        map->unbroken_from = part.start;
    map->has_catalogs = map->has_catalogs || part.kind == PART_CATALOGUED;
    mapping->mapped_from = part.start;
    mapping->gap = (struct part){.kind = PART_UNVOUCHED};
    return buffer_append(&map->parts, &part, sizeof part) || fail_memory(error);
}

/* Makes a part of the bytes from `start` up to the parts so far, unless there are none. */
static bool add_gap(struct mapping *mapping, uint64_t start, struct error *error)
{
    struct part gap = mapping->gap;
    gap.start = start;
    gap.end = mapping->mapped_from;
    return gap.start == gap.end || add_part(mapping, gap, error);
}

/* The links that lead, each by its length, back from one trailer. */
struct chain {
    struct located first;  /* the trailer of the first link */
    struct located before; /* the 21 bytes ahead of that link, whether or not they are a trailer */
    enum opening opening;  /* of the first link */
    enum opening second;   /* of the link after it, if its trailer promises one */
};

static bool follow_chain(struct mapping *mapping, struct located last, struct chain *chain,
                         struct error *error)
{
    enum opening last_opening = OPENS_NOTHING;
    if (is_plausible(last) && !examine(mapping, start_of(last), &last_opening, error))
        return false;
    *chain = (struct chain){.first = last};
    for (uint64_t links = 1; is_plausible(chain->first); links++) {
        if (!read_before(&mapping->source, start_of(chain->first), &chain->before, error))
            return false;
        const bool is_whole_backup = last_opening == OPENS_CATALOG && links == 2;
        if (!chain->before.exists || chain->before.trailer.version != TRAILER_MORE ||
            is_whole_backup)
            break;
        chain->first = chain->before;
    }
    if (is_plausible(chain->first) &&
        !examine(mapping, start_of(chain->first), &chain->opening, error))
        return false;
    return chain->first.trailer.version != TRAILER_MORE ||
           examine(mapping, end_of(chain->first), &chain->second, error);
}

/* Whether the first link's length leads to a place where a chain is likely to start. */
static bool starts_plausibly(const struct chain *chain)
{
    if (!is_plausible(chain->first))
        return false;
    if (start_of(chain->first) == 0 || chain->before.exists || chain->opening == OPENS_PIECE)
        return true;
    /* Zeros alone prove nothing, since a file of zeros is packed as zeros too. */
    const bool follows_zeros = chain->before.trailer.checksum.crc == 0;
    return follows_zeros && chain->opening != OPENS_NOTHING;
}

/*
 * Compares the checksum of a chain's first link, whose CRC starts afresh. A link that cannot be
 * read is left uncompared, or one bad sector would cost all its members. The reader reports the
 * failure if it comes to need those bytes. A catalog is the exception: it must never pass for a
 * file.
 */
static bool compare_first_sum(struct mapping *mapping, const struct chain *chain,
                              enum part_sum *sum, struct error *error)
{
    struct checksum actual = {0};
    *sum = SUM_DIFFERS;
    if (chain->opening == OPENS_NOTHING ||
        mapping->read_in_vain / VAIN_READINGS_ALLOWED > source_size(&mapping->source))
        return true;
    if (!checksum_add_range(&actual, &mapping->source, start_of(chain->first), chain->first.offset,
                            error)) {
        *sum = SUM_NOT_COMPARED;
        return chain->opening != OPENS_CATALOG;
    }
    if (actual.crc == chain->first.trailer.checksum.crc)
        *sum = SUM_MATCHES;
    else
        mapping->read_in_vain += actual.length;
    return true;
}

/* Adds the chain that ends in this trailer. `*next` becomes the offset to go on back from. */
static bool add_chain(struct mapping *mapping, struct located last, uint64_t *next,
                      struct error *error)
{
    struct chain chain;
    if (!follow_chain(mapping, last, &chain, error))
        return false;
    /* A chain of several links is either a stream or a backup, even if its catalog is gone. */
    const bool is_stream = chain.second == OPENS_PIECE || chain.opening == OPENS_PIECE;
    const bool has_catalog = chain.second == OPENS_CATALOG;
    struct part part = {
        .kind = has_catalog ? PART_CATALOGUED : PART_CHECKSUMMED,
        .end = end_of(last),
        .is_backup = has_catalog || (chain.first.trailer.version != TRAILER_LAST && !is_stream) ||
                     (mapping->gap.is_backup && end_of(last) == mapping->mapped_from),
        .trailer_at = chain.first.offset,
    };
    const bool is_in_doubt = !starts_plausibly(&chain) || chain.opening == OPENS_CATALOG ||
                             (has_catalog && mapping->effort.compares_sums);
    if (is_in_doubt && !compare_first_sum(mapping, &chain, &part.sum, error))
        return false;
    /* Where a backup has lost bytes, what follows it may be another that has lost its trailers. */
    if (part.is_backup && part.sum == SUM_DIFFERS && !starts_plausibly(&chain))
        mapping->gap.is_backup = true;
    if (!add_gap(mapping, part.end, error))
        return false;
    if (part.sum != SUM_DIFFERS) {
        *next = part.start = start_of(chain.first);
        return add_part(mapping, part, error);
    }

    /* The start is unknown, so these bytes become the gap, which ends at the next trailer found. */
    mapping->effort.scans_all = true;
    mapping->gap = part;
    *next = chain.first.offset;
    if (chain.opening == OPENS_CATALOG && !has_catalog) {
        /*
         * A user's file may have the catalog's name, but its checksum would have matched. A real
         * catalog's CRC goes on from the trailer before it, so that trailer is damaged or lost.
         */
        const bool follows_other = chain.before.exists && trailer_is_known(chain.before.trailer);
        mapping->gap.kind = follows_other ? PART_UNVOUCHED : PART_CATALOGUED;
        mapping->gap.is_backup = true;
        mapping->gap.trailer_at = chain.before.offset;
        *next = start_of(chain.first) - (chain.before.exists && !follows_other);
    } else if (!has_catalog) {
        mapping->gap.kind = PART_UNVOUCHED;
        /* The trailer before may have lost its end with the same bytes, and so overlap this one. */
        *next += TRAILER_SIZE - TRAILER_MAGIC_SIZE;
    }
    return true;
}

/* Sets `unbroken_from` to where the padding starts, if only zeros follow the last trailer. */
static bool note_padding(struct mapping *mapping, struct located last, struct error *error)
{
    uint8_t bytes[HEADER_MAX_SIZE] = {0};
    if (source_read(&mapping->source, end_of(last), bytes, sizeof bytes, sizeof bytes, error) < 0)
        return false;
    if (bytes[0] == 0 && memcmp(bytes, bytes + 1, sizeof bytes - 1) == 0)
        mapping->map->unbroken_from = end_of(last);
    return true;
}

bool map_input(struct input_map *map, const struct source *source, struct map_effort effort,
               struct workers *workers, struct error *error)
{
    const uint64_t size = source_size(source);
    struct mapping mapping = {map, source_aside(source), workers, effort, size, {0}, 0};
    struct located found;
    if (!read_before(&mapping.source, size, &found, error))
        return false;
    /* A sole trailer is recognised even without its magic: its length equals its offset. */
    map->has_trailers = found.offset > 0 && found.trailer.checksum.length == found.offset;
    map->unbroken_from = size;
    for (uint64_t end = size; end > 0;) {
        if (!find_before(&mapping, end, &found, error))
            return false;
        if (!found.exists)
            break;
        map->has_trailers = true;
        if ((end == size && !note_padding(&mapping, found, error)) ||
            !add_chain(&mapping, found, &end, error))
            return false;
    }
    return add_gap(&mapping, 0, error);
}

void map_free(struct input_map *map)
{
    free(map->parts.bytes);
    *map = (struct input_map){0};
}

static const struct part *parts_of(const struct input_map *map)
{
    return (const struct part *)(const void *)map->parts.bytes;
}

const struct part *map_part_at(const struct input_map *map, uint64_t offset)
{
    size_t low = 0;
    for (size_t high = map->parts.size / sizeof(struct part); low < high;) {
        const size_t middle = low + (high - low) / 2;
        const struct part *const part = &parts_of(map)[middle];
        if (offset < part->start)
            low = middle + 1;
        else if (offset >= part->end)
            high = middle;
        else
            return part;
    }
    return NULL;
}

const struct part *map_next(const struct input_map *map, const struct part *part)
{
    return part == parts_of(map) ? NULL : part - 1;
}

bool map_check_sums(const struct source *source, const struct part *part, bool *matches,
                    struct error *error)
{
    struct source aside = source_aside(source);
    struct located found;
    if (!read_before(&aside, part->end, &found, error))
        return false;
    *matches = part->kind != PART_UNVOUCHED && found.trailer.version == TRAILER_LAST;
    for (bool is_first = false; *matches && !is_first;) {
        struct located before = {0};
        *matches = is_plausible(found) && start_of(found) >= part->start;
        if (!*matches)
            break;
        is_first = start_of(found) == part->start;
        if (!is_first && !read_before(&aside, start_of(found), &before, error))
            return false;
        struct checksum actual = {0, before.trailer.checksum.crc};
        if (!checksum_add_range(&actual, &aside, start_of(found), found.offset, error))
            return false;
        *matches = actual.crc == found.trailer.checksum.crc;
        found = before;
    }
    return true;
}
