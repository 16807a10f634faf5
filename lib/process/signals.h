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

/* Also turns a file size limit from a signal into a failed write. */
void signals_init(void);

/* The interruptions that were not ignored at the start, as under nohup. */
void signals_interrupting(sigset_t *set);

/* One of those that is blocked and waiting, or 0. */
int signals_pending_interruption(void);

/* Handlers do not run between these two calls, which may be nested, and leave errno alone. */
void signals_hold(void);
void signals_release(void);

/* While signals are held: names the one file to remove, or with NULL, none. */
void signals_remove_on_death(int directory, const char *name);

/* Sets the one function, which must be safe in a signal handler, that tidies up anything else. */
void signals_call_on_death(void (*tidy)(void));

/* Starts a thread that leaves signals from outside to the main one. */
bool signals_start_thread(pthread_t *thread, size_t stack_size, void *(*run)(void *),
                          void *argument);

/* Ends the process by that signal. */
void signals_die(int number);

#endif
