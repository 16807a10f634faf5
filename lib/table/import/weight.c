#include "table/import/weight.h"

/* With the no-break spaces that some locales put between thousands. */
#define NUMBER_CHARACTERS DIGITS ".,'_ \xc2\xa0\xe2\x80\xaf"

bool whole_number_read(const char *text, uint64_t *value)
{
    const char *const end = decimal_read(text, value);
    return end && (!*end || strcmp(end, ".0") == 0 || strcmp(end, ".00") == 0);
}

bool is_numeric(const char *text)
{
    text += *text == '+' || *text == '-' || *text == '.';
    if (!is_digit(*text))
        return false;
    while (is_digit(*text))
        text++;
    return !*text || consists_of(text, NUMBER_CHARACTERS "/%eE+-");
}

/* Multiplies the weight by ten to that power. */
static void shift(struct weight *weight, int64_t power)
{
    uint64_t *const side = power > 0 ? &weight->numerator : &weight->denominator;
    for (int64_t i = power > 0 ? power : -power; i > 0; i--) {
        const double shifted = power > 0 ? weight->value * 10 : weight->value / 10;
        weight->value = shifted > 0 ? shifted : weight->value; /* never down to zero */
        if (*side > UINT64_MAX / 10)
            weight->denominator = 0;
        *side *= 10;
    }
}

/* Appends the digits at `text` to the weight's own, and returns their end. */
static const char *take_digits(const char *text, struct weight *weight)
{
    for (; is_digit(*text); text++) {
        const unsigned digit = (unsigned)(*text - '0');
        if (weight->numerator > (UINT64_MAX - digit) / 10)
            weight->denominator = 0;
        weight->numerator = 10 * weight->numerator + digit;
        weight->value = 10 * weight->value + digit;
    }
    return text;
}

/* Reads what may follow a number's first digits: decimals, an exponent and a percent sign. */
static const char *take_decimals(const char *start, const char *text, struct weight *weight)
{
    int64_t power = 0;
    if (*text == '.' || (*text == ',' && is_digit(text[1]))) {
        const bool may_be_group = text - start <= 3 && weight->numerator > 0;
        const char *const decimals = text + 1;
        weight->mark = *text;
        text = take_digits(decimals, weight);
        power = decimals - text;
        weight->may_be_thousands = may_be_group && power == -3 && !*text;
    }
    weight->has_exponent = *text == 'e' || *text == 'E';
    if (weight->has_exponent) {
        uint64_t exponent = 0;
        const bool is_negative = text[1] == '-';
        text = decimal_read(text + 1 + (is_negative || text[1] == '+'), &exponent);
        if (!text || exponent > 9999)
            return NULL;
        power += is_negative ? -(int64_t)exponent : (int64_t)exponent;
    }
    weight->is_percent = strcmp(text + strspn(text, " \xc2\xa0"), "%") == 0;
    shift(weight, weight->is_percent ? power - 2 : power);
    return weight->is_percent ? "" : text;
}

const char *weight_read(const char *text, struct weight *weight)
{
    *weight = (struct weight){.denominator = 1};
    const char *end = take_digits(text, weight);
    if (whole_number_read(text, &weight->numerator))
        return NULL;
    if (!is_numeric(text) || *text == '+' || *text == '-')
        return is_numeric(text) && *text == '-' ? "is negative" : "is not a number";
    if (!*end || (*end == '/' && weight->denominator == 0))
        return "does not fit in 64 bits";
    if (*end != '/')
        end = take_decimals(text, end, weight);
    else if ((end = decimal_read(end + 1, &weight->denominator)) && weight->denominator > 0)
        weight->value /= (double)weight->denominator;
    else
        end = NULL;
    if (end && !*end)
        return weight->value <= 1e290 ? NULL : "is too large";
    return consists_of(text, NUMBER_CHARACTERS)
               ? "has a thousands separator; write it in plain digits"
               : "is not a number";
}
