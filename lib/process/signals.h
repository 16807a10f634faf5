/*
 * Dying tidily. PIPE and the interruptions (INT, TERM, HUP, QUIT, ALRM, USR1, USR2 and XCPU) remove
 * the unfinished file and the progress line, and then kill the process as they would have, so that
 * the parent sees the signal.
 */
#ifndef PROCESS_SIGNALS_H
#define PROCESS_SIGNALS_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* Installs the handlers. A file size limit then gives a failed write, not a signal. */
void signals_init(void);

/* The interruptions that were not ignored at the start, as under nohup. */
void signals_interrupting(sigset_t *set);

/* An interruption that has arrived while it was blocked, or 0. */
int signals_pending_interruption(void);

/* No handler runs between these two calls. Pairs may be nested. Neither changes errno. */
void signals_hold(void);
void signals_release(void);

/*
 * Names the one file to remove if a signal kills the process, or with NULL, none. Signals must be
 * held.
 */
void signals_remove_on_death(int directory, const char *name);

/* Sets the one function, which must be safe in a signal handler, that tidies up anything else. */
void signals_call_on_death(void (*tidy)(void));

/* Starts a thread that leaves signals from outside to the main one. */
bool signals_start_thread(pthread_t *thread, size_t stack_size, void *(*run)(void *),
                          void *argument);

/* Ends the process by that signal. */
void signals_die(int number);

#endif
