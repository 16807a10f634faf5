/*
 * Think of all possible texts, in the order of their bytes. Those that start with a given symbol
 * lie together, so two fences enclose them. Such ranges are nested or apart, like brackets:
 *
 *     (a  (ab  (abra  abra)  ab)  (ad  ad)  a)  (b  b)
 *
 * A binary search finds the two fences that a text lies between, and the innermost range there is
 * the longest symbol that it starts with. "abs" lies between abra) and ab), and so takes ab.
 *
 * A trie would need memory for every byte of every name. It would also take 4,096 steps for each
 * byte of a long run of a's, if one symbol were "a" and another 4,095 a's and a b.
 */
#include "codec/message/matcher.h"

#include <stdlib.h>

struct fence {
    uint32_t symbol; /* whose range opens or closes here */
    uint32_t match;  /* for texts up to the next fence; `symbol` itself if its range opens */
};

struct listed_symbol {
    const char *bytes;
    uint32_t size, symbol;
};

static int compare_listed(const void *first, const void *second)
{
    const struct listed_symbol *const a = first;
    const struct listed_symbol *const b = second;
    const int order = memcmp(a->bytes, b->bytes, MIN(a->size, b->size));
    return order != 0 ? order : (int)a->size - (int)b->size;
}

static bool starts_with(const struct listed_symbol *listed, struct symbol_name prefix)
{
    return prefix.size <= listed->size && memcmp(listed->bytes, prefix.bytes, prefix.size) == 0;
}

static void place_fences(struct matcher *matcher, const struct listed_symbol *sorted,
                         uint32_t count)
{
    /* The symbols whose ranges are open, from index 1. Each starts with the one before it. */
    uint32_t open[1 + SYMBOL_NAME_MAX_SIZE] = {NO_SYMBOL};
    size_t depth = 0;
    struct fence *fence = matcher->fences;
    for (uint32_t i = 0; i < count; i++) {
        for (; depth > 0 && !starts_with(&sorted[i], alphabet_name(matcher->alphabet, open[depth]));
             depth--)
            *fence++ = (struct fence){open[depth], open[depth - 1]};
        open[++depth] = sorted[i].symbol;
        *fence++ = (struct fence){sorted[i].symbol, sorted[i].symbol};
        matcher->firsts[(uint8_t)sorted[i].bytes[0] + 1] += 2;
    }
    for (; depth > 0; depth--)
        *fence++ = (struct fence){open[depth], open[depth - 1]};
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++)
        matcher->firsts[byte + 1] += matcher->firsts[byte];
}

bool matcher_init(struct matcher *matcher, const struct message_code *code)
{
    const size_t room = (size_t)code->codebook.size + 1;
    struct listed_symbol *const listed = malloc(room * sizeof *listed);
    if (!listed)
        return false;
    uint32_t count = 0;
    for (uint32_t symbol = 0; symbol < code->alphabet->size; symbol++) {
        const struct symbol_name name = alphabet_name(code->alphabet, symbol);
        if (name.size > 0 && code->codebook.lengths[symbol] > 0)
            listed[count++] = (struct listed_symbol){name.bytes, (uint32_t)name.size, symbol};
    }
    /* The alphabet's own order will not do, since it puts integers first. */
    qsort(listed, count, sizeof *listed, compare_listed);
    *matcher = (struct matcher){code->alphabet, malloc(2 * room * sizeof *matcher->fences), {0}};
    if (matcher->fences)
        place_fences(matcher, listed, count);
    free(listed);
    return matcher->fences;
}

void matcher_free(struct matcher *matcher)
{
    free(matcher->fences);
}

static bool is_past(const struct matcher *matcher, struct fence fence, const char *text,
                    size_t size)
{
    const struct symbol_name name = alphabet_name(matcher->alphabet, fence.symbol);
    const int order = memcmp(text, name.bytes, MIN(size, name.size));
    const bool opens = fence.match == fence.symbol;
    return order != 0 ? order > 0 : opens && size >= name.size;
}

uint32_t matcher_find(const struct matcher *matcher, const char *text, size_t size)
{
    uint32_t match = NO_SYMBOL;
    uint32_t low = matcher->firsts[(uint8_t)text[0]];
    uint32_t high = matcher->firsts[(uint8_t)text[0] + 1];
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (is_past(matcher, matcher->fences[middle], text, size)) {
            match = matcher->fences[middle].match;
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return match;
}
