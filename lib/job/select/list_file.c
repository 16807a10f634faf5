#include "job/select/list_file.h"

#include "base/descriptor.h"
#include "io/lines.h"

bool may_exist(const char *path)
{
    return lstat(path, &(struct stat){0}) == 0 || !(is_absence(errno) || errno == ENAMETOOLONG);
}

char *list_line_trim(const struct list_line *line, char *text)
{
    const size_t size = strlen(text);
    if (line->number == 1 && text == line->text && byte_order_mark_size(text) > 0)
        return text + byte_order_mark_size(text);
    if (size == 0 || !strchr("\r \t", text[size - 1]))
        return NULL;
    text[size - 1] = '\0';
    return text;
}

static bool visit_lines(struct lines *lines, list_visitor *visit, void *context,
                        struct error *error)
{
    const char *const start = lines_peek(lines, error);
    if (!start)
        return false;
    if (lines->ending == ENDS_IN_LF && !strchr(start, '\n') && strchr(start, '\r') &&
        !may_exist(start))
        lines->ending = ENDS_IN_LF_OR_CR;
    while (lines_next(lines, error)) {
        if (!lines->text)
            return true;
        if (!visit(context, &(struct list_line){lines->name, lines->number, lines->text}, error))
            break;
    }
    return false;
}

bool list_file_read(const char *path, bool has_nuls, const char *nul_advice, list_visitor *visit,
                    void *context, struct error *error)
{
    struct lines lines;
    if (!lines_open(&lines, path, has_nuls ? ENDS_IN_NUL : ENDS_IN_LF, error))
        return false;
    lines.nul_advice = nul_advice;
    const bool ok = visit_lines(&lines, visit, context, error);
    lines_close(&lines);
    return ok;
}
