/*
 * The header tells a reader which code a member uses. Since the code is canonical, the order of the
 * symbols and the number of each length are enough, and no codeword is stored. Take a file named
 * `a` that holds `abracadabra`. Its name is counted too, and each of the three service symbols
 * once, so the code has 8 symbols: a gets 1 bit, r gets 3, and the other six get 4. The header is
 * then these 13 fields, of 9 bits each:
 *
 *     8    97 114 98 99 100 256 257 258    1 0 1 6
 *
 * Nothing says how many counts there are: they end when they add up to the number of symbols. The
 * codewords follow at the very next bit, for the name, FILENAME_END, the content and ARCHIVE_END.
 * The format has no magic number, so reading checks all that a header can get wrong. Whether a
 * header is sound is also how the bit order of another writer's archive is found.
 */
#include "format/header.h"

#include <stdio.h>

#include "codec/kernels/mirror.h"

const char *header_fault_text(enum header_fault fault)
{
    static const char *const texts[] = {
        [HEADER_BAD_SIZE] = "the number of symbols is not between 1 and 259",
        [HEADER_SYMBOL_OUT_OF_RANGE] = "a symbol is out of range",
        [HEADER_SYMBOL_REPEATED] = "a symbol is repeated",
        [HEADER_CUT_SHORT] = "the header is cut short",
        [HEADER_COUNTS_OVERSHOOT] = "the counts per length overshoot the number of symbols",
        [HEADER_COUNTS_FALL_SHORT] = "the counts per length never reach the number of symbols",
        [HEADER_OVERSUBSCRIBED] = "the code is over-subscribed",
        [HEADER_NO_FILENAME_END] = "FILENAME_END has no code",
        [HEADER_NO_TERMINATOR] = "neither ONE_MORE_FILE nor ARCHIVE_END has a code",
        [HEADER_INCOMPLETE] = "the code is incomplete",
        [HEADER_SOUND] = "the header is sound",
    };
    return texts[fault];
}

const char *header_verdict_text(char to[VERDICT_TEXT_SIZE], const struct header_verdict *verdict)
{
    const unsigned found = verdict->found, place = verdict->place, limit = verdict->limit;
    char *const rest = stpcpy(stpcpy(to, header_fault_text(verdict->fault)), ": found ");
    const size_t room = VERDICT_TEXT_SIZE - (size_t)(rest - to);
    switch (verdict->fault) {
    case HEADER_BAD_SIZE:
        snprintf(rest, room, "%u, expected 1 to %d", found, SYMBOL_COUNT);
        break;
    case HEADER_SYMBOL_OUT_OF_RANGE:
    case HEADER_SYMBOL_REPEATED:
        snprintf(rest, room, "%u as symbol %u of %u, expected %s", found, place, limit,
                 verdict->fault == HEADER_SYMBOL_REPEATED ? "one not yet listed" : "0 to 258");
        break;
    case HEADER_CUT_SHORT:
        snprintf(rest, room, "the end of the input, expected a field of %d bits", FIELD_BITS);
        break;
    case HEADER_COUNTS_OVERSHOOT:
    case HEADER_OVERSUBSCRIBED:
        snprintf(rest, room, "%u codes of length %u, expected at most %u", found, place, limit);
        break;
    case HEADER_COUNTS_FALL_SHORT:
        snprintf(rest, room, "%u codes up to length %u, expected %u", found, place, limit);
        break;
    case HEADER_INCOMPLETE:
        snprintf(rest, room, "%u codes of the last length, %u, expected %s%u", found, place,
                 limit == FIELD_VALUES ? "at least " : "", limit);
        break;
    default:
        snprintf(rest, room, "%u other symbols, expected %s among them", limit,
                 verdict->fault == HEADER_NO_FILENAME_END ? "256" : "257 or 258");
    }
    return to;
}

enum header_fault header_check(const struct code *code)
{
    const enum code_fit fit = code_fit(code);
    if (fit == CODE_OVERSUBSCRIBED)
        return HEADER_OVERSUBSCRIBED;
    if (!code_has(code, FILENAME_END))
        return HEADER_NO_FILENAME_END;
    if (!code_has(code, ONE_MORE_FILE) && !code_has(code, ARCHIVE_END))
        return HEADER_NO_TERMINATOR;
    return fit == CODE_COMPLETE ? HEADER_SOUND : HEADER_INCOMPLETE;
}

uint32_t header_bits(const struct code *code)
{
    return FIELD_BITS * (1 + code->size + code->longest);
}

/* Between a field's value and its bits in stream order, either way. */
static unsigned reorder(const struct dialect *dialect, unsigned field)
{
    return dialect->high_bit_first ? reverse_bits(field, FIELD_BITS) : field;
}

void header_write(const struct code *code, const struct dialect *dialect, struct bit_cursor *cursor)
{
    bit_cursor_put(cursor, reorder(dialect, code->size), FIELD_BITS);
    for (unsigned i = 0; i < code->size; i++)
        bit_cursor_put(cursor, reorder(dialect, code->symbols[i]), FIELD_BITS);
    for (unsigned length = 1; length <= code->longest; length++)
        bit_cursor_put(cursor, reorder(dialect, code->per_length[length]), FIELD_BITS);
}

struct fields {
    const uint8_t *input;
    size_t size; /* in bits */
    struct header_verdict verdict;
};

static bool take(struct fields *fields)
{
    struct header_verdict *const verdict = &fields->verdict;
    verdict->bit = verdict->end;
    if (verdict->bit + FIELD_BITS > fields->size)
        return false;
    const uint64_t bits = word_at_bit(fields->input, verdict->bit) % FIELD_VALUES;
    verdict->found = reorder(verdict->dialect, (unsigned)bits);
    verdict->end += FIELD_BITS;
    return true;
}

