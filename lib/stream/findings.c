#include "stream/findings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void add(struct findings *findings, struct finding more)
{
    struct finding *rarest = findings->commonest;
    for (struct finding *known = rarest; known < findings->commonest + FINDINGS_KEPT; known++) {
        if (memcmp(&known->shape, &more.shape, sizeof more.shape) == 0) {
            known->size += more.size;
            return;
        }
        rarest = known->size < rarest->size ? known : rarest;
    }
    *rarest = more;
}

/* The first column speaks for all. */
void findings_add_piece(struct findings *findings, const struct piece_plan *plan, size_t size)
{
    const struct layout layout = plan->layout;
    const struct column_plan *const column = &plan->columns[0];
    const unsigned lag_count = column->prediction.lag_count;
    const size_t longest =
        lag_count > 0 ? column->prediction.lags[lag_count - 1] * layout.columns : 0;
    const unsigned fields = plan->width / layout.element_size;
    const bool has_order = layout.element_size > 1 && (lag_count > 0 || column->has_decimals);
    const struct array_shape shape = {
        .element_size = layout.element_size,
        .fields = fields,
        .row = longest > fields ? (uint32_t)(longest / fields) : 0,
        .order = has_order ? 1U + layout.is_big_endian : 0,
        .places = column->has_decimals && !column->has_dictionary ? 1 + column->power : 0,
        .has_dictionary = column->has_dictionary,
    };
    findings->has_width[plan->width] = true;
    add(findings, (struct finding){size, shape});
}

void findings_add_bytes(struct findings *findings, size_t size)
{
    findings->has_width[1] = true;
    add(findings, (struct finding){size, {.element_size = 1, .fields = 1}});
}

void findings_add(struct findings *findings, const struct findings *more)
{
    for (unsigned width = 0; width <= NUMERIC_MAX_WIDTH; width++)
        findings->has_width[width] |= more->has_width[width];
    for (size_t i = 0; i < FINDINGS_KEPT && more->commonest[i].size > 0; i++)
        add(findings, more->commonest[i]);
}

static char *describe_number(char *to, const char *before, uint32_t number, const char *noun)
{
    return to +
           sprintf(to, "%s%" PRIu32 "%s%s", before, number, noun, *noun && number != 1 ? "s" : "");
}

void findings_describe(const struct findings *findings, char text[DESCRIPTION_SIZE])
{
    static const char *const orders[] = {"", "little-endian, ", "big-endian, "};
    struct finding best = {0};
    for (size_t i = 0; i < FINDINGS_KEPT; i++)
        best = findings->commonest[i].size > best.size ? findings->commonest[i] : best;
    const struct array_shape shape = best.shape;
    *text = '\0';
    if (best.size == 0)
        return;
    char *end = describe_number(text, orders[shape.order], shape.element_size, " byte");
    if (shape.fields > 1)
        end = describe_number(end, ", records of ", shape.fields, "");
    if (shape.row > 0)
        end = describe_number(end, ", rows of ", shape.row, "");
    if (shape.places > 0)
        end = shape.places == 1 ? stpcpy(end, ", whole numbers")
                                : describe_number(end, ", ", shape.places - 1, " decimal place");
    if (shape.has_dictionary)
        stpcpy(end, ", a dictionary");
}
