#include "table/import/company.h"

static void suspect(struct suspect *first, const char *text, uint64_t line)
{
    if (first->line > 0)
        return;
    first->line = line;
    escape(first->text, sizeof first->text, text);
}

void company_add(struct company *company, const struct weight *weight, const char *text,
                 uint64_t line)
{
    const bool has_comma = weight->mark == ',';
    company->count++;
    company->marked += weight->mark != '\0';
    company->percents += weight->is_percent;
    if (weight->may_be_thousands)
        suspect(&company->thousands[has_comma], text, line);
    else if (weight->mark)
        company->shows_decimals[has_comma] = true;
    if (has_comma)
        suspect(&company->comma, text, line);
    if (!weight->is_percent && weight->value >= 1)
        suspect(&company->unsigned_percent, text, line);
}

bool company_check(const struct company *company, const struct lines *lines, struct error *error)
{
    /* If several counts all have the mark, they are in the same proportion either way. */
    const bool is_alone = company->count == 1;
    const struct suspect *unclear = is_alone && company->comma.line > 0 ? &company->comma : NULL;
    for (size_t i = 0; i < 2; i++)
        if (company->thousands[i].line > 0 && !company->shows_decimals[i] &&
            (is_alone || company->marked < company->count))
            unclear = &company->thousands[i];
    if (unclear)
        return fail_at(lines, unclear->line, error,
                       "the count \"%s\" may have a fraction or a thousands separator; write it in "
                       "plain digits",
                       unclear->text);
    const struct suspect *const bare = &company->unsigned_percent;
    if (company->percents > 0 && bare->line > 0)
        return fail_at(lines, bare->line, error,
                       "the count \"%s\" has no %% sign, though others have", bare->text);
    return true;
}
