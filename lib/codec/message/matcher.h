/* Finding the longest symbol that a text starts with. */
#ifndef CODEC_MESSAGE_MATCHER_H
#define CODEC_MESSAGE_MATCHER_H

#include "codec/message/code.h"

/* Starts as all zeros. */
struct matcher {
    const struct alphabet *alphabet;
    struct fence *fences;
    uint32_t firsts[BYTE_VALUES + 1]; /* by a name's first byte: the index of the first fence */
};

/* Takes the named symbols that have codewords. False if memory is short. */
bool matcher_init(struct matcher *matcher, const struct message_code *code);
void matcher_free(struct matcher *matcher);

/* NO_SYMBOL if none fits. The text must not be empty. */
uint32_t matcher_find(const struct matcher *matcher, const char *text, size_t size);

#endif
