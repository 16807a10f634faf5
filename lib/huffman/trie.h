/* A prefix code as a binary tree, for work that goes a bit at a time. Hot paths use tables. */
#ifndef HUFFMAN_TRIE_H
#define HUFFMAN_TRIE_H

#include "huffman/canonical.h"

/* A leaf is numbered by its symbol, and inner nodes from the root up. */
enum { TRIE_ROOT = SYMBOL_COUNT, TRIE_NONE = -1 };

/* Large enough for codewords that share nothing, but only what is used is touched. */
struct trie {
    int32_t inner_count;
    int32_t children[SYMBOL_COUNT * CODE_MAX_LENGTH][2];
};

void trie_clear(struct trie *trie);

/*
 * Adds a codeword of at least one bit, for a symbol that has none yet, and returns TRIE_NONE. If
 * the codeword is a prefix of an earlier one, or has one as its prefix, returns the earlier
 * codeword's symbol instead.
 */
int32_t trie_insert(struct trie *trie, unsigned symbol, const struct codeword *word,
                    unsigned length);

/* The code must not be over-subscribed. */
void trie_from_code(struct trie *trie, const struct code *code);

static inline bool trie_is_inner(int32_t node)
{
    return node >= TRIE_ROOT;
}

/* Where a bit leads from an inner node: to another inner node, a symbol or TRIE_NONE. */
static inline int32_t trie_child(const struct trie *trie, int32_t node, bool bit)
{
    return trie->children[node - TRIE_ROOT][bit];
}

#endif
