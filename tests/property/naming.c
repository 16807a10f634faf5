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
