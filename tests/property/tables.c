#include <unistd.h>

#include "property/properties.h"
#include "property/samples.h"
#include "table/reader.h"

enum spelling { AS_ITSELF, AS_NUMBER, AS_PYTHON, AS_JSON, AS_CSV, AS_OURS };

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
    {"char,count\r\n", "S,N\r\n", "", "", AS_CSV, "%.0f"},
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
                                     [AS_CSV] = symbol == '"'                  ? "\"\"%c\""
                                                : strchr(",\r\n", (int)symbol) ? "\"%c\""
                                                                               : "%c",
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

static bool keep_counts(void *context, struct table *table, struct error *error)
{
    (void)error;
    uint64_t *const counts = context;
    REQUIRE(!table->alphabet);
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        REQUIRE(table->counts[symbol] % table->scale.factor == 0);
        counts[symbol] = table->counts[symbol] / table->scale.factor;
    }
    return true;
}

static bool read_text(const struct buffer *text, const struct table_reading *reading,
                      unsigned round)
{
    static struct error error;
    DESCRIBE("round %u:\n%.*s", round, (int)MIN(text->size, 220), text->bytes);
    REQUIRE(dup2(file_holding(text->bytes, text->size), STDIN_FILENO) == STDIN_FILENO);
    const bool is_read = tables_read("-", reading, &error);
    if (!is_read)
        DESCRIBE("round %u: %.80s\n%.*s", round, error.text, (int)MIN(text->size, 140),
                 text->bytes);
    return is_read;
}

static void bytes_come_back(void)
{
    uint64_t found[SYMBOL_COUNT];
    const struct table_reading reading = {TABLE_OF_COUNTS, .accepts_names = true,
                                          .visit = keep_counts, .context = found};
    for (unsigned round = 0; round < 150 * COUNT_OF(forms); round++) {
        uint64_t counts[SYMBOL_COUNT] = {0};
        struct buffer text = {0};
        print_table(&text, &forms[round % COUNT_OF(forms)], counts);
        REQUIRE(read_text(&text, &reading, round));
        REQUIRE(memcmp(found, counts, sizeof counts) == 0);
        buffer_free(&text);
    }
}

/* The same for named symbols. A name has letters, and any of the form's `others` between them. */
static const struct named_form {
    struct form form;
    const char *others;
} named_forms[] = {
    {{"", "S N\n", "", "", AS_ITSELF, "%.0f"}, "_-.,:;=#'\"\\()"},
    {{"", "S N\n", "", "", AS_ITSELF, "%8.1f"}, " "},
    {{"Counts\r\n\r\n", "  S: N\r\n", "", "", AS_ITSELF, "%.0f"}, " :=,"},
    {{"", "S -> N\n", "", "", AS_ITSELF, "%.6E"}, " ->"},
    {{"", "S N", ", ", "\n", AS_ITSELF, "%.0f"}, "_."},
    {{"", "S=N", " ", "\n", AS_ITSELF, "%.0f"}, "_."},
    {{"", "N S\n", "", "", AS_ITSELF, "%7.0f"}, " \t,:#'\"\\1"},
    {{"", "S\tN\n", "", "", AS_OURS, "%.0f"}, " \t\n\r,:#'\"\\1\377"},
    {{"word,count\r\n", "S,N\r\n", "", "", AS_CSV, "%.0f"}, " \t\n,;:'\"\\"},
    {{"count,token\n", "N,S\n", "", "", AS_CSV, "%.0f"}, " \n,;|\"1"},
    {{"| op | count |\n|---|---|\n", "| S | N |\n", "", "", AS_ITSELF, "%-7.0f"}, " ,;:1"},
    {{"", "S: N\n", "", "", AS_PYTHON, "%.0f"}, " \t\n,:#'\"\\1"},
    {{"Counter({", "S: N", ", ", "})\n", AS_PYTHON, "%.0f"}, " \t\n,:#'\"\\{}1"},
    {{"[", "(S, N)", ",\n ", "]\n", AS_PYTHON, "%.1f"}, " ,()[]"},
    {{"[", "S,N", ",", "]\n", AS_JSON, "%.0f"}, " ,[]"},
    {{"{\n", "  S: N", ",\n", "\n}\n", AS_JSON, "%.0f"}, " \t\n,:#'\"\\{}1"},
    {{"[", "{\"count\":N,\"word\":S}", ",", "]", AS_JSON, "%.0f"}, " ,:{}"},
    {{"", "{\"word\": S, \"n\": N}\n", "", "", AS_JSON, "%.0f"}, " ,:{}"},
};

enum { NAME_ROOM = 32, MOST_NAMES = 20000 };

