/*
 * The table parser. Whatever it accepts must be a valid table and, written out and read again, the
 * same one. The first byte picks the kind of table, and any --columns.
 */
#include <stdio.h>
#include <unistd.h>

#include "fuzz/harness.h"
#include "table/reader.h"
#include "table/writer.h"

struct echo {
    enum table_kind kind;
    struct buffer tables; /* all that the parser handed over, as raw bytes */
    struct output text;
};

static bool echo_table(void *context, struct table *table, struct error *error)
{
    struct echo *const echo = context;
    const char *const path = *table->path ? table->path : "-";
    buffer_add(&echo->tables, path, strlen(path) + 1);
    buffer_add(&echo->tables, table->name, strlen(table->name) + 1);
    table_write_heading(&echo->text, path, table->name);
    if (echo->kind == TABLE_OF_COUNTS) {
        for (uint64_t symbol = 0, total = 0; symbol < SYMBOL_COUNT;
             total += table->counts[symbol++])
            REQUIRE(table->counts[symbol] <= UINT64_MAX - total);
        buffer_add(&echo->tables, table->counts, sizeof table->counts);
        table_write_counts(&echo->text, table->counts);
    } else {
        REQUIRE(code_fit(&table->code) != CODE_OVERSUBSCRIBED);
        buffer_add(&echo->tables, table->code.lengths, sizeof table->code.lengths);
        table_write_code(&echo->text, &table->code);
    }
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
    table_write_opener(&echo->text, echo->kind);
    reading.kind = echo->kind;
    reading.visit = echo_table;
    reading.context = echo;
    if (!tables_read("-", &reading, &error)) {
        require_text(error.text);
        return false;
    }
    table_write_end(&echo->text, false);
    REQUIRE(output_flush(&echo->text, &error));
    for (off_t done = 0, end = lseek(echo->text.fd, 0, SEEK_CUR); done < end;) {
        const size_t wanted = (size_t)MIN(end - done, OUTPUT_BUFFER_SIZE);
        REQUIRE(pread(echo->text.fd, echo->text.buffer, wanted, done) == (ssize_t)wanted);
        buffer_add(rewritten, echo->text.buffer, wanted);
        done += (off_t)wanted;
    }
    return true;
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
        "octal,length,code", "count",       "length"};
    struct columns columns;
    REQUIRE(columns_parse(&columns, lists[data[0] / 4 % COUNT_OF(lists)]));
    const struct table_reading reading = {.any_code = data[0] % 3 == 2,
                                          .columns = data[0] >= 192 ? &columns : NULL,
                                          .notify = fuzz_job()->notify};
    if (parse(&first, reading, data + 1, size - 1, &once)) {
        REQUIRE(parse(&second, (struct table_reading){0}, once.bytes, once.size, &twice));
        REQUIRE(buffer_equals(&first.tables, &second.tables) && buffer_equals(&once, &twice));
    }
    buffer_free(&first.tables);
    buffer_free(&second.tables);
    buffer_free(&once);
    buffer_free(&twice);
    return 0;
}
