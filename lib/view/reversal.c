#include "view/reversal.h"

#include "archive/read/search.h"

enum { BLOCK_SIZE = 4096, PIPE_REACH = 512 * 1024 };

struct backward_reader {
    struct dump *dump;
    uint64_t start, position; /* bits: reading moves the position down to the start */
    uint64_t offset;          /* of the block */
    uint8_t block[BLOCK_SIZE];
};

static ssize_t read_bytes(struct dump *dump, uint64_t offset, uint8_t *to, size_t size)
{
    const ssize_t got = source_read(dump->source, offset, to, size, size, dump->error);
    dump->has_failed = dump->has_failed || got < 0;
    return got;
}

static int take_bit(struct backward_reader *reader)
{
    if (reader->position <= reader->start)
        return DUMP_END;
    const uint64_t offset = --reader->position / 8;
    if (offset < reader->offset) {
        reader->offset = MAX(offset - MIN(offset, BLOCK_SIZE - 1), reader->start / 8);
        const size_t size = (size_t)(offset - reader->offset) + 1;
        if (read_bytes(reader->dump, reader->offset, reader->block, size) != (ssize_t)size)
            return DUMP_END;
    }
    const unsigned place = reader->position % 8;
    const bool is_mirrored = reader->dump->dialect->mirrored;
    return reader->block[offset - reader->offset] >> (is_mirrored ? 7 - place : place) & 1;
}

/* Returns SYMBOL_COUNT if the bits run out. */
static unsigned take_symbol(struct backward_reader *reader, const struct trie *trie)
{
    int32_t node = TRIE_ROOT;
    while (trie_is_inner(node)) {
        const int bit = take_bit(reader);
        if (bit == DUMP_END)
            return SYMBOL_COUNT;
        node = trie_child(trie, node, bit);
    }
    return (unsigned)node;
}

/*
 * Whether the bits are a terminator, content, FILENAME_END and a name, with nothing left over. Luck
 * can do that for a short member, so every byte that has a codeword must occur too.
 */
static bool is_member_backwards(struct backward_reader *reader, const struct code *code,
                                const struct trie *trie)
{
    const unsigned terminator = take_symbol(reader, trie);
    if (terminator != ONE_MORE_FILE && terminator != ARCHIVE_END)
        return false;
    bool occurs[SYMBOL_COUNT] = {false};
    while (reader->position > reader->start) {
        const unsigned symbol = take_symbol(reader, trie);
        if (symbol > FILENAME_END || (symbol == FILENAME_END && occurs[FILENAME_END]))
            return false;
        occurs[symbol] = true;
    }
    for (unsigned symbol = 0; symbol <= FILENAME_END; symbol++)
        if (code_has(code, symbol) && !occurs[symbol])
            return false;
    return true;
}

/* Finds the next header or trailer, or else the end of the input. False if it is out of reach. */
static bool find_end(struct dump *dump, uint64_t start, uint64_t *end)
{
    struct source *const source = dump->source;
    if (!source->seekable && (read_bytes(dump, start / 8 + PIPE_REACH, &(uint8_t){0}, 1) != 0 ||
                              source_earliest(source) > start / 8))
        return false;
    struct search search = {.from = start};
    struct search_result found;
    if (!search_after_damage(&search, source, start, dump->dialect, &found, dump->error)) {
        dump->has_failed = true;
        return false;
    }
    if (found.kind == SEARCH_END)
        *end = 8 * (source->seekable ? source_size(source) : source->received);
    else
        *end = found.bit - (found.kind == SEARCH_TRAILER ? 8 * TRAILER_SIZE : 0);
    return true;
}

bool reversal_explains(struct dump *dump, const struct code *code, const struct trie *trie,
                       uint64_t start)
{
    uint64_t end = 0;
    if (dump->has_failed || !find_end(dump, start, &end))
        return false;
    for (unsigned padding = 0; padding < 8 && start + padding < end; padding++) {
        struct backward_reader reader = {
            .dump = dump, .start = start, .position = end - padding, .offset = UINT64_MAX};
        if (is_member_backwards(&reader, code, trie))
            return true;
    }
    return false;
}