struct named_table {
    size_t size;
    char names[MOST_NAMES][NAME_ROOM];
    uint64_t counts[MOST_NAMES];
};

/* The name ends in its index, written in letters, so no two are alike. */
static void make_name(char *name, size_t index, const char *others)
{
    for (unsigned i = 1 + random_below(3); i > 0; i--) {
        name = stpcpy(name, random_below(4) ? "Q" : "\xc3\xa9");
        if (random_below(3) == 0)
            *name++ = others[random_below(strlen(others))];
    }
    *name++ = 'Q';
    for (; index > 0; index /= 16)
        *name++ = (char)('g' + index % 16);
    *name = '\0';
}

static void spell_name(struct buffer *text, const char *name, enum spelling spelling)
{
    const bool needs_quotes = spelling == AS_JSON || (spelling == AS_CSV && strpbrk(name, ",\"\n"));
    const char *const quote = spelling == AS_PYTHON ? "'" : needs_quotes ? "\"" : "";
    add_text(text, quote);
    for (const char *at = name; *at; at++) {
        char part[8] = {*at};
        if (spelling == AS_CSV && *at == '"')
            part[1] = '"';
        else if (spelling != AS_CSV && spelling != AS_ITSELF && strchr("\t\n\r'\"\\", *at))
            snprintf(part, sizeof part, spelling == AS_JSON ? "\\u%04x" : "\\x%02x", (unsigned)*at);
        add_text(text, part);
    }
    add_text(text, quote);
}

/* Prints the table. If `slip` is not NULL, it stands in place of the count in one row. */
static void print_named(struct buffer *text, const struct form *form,
                        const struct named_table *table, const char *slip)
{
    const size_t spoilt = slip ? random_below(table->size) : table->size;
    add_text(text, form->head);
    for (size_t i = 0; i < table->size; i++) {
        for (const char *at = form->row; *at; at++) {
            char part[32] = {*at};
            if (*at == 'N')
                snprintf(part, sizeof part, form->number, (double)table->counts[i]);
            if (*at == 'S')
                spell_name(text, table->names[i], form->spelling);
            else
                add_text(text, *at == 'N' && i == spoilt ? slip : part);
        }
        add_text(text, i + 1 < table->size ? form->between : form->tail);
    }
}

static bool compare_named(void *context, struct table *table, struct error *error)
{
    (void)error;
    const struct named_table *const expected = context;
    REQUIRE(!expected || (table->alphabet && table->alphabet->size == expected->size));
    for (size_t i = 0; expected && i < expected->size; i++) {
        const struct symbol_name name = {expected->names[i], strlen(expected->names[i])};
        const uint32_t symbol = alphabet_find(table->alphabet, name);
        REQUIRE(symbol != NO_SYMBOL);
        REQUIRE(table->counts[symbol] == expected->counts[i] * table->scale.factor);
    }
    return true;
}

static unsigned warning_count;

static void count_warning(enum notice notice, const char *subject, const char *format, ...)
{
    (void)subject;
    (void)format;
    warning_count += notice == NOTICE_WARNING;
}

/* Each form is tried once with several batches of rows. A spoilt count never goes unremarked. */
static void names_come_back(void)
{
    static const char *const slips[] = {"", "x", "4o", "-3", "?", "1.2.3", "n/a"};
    static struct named_table table;
    struct table_reading reading = {TABLE_OF_COUNTS, .notify = count_warning, .accepts_names = true,
                                    .visit = compare_named};
    for (unsigned round = 0; round < 40 * COUNT_OF(named_forms); round++) {
        const struct named_form *const form = &named_forms[round % COUNT_OF(named_forms)];
        const bool is_long = round < COUNT_OF(named_forms);
        const bool has_lines = strchr(form->form.row, '\n') || strchr(form->form.between, '\n');
        table.size = !is_long ? 2 + random_below(8)
                              : (has_lines ? MOST_NAMES / 4 : MOST_NAMES) - random_below(99);
        for (size_t i = 0; i < table.size; i++) {
            make_name(table.names[i], i, form->others);
            table.counts[i] = 2 + random_below((size_t)1 << random_below(20));
        }
        struct buffer text = {0};
        print_named(&text, &form->form, &table, NULL);
        reading.context = &table;
        REQUIRE(read_text(&text, &reading, round));

        if (!is_long) {
            text.size = 0;
            print_named(&text, &form->form, &table, slips[random_below(COUNT_OF(slips))]);
            reading.context = NULL;
            warning_count = 0;
            REQUIRE(!read_text(&text, &reading, round) || warning_count > 0);
        }
        buffer_free(&text);
    }
}

void printed_tables_come_back(void)
{
    bytes_come_back();
    names_come_back();
}
