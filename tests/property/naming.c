#include <stdlib.h>

#include "huffman/label.h"
#include "huffman/tally.h"
#include "job/pack/name_set.h"
#include "property/properties.h"
#include "property/samples.h"

void escapes_come_back(void)
{
    static const char awkward[] = " \\\t\n\r\x1b\x7f\x9b\xc2\xe2\x82\xac\xf0\x9f\xed\xa0x0'\"";
    for (unsigned round = 0; round < 5000; round++) {
        DESCRIBE("round %u", round);
        char name[16] = {0};
        for (unsigned i = random_below(sizeof name); i-- > 0;)
            name[i] = (char)(round % 2 ? awkward[random_below(sizeof awkward - 1)]
                                       : 1 + (int)random_below(255));
        const char *text = SHOWN(name);
        REQUIRE(*text != ' ' && (!*text || text[strlen(text) - 1] != ' ') &&
                !strstr(text, "\xc2\x9b"));
        for (const char *byte = text; *byte; byte++)
            REQUIRE((uint8_t)*byte >= ' ' && *byte != 0x7f);
        for (const char *expected = name; *expected; expected++) {
            uint8_t byte = 0;
            REQUIRE(unescape_byte(&text, &byte) && byte == (uint8_t)*expected);
        }
        REQUIRE(*text == '\0');
    }
}

enum { NAME_ROOM = 40 };

struct plain_name {
    char bytes[NAME_ROOM + SYMBOL_NAME_PADDING];
    size_t size;
    bool is_integer;
    long long value;
};

/* Names that start alike, hold NULs, or are nearly integers. */
static struct plain_name random_name(void)
{
    static const char *const starts[] = {"",
                                         "-",
                                         "922337203685477580",
                                         "-922337203685477580",
                                         "1844674407370955161",
                                         "symbol",
                                         "symbol_number_"};
    static const char ends[] = "0178900#\\ $\n\0\0\xc3\xa9\xff";
    struct plain_name name = {0};
    name.size = (size_t)(stpcpy(name.bytes, starts[random_below(COUNT_OF(starts))]) - name.bytes);
    for (unsigned left = random_below(5); left > 0; left--)
        name.bytes[name.size++] = ends[random_below(sizeof ends - 1)];

    char shortest[NAME_ROOM];
    name.value = strtoll(name.bytes, NULL, 10);
    const int size = snprintf(shortest, sizeof shortest, "%lld", name.value);
    name.is_integer = (size_t)size == name.size && strcmp(shortest, name.bytes) == 0;
    return name;
}

static int compare_names(const void *first, const void *second)
{
    const struct plain_name *const a = first;
    const struct plain_name *const b = second;
    if (a->is_integer && b->is_integer)
        return (a->value > b->value) - (a->value < b->value);
    if (a->is_integer || b->is_integer)
        return b->is_integer - a->is_integer;
    if (a->size == 0 || b->size == 0)
        return (a->size == 0) - (b->size == 0);
    const int order = memcmp(a->bytes, b->bytes, MIN(a->size, b->size));
    return order != 0 ? order : (int)a->size - (int)b->size;
}

static void require_spelling_comes_back(struct symbol_name name)
{
    static char spelling[SPELLING_SIZE];
    static char bytes[SYMBOL_NAME_MAX_SIZE];
    const size_t size = (size_t)(spelling_write(spelling, name) - spelling);
    REQUIRE(size == strcspn(spelling, " \t\r\n") && *spelling != '#');
    struct symbol_name back;
    REQUIRE(!spelling_read(&back, bytes, spelling, size));
    REQUIRE(back.size == name.size && memcmp(back.bytes, name.bytes, name.size) == 0);
}

void named_symbols_match_plain(void)
{
    static struct plain_name names[8000];
    for (size_t count = 1; count <= COUNT_OF(names); count = 2 * count + 1) {
        DESCRIBE("%zu names", count);
        struct tally tally = {0};
        struct error error;
        for (size_t i = 0; i < count; i++) {
            names[i] = random_name();
            const struct symbol_name name = {names[i].bytes, names[i].size};
            /* Including a symbol, whether it is new or not, leaves the counts as they are. */
            if (i % 2 == 0)
                REQUIRE(tally_include(&tally, name, &(uint32_t){0}, &error));
            REQUIRE(tally_count_padded(&tally, name, &error));
        }
        REQUIRE(tally_sort(&tally, &error));
        qsort(names, count, sizeof *names, compare_names);

        uint32_t symbol = 0;
        for (size_t start = 0, end = 0; start < count; start = end, symbol++) {
            while (end < count && compare_names(&names[start], &names[end]) == 0)
                end++;
            const struct symbol_name name = {names[start].bytes, names[start].size};
            REQUIRE(alphabet_find(&tally.alphabet, name) == symbol);
            REQUIRE(tally.counts[symbol] == end - start);
            require_spelling_comes_back(alphabet_name(&tally.alphabet, symbol));
        }
        REQUIRE(symbol == tally.alphabet.size);
        tally_free(&tally);
    }
}

void repeats_are_spotted(void)
{
    enum { POSSIBLE = 20000 };
    static unsigned first_seen[POSSIBLE];
    struct name_set names = {0};
    for (unsigned round = 1; round <= POSSIBLE; round++) {
        const unsigned number = random_below(POSSIBLE);
        DESCRIBE("round %u", round);
        char path[64];
        snprintf(path, sizeof path, "from %u/file %u", round / 10, number);
        struct clash clash;
        struct error error;
        REQUIRE(name_set_claim(&names, path_last(path), path, &clash, &error));
        const bool found = clash.kind == CLASH_SAME_NAME;
        REQUIRE(found == (first_seen[number] > 0));
        snprintf(path, sizeof path, "from %u/file %u", first_seen[number] / 10, number);
        REQUIRE(!found || strcmp(clash.earlier_path, path) == 0);
        if (!found)
            first_seen[number] = round;
    }
    name_set_free(&names);
}
