#include <unistd.h>

#include "property/properties.h"
#include "property/samples.h"
#include "table/reader.h"

enum spelling { AS_ITSELF, AS_NUMBER, AS_PYTHON, AS_JSON };

/* How a program prints a table. In a row, S stands for the symbol and N for the count. */
static const struct form {
    const char *head, *row, *between, *tail;
    enum spelling spelling;
    const char *number; /* a format for printf, given a double */
} forms[] = {
    {"", "S: N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S:N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S : N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S = N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S -> N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S - N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S N\n", "", "", AS_ITSELF, "%.0f"},
    {"", "S\tN\n", "", "", AS_ITSELF, "%.0f"},
    {"char,count\n", "S,N\n", "", "", AS_ITSELF, "%.0f"},
    {"Counts\r\n\r\n", "  S: N\r\n", "", "", AS_ITSELF, "%8.0f"},
    {"", "'S': N times\n", "", "", AS_ITSELF, "%.0f"},
    {"", "N S\n", "", "", AS_ITSELF, "%7.0f"},
    {"", "S:N;", "", "\n", AS_ITSELF, "%.0f"},
    {"", "S=N", ", ", "\n", AS_ITSELF, "%.0f"},
    {"| char | count |\n|---|---|\n", "| S | N |\n", "", "", AS_ITSELF, "%-7.0f"},
    {"", "S: N\n", "", "", AS_ITSELF, "%.6E"},
    {"Counter({", "S: N", ", ", "})\n", AS_PYTHON, "%.0f"},
    {"{", "S: N", ", ", "}\n", AS_NUMBER, "%.1f"},
    {"[", "(S, N)", ",\n ", ",]\n", AS_PYTHON, "%.0f"},
    {"", "(S, N)\n", "", "", AS_PYTHON, "%.0f"},
    {"{\n", "  S: \"N\"", ",\n", "\n}\n", AS_JSON, "%.0f"},
    {"[\n", " {\n  \"count\": N,\n  \"char\": S\n }", ",\n", "\n]", AS_JSON, "%.0f"},
};

static void add_text(struct buffer *text, const char *more)
{
    buffer_add(text, more, strlen(more));
}

static void print_row(struct buffer *text, const struct form *form, unsigned symbol, uint64_t count)
{
    const bool is_plain = symbol > ' ' && symbol < 127 && !strchr("'\"\\", (int)symbol);
    const char *const spellings[] = {[AS_ITSELF] = "%c",
                                     [AS_NUMBER] = "%u",
                                     [AS_PYTHON] = is_plain ? "'%c'" : "'\\x%02x'",
                                     [AS_JSON] = is_plain ? "\"%c\"" : "\"\\u%04x\""};
    for (const char *at = form->row; *at; at++) {
        char part[32] = {*at};
        if (*at == 'S')
            snprintf(part, sizeof part, spellings[form->spelling], symbol);
        else if (*at == 'N')
            snprintf(part, sizeof part, form->number, (double)count);
        add_text(text, part);
    }
}

/* Prints random counts in random order. Two symbols are letters, as in any real text. */
static void print_table(struct buffer *text, const struct form *form, uint64_t counts[SYMBOL_COUNT])
{
    static const char awkward[] = " \n\t,;:=#\"'\\|->{[(}])`*.%01";
    uint8_t symbols[128] = {'e', 't'};
    size_t size = 2;
    for (unsigned i = random_below(random_below(2) ? 6 : 300); i > 0; i--) {
        const unsigned symbol = random_below(2) ? (uint8_t)awkward[random_below(sizeof awkward - 1)]
                                                : 1 + random_below(127);
        /* Next to a line's end, a CR is part of it. */
        const bool is_lost = symbol == '\r' && (form->row[2] == 'S' || *form->head == 'C');
        if (!is_lost && !memchr(symbols, (int)symbol, size))
            symbols[size++] = (uint8_t)symbol;
    }
    add_text(text, form->head);
    while (size > 0) {
        uint8_t *const symbol = &symbols[random_below(size--)];
        counts[*symbol] = 2 + random_below((size_t)1 << random_below(20));
        print_row(text, form, *symbol, counts[*symbol]);
        add_text(text, size > 0 ? form->between : form->tail);
        *symbol = symbols[size];
    }
}

static bool keep_table(void *context, struct table *table, struct error *error)
{
    (void)error;
    *(struct table *)context = *table;
    return true;
}

void printed_tables_come_back(void)
{
    static struct table table;
    static struct error error;
    const struct table_reading reading = {TABLE_OF_COUNTS, .visit = keep_table, .context = &table};
    for (unsigned round = 0; round < 200 * COUNT_OF(forms); round++) {
        uint64_t counts[SYMBOL_COUNT] = {0};
        struct buffer text = {0};
        print_table(&text, &forms[round % COUNT_OF(forms)], counts);
        REQUIRE(dup2(file_holding(text.bytes, text.size), STDIN_FILENO) == STDIN_FILENO);
        const bool is_read = tables_read("-", &reading, &error);
        DESCRIBE("round %u: %.80s\n%.*s", round, is_read ? "" : error.text,
                 (int)MIN(text.size, 140), text.bytes);
        REQUIRE(is_read);
        for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
            REQUIRE(table.counts[symbol] == counts[symbol] * table.scale.factor);
        buffer_free(&text);
    }
}
