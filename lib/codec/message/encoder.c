/*
 * At each place the encoder takes the longest symbol that the text goes on with. That seldom needs
 * a search. Where two neighbouring bytes are neighbours in no symbol, no symbol can lie across
 * them, so the text falls into runs. If a whole run is a symbol, it is the longest that fits, and
 * one look in the alphabet finds it. So it is for every character, word or line that was counted.
 * Any other run goes to the matcher.
 */
#include "codec/message/encoder.h"

#include <inttypes.h>
#include <stdlib.h>

#include "codec/message/matcher.h"
#include "codec/message/prefetch.h"
#include "codec/message/text.h"
#include "huffman/label.h"

enum {
    BATCH_SIZE = 8 * 1024, /* how much text is taken between two spills of the bit writer */
    ENTRY_LENGTH_SIZE = 8,
    LONG_CODEWORD = UINT8_MAX,
};

_Static_assert((BATCH_SIZE + 1) * (CODE_MAX_LENGTH / 8 + 1) <= BIT_WRITER_ROOM,
               "a batch and an end symbol are written without spilling");

#define IS_END_SYMBOL "is the end symbol, which may not stand among the tokens"

struct message_encoder {
    struct message_code code;
    uint32_t end_symbol;

    /*
     * By symbol: the codeword, above 8 bits for its length; or 0 if there is none. One of over
     * WORD_BITS has the length LONG_CODEWORD, below its index in `long_words`.
     */
    uint64_t *entries;
    struct codeword *long_words;

    uint32_t singles[BYTE_VALUES];        /* the symbol whose name is that byte, or NO_SYMBOL */
    bool joins[BYTE_VALUES][BYTE_VALUES]; /* whether some name has those two bytes in a row */
    struct matcher matcher;               /* made when it is first needed */

    /* Of the current message. */
    const char *subject;
    struct bit_writer *writer;
    bool is_stuck;
};

static bool fill_entries(struct message_encoder *encoder)
{
    const struct codebook *const codebook = &encoder->code.codebook;
    size_t long_count = 0;
    for (unsigned length = WORD_BITS + 1; length <= codebook->longest; length++)
        long_count += codebook->per_length[length];
    encoder->entries = calloc((size_t)codebook->symbol_count + 1, sizeof *encoder->entries);
    encoder->long_words = malloc((long_count + 1) * sizeof *encoder->long_words);
    if (!encoder->entries || !encoder->long_words)
        return false;

    struct codeword word = {{0}};
    uint64_t long_index = 0;
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        const unsigned length = codebook->lengths[symbol];
        if (length <= WORD_BITS) {
            encoder->entries[symbol] = word.limbs[0] << ENTRY_LENGTH_SIZE | length;
        } else {
            encoder->entries[symbol] = long_index << ENTRY_LENGTH_SIZE | LONG_CODEWORD;
            encoder->long_words[long_index++] = word;
        }
        codeword_advance(&word, length);
    }
    return true;
}

static void survey_names(struct message_encoder *encoder)
{
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        encoder->singles[byte] = NO_SYMBOL;
    for (uint32_t symbol = 0; symbol < encoder->code.alphabet->size; symbol++) {
        const struct symbol_name name = alphabet_name(encoder->code.alphabet, symbol);
        const uint8_t *const bytes = (const uint8_t *)name.bytes;
        if (name.size == 1)
            encoder->singles[bytes[0]] = symbol;
        for (size_t i = 1; i < name.size; i++)
            encoder->joins[bytes[i - 1]][bytes[i]] = true;
    }
}

struct message_encoder *message_encoder_new(struct message_code code)
{
    struct message_encoder *const encoder = calloc(1, sizeof *encoder);
    if (!encoder)
        return NULL;
    encoder->code = code;
    encoder->end_symbol = message_end_symbol(&code);
    if (!fill_entries(encoder)) {
        message_encoder_free(encoder);
        return NULL;
    }
    if (!code.tokens)
        survey_names(encoder);
    return encoder;
}

void message_encoder_free(struct message_encoder *encoder)
{
    if (!encoder)
        return;
    matcher_free(&encoder->matcher);
    free(encoder->entries);
    free(encoder->long_words);
    free(encoder);
}

const struct message_code *message_encoder_code(const struct message_encoder *encoder)
{
    return &encoder->code;
}