static enum header_fault read_symbols(struct fields *fields, struct code *code)
{
    struct header_verdict *const verdict = &fields->verdict;
    if (!take(fields))
        return HEADER_CUT_SHORT;
    code->size = verdict->limit = verdict->found;
    if (code->size == 0 || code->size > SYMBOL_COUNT)
        return HEADER_BAD_SIZE;
    uint64_t seen[SYMBOL_COUNT / 64 + 1] = {0};
    for (verdict->place = 1; verdict->place <= code->size; verdict->place++) {
        if (!take(fields))
            return HEADER_CUT_SHORT;
        const unsigned symbol =
            verdict->found - (verdict->found >= FIRST_NEGATIVE_CHAR ? BYTE_VALUES : 0);
        if (symbol >= SYMBOL_COUNT)
            return HEADER_SYMBOL_OUT_OF_RANGE;
        if (seen[symbol / 64] >> symbol % 64 & 1)
            return HEADER_SYMBOL_REPEATED;
        seen[symbol / 64] |= UINT64_C(1) << symbol % 64;
        code->symbols[verdict->place - 1] = symbol;
    }
    return HEADER_SOUND;
}

static enum header_fault read_counts(struct fields *fields, struct code *code)
{
    struct header_verdict *const verdict = &fields->verdict;
    memset(code->per_length, 0, sizeof code->per_length);
    for (verdict->place = 0; verdict->limit > 0; verdict->limit -= verdict->found) {
        if (verdict->place == CODE_MAX_LENGTH) {
            verdict->found = code->size - verdict->limit;
            verdict->limit = code->size;
            return HEADER_COUNTS_FALL_SHORT;
        }
        if (!take(fields))
            return HEADER_CUT_SHORT;
        code->per_length[++verdict->place] = verdict->found;
        if (verdict->found > verdict->limit)
            return HEADER_COUNTS_OVERSHOOT;
    }
    code_from_order(code);
    return header_check(code);
}

/* For a fault of the code as a whole: finds the count that is too large, or else the last field. */
static void locate(struct header_verdict *verdict, const struct code *code)
{
    const size_t counts_start = verdict->end - (size_t)FIELD_BITS * code->longest;
    if (verdict->fault == HEADER_NO_FILENAME_END || verdict->fault == HEADER_NO_TERMINATOR) {
        verdict->bit = counts_start - FIELD_BITS;
        verdict->limit = code->size;
        return;
    }
    verdict->limit = 2;
    for (verdict->place = 1;
         verdict->place < code->longest && code->per_length[verdict->place] <= verdict->limit;
         verdict->place++)
        verdict->limit = MIN(2 * (verdict->limit - code->per_length[verdict->place]), FIELD_VALUES);
    verdict->found = code->per_length[verdict->place];
    verdict->bit = counts_start + (size_t)FIELD_BITS * (verdict->place - 1);
}

struct header_verdict header_read(struct code *code, const struct dialect *dialect,
                                  const uint8_t *input, size_t size, size_t start)
{
    struct fields fields = {input, 8 * size, {.dialect = dialect, .end = start}};
    enum header_fault fault = read_symbols(&fields, code);
    if (fault == HEADER_SOUND)
        fault = read_counts(&fields, code);
    fields.verdict.fault = fault;
    if (fault >= HEADER_OVERSUBSCRIBED && fault != HEADER_SOUND)
        locate(&fields.verdict, code);
    return fields.verdict;
}

struct header_verdict header_try(struct code *code, const struct dialect *dialect,
                                 const uint8_t *stored, size_t size, unsigned start)
{
    uint8_t bytes[HEADER_MAX_SIZE + sizeof(uint64_t)] = {0};
    size = MIN(size, HEADER_MAX_SIZE);
    memcpy(bytes, stored, size);
    if (dialect->mirrored)
        mirror_bytes(bytes, size);
    return header_read(code, dialect, bytes, size, start);
}

/* In a wrong order, a few fields pass by luck, but the counts hardly ever add up. */
static size_t plausibility(const struct header_verdict *verdict)
{
    enum { WORTH_OF_A_RIGHT_SUM = 16 * FIELD_BITS };
    if (verdict->fault == HEADER_SOUND)
        return SIZE_MAX;
    return verdict->end + (verdict->fault == HEADER_CUT_SHORT) +
           (verdict->fault >= HEADER_OVERSUBSCRIBED ? WORTH_OF_A_RIGHT_SUM : 0);
}

struct header_verdict header_detect(const struct dialect *dialect, const uint8_t *stored,
                                    size_t size)
{
    struct code code;
    struct header_verdict nearest =
        header_try(&code, dialect ? dialect : &dialects[0], stored, size, 0);
    for (int i = 1; !dialect && i < DIALECT_TXT && nearest.fault != HEADER_SOUND; i++) {
        const struct header_verdict verdict = header_try(&code, &dialects[i], stored, size, 0);
        if (plausibility(&verdict) > plausibility(&nearest))
            nearest = verdict;
    }
    return nearest;
}

bool header_starts_member(const uint8_t *stored, size_t size, const char *name)
{
    struct code code;
    struct codeword words[SYMBOL_COUNT];
    const struct header_verdict verdict =
        header_try(&code, &dialects[DIALECT_LSB], stored, size, 0);
    if (verdict.fault != HEADER_SOUND)
        return false;
    code_words(&code, words);
    size_t position = verdict.end;
    for (size_t i = 0; i <= strlen(name); i++) {
        const unsigned symbol = name[i] ? (uint8_t)name[i] : FILENAME_END;
        const unsigned length = code.lengths[symbol];
        if (position + length > 8 * size ||
            !codeword_is_at(&words[symbol], length, stored, position))
            return false;
        position += length;
    }
    return true;
}
