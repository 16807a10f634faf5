#include "view/remarks.h"

#include <inttypes.h>

#include "huffman/label.h"
#include "huffman/lengths.h"

static void remark_on_order(struct dump *dump, const struct code *code)
{
    for (unsigned i = 1; i < code->size; i++) {
        const unsigned before = code->symbols[i - 1];
        const unsigned symbol = code->symbols[i];
        if (code->lengths[before] == code->lengths[symbol] && before > symbol) {
            dump_remark(dump,
                        "note: the symbols are unsorted: archiver -c puts %s before %s, which has "
                        "the same length",
                        LABEL(symbol), LABEL(before));
            return;
        }
    }
}

static void remark_on_lengths(struct dump *dump, const struct code *code,
                              const uint64_t counts[SYMBOL_COUNT])
{
    uint16_t ours[SYMBOL_COUNT];
    huffman_lengths(counts, ours);
    uint64_t bits = 0;
    uint64_t our_bits = 0;
    unsigned differing = SYMBOL_COUNT;
    unsigned unused = 0;
    for (unsigned symbol = SYMBOL_COUNT; symbol-- > 0;) {
        if (counts[symbol] > 0 && !code_has(code, symbol)) {
            dump_remark(dump, "note: %s has no code; archiver -c counts each service symbol once",
                        LABEL(symbol));
            return;
        }
        bits += counts[symbol] * code->lengths[symbol];
        our_bits += counts[symbol] * ours[symbol];
        unused += counts[symbol] == 0 && code_has(code, symbol);
        differing =
            counts[symbol] > 0 && code->lengths[symbol] != ours[symbol] ? symbol : differing;
    }
    if (unused > 0)
        dump_remark(dump, "note: %u symbols have a code, and do not occur", unused);
    if (bits > our_bits)
        dump_remark(dump,
                    "note: the code is not optimal: it takes %" PRIu64
                    " bits for the name, the content and each service symbol once, where %" PRIu64
                    " would do",
                    bits, our_bits);
    else if (differing < SYMBOL_COUNT)
        dump_remark(dump,
                    "note: the code is optimal, with ties broken otherwise: archiver -c joins the "
                    "subtrees with the smallest symbols first");
    if (differing < SYMBOL_COUNT)
        dump_remark(dump, "note: %s has length %u, where archiver -c gives it %u", LABEL(differing),
                    code->lengths[differing], ours[differing]);
}

void remarks_write(struct dump *dump, const char *name, const struct code *code,
                   const uint64_t counts[SYMBOL_COUNT])
{
    if (strchr(name, '/'))
        dump_remark(dump,
                    "note: the name is a path; without -r or -R, archiver -c stores only its last "
                    "component");
    if (!*name)
        dump_remark(dump, "note: the name is empty, as in a stream; archiver -c always stores one");
    remark_on_order(dump, code);
    remark_on_lengths(dump, code, counts);
}
