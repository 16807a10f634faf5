#include "view/explain_member.h"

#include <inttypes.h>

#include "format/header.h"
#include "format/member.h"
#include "format/trailer.h"
#include "format/txt.h"
#include "huffman/label.h"
#include "huffman/trie.h"
#include "view/remarks.h"
#include "view/reversal.h"

enum { FEW = 4, CUT_OFF = SYMBOL_COUNT };

struct item {
    uint64_t start;
    unsigned symbol; /* or CUT_OFF */
};

struct member_walk {
    struct dump *dump;
    struct code code;
    struct codeword words[SYMBOL_COUNT];
    uint64_t counts[SYMBOL_COUNT];
    char name[NAME_MAX_SIZE + 2];
    struct trie trie;
    uint64_t body_start; /* the bit after the header */
};

static void show_field(struct dump *dump, unsigned number, unsigned symbols)
{
    const uint64_t start = dump->position;
    char bits[FIELD_BITS + 1] = {0};
    unsigned value = 0;
    for (unsigned i = 0; i < FIELD_BITS; i++) {
        const int bit = dump_take_bit(dump);
        if (bit == DUMP_END) {
            dump_item(dump, start, bits, "-", "part of a field");
            return;
        }
        bits[i] = (char)('0' + bit);
        value |= (unsigned)bit << (dump->dialect->high_bit_first ? FIELD_BITS - 1 - i : i);
    }
    if (number == 0)
        dump_number(dump, start, bits, value, "header: number of symbols");
    else if (number > symbols)
        dump_number(dump, start, bits, value, "header: codes of length %u", number - symbols);
    else
        dump_number(dump, start, bits, value, "header: symbol %u %s", number,
                    value < SYMBOL_COUNT ? LABEL(value) : "");
    if (number > 0 && number <= symbols && value >= FIRST_NEGATIVE_CHAR)
        dump_remark(dump,
                    "note: this is the byte %u as a signed char; archiver -c writes it as it is",
                    value - BYTE_VALUES);
}

/* Shows every field that was read, even after the wrong one. */
static bool explain_header(struct member_walk *walk)
{
    struct dump *const dump = walk->dump;
    uint8_t bytes[HEADER_MAX_SIZE];
    const uint64_t base = dump->position - dump->position % 8;
    const size_t size = dump_peek(dump, bytes, sizeof bytes);
    const struct header_verdict verdict =
        header_try(&walk->code, dump->dialect, bytes, size, dump->position % 8);
    bool ok = true;
    for (unsigned number = 0; !dump->has_failed; number++) {
        const uint64_t start = dump->position;
        const bool is_wrong = ok && verdict.fault != HEADER_SOUND && start == base + verdict.bit;
        if (!is_wrong && start >= base + verdict.end)
            break;
        show_field(dump, number, number > 0 ? walk->code.size : 0);
        if (is_wrong)
            ok = dump_fail(dump, start, "%s", VERDICT_TEXT(&verdict));
    }
    return ok && !dump->has_failed;
}

static const char *word_of(const struct member_walk *walk, unsigned symbol,
                           char bits[CODE_MAX_LENGTH + 1])
{
    *codeword_write(bits, &walk->words[symbol], walk->code.lengths[symbol]) = '\0';
    return bits;
}

static void explain_code(struct member_walk *walk)
{
    char bits[CODE_MAX_LENGTH + 1];
    code_words(&walk->code, walk->words);
    trie_from_code(&walk->trie, &walk->code);
    for (unsigned i = 0; i < walk->code.size; i++) {
        const unsigned symbol = walk->code.symbols[i];
        output_format(walk->dump->output, "-\t%s\t%u\tcodeword of %s\n",
                      word_of(walk, symbol, bits), symbol, LABEL(symbol));
    }
}