/* Appends the symbol's codeword, or returns false if it has none. It may be NO_SYMBOL. */
static ALWAYS_INLINE bool put_symbol(const struct message_encoder *encoder, uint32_t symbol,
                                     struct bit_cursor *cursor)
{
    if (RARELY(symbol == NO_SYMBOL))
        return false;
    const uint64_t bits = encoder->entries[symbol] >> ENTRY_LENGTH_SIZE;
    const uint8_t length = (uint8_t)encoder->entries[symbol];
    if (RARELY(length == LONG_CODEWORD))
        bit_cursor_put_codeword(cursor, &encoder->long_words[bits],
                                encoder->code.codebook.lengths[symbol]);
    else
        bit_cursor_put(cursor, bits, length);
    return length > 0;
}

bool message_encode_end(const struct message_encoder *encoder, struct bit_cursor *cursor)
{
    return put_symbol(encoder, encoder->end_symbol, cursor);
}

/* Encodes the symbols that start before `limit`, in a run that is no symbol as a whole. */
static bool match_run(struct message_encoder *encoder, struct text *text, const char *limit,
                      const char *run_end, struct error *error)
{
    enum { SHOWN_BYTES = 16 };
    if (!encoder->matcher.fences && !matcher_init(&encoder->matcher, &encoder->code))
        return fail_memory(error);
    while (text->next < limit) {
        const size_t size = (size_t)(run_end - text->next);
        const uint32_t symbol = matcher_find(&encoder->matcher, text->next, size);
        if (!put_symbol(encoder, symbol, &encoder->writer->cursor)) {
            const struct symbol_name shown = {text->next,
                                              MIN((size_t)(text->end - text->next), SHOWN_BYTES)};
            encoder->is_stuck = true;
            return fail(error, encoder->subject,
                        "no symbol fits at offset %" PRIu64
                        ", before '%s'; huff-table --complete --recode adds every byte, and "
                        "--tokens takes symbols with white space between",
                        text_offset(text, text->next), SPELLING_SHOWN(shown));
        }
        text->next += alphabet_name(encoder->code.alphabet, symbol).size;
    }
    return true;
}

/*
 * The runs in a batch of text. They are cut, looked up and written in separate loops, with hardly a
 * branch that depends on the text. The processor can then wait for several lookups at once.
 */
struct runs {
    const char *bytes;
    size_t count;                    /* of those that are known to end within the batch */
    uint16_t starts[BATCH_SIZE + 1]; /* with one more, for the end of the last */
    uint32_t symbols[BATCH_SIZE];    /* NO_SYMBOL for a run that is none */
};

static void cut_runs(const struct message_encoder *encoder, struct runs *runs, size_t size)
{
    const uint8_t *const bytes = (const uint8_t *)runs->bytes;
    size_t count = 0;
    runs->starts[0] = 0;
    UNROLLED_BY_4
    for (size_t i = 1; i < size; i++) {
        runs->starts[count + 1] = (uint16_t)i;
        count += !encoder->joins[bytes[i - 1]][bytes[i]];
    }
    runs->count = count;
}

static void look_up_runs(const struct message_encoder *encoder, struct runs *runs)
{
    uint16_t longer[BATCH_SIZE] = {0}; /* the runs of more than one byte */
    size_t longer_count = 0;
    for (size_t i = 0; i < runs->count; i++) {
        runs->symbols[i] = encoder->singles[(uint8_t)runs->bytes[runs->starts[i]]];
        longer[longer_count] = (uint16_t)i;
        longer_count += runs->starts[i + 1] - runs->starts[i] > 1;
    }
    for (size_t done = 0; done < longer_count; done += PREFETCH_MAX_COUNT) {
        struct symbol_name names[PREFETCH_MAX_COUNT];
        const size_t count = MIN(longer_count - done, PREFETCH_MAX_COUNT);
        for (size_t i = 0; i < count; i++) {
            const uint16_t *const start = &runs->starts[longer[done + i]];
            names[i] = (struct symbol_name){runs->bytes + start[0], (size_t)(start[1] - start[0])};
        }
        prefetch_names(encoder->code.alphabet, encoder->entries, names, count);
        for (size_t i = 0; i < count; i++)
            runs->symbols[longer[done + i]] =
                alphabet_find_padded(encoder->code.alphabet, names[i]);
    }
}

/* Writes the runs from that one on, and returns the first that has no codeword, or their number. */
static size_t put_runs(const struct message_encoder *encoder, const struct runs *runs, size_t i)
{
    struct bit_cursor cursor = encoder->writer->cursor;
    while (i < runs->count && put_symbol(encoder, runs->symbols[i], &cursor))
        i++;
    encoder->writer->cursor = cursor;
    return i;
}

