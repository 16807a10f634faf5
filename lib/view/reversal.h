/*
 * Recognising a common mistake in other people's archivers: each codeword is written from its last
 * bit, as a header's field is. Read forwards, such a member decodes to nonsense, and seems to go
 * wrong at some innocent place. Read backwards from its end, its codewords come out right.
 */
#ifndef VIEW_REVERSAL_H
#define VIEW_REVERSAL_H

#include "huffman/trie.h"
#include "view/dump.h"

/*
 * Whether a member has that mistake. Its code is given with its trie, and its header ends at bit
 * `start`. The answer is no for a long member in a pipe, which cannot be read backwards.
 */
bool reversal_explains(struct dump *dump, const struct code *code, const struct trie *trie,
                       uint64_t start);

#endif
