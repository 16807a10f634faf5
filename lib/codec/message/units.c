#include "codec/message/units.h"

#include "base/utf8.h"
#include "codec/encode/histogram.h"
#include "codec/message/prefetch.h"
#include "codec/message/text.h"

/* Words are looked for in this many bytes at a time. */
enum { WORD_BATCH_SIZE = 4 * SYMBOL_NAME_MAX_SIZE };

struct unit_counter {
    struct tally *tally;
    /* Most symbols are single bytes. They are counted here, and join the tally at the end. */
    uint64_t singles[BYTE_VALUES];
    /* Words and lines wait here, so that several can be looked up at once. */
    struct symbol_name queue[PREFETCH_MAX_COUNT];
    size_t queued;
};

enum unit unit_named(const char *name)
{
    static const char *const names[UNIT_COUNT] = {"byte", "char", "word", "line"};
    enum unit unit = UNIT_BYTE;
    while (unit < UNIT_COUNT && strcmp(name, names[unit]) != 0)
        unit++;
    return unit;
}

static bool count_queue(struct unit_counter *counter, struct error *error)
{
    struct tally *const tally = counter->tally;
    const size_t count = counter->queued;
    counter->queued = 0;
    prefetch_names(&tally->alphabet, tally->counts, counter->queue, count);
    for (size_t i = 0; i < count; i++)
        if (!tally_count_padded(tally, counter->queue[i], error))
            return false;
    return true;
}

/* count_queue must follow before the text moves. */
static ALWAYS_INLINE bool enqueue(struct unit_counter *counter, struct symbol_name name,
                                  struct error *error)
{
    counter->queue[counter->queued++] = name;
    return counter->queued < PREFETCH_MAX_COUNT || count_queue(counter, error);
}

static bool count_chars(void *context, struct text *text, struct error *error)
{
    struct unit_counter *const counter = context;
    const char *next = text->next;
    while (next < text->limit) {
        uint32_t point = 0;
        const size_t size = utf8_read(next, (size_t)(text->end - next), &point);
        if (size <= 1)
            counter->singles[(uint8_t)*next]++;
        else if (!tally_count_padded(counter->tally, (struct symbol_name){next, size}, error))
            return false;
        next += MAX(size, 1);
    }
    text->next = next;
    return true;
}

static bool count_lines(void *context, struct text *text, struct error *error)
{
    struct unit_counter *const counter = context;
    while (text->next < text->limit) {
        const size_t most = MIN((size_t)(text->end - text->next), SYMBOL_NAME_MAX_SIZE);
        const char *const newline = memchr(text->next, '\n', most);
        const size_t size = newline ? (size_t)(newline + 1 - text->next) : most;
        if (!enqueue(counter, (struct symbol_name){text->next, size}, error))
            return false;
        text->next += size;
    }
    return count_queue(counter, error);
}

static bool is_word_byte(unsigned byte)
{
    return byte >= 128 || (byte | 32) - 'a' < 26 || byte - '0' < 10 || byte == '_';
}

/*
 * Lists where each run of word bytes starts and ends, and returns the number of runs. No branch
 * depends on the text, since the processor could not foresee where a word ends.
 */
static size_t find_runs(uint16_t edges[WORD_BATCH_SIZE + 2], const char *bytes, size_t size)
{
    uint8_t classes[BYTE_VALUES];
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        classes[byte] = is_word_byte(byte);
    size_t count = 0;
    size_t previous = 0;
    UNROLLED_BY_4
    for (size_t i = 0; i < size; i++) {
        const size_t class = classes[(uint8_t)bytes[i]];
        edges[count] = (uint16_t)i;
        count += class ^ previous;
        previous = class;
    }
    edges[count] = (uint16_t)size;
    return (count + 1) / 2;
}

static bool count_word_batch(struct unit_counter *counter, struct text *text, struct error *error)
{
    const char *const bytes = text->next;
    size_t size = MIN((size_t)(text->end - bytes), WORD_BATCH_SIZE);
    const bool is_last = bytes + size == text->end && text->end == text->limit;
    uint16_t edges[WORD_BATCH_SIZE + 2];
    const size_t run_count = find_runs(edges, bytes, size);
    /*
     * The last run may go on past the batch. Only the words of the greatest size that can be cut
     * from its start are known to be whole, and the rest waits.
     */
    if (!is_last && run_count > 0 && edges[2 * run_count - 1] == size) {
        size -= (size - edges[2 * run_count - 2]) % SYMBOL_NAME_MAX_SIZE;
        edges[2 * run_count - 1] = (uint16_t)size;
    }
    for (size_t i = 0; i < run_count; i++) {
        const size_t end = edges[2 * i + 1];
        for (size_t start = edges[2 * i]; start < end; start += SYMBOL_NAME_MAX_SIZE) {
            const struct symbol_name word = {bytes + start, MIN(end - start, SYMBOL_NAME_MAX_SIZE)};
            if (!enqueue(counter, word, error))
                return false;
        }
    }
    text->next += size;
    return true;
}

static bool count_words(void *context, struct text *text, struct error *error)
{
    struct unit_counter *const counter = context;
    const char *const start = text->next;
    while (text->next < text->limit)
        if (!count_word_batch(counter, text, error))
            return false;
    /* Each byte that is no part of a word is a symbol, so a histogram counts all of those. */
    uint64_t counts[BYTE_VALUES] = {0};
    histogram_add(counts, (const uint8_t *)start, (size_t)(text->next - start));
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        counter->singles[byte] += is_word_byte(byte) ? 0 : counts[byte];
    return count_queue(counter, error);
}

static bool add_singles(const struct unit_counter *counter, struct error *error)
{
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        uint32_t symbol = 0;
        if (counter->singles[byte] == 0)
            continue;
        if (!tally_include(counter->tally, (struct symbol_name){&(char){(char)byte}, 1}, &symbol,
                           error))
            return false;
        counter->tally->counts[symbol] += counter->singles[byte];
    }
    return true;
}

bool units_count(struct tally *tally, enum unit unit, struct source *source, uint64_t *size,
                 struct error *error)
{
    static text_taker *const takers[UNIT_COUNT] = {
        [UNIT_CHAR] = count_chars, [UNIT_WORD] = count_words, [UNIT_LINE] = count_lines};
    struct unit_counter counter = {.tally = tally};
    return text_read(source, SYMBOL_NAME_MAX_SIZE, takers[unit], &counter, size, error) &&
           add_singles(&counter, error);
}