/* The code is complete, so every bit leads somewhere. */
static struct item take_symbol(struct member_walk *walk)
{
    const uint64_t start = walk->dump->position;
    int32_t node = TRIE_ROOT;
    while (trie_is_inner(node)) {
        const int bit = dump_take_bit(walk->dump);
        if (bit == DUMP_END)
            return (struct item){start, CUT_OFF};
        node = trie_child(&walk->trie, node, bit);
    }
    return (struct item){start, (unsigned)node};
}

static void show_symbol(const struct member_walk *walk, struct item item, const char *part)
{
    char bits[CODE_MAX_LENGTH + 1] = {0};
    struct dump *const dump = walk->dump;
    if (item.symbol != CUT_OFF) {
        dump_number(dump, item.start, word_of(walk, item.symbol, bits), item.symbol, "%s: %s", part,
                    LABEL(item.symbol));
        return;
    }
    dump->position = item.start;
    for (int bit = 0, count = 0;
         count < CODE_MAX_LENGTH && (bit = dump_take_bit(dump)) != DUMP_END;)
        bits[count++] = (char)('0' + bit);
    dump_item(dump, item.start, bits, "-", "%s: no whole codeword", part);
}

/* False if the member's codewords are reversed, which is then reported as the fault. */
static bool check_not_reversed(const struct member_walk *walk)
{
    if (!reversal_explains(walk->dump, &walk->code, &walk->trie, walk->body_start))
        return true;
    dump_item(walk->dump, walk->body_start, "", "-", "all the codewords of this member");
    return dump_fail(walk->dump, walk->body_start,
                     "each codeword is reversed: found its last bit first, expected the bit "
                     "nearest the root first");
}

/* Whether what follows a terminator shows that it was a true one. */
static bool is_followed_soundly(struct dump *dump, unsigned terminator)
{
    uint8_t bytes[1 + HEADER_MAX_SIZE];
    const size_t size = dump_peek(dump, bytes, sizeof bytes);
    const unsigned bit = dump->position % 8;
    if (terminator == ONE_MORE_FILE)
        return header_try(&(struct code){0}, dump->dialect, bytes, size, bit).fault == HEADER_SOUND;
    const uint8_t *const next = bytes + (bit > 0);
    const size_t left = size - MIN(size, bit > 0);
    return left == 0 || (left >= TRAILER_MAGIC_SIZE && trailer_has_magic(next)) ||
           header_detect(NULL, next, left).fault == HEADER_SOUND;
}

static bool refuse(const struct member_walk *walk, struct item item, const char *expected)
{
    if (!check_not_reversed(walk))
        return false;
    return dump_fail(walk->dump, item.start, "found %s, expected %s",
                     item.symbol == CUT_OFF ? "the end of the input" : LABEL(item.symbol),
                     expected);
}

/* Looks ahead, since a txt member is also an empty lsb member with a long name. */
static void weigh_txt(struct member_walk *walk, struct member_context *context)
{
    const uint64_t start = walk->dump->position;
    size_t size = 0;
    unsigned symbol = 0;
    while (size <= NAME_MAX_SIZE && (symbol = take_symbol(walk).symbol) < BYTE_VALUES)
        walk->name[size++] = (char)symbol;
    context->may_be_txt =
        symbol < BYTE_VALUES || (symbol == FILENAME_END && take_symbol(walk).symbol > FILENAME_END);
    walk->dump->position = start;
    const enum txt_likeness likeness =
        context->may_be_txt ? txt_likeness(walk->name, size) : TXT_UNLIKE;
    if (likeness == TXT_POSSIBLE)
        dump_remark(walk->dump, "note: this name may be a name and content; try --dialect=txt");
    if (likeness == TXT_WITHOUT_SUFFIX)
        dump_remark(walk->dump, "note: this name may be a name and content: " TXT_LAYOUT_ADVICE);
    if (likeness == TXT_CERTAIN) {
        dump_remark(walk->dump,
                    "note: from here the dialect is txt, with FILENAME_END after the content; "
                    "archiver -c writes lsb");
        walk->dump->dialect = &dialects[DIALECT_TXT];
        context->may_be_txt = false;
    }
}

