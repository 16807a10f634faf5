/*
 * A prefix code as a binary tree, in which a codeword's bits are the path from the root to its
 * symbol. For `abracadabra`, a 0 at the root leads to a, and a 1 to an inner node. From there 0
 * leads to r, and 1 to another inner node, and so on down to c and d:
 *
 *     root -1- . -1- . -1- . -1- d
 *      |0      |0    |0    |0
 *      a       r     b     c
 *
 * To decode is to follow bits down until a leaf is reached, and start again: 0 110 10 is a, b, r.
 * That takes a step for every bit, so lib/codec decodes by tables instead. The trie is for drawing
 * a code, explaining an archive, and checking that no codeword starts with another.
 */
#ifndef HUFFMAN_TRIE_H
#define HUFFMAN_TRIE_H

#include "huffman/canonical.h"

/* A leaf is numbered by its symbol, and inner nodes from the root up. */
enum { TRIE_ROOT = 1 << 25, TRIE_NONE = -1 };

struct trie {
    size_t inner_count, room;
    int32_t (*many)[2]; /* the children of each inner node, once `few` is outgrown; or NULL */
    int32_t few[SYMBOL_COUNT + CODE_MAX_LENGTH][2];
};

/* Makes a trie that has only a root. */
void trie_init(struct trie *trie);
void trie_free(struct trie *trie);

/* Makes room for that many more inner nodes. False if memory is short. */
bool trie_reserve(struct trie *trie, size_t count);

/*
 * Adds a codeword of at least one bit, for a symbol that has none yet, and returns TRIE_NONE. If
 * the codeword is a prefix of an earlier one, or has one as its prefix, returns the earlier
 * codeword's symbol instead. There must be room for a node for each bit.
 */
int32_t trie_insert(struct trie *trie, unsigned symbol, const struct codeword *word,
                    unsigned length);

/* The code must not be over-subscribed. False if memory is short. Always call trie_free. */
bool trie_from_codebook(struct trie *trie, const struct codebook *codebook);

/* The same for the archive's symbols, which take no memory that needs freeing. */
void trie_from_code(struct trie *trie, const struct code *code);

static inline bool trie_is_inner(int32_t node)
{
    return node >= TRIE_ROOT;
}

/* Where a bit leads from an inner node: to another inner node, a symbol or TRIE_NONE. */
static inline int32_t trie_child(const struct trie *trie, int32_t node, bool bit)
{
    return trie->many ? trie->many[node - TRIE_ROOT][bit] : trie->few[node - TRIE_ROOT][bit];
}

#endif
