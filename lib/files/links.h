/* Making links that replace whatever has their name, in one step. Failures set errno. */
#ifndef FILES_LINKS_H
#define FILES_LINKS_H

#include <stdbool.h>

bool link_symbolic(const char *target, int directory, const char *name);
bool link_hard(int target_directory, const char *target, int directory, const char *name);

#endif
