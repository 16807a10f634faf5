#include "base/utf16.h"

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 0x3ff };

static uint32_t unit_at(const struct utf16 *state, size_t at)
{
    return (uint32_t)state->held[at + !state->big_endian] << 8 |
           state->held[at + state->big_endian];
}

static bool is_surrogate(uint32_t unit, uint32_t kind)
{
    return (unit & ~(uint32_t)SURROGATE_BITS) == kind;
}

static char *put_utf8(char *to, uint32_t point)
{
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    unsigned more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    *to++ = (char)(leads[more] | point >> (6 * more));
    while (more-- > 0)
        *to++ = (char)(0x80 | (point >> (6 * more) & 0x3f));
    return to;
}

size_t utf16_convert(struct utf16 *state, const uint8_t *from, size_t size, char *to)
{
    char *const start = to;
    for (size_t i = 0; i < size; i++) {
        state->held[state->held_size++] = from[i];
        uint32_t point = unit_at(state, 0);
        if (state->held_size < (is_surrogate(point, HIGH_SURROGATE) ? 4U : 2U))
            continue;
        if (state->held_size == 4) {
            state->invalid = state->invalid || !is_surrogate(unit_at(state, 2), LOW_SURROGATE);
            point =
                0x10000 + ((point & SURROGATE_BITS) << 10 | (unit_at(state, 2) & SURROGATE_BITS));
        }
        state->invalid = state->invalid || is_surrogate(point, LOW_SURROGATE);
        state->held_size = 0;
        to = put_utf8(to, point);
    }
    return (size_t)(to - start);
}