static bool explain_name(struct member_walk *walk)
{
    const bool txt = walk->dump->dialect->txt;
    for (size_t size = 0;; size++) {
        walk->name[size] = '\0';
        if (txt && size >= strlen(".txt") &&
            strcmp(walk->name + size - strlen(".txt"), ".txt") == 0)
            return true;
        const struct item item = take_symbol(walk);
        show_symbol(walk, item, "name");
        if (item.symbol == FILENAME_END && !txt)
            return true;
        if (item.symbol == 0 || item.symbol >= BYTE_VALUES || size == NAME_MAX_SIZE)
            return refuse(walk, item,
                          txt                     ? "a name that ends in .txt"
                          : size == NAME_MAX_SIZE ? "FILENAME_END, after 4096 bytes"
                                                  : "a byte from 1 to 255, or FILENAME_END");
        walk->name[size] = (char)item.symbol;
    }
}

/* Sends the bytes to `copy` too, and returns the first item that is no byte. */
static struct item explain_content(struct member_walk *walk, bool all, struct sink copy)
{
    struct item latest[FEW];
    struct item item;
    uint64_t size = 0;
    for (; (item = take_symbol(walk)).symbol < BYTE_VALUES && !walk->dump->output->failure;
         size++) {
        if (!sink_write(copy, &(uint8_t){(uint8_t)item.symbol}, 1, walk->dump->error)) {
            walk->dump->has_failed = true;
            return (struct item){item.start, CUT_OFF};
        }
        walk->counts[item.symbol]++;
        latest[size % FEW] = item;
        if (all || size < FEW)
            show_symbol(walk, item, "content");
    }
    const uint64_t shown_again = all ? size : MAX(size - MIN(size, FEW), FEW);
    if (!all && shown_again > FEW)
        dump_remark(walk->dump, "... %" PRIu64 " more bytes, which -v shows", shown_again - FEW);
    for (uint64_t i = shown_again; i < size; i++)
        show_symbol(walk, latest[i % FEW], "content");
    return item;
}

bool explain_member(struct dump *dump, struct member_context *context)
{
    struct member_walk walk;
    walk.dump = dump;
    memset(walk.counts, 0, sizeof walk.counts);
    dump_remark(dump, "member %" PRIu64, ++dump->member);
    if (!explain_header(&walk))
        return false;
    explain_code(&walk);
    walk.body_start = dump->position;
    if (context->may_be_txt)
        weigh_txt(&walk, context);
    if (!explain_name(&walk))
        return false;
    context->was_catalog = context->may_be_catalog && strcmp(walk.name, CATALOG_NAME) == 0;
    context->may_be_catalog = false;
    struct item end = explain_content(
        &walk, context->all, context->was_catalog ? catalog_sink(context->catalog) : SINK_NOWHERE);
    if (!output_check(dump->output, dump->error))
        return false;
    if (dump->dialect->txt) {
        show_symbol(&walk, end, "end of the content");
        if (end.symbol != FILENAME_END)
            return refuse(&walk, end, "a byte or FILENAME_END");
        end = take_symbol(&walk);
    }
    show_symbol(&walk, end, "terminator");
    context->was_last = end.symbol == ARCHIVE_END;
    if (!context->was_last && end.symbol != ONE_MORE_FILE)
        return refuse(&walk, end, "ONE_MORE_FILE or ARCHIVE_END");
    if (!is_followed_soundly(dump, end.symbol)) {
        if (!check_not_reversed(&walk))
            return false;
        if (!context->was_last)
            dump_remark(dump,
                        "note: no sound header follows; if this should be the last member, "
                        "its codewords are at fault");
    }
    member_count_frame(walk.counts, walk.name);
    remarks_write(dump, walk.name, &walk.code, walk.counts);
    return true;
}
