/*
 * The plain code works in integers alone, and the vector code gives the same results with the
 * processor's floats. 10^p is taken as 5^p times 2^p, since 5^p fits in 52 bits, and 2^p only
 * changes a float's exponent.
 */
#include "numeric/kernels/decimals.h"

#include "huffman/uint128.h"
#include "numeric/element.h"
#include "numeric/kernels/vector.h"

/* Only the low bits of an 8-byte integer count, as many as convert to a double without rounding. */
static ALWAYS_INLINE unsigned integer_bits(unsigned size)
{
    return size == 4 ? 32 : 52;
}

static ALWAYS_INLINE int exponent_bias(unsigned size)
{
    return size == 4 ? 127 : 1023;
}

static uint64_t power_of_five(unsigned power)
{
    return power == 0 ? 1 : 5 * power_of_five(power - 1);
}

/* Rounds a number that starts at bit 62 to a float's precision, with ties to even, in place. */
static uint64_t round_to_float(uint64_t number, unsigned size)
{
    const uint64_t unit = UINT64_C(1) << (62 - float_fraction_bits(size));
    return (number + unit / 2 - !(number & unit)) & -unit;
}

/* What IEEE 754 gives for magnitude / (fives * 2^twos), by long division. */
static uint64_t divide_exactly(uint64_t magnitude, uint64_t fives, unsigned twos, unsigned size)
{
    if (magnitude == 0)
        return 0;
    const unsigned lift = leading_zeros(magnitude) - 1;
    const uint64_t dividend = round_to_float(magnitude << lift, size);
    uint64_t quotient = dividend / fives, remainder = dividend % fives;
    int exponent = exponent_bias(size) + 62 - (int)(lift + twos);
    if (quotient >> 63) { /* a division by 1, of a number that was rounded up */
        quotient >>= 1;
        exponent++;
    }
    while (quotient >> 62 == 0) {
        const unsigned step = MIN(leading_zeros(quotient) - 1, leading_zeros(fives));
        quotient = quotient << step | (remainder << step) / fives;
        remainder = (remainder << step) % fives;
        exponent -= (int)step;
    }
    /* The leading 1 adds itself to the exponent, and so does a carry out of the rounding. */
    const unsigned fraction = float_fraction_bits(size);
    return ((uint64_t)(exponent - 1) << fraction) +
           (round_to_float(quotient | (remainder > 0), size) >> (62 - fraction));
}

#if HAVE_VECTORS
/* A program that calls the library may have chosen another mode. */
static bool rounds_to_nearest(void)
{
    static const volatile float one = 1, little = 0x1p-30F;
    const volatile float above = one + little, below = one - little;
    return above == below;
}

/*
 * Converts without the instruction that AVX2 lacks. A signed 52-bit integer, xored into the bits of
 * this double, gives the double that is their sum. Subtracting this then leaves the integer.
 */
#define DOUBLE_OFFSET 0x1.8p52

VECTOR_INLINE vector vector_of_number(double number, unsigned size)
{
    return size == 4 ? (vector)((vector_float){0} + (float)number)
                     : (vector)((vector_double){0} + number);
}

VECTOR_INLINE vector floats_of(vector integers, unsigned size)
{
    const vector_double offset = (vector_double){0} + DOUBLE_OFFSET;
    const vector64 fraction = (vector64)integers & ((UINT64_C(1) << 52) - 1);
    return size == 4 ? vector_float_of(integers)
                     : (vector)((vector_double)(fraction ^ (vector64)offset) - offset);
}

static double power_of_ten(unsigned power)
{
    return (double)(int64_t)power_of_five(power) * (1 << power);
}

TARGET_VECTORS static size_t divide_vectors(uint8_t *floats, const uint8_t *integers, size_t count,
                                            unsigned size, unsigned power)
{
    if (!rounds_to_nearest())
        return 0;
    const vector tens = vector_of_number(power_of_ten(power), size);
    size_t at = 0;
    for (; at + VECTOR_SIZE <= count * size; at += VECTOR_SIZE) {
        const vector whole = floats_of(vector_load(integers + at), size);
        vector_store(floats + at, power == 0 ? whole : vector_divide(whole, tens, size));
    }
    return at / size;
}
#endif

void decimals_to_floats(uint8_t *floats, const uint8_t *integers, size_t count, unsigned size,
                        unsigned power)
{
    const uint64_t fives = power_of_five(power);
    const unsigned bits = integer_bits(size);
    for (size_t i = BY_VECTORS(divide_vectors(floats, integers, count, size, power)); i < count;
         i++) {
        const uint64_t integer = number_load(integers + i * size, size);
        const uint64_t sign = integer >> (bits - 1) & 1;
        const uint64_t magnitude = word_low_bits(sign ? -integer : integer, bits);
        number_store(floats + i * size,
                     sign << (8 * size - 1) | divide_exactly(magnitude, fives, power, size), size);
    }
}

/* A number as bits * 2^-shift, with the top bit or the one below it set. */
struct scaled {
    uint64_t bits;
    int shift;
};

static ALWAYS_INLINE struct scaled scaled_tens(uint64_t fives, unsigned power)
{
    return (struct scaled){fives << leading_zeros(fives), (int)leading_zeros(fives) - (int)power};
}

