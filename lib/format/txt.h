/*
 * The txt dialect has nothing between a name and its content: the name ends at its first ".txt".
 * Read as lsb, such a member is an empty file with a long name. These rules tell the two apart.
 */
#ifndef FORMAT_TXT_H
#define FORMAT_TXT_H

#include <stddef.h>

#define TXT_LAYOUT_ADVICE                                                                          \
    "the txt layout puts FILENAME_END after the content, but it belongs before"

/* The size of the name that starts this text, or 0 if there is no ".txt". */
size_t txt_name_size(const char *text, size_t size);

enum txt_likeness {
    TXT_UNLIKE,
    TXT_POSSIBLE,       /* it could be a path, but no usual suffix explains what follows ".txt" */
    TXT_WITHOUT_SUFFIX, /* it seems to hold content, but there is no ".txt" to end the name */
    TXT_CERTAIN,        /* it could not be a path, and has ".txt" in its first 255 bytes */
};

/* Judges what precedes FILENAME_END, or the first NAME_MAX_SIZE + 1 bytes of that. */
enum txt_likeness txt_likeness(const char *text, size_t size);

#endif
