/*
 * The archive's alphabet: the 256 bytes, and three service symbols that give an archive its
 * structure. A code may be over other symbols too, which have names (alphabet.h).
 */
#ifndef HUFFMAN_SYMBOL_H
#define HUFFMAN_SYMBOL_H

enum {
    BYTE_VALUES = 256,
    FILENAME_END = 256,
    ONE_MORE_FILE = 257,
    ARCHIVE_END = 258,
    SYMBOL_COUNT = 259,
    /*
     * The depth of the most lopsided tree that has each of those as a leaf. It serves any alphabet,
     * since counts that fit in 64 bits never make a codeword of even 100 bits.
     */
    CODE_MAX_LENGTH = SYMBOL_COUNT - 1,
};

#endif
