#include "files/temporary_name.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "base/hash.h"

void temporary_name(char to[TEMPORARY_NAME_SIZE], const char *prefix)
{
    static uint64_t state;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const uint64_t ingredients[] = {(uint64_t)getpid(), (uint64_t)now.tv_sec, (uint64_t)now.tv_nsec,
                                    (uintptr_t)&now};
    for (size_t i = 0; i < COUNT_OF(ingredients); i++)
        state = hash_mix(state + ingredients[i]);
    snprintf(to, TEMPORARY_NAME_SIZE, "%s%016" PRIx64, prefix, state);
}
