#include "huffman/trie.h"

#include <stdlib.h>
#include <string.h>

#include "huffman/alphabet.h"

_Static_assert((int)ALPHABET_MAX_SIZE <= (int)TRIE_ROOT, "no symbol has an inner node's number");

static int32_t *children_of(struct trie *trie, int32_t node)
{
    return trie->many ? trie->many[node - TRIE_ROOT] : trie->few[node - TRIE_ROOT];
}

static int32_t add_inner_node(struct trie *trie)
{
    const int32_t node = TRIE_ROOT + (int32_t)trie->inner_count++;
    int32_t *const children = children_of(trie, node);
    children[0] = children[1] = TRIE_NONE;
    return node;
}

void trie_init(struct trie *trie)
{
    trie->inner_count = 0;
    trie->room = COUNT_OF(trie->few);
    trie->many = NULL;
    add_inner_node(trie);
}

void trie_free(struct trie *trie)
{
    free(trie->many);
}

bool trie_reserve(struct trie *trie, size_t count)
{
    if (count <= trie->room - trie->inner_count)
        return true;
    const size_t room = trie->room + trie->room / 2 + count;
    if (room > INT32_MAX - TRIE_ROOT || room > SIZE_MAX / sizeof *trie->many)
        return false;
    int32_t(*const many)[2] = realloc(trie->many, room * sizeof *many);
    if (!many)
        return false;
    if (!trie->many)
        memcpy(many, trie->few, trie->inner_count * sizeof *many);
    trie->many = many;
    trie->room = room;
    return true;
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
    int32_t *link = &children_of(trie, TRIE_ROOT)[codeword_bit(word, 0)];
    for (unsigned depth = 1; depth < length; depth++) {
        if (*link == TRIE_NONE)
            *link = add_inner_node(trie);
        if (!trie_is_inner(*link))
            return *link;
        link = &children_of(trie, *link)[codeword_bit(word, depth)];
    }
    if (*link != TRIE_NONE)
        return first_leaf(trie, *link);
    *link = (int32_t)symbol;
    return TRIE_NONE;
}

bool trie_from_codebook(struct trie *trie, const struct codebook *codebook)
{
    /*
     * One node fewer than there are symbols has two children. Canonical codewords leave no gaps, so
     * a node with one child can lie only on the way to the last of them.
     */
    trie_init(trie);
    if (!trie_reserve(trie, (size_t)MAX(codebook->size, 1) - 1 + codebook->longest))
        return false;
    struct codeword word = {{0}};
    for (uint32_t i = 0; i < codebook->size; i++) {
        const uint32_t symbol = codebook->symbols[i];
        trie_insert(trie, symbol, &word, codebook->lengths[symbol]);
        codeword_advance(&word, codebook->lengths[symbol]);
    }
    return true;
}

void trie_from_code(struct trie *trie, const struct code *code)
{
    const struct codebook codebook = codebook_of(code);
    trie_from_codebook(trie, &codebook);
}
