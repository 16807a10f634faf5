/*
 * The table parser. Whatever it accepts, in either version, must be a valid table and, written out
 * and read again, the same one. The first byte picks the kind of table, any --columns, and whether
 * rows are added to make the table longer than one batch.
 */
#include <stdio.h>
#include <unistd.h>

#include "fuzz/harness.h"
#include "table/import/grid.h"
#include "table/reader.h"
#include "table/writer.h"

struct echo {
    enum table_kind kind;
    struct buffer tables; /* all that the parser handed over, as raw bytes */
    struct output text;
};

static void echo_symbol(struct echo *echo, const struct table *table, uint32_t symbol,
                        uint64_t value)
{
    buffer_add(&echo->tables, &value, sizeof value);
    if (!table->alphabet) {
        buffer_add(&echo->tables, &symbol, sizeof symbol);
        return;
    }
    const struct symbol_name name = alphabet_name(table->alphabet, symbol);
    REQUIRE(name.size <= SYMBOL_NAME_MAX_SIZE);
    buffer_add(&echo->tables, &name.size, sizeof name.size);
    buffer_add(&echo->tables, name.bytes, name.size);
}

static void echo_counts(struct echo *echo, const struct table *table)
{
    uint64_t total = 0;
    for (uint32_t symbol = 0; symbol < alphabet_size(table->alphabet); symbol++) {
        REQUIRE(table->counts[symbol] <= UINT64_MAX - total);
        total += table->counts[symbol];
        if (table->counts[symbol] > 0)
            echo_symbol(echo, table, symbol, table->counts[symbol]);
    }
    if (table->alphabet)
        table_write_named_counts(&echo->text, table->alphabet, table->counts);
    else
        table_write_counts(&echo->text, table->counts);
}

static void echo_code(struct echo *echo, const struct table *table)
{
    const struct codebook *const codebook = &table->codebook;
    REQUIRE(codebook_fit(codebook) != CODE_OVERSUBSCRIBED);
    for (uint32_t i = 0; i < codebook->size; i++)
        echo_symbol(echo, table, codebook->symbols[i], codebook->lengths[codebook->symbols[i]]);
    table_write_codebook(&echo->text, table->alphabet, codebook);
}

/* Each table gets a stream of its own, since the next may be of the other version. */
static bool echo_table(void *context, struct table *table, struct error *error)
{
    struct echo *const echo = context;
    const char *const path = *table->path ? table->path : "-";
    buffer_add(&echo->tables, path, strlen(path) + 1);
    buffer_add(&echo->tables, table->name, strlen(table->name) + 1);
    table_write_opener(&echo->text, echo->kind, table->alphabet);
    table_write_heading(&echo->text, path, table->name);
    if (echo->kind == TABLE_OF_COUNTS)
        echo_counts(echo, table);
    else
        echo_code(echo, table);
    table_write_end(&echo->text, false);
    return output_check(&echo->text, error);
}

/* Parses the text, and appends what the writer makes of it to `rewritten`. */
static bool parse(struct echo *echo, struct table_reading reading, const void *text, size_t size,
                  struct buffer *rewritten)
{
    static FILE *scratch;
    if (!scratch)
        scratch = tmpfile();
    REQUIRE(scratch && lseek(fileno(scratch), 0, SEEK_SET) == 0);
    REQUIRE(dup2(file_holding(text, size), STDIN_FILENO) == STDIN_FILENO);
    output_init(&echo->text, fileno(scratch), "scratch");

    struct error error;
    reading.kind = echo->kind;
    reading.accepts_names = true;
    reading.visit = echo_table;
    reading.context = echo;
    if (!tables_read("-", &reading, &error)) {
        require_text(error.text);
        return false;
    }
    REQUIRE(output_flush(&echo->text, &error));
    for (off_t done = 0, end = lseek(echo->text.fd, 0, SEEK_CUR); done < end;) {
        const size_t wanted = (size_t)MIN(end - done, OUTPUT_BUFFER_SIZE);
        REQUIRE(pread(echo->text.fd, echo->text.buffer, wanted, done) == (ssize_t)wanted);
        buffer_add(rewritten, echo->text.buffer, wanted);
        done += (off_t)wanted;
    }
    return true;
}

/*
 * Repeats what stands between the first two @ signs until the grid overflows, with a different name
 * in place of each $.
 */
static void lengthen(struct buffer *text, const char *data, size_t size)
{
    const char *const start = memchr(data, '@', size);
    const char *const end =
        start ? memchr(start + 1, '@', (size_t)(data + size - start - 1)) : NULL;
    if (!end) {
        buffer_add(text, data, size);
        return;
    }
    buffer_add(text, data, (size_t)(start - data));
    for (unsigned i = 0; i < GRID_MAX_ROWS + 8 && text->size < 2 * (size_t)GRID_MAX_SIZE; i++)
        for (const char *at = start + 1; at < end; at++) {
            char name[16] = {*at};
            buffer_add(text, name, *at == '$' ? (size_t)snprintf(name, sizeof name, "w%x", i) : 1);
        }
    buffer_add(text, end + 1, (size_t)(data + size - end - 1));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    static struct echo first;
    static struct echo second;
    struct buffer once = {0};
    struct buffer twice = {0};
    first.kind = second.kind = data[0] % 3 == 0 ? TABLE_OF_COUNTS : TABLE_OF_CODES;
    static const char *const lists[] = {
        "count,char",        "-,hex,count", "symbol,code,symbol,code",
        "octal,length,code", "count",       "length",
        "name,count",        "count,name",  "-,name,length,code"};
    struct columns columns;
    REQUIRE(columns_parse(&columns, lists[data[0] / 4 % COUNT_OF(lists)]));
    const struct table_reading reading = {.any_code = data[0] % 3 == 2,
                                          .columns = data[0] >= 192 ? &columns : NULL,
                                          .notify = fuzz_job()->notify};
    struct buffer text = {0};
    if (data[0] % 32 == 16)
        lengthen(&text, (const char *)data + 1, size - 1);
    else
        buffer_add(&text, data + 1, size - 1);
    if (parse(&first, reading, text.bytes, text.size, &once) && once.size > 0) {
        REQUIRE(parse(&second, (struct table_reading){0}, once.bytes, once.size, &twice));
        REQUIRE(buffer_equals(&first.tables, &second.tables) && buffer_equals(&once, &twice));
    }
    buffer_free(&text);
    buffer_free(&first.tables);
    buffer_free(&second.tables);
    buffer_free(&once);
    buffer_free(&twice);
    return 0;
}
