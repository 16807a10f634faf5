/*
 * The progress line on a terminal. A thread draws it, so it keeps moving while input stalls,
 * interrupts no system call, and costs the work nothing but a store. Of the tools in a pipeline,
 * one at a time has the line.
 */
#ifndef PROCESS_PROGRESS_H
#define PROCESS_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

struct progress;

/*
 * Shows the line, which starts with `verb`, once a second has passed. Returns NULL unless standard
 * error is a terminal. progress_expect and progress_begin accept NULL.
 */
struct progress *progress_start(const char *verb);

/* Gives the size of the whole work, where it is known beforehand. */
void progress_expect(struct progress *progress, uint64_t total);

/*
 * Starts on the next input, of `size` bytes. If no total was given, the line shows a share of that
 * size, provided that the input is large.
 */
void progress_begin(struct progress *progress, uint64_t size);

/* Notes how far into the current input any thread has read. */
void progress_reach(void *progress, uint64_t offset);

/* Clears the line until the next tick, whoever drew it. */
void progress_erase(void);

/* Clears the line for good. It is also cleared if the process dies of a signal. */
void progress_end(void);

#endif
