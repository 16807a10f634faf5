#include "table/import/weight.h"

#include "base/decimal.h"
#include "huffman/entropy.h"

#define TOO_LARGE "does not fit in 64 bits"

/* With the no-break spaces that some locales put between thousands. */
#define NUMBER_CHARACTERS DIGITS ".,'_ \xc2\xa0\xe2\x80\xaf"

bool whole_number_read(const char *text, uint64_t *value)
{
    const char *const end = decimal_read(text, value);
    return end && (!*end || strcmp(end, ".0") == 0 || strcmp(end, ".00") == 0);
}

bool is_numeric(const char *text)
{
    text += *text && strchr("+-.", *text);
    return is_digit(*text) && consists_of(text, NUMBER_CHARACTERS "/%eE+-");
}

static const char *problem_with(const char *text)
{
    if (*text == '-' && is_digit(text[1]))
        return "is negative";
    if (consists_of(text, DIGITS))
        return TOO_LARGE;
    if (is_digit(*text) && consists_of(text, DIGITS ".,eE+-") && strpbrk(text, "eE"))
        return "has an exponent, and may have been rounded; write all its digits";
    if (is_digit(*text) && consists_of(text, NUMBER_CHARACTERS))
        return "has a thousands separator, or too many digits; write it in plain digits";
    return "is not a number";
}

static const char *read_decimals(const char *start, const char *text, struct weight *weight)
{
    const size_t count = strspn(text + 1, DIGITS);
    weight->mark = *text;
    weight->may_be_thousands = count == 3 && text - start <= 3 && weight->numerator > 0;
    for (const char *digit = text + 1; digit <= text + count; digit++) {
        if (weight->numerator >= UINT64_MAX / 10 || weight->denominator > UINT64_MAX / 1000)
            return NULL;
        weight->numerator = 10 * weight->numerator + (unsigned)(*digit - '0');
        weight->denominator *= 10;
    }
    return text + 1 + count;
}

const char *weight_read(const char *text, struct weight *weight)
{
    *weight = (struct weight){.denominator = 1};
    if (whole_number_read(text, &weight->numerator))
        return NULL;
    const char *end = *text == '.' ? text : decimal_read(text, &weight->numerator);
    if (end && (*end == '.' || *end == ',') && is_digit(end[1]))
        end = read_decimals(text, end, weight);
    else if (end && *end == '/')
        end = decimal_read(end + 1, &weight->denominator);
    weight->is_percent =
        end && end > text && strcmp(end + strspn(end, " \xc2\xa0"), "%") == 0 && !strchr(text, '/');
    if (weight->is_percent) {
        weight->denominator *= 100;
        weight->may_be_thousands = false;
    }
    return end && end > text && (!*end || weight->is_percent) && weight->denominator > 0
               ? NULL
               : problem_with(text);
}

bool counts_rescale(uint64_t counts[SYMBOL_COUNT], uint64_t *scale, uint64_t denominator)
{
    uint64_t divisor = denominator;
    for (uint64_t rest = *scale % divisor; rest > 0;) {
        const uint64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    const uint64_t factor = denominator / divisor;
    if (factor == 1)
        return true;
    if (*scale > UINT64_MAX / factor || counts_total(counts) > UINT64_MAX / factor)
        return false;
    *scale *= factor;
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        counts[symbol] *= factor;
    return true;
}
