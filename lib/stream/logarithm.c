#include "stream/logarithm.h"

#include <pthread.h>

static uint32_t table[SMALL_LOGARITHMS];

static void fill_table(void)
{
    for (uint32_t value = 1; value < SMALL_LOGARITHMS; value++)
        table[value] = logarithm(value);
}

const uint32_t *small_logarithms(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_table);
    return table;
}