/* A float's magnitude times the tens. Zero and subnormals come out tiny, and NaN comes out huge. */
static ALWAYS_INLINE struct scaled multiply(uint64_t bits, struct scaled tens, unsigned size)
{
    const unsigned fraction = float_fraction_bits(size);
    const int exponent = (int)word_low_bits(bits >> fraction, 8 * size - 1 - fraction);
    const uint64_t mantissa = bits << (63 - fraction) | UINT64_C(1) << 63;
    return (struct scaled){uint128_product(mantissa, tens.bits).high,
                           exponent_bias(size) - exponent + tens.shift - 1};
}

static ALWAYS_INLINE void round_all(uint8_t *integers, const uint8_t *floats, size_t count,
                                    struct scaled tens, unsigned size)
{
    const unsigned least_shift = 65 - integer_bits(size);
    for (size_t at = 0; at < count * size; at += size) {
        const uint64_t bits = number_load(floats + at, size), sign = -element_sign(bits, size);
        const struct scaled product = multiply(bits, tens, size);
        const bool is_in_range = (unsigned)product.shift - least_shift <= 64 - least_shift;
        const uint64_t halves = product.bits >> ((unsigned)(product.shift - 1) & 63);
        const uint64_t magnitude = (halves + 1) >> 1 & -(uint64_t)is_in_range;
        number_store(integers + at, (magnitude ^ sign) - sign, size);
    }
}

#if HAVE_VECTORS
/* Whether every float is smaller in magnitude than the limit. NaN counts as too large. */
VECTOR_INLINE bool are_all_below(vector floats, vector limits, unsigned size)
{
    const vector signs = AS_ELEMENTS(vector, size, floats, limits, ((x + x) >> 1) - y);
    const vector bounds = (vector){0} + 0x80;
    const uint32_t tops = (size == 4 ? 0x88888888 : 0x80808080) >> (32 - VECTOR_SIZE);
    return (vector_at_least(signs, bounds) & tops) == tops;
}

#define AS_FLOATS(size, a, b, expression)                                                          \
    ((size) == 4 ? AS_TYPE(vector, vector_float, a, b, expression)                                 \
                 : AS_TYPE(vector, vector_double, a, b, expression))

/*
 * The processor's product may be off in its last bit. That cannot change the integer if the product
 * is small and near to it, so all others are left to the exact way. Adding a large offset rounds
 * the product to quarters, which are then the sum's low bits. No float is subtracted from that sum,
 * since a compiler option could cancel the two steps.
 */
VECTOR_INLINE size_t round_sized(uint8_t *integers, const uint8_t *floats, size_t count,
                                 unsigned power, unsigned size)
{
    const struct scaled exact_tens = scaled_tens(power_of_five(power), power);
    const vector tens = vector_of_number(power_of_ten(power), size);
    const vector offset = vector_of_number(size == 4 ? 0x1.8p21 : 0x1.8p50, size);
    const vector limit =
        vector_of_number((size == 4 ? 0x1p20 : 0x1p49) / power_of_ten(power), size);
    size_t at = 0;
    for (; at + VECTOR_SIZE <= count * size; at += VECTOR_SIZE) {
        const vector values = vector_load(floats + at);
        if (are_all_below(values, limit, size)) {
            const vector product = AS_FLOATS(size, values, tens, x * y);
            const vector sum = AS_FLOATS(size, product, offset, x + y);
            const vector quarters = AS_ELEMENTS(vector, size, sum, offset, (x - y) & 3);
            if (vector_at_least(quarters, (vector){0} + 1) == 0) {
                vector_store(integers + at,
                             AS_ELEMENTS(vector, size, sum, offset, (x >> 2) - (y >> 2)));
                continue;
            }
        }
        round_all(integers + at, floats + at, VECTOR_SIZE / size, exact_tens, size);
    }
    return at / size;
}

TARGET_VECTORS static size_t round_vectors(uint8_t *integers, const uint8_t *floats, size_t count,
                                           unsigned size, unsigned power)
{
    return size == 4 ? round_sized(integers, floats, count, power, 4)
                     : round_sized(integers, floats, count, power, 8);
}
#endif

void decimals_from_floats(uint8_t *integers, const uint8_t *floats, size_t count, unsigned size,
                          unsigned power)
{
    const struct scaled tens = scaled_tens(power_of_five(power), power);
    const size_t done = BY_VECTORS(round_vectors(integers, floats, count, size, power));
    if (size == 4)
        round_all(integers + done * 4, floats + done * 4, count - done, tens, 4);
    else
        round_all(integers + done * 8, floats + done * 8, count - done, tens, 8);
}

unsigned decimals_least_power(uint64_t bits, unsigned size)
{
    /* The float's last bit is worth at most 2^last_bit in the product. */
    const int last_bit = 63 - (int)float_fraction_bits(size);
    const unsigned most = decimals_max_power(size);
    uint64_t fives = 1;
    for (unsigned power = 0; power <= most; power++, fives *= 5) {
        const struct scaled product = multiply(bits, scaled_tens(fives, power), size);
        if (product.shift < last_bit + 3 || product.shift > 64 + 4 * (int)most)
            break;
        const uint64_t error = UINT64_C(1) << last_bit;
        if (product.shift < 64 &&
            word_low_bits(product.bits + error, (unsigned)product.shift) < 2 * error)
            return power;
    }
    return most + 1;
}
