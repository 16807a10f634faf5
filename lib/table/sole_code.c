#include "table/sole_code.h"

#include "table/reader.h"

struct sole {
    const char *path;
    struct code *code;
    bool found;
};

static bool keep_sole(void *context, struct table *table, struct error *error)
{
    struct sole *const sole = context;
    if (sole->found)
        return fail(error, path_title(sole->path),
                    "more than one table; huff-table --merge makes one of many");
    *sole->code = table->code;
    sole->found = true;
    return true;
}

bool table_read_sole_code(const char *path, struct code *code, notify_fn *notify,
                          struct error *error)
{
    struct sole sole = {.path = path};
    sole.code = code;
    const struct table_reading reading = {
        .kind = TABLE_OF_CODES, .notify = notify, .visit = keep_sole, .context = &sole};
    return tables_read(path, &reading, error) &&
           (sole.found || fail(error, path_title(path), "no table: the stream has no rows"));
}