static bool encode_names(struct message_encoder *encoder, struct text *text, const char *limit,
                         struct error *error)
{
    struct runs runs = {.bytes = text->next};
    const size_t size = MIN((size_t)(text->end - text->next), BATCH_SIZE);
    cut_runs(encoder, &runs, size);
    /*
     * The last run may go on past the batch, so it waits for the next batch. But a run that fills
     * the whole batch goes to the matcher.
     */
    const bool is_last = text->next + size == text->end && text->end == text->limit;
    if (is_last)
        runs.starts[++runs.count] = (uint16_t)size;
    else if (runs.count == 0)
        return match_run(encoder, text, limit, text->end, error);
    look_up_runs(encoder, &runs);
    for (size_t i = put_runs(encoder, &runs, 0); i < runs.count;
         i = put_runs(encoder, &runs, i + 1)) {
        const char *const run_end = runs.bytes + runs.starts[i + 1];
        text->next = runs.bytes + runs.starts[i];
        if (!match_run(encoder, text, run_end, run_end, error))
            return false;
    }
    text->next = runs.bytes + runs.starts[runs.count];
    return true;
}

/* Sets the symbol that a token spells. Returns NULL, or what is wrong with the token. */
static const char *read_token(const struct alphabet *alphabet, struct symbol_name token,
                              bool has_escapes, uint32_t *symbol)
{
    if (!alphabet) {
        int64_t number = 0;
        if (!symbol_name_is_integer(token, &number) || number < 0 || number >= SYMBOL_COUNT)
            return "is no number from 0 to 257, as this table's symbols are; huff-table "
                   "--columns=name,count keeps them as they were typed";
        *symbol = (uint32_t)number;
        return number == ARCHIVE_END ? IS_END_SYMBOL : NULL;
    }
    if (!has_escapes && token.size <= SYMBOL_NAME_MAX_SIZE) {
        *symbol = alphabet_find_padded(alphabet, token);
        return NULL;
    }
    char bytes[SYMBOL_NAME_MAX_SIZE];
    struct symbol_name name;
    const char *const fault = spelling_read(&name, bytes, token.bytes, token.size);
    if (fault)
        return fault;
    if (name.size == 0)
        return IS_END_SYMBOL;
    *symbol = alphabet_find(alphabet, name);
    return NULL;
}

static bool refuse_token(struct message_encoder *encoder, const struct text *text,
                         struct symbol_name token, const char *fault, struct error *error)
{
    /* A token that is a sound spelling is shown as it stands, and not escaped once more. */
    char bytes[SYMBOL_NAME_MAX_SIZE];
    struct symbol_name name;
    if (spelling_read(&name, bytes, token.bytes, token.size))
        name = (struct symbol_name){token.bytes, MIN(token.size, SYMBOL_NAME_MAX_SIZE)};
    encoder->is_stuck = true;
    return fail(error, encoder->subject, "the token %s at offset %" PRIu64 " %s",
                SPELLING_SHOWN(name), text_offset(text, token.bytes), fault);
}

static bool is_white_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static bool encode_tokens(struct message_encoder *encoder, struct text *text, const char *limit,
                          struct error *error)
{
    const char *next = text->next;
    while (next < limit) {
        if (is_white_space(*next)) {
            next++;
            continue;
        }
        const char *const start = next;
        bool has_escapes = false;
        for (; next < text->end && !is_white_space(*next); next++)
            has_escapes |= *next == '\\';
        const struct symbol_name token = {start, (size_t)(next - start)};
        uint32_t symbol = NO_SYMBOL;
        const char *fault = read_token(encoder->code.alphabet, token, has_escapes, &symbol);
        if (!fault && !put_symbol(encoder, symbol, &encoder->writer->cursor))
            fault = "has no code; add a row for it to the counts";
        if (fault)
            return refuse_token(encoder, text, token, fault, error);
    }
    text->next = next;
    return true;
}

static bool encode_text(void *context, struct text *text, struct error *error)
{
    struct message_encoder *const encoder = context;
    while (text->next < text->limit) {
        const char *const limit = text->next + MIN(text->limit - text->next, BATCH_SIZE);
        const bool ok = encoder->code.tokens ? encode_tokens(encoder, text, limit, error)
                                             : encode_names(encoder, text, limit, error);
        if (!ok || !bit_writer_spill(encoder->writer, error))
            return false;
    }
    return true;
}

bool message_encode(struct message_encoder *encoder, struct source *source,
                    struct bit_writer *writer, struct encoded *result, struct error *error)
{
    encoder->subject = source->name;
    encoder->writer = writer;
    encoder->is_stuck = false;
    *result = (struct encoded){0};
    const size_t reach = encoder->code.tokens ? SPELLING_SIZE : SYMBOL_NAME_MAX_SIZE;
    const bool ok = text_read(source, reach, encode_text, encoder, &result->size, error);
    result->stuck = encoder->is_stuck || (!ok && error->is_out_of_memory);
    return ok;
}
