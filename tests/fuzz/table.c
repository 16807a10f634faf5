/*
 * The table parser. Whatever it accepts must be a valid table and, written out and read again, the
 * same one. The first byte picks the kind of table.
 */
#include <stdio.h>
#include <unistd.h>

#include "fuzz/target.h"
#include "support/memory.h"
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
static bool parse(struct echo *echo, bool any_code, const void *text, size_t size,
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
    if (!tables_read(
            "-",
            &(struct table_reading){
                .kind = echo->kind, .any_code = any_code, .visit = echo_table, .context = echo},
            &error)) {
        for (const char *byte = error.text; *byte; byte++)
            REQUIRE((uint8_t)*byte >= ' ');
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
    if (parse(&first, data[0] % 3 == 2, data + 1, size - 1, &once)) {
        REQUIRE(parse(&second, false, once.bytes, once.size, &twice));
        REQUIRE(buffer_equals(&first.tables, &second.tables) && buffer_equals(&once, &twice));
    }
    buffer_free(&first.tables);
    buffer_free(&second.tables);
    buffer_free(&once);
    buffer_free(&twice);
    return 0;
}
