/* Counting, packing and unpacking with any symbols. */
#include "plain/messages.h"

#include <ctype.h>

#include "base/utf8.h"
#include "codec/bits/bit_reader.h"
#include "codec/message/units.h"
#include "huffman/label.h"
#include "property/properties.h"
#include "property/samples.h"

/* Few letters make names overlap. The digits upset the alphabet's order; the rest need escapes. */
static const char letters[] = {'a', '1', ' ', 'b', '\\', '\0', '\xd0', '\n', '0', '#', '\xb0', '$'};

static void add_random_name(struct alphabet *names, size_t letter_count, size_t longest)
{
    const uint32_t size_before = names->size;
    while (names->size == size_before) {
        char bytes[SYMBOL_NAME_MAX_SIZE];
        const size_t size = random_below(50) == 0 ? longest : 1 + random_below(MIN(longest, 9));
        for (size_t i = 0; i < size; i++)
            bytes[i] = letters[random_below(letter_count)];
        uint32_t symbol = 0;
        REQUIRE(alphabet_add(names, (struct symbol_name){bytes, size}, &symbol, NULL));
    }
}

static void make_case(struct message_case *sample, unsigned round)
{
    *sample = (struct message_case){.tokens = round % 4 == 1, .mirrored = random_below(2)};
    memcpy(sample->lengths, sample_code(random_below(SHAPE_COUNT))->code.lengths,
           sizeof sample->lengths);
    if (round % 7 == 0) {
        /* Codewords so short that padding may hold one. */
        memset(sample->lengths, 0, sizeof sample->lengths);
        for (uint16_t length = 1, longest = (uint16_t)(1 + random_below(8)); length <= longest;
             length++)
            sample->lengths[length] = sample->lengths[0] = length;
    }
    if (round % 5 == 0) {
        if (random_below(2))
            sample->lengths[ARCHIVE_END] = 0;
        return;
    }
    const size_t letter_count = 2 + random_below(sizeof letters - 1);
    const size_t longest = round % 3 == 0 ? SYMBOL_NAME_MAX_SIZE : 40;
    uint32_t symbol = 0;
    for (size_t i = 0; i < letter_count && random_below(20) > 0; i++)
        REQUIRE(alphabet_add(&sample->names, (struct symbol_name){&letters[i], 1}, &symbol, NULL));
    while (sample->names.size < PLAIN_SYMBOLS - 1)
        add_random_name(&sample->names, letter_count, longest);
    if (random_below(2))
        REQUIRE(alphabet_add(&sample->names, END_SYMBOL_NAME, &symbol, NULL));
    else
        add_random_name(&sample->names, letter_count, longest);
}

static void make_text(const struct message_case *sample, size_t size, bool is_sound,
                      struct buffer *text)
{
    while (text->size < size) {
        const uint32_t symbol = random_below(is_sound ? ARCHIVE_END : PLAIN_SYMBOLS);
        if (sample->lengths[symbol] == 0 && (is_sound || random_below(500) > 0))
            continue;
        char spelling[SPELLING_SIZE];
        struct symbol_name name = {spelling,
                                   (size_t)snprintf(spelling, sizeof spelling, "%u", symbol)};
        if (sample->names.size > 0)
            name = alphabet_name(&sample->names, symbol);
        if (sample->names.size > 0 && sample->tokens)
            name =
                (struct symbol_name){spelling, (size_t)(spelling_write(spelling, name) - spelling)};
        buffer_add(text, name.bytes, name.size);
        if (sample->tokens)
            buffer_add(text, &" \t\r\n"[random_below(3)], 1 + random_below(2));
    }
}

void messages_match_plain(void)
{
    for (unsigned round = 0; round < 200; round++) {
        DESCRIBE("round %u", round);
        struct message_case sample;
        make_case(&sample, round);
        /* Some cross the edge of the reader's window. */
        const bool is_long = round % 33 == 3;
        const size_t size = is_long ? BIT_READER_WINDOW + 20000 : random_below(1U << round % 13);
        sample.piped = round % 2 == 0;
        struct buffer bytes = {0};
        make_text(&sample, size, is_long || random_below(3) > 0, &bytes);
        check_message_packing(&sample, &bytes);
        bytes.size = 0;
        random_bytes(&bytes, is_long ? size : random_below(40));
        check_message_unpacking(&sample, &bytes);
        buffer_free(&bytes);
        alphabet_free(&sample.names);
    }
}

static bool is_in_word(char byte)
{
    return (uint8_t)byte >= 128 || isalnum((uint8_t)byte) || byte == '_';
}

static size_t plain_unit_size(enum unit unit, const char *bytes, size_t left)
{
    uint32_t point = 0;
    if (unit == UNIT_CHAR)
        return MAX(utf8_read(bytes, left, &point), 1);
    size_t size = 1;
    while (size < MIN(left, SYMBOL_NAME_MAX_SIZE) &&
           (unit == UNIT_LINE ? bytes[size - 1] != '\n'
                              : is_in_word(bytes[0]) && is_in_word(bytes[size])))
        size++;
    return size;
}

static void check_units(enum unit unit, const struct buffer *text, bool piped)
{
    static struct error error;
    const int fd = piped ? pipe_holding(text) : file_holding(text->bytes, text->size);
    struct source source;
    struct tally tally = {0};
    uint64_t size = 0;
    REQUIRE(source_init(&source, fd, "text", BIT_READER_WINDOW, &error));
    REQUIRE(units_count(&tally, unit, &source, &size, &error) && size == text->size);
    source_free(&source);
    if (piped)
        pipe_finish(fd);

    for (size_t at = 0; at < text->size;) {
        const char *const bytes = text->bytes + at;
        const struct symbol_name name = {bytes, plain_unit_size(unit, bytes, text->size - at)};
        const uint32_t symbol = alphabet_find(&tally.alphabet, name);
        REQUIRE(symbol != NO_SYMBOL);
        tally.counts[symbol]--;
        at += name.size;
    }
    for (uint32_t symbol = 0; symbol < tally.alphabet.size; symbol++)
        REQUIRE(tally.counts[symbol] == 0);
    tally_free(&tally);
}

void units_match_plain(void)
{
    static const char *const parts[] = {"a", " ", "\n", "\xd1\x8f", "\xf0\x9f\x98\x80", "\xe2\x82"};
    for (unsigned round = 0; round < 40; round++) {
        struct buffer text = {0};
        const size_t size =
            round % 10 == 0 ? BIT_READER_WINDOW + 9000 : random_below(1U << round % 16);
        while (text.size < size) {
            const char *const part = parts[random_below(COUNT_OF(parts))];
            /* Now and then, a run that is just around a multiple of the longest name. */
            const size_t run = (size_t)SYMBOL_NAME_MAX_SIZE * (1 + random_below(5));
            const size_t copies = random_below(200) > 0 ? 1 : run / strlen(part) - random_below(3);
            for (size_t i = 0; i < copies; i++)
                buffer_add(&text, part, strlen(part));
            random_bytes(&text, random_below(3));
        }
        for (enum unit unit = UNIT_CHAR; unit < UNIT_COUNT; unit++) {
            DESCRIBE("round %u, unit %d", round, (int)unit);
            check_units(unit, &text, round % 20 >= 10);
        }
        buffer_free(&text);
    }
}
