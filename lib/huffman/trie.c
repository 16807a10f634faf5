#include "huffman/trie.h"

static int32_t add_inner_node(struct trie *trie)
{
    int32_t *const children = trie->children[trie->inner_count];
    children[0] = children[1] = TRIE_NONE;
    return TRIE_ROOT + trie->inner_count++;
}

void trie_clear(struct trie *trie)
{
    trie->inner_count = 0;
    add_inner_node(trie);
}

static int32_t first_leaf(const struct trie *trie, int32_t node)
{
    while (trie_is_inner(node))
        node = trie_child(trie, node, trie_child(trie, node, false) == TRIE_NONE);
    return node;
}

int32_t trie_insert(struct trie *trie, unsigned symbol, const struct codeword *word,
                    unsigned length)
{
    int32_t *link = &trie->children[0][codeword_bit(word, 0)];
    for (unsigned depth = 1; depth < length; depth++) {
        if (*link == TRIE_NONE)
            *link = add_inner_node(trie);
        if (!trie_is_inner(*link))
            return *link;
        link = &trie->children[*link - TRIE_ROOT][codeword_bit(word, depth)];
    }
    if (*link != TRIE_NONE)
        return first_leaf(trie, *link);
    *link = (int32_t)symbol;
    return TRIE_NONE;
}

void trie_from_code(struct trie *trie, const struct code *code)
{
    struct codeword words[SYMBOL_COUNT];
    code_words(code, words);
    trie_clear(trie);
    for (unsigned i = 0; i < code->size; i++) {
        const unsigned symbol = code->symbols[i];
        trie_insert(trie, symbol, &words[symbol], code->lengths[symbol]);
    }
}
