/* Names for temporary files that are hard to guess and unlikely to be taken. */
#ifndef FILES_TEMPORARY_NAME_H
#define FILES_TEMPORARY_NAME_H

enum { TEMPORARY_NAME_SIZE = 32 };

/* The prefix, of at most 15 bytes, and 16 hexadecimal digits. */
void temporary_name(char to[TEMPORARY_NAME_SIZE], const char *prefix);

#endif
