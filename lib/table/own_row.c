#include "table/own_row.h"

#include "base/decimal.h"
#include "codec/bits/word.h"
#include "huffman/label.h"

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

enum { SHORT_WORD_BITS = 16 };

/* A tab and a label. */
struct tail {
    char text[LABEL_SIZE + 1];
    uint8_t size;
};

static const struct tail *tail_of(unsigned symbol)
{
    static _Thread_local struct tail tails[SYMBOL_COUNT];
    struct tail *const tail = &tails[symbol];
    if (RARELY(tail->size == 0)) {
        tail->text[0] = '\t';
        tail->size = (uint8_t)(label_write(tail->text + 1, symbol) - tail->text);
    }
    return tail;
}

static ALWAYS_INLINE uint64_t load(const char *text)
{
    return word_load((const uint8_t *)text);
}

/* Splits the number into halves, quarters and digits, all side by side in one word. */
static ALWAYS_INLINE char *write_number(char *to, uint64_t value)
{
    if (RARELY(value - 1 >= 99999999))
        return decimal_write(to, value);
    const uint64_t halves = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = halves * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
    const uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16;
    const uint64_t tens = quarters * 103 >> 10 & UINT64_C(0x000f000f000f000f);
    const uint64_t digits = tens | (quarters - 10 * tens) << 8;
    const unsigned zeros = trailing_zeros(digits) / 8;
    word_store((uint8_t *)to, (digits | EACH_BYTE('0')) >> 8 * zeros);
    return to + 8 - zeros;
}

/* The reverse. A number of eight digits or more is read the plain way. */
static ALWAYS_INLINE const char *read_number(const char *text, uint64_t *value)
{
    uint64_t digits = load(text) ^ EACH_BYTE('0');
    const uint64_t others = (digits | (digits + EACH_BYTE(0x76))) & EACH_BYTE(0x80);
    if (RARELY(!others || others & 0x80))
        return decimal_read(text, value);
    const unsigned size = trailing_zeros(others) / 8;
    digits <<= 64 - 8 * size;
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
    *value = (uint32_t)(digits * 10000 + (digits >> 32));
    return text + size;
}

/* Eight bits as digits, the lowest first. */
static ALWAYS_INLINE uint64_t spread(uint64_t bits)
{
    const uint64_t isolated = EACH_BYTE(bits & 0xff) & UINT64_C(0x8040201008040201);
    return ((isolated + EACH_BYTE(0x7f)) >> 7 & EACH_BYTE(1)) | EACH_BYTE('0');
}

static ALWAYS_INLINE uint64_t gather(uint64_t bytes)
{
    return (bytes & EACH_BYTE(1)) * UINT64_C(0x0102040810204080) >> 56;
}

/* A bit for each of eight bytes that is neither 0 nor 1. */
static ALWAYS_INLINE uint64_t other_digits(uint64_t bytes)
{
    const uint64_t rest = (bytes ^ EACH_BYTE('0')) >> 1 & EACH_BYTE(0x7f);
    return gather((rest + EACH_BYTE(0x7f)) >> 7);
}

/* The columns that both versions have: a tab and the value, then a tab and the codeword, if any. */
static ALWAYS_INLINE char *write_columns(char *to, uint64_t value, const struct codeword *word)
{
    *to++ = '\t';
    to = write_number(to, value);
    if (!word)
        return to;
    *to++ = '\t';
    word_store((uint8_t *)to, spread(word->limbs[0]));
    word_store((uint8_t *)to + 8, spread(word->limbs[0] >> 8));
    for (unsigned done = SHORT_WORD_BITS; RARELY(done < value); done += 8)
        word_store((uint8_t *)to + done, spread(word->limbs[done / 64] >> done % 64));
    return to + value;
}

char *named_row_write(char *to, struct symbol_name name, uint64_t value,
                      const struct codeword *word)
{
    to = write_columns(spelling_write(to, name), value, word);
    *to++ = '\n';
    return to;
}

char *own_row_write(char *to, unsigned symbol, uint64_t value, const struct codeword *word)
{
    to = write_columns(write_number(to, symbol), value, word);
    const struct tail *const tail = tail_of(symbol);
    memcpy(to, tail, sizeof *tail);
    to[tail->size] = '\n';
    return to + tail->size + 1;
}

static ALWAYS_INLINE bool read_word(struct codeword *word, const char *text, uint64_t length)
{
    if (RARELY(length > SHORT_WORD_BITS))
        return codeword_read(word, text) == length;
    const uint64_t first = load(text);
    const uint64_t second = load(text + 8);
    *word =
        (struct codeword){{word_low_bits(gather(first) | gather(second) << 8, (unsigned)length)}};
    return length > 0 &&
           !word_low_bits(other_digits(first) | other_digits(second) << 8, (unsigned)length);
}

/* Reads what write_columns writes, and returns its end; or NULL. */
static ALWAYS_INLINE const char *read_columns(struct row *row, const char *text,
                                              enum table_kind kind)
{
    text = *text == '\t' ? read_number(text + 1, &row->value) : NULL;
    row->has_word = kind == TABLE_OF_CODES;
    if (!text || !row->has_word)
        return text;
    return *text == '\t' && read_word(&row->word, text + 1, row->value) ? text + 1 + row->value
                                                                        : NULL;
}

size_t named_row_read(struct row *row, const char *text, enum table_kind kind)
{
    size_t size = 0;
    while ((uint8_t)text[size] > ' ')
        size++;
    const char *const end = *text != '#' ? read_columns(row, text + size, kind) : NULL;
    return end && !*end ? size : 0;
}

const char *own_row_read(struct row *row, const char *text, enum table_kind kind)
{
    uint64_t symbol = 0;
    text = read_number(text, &symbol);
    text = text && symbol < SYMBOL_COUNT ? read_columns(row, text, kind) : NULL;
    if (!text)
        return NULL;
    row->symbol = (unsigned)symbol;
    const struct tail *const tail = tail_of(row->symbol);
    const bool matches = tail->size < 8
                             ? word_low_bits(load(text), 8U * tail->size) == load(tail->text)
                             : memcmp(text, tail->text, tail->size) == 0;
    return matches ? text + tail->size : NULL;
}
