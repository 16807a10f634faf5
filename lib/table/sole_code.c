#include "table/sole_code.h"

#include "table/reader.h"

struct sole {
    const char *path;
    struct sole_code *code;
    bool found;
};

void sole_code_take(struct sole_code *code, struct table *table)
{
    if (!table->alphabet) {
        code_from_lengths(&code->code, table->codebook.lengths);
        code->codebook = codebook_of(&code->code);
        return;
    }
    code->names = *table->alphabet;
    code->alphabet = &code->names;
    code->codebook = table->codebook;
    *table->alphabet = (struct alphabet){0};
    table->codebook = (struct codebook){0};
}

static bool keep_sole(void *context, struct table *table, struct error *error)
{
    struct sole *const sole = context;
    if (sole->found)
        return fail(error, path_title(sole->path),
                    "more than one table; huff-table --merge makes one of many");
    sole->found = true;
    sole_code_take(sole->code, table);
    return true;
}

static bool read_sole(struct sole_code *code, const char *path, bool accepts_names,
                      notify_fn *notify, struct error *error)
{
    *code = (struct sole_code){0};
    struct sole sole = {.path = path, .code = code};
    const struct table_reading reading = {.kind = TABLE_OF_CODES,
                                          .notify = notify,
                                          .accepts_names = accepts_names,
                                          .visit = keep_sole,
                                          .context = &sole};
    return tables_read(path, &reading, error) &&
           (sole.found || fail(error, path_title(path), "no table: the stream has no rows"));
}

bool table_read_sole_code(const char *path, struct code *code, notify_fn *notify,
                          struct error *error)
{
    struct sole_code sole;
    const bool ok = read_sole(&sole, path, false, notify, error);
    *code = sole.code;
    return ok;
}

bool sole_code_read(struct sole_code *code, const char *path, notify_fn *notify,
                    struct error *error)
{
    return read_sole(code, path, true, notify, error);
}

void sole_code_free(struct sole_code *code)
{
    alphabet_free(&code->names);
    codebook_free(&code->codebook);
}
