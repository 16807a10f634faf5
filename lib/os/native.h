/*
 * Every call that only Linux has, each with a fallback that needs POSIX alone. Defining
 * HUFF_PORTABLE selects the fallbacks on Linux too.
 */
#ifndef OS_NATIVE_H
#define OS_NATIVE_H

#include <dirent.h>
#include <pthread.h>
#include <stdbool.h>
#include <sys/types.h>

/* At least 1. */
unsigned native_usable_cores(void);

/* Moves a new thread off this core, without tying it to any other. */
void native_send_off(pthread_t thread);

/* Asks for a larger buffer if the descriptor is a pipe, so that its ends switch less often. */
void native_widen_pipe(int fd);

/* Opens a new file that has no name yet, and so vanishes with the process. -1 if it cannot. */
int native_open_unnamed(int directory, mode_t mode);

/* Gives that file a name that is not taken, or returns false with errno set. */
bool native_link_unnamed(int fd, int directory, const char *name);

/* The open flag for a directory that is only to be passed through, not listed. */
int native_search_flag(void);

/* S_IFREG or S_IFDIR if the entry itself says so; otherwise 0, and lstat must tell. */
mode_t native_entry_type(const struct dirent *entry);

/* The real path of this program, to be freed, or NULL. */
char *native_own_path(void);

/* Whether this is an ARM processor with the CRC-32C instructions. */
bool native_has_arm_crc(void);

#endif
