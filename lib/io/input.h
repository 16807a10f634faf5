/* Opening what a user named as input, where "-" is standard input. */
#ifndef IO_INPUT_H
#define IO_INPUT_H

#include "io/source.h"

/* Returns a descriptor for input_close, or -1. `flags` are added to O_RDONLY. */
int input_open(const char *path, int flags, struct error *error);
void input_close(int fd);

/* Like input_open, but makes a source. `path` must outlive it. */
bool input_open_source(struct source *source, const char *path, int flags, size_t history,
                       struct error *error);
/* Makes a source of a descriptor that is open already. If this fails, the descriptor is closed. */
bool input_adopt_source(struct source *source, int fd, const char *path, size_t history,
                        struct error *error);

void input_close_source(struct source *source);

/* The sum of the sizes if all are regular files, and otherwise 0. */
uint64_t input_total_size(const char *const *paths, size_t count);

#endif
