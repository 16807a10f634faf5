#include "stream/findings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/compiler.h"

_Static_assert(sizeof(struct array_shape) == 24, "it has no padding");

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

/* The longest lag in any column's differences, in elements of the whole piece; or 0. */
static uint32_t longest_lag(const struct piece_plan *plan)
{
    uint32_t longest = 0;
    for (unsigned column = 0; column < plan->layout.columns; column++) {
        const struct prediction *const prediction = &plan->columns[column].prediction;
        for (unsigned i = 0; i < prediction->lag_count; i++)
            longest = MAX(longest, prediction->lags[i]);
    }
    return longest * plan->layout.columns;
}

/*
 * Decimals and a dictionary are reported only if the first column has them. The other findings may
 * come from any column.
 */
static struct array_shape shape_of(const struct piece_plan *plan)
{
    const struct column_plan *const first = &plan->columns[0];
    const unsigned element_size = plan->layout.element_size, fields = plan->width / element_size;
    const uint32_t lag = longest_lag(plan);
    const bool has_decimals = first->has_decimals && !first->has_dictionary;
    struct array_shape shape = {
        .element_size = (uint16_t)element_size,
        .fields = (uint16_t)fields,
        .row = lag > fields ? lag / fields : 0,
        .places = has_decimals ? first->power : 0,
        .has_decimals = has_decimals,
        .has_dictionary = first->has_dictionary,
    };
    bool is_calculated_with = lag > 0; /* the byte order shows only then */
    for (unsigned i = 0; i < plan->layout.columns; i++) {
        const struct column_plan *const column = &plan->columns[i];
        shape.has_relative_columns |= column->distance > 0;
        if (shape.factor == 0 && !column->has_dictionary)
            shape.factor = column->factor;
        is_calculated_with |= column->has_decimals || column->factor > 0 || column->distance > 0;
    }
    if (element_size > 1 && is_calculated_with)
        shape.order = plan->layout.is_big_endian ? ORDER_BIG_ENDIAN : ORDER_LITTLE_ENDIAN;
    return shape;
}

void findings_add_piece(struct findings *findings, const struct piece_plan *plan, size_t size)
{
    findings->has_width[plan->width] = true;
    add(findings, (struct finding){size, shape_of(plan)});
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

static const char *plural(uint32_t number)
{
    return number == 1 ? "" : "s";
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
    char *end = stpcpy(text, orders[shape.order]);
    end += sprintf(end, "%d byte%s", shape.element_size, plural(shape.element_size));
    if (shape.fields > 1)
        end += sprintf(end, ", records of %d", shape.fields);
    if (shape.row > 0)
        end += sprintf(end, ", rows of %" PRIu32, shape.row);
    if (shape.has_decimals && shape.places == 0)
        end = stpcpy(end, ", whole numbers");
    if (shape.places > 0)
        end += sprintf(end, ", %" PRIu32 " decimal place%s", shape.places, plural(shape.places));
    if (shape.has_dictionary)
        end = stpcpy(end, ", a dictionary");
    if (shape.factor > 0)
        end += sprintf(end, ", multiples of %" PRIu64, shape.factor);
    if (shape.has_relative_columns)
        stpcpy(end, ", relative columns");
}
