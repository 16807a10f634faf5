/* How many processor cores this process has the use of, and moving threads among them. */
#ifndef BASE_CORES_H
#define BASE_CORES_H

#include <pthread.h>

/* How many cores the process may run on. At least 1. */
unsigned cores_usable(void);

/* How many cores its cgroups let it keep busy, rounded up; UINT_MAX if they set no limit. */
unsigned cores_quota(void);

/* Moves a new thread off this core, without tying it to any other. */
void cores_spread(pthread_t thread);

#endif
