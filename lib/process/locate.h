/* Finding the programs that were installed with this one. */
#ifndef PROCESS_LOCATE_H
#define PROCESS_LOCATE_H

#include "base/error.h"
#include "base/path.h"

/*
 * Looks beside the running program, which was started as `self`, then in the directory that the
 * build was told to install to, then on PATH.
 */
bool locate_program(char path[PATH_SIZE], const char *name, const char *self, struct error *error);

#endif
